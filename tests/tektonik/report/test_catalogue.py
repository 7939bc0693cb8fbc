import json

import pytest

from indexer.shared.findings import excerpt
from tektonik.report.catalogue import SLOT, catalogue
from tests.support import run, tq, write

GERMAN = catalogue("de")


@pytest.mark.parametrize("quoted", ["Briefe", "a: the file is empty.", "x' is no date.", '{0} \\ "1,000" is now y'])
def test_each_template_is_found_and_keeps_what_it_quotes(quoted):
    for english, german in GERMAN.entries.items():
        slots = SLOT.findall(english)
        values = [{"q": excerpt(quoted), "n": f"{at}7"}.get(slot, f"x{at}y") for at, slot in enumerate(slots)]
        expected = german.format(*values)
        assert all(value in expected for value in values), english
        assert GERMAN.translate(SLOT.sub("{}", english).format(*values)) == expected


@pytest.mark.parametrize(
    ("english", "german"),
    [
        ("Passed over: the file is empty.", "Übergangen: Die Datei ist leer."),
        ("a: b.csv: the file is empty.", "a: b.csv: Die Datei ist leer."),
        ("<urn:a>: b refers on to c.", "<urn:a>: b verweist weiter auf c."),
        ("a.toml: Permission denied.", "a.toml: keine Berechtigung."),
        (
            "a: no usable Tq or Tk record; found 1,200 titles, 2 deleted, merged or split.",
            "a: Kein verwendbarer Tq- oder Tk-Satz; gefunden: 1.200 Titelsätze, 2 gelöschte, umgelenkte oder "
            "aufgespaltene.",
        ),
        ("Something new.", "Something new."),
    ],
)
def test_places_and_nested_causes(english, german):
    assert GERMAN.translate(english) == german


def test_check_speaks_german_and_keeps_its_keys(tmp_path):
    path = write(tmp_path, tq(1, "Briefe", under=[9]))
    text = run("check", path, "--lang", "de")
    assert "Fehler [absent-target] PPN 1 Feld 553: Der verknüpfte Satz '9' fehlt in den Daten." in text.stdout
    assert "Was zu tun ist: Nehmen Sie" in text.stdout
    assert text.stderr.startswith("1 Satz geprüft: ")
    found = {each["code"]: each for each in json.loads(run("check", path, "--lang", "de", "--format", "json").stdout)}
    assert found["absent-target"]["severity"] == "error"
    assert found["absent-target"]["advice"].startswith("Nehmen Sie")
