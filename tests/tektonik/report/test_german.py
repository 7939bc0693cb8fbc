import json

import pytest

from tests.support import run, tq, write


@pytest.mark.parametrize(
    ("text", "german"),
    [
        ("", ": Die Datei ist leer."),
        ("<record><datafield tag='003@'>", ":1: Das XML ist nicht lesbar: Die Datei endet im Element datafield"),
        ("the file is empty.", ": In dem Text, der mit 'the file is empty.' beginnt, wurden keine Sätze gefunden."),
    ],
)
def test_a_refusal_is_german_and_keeps_its_place_and_quotation(tmp_path, text, german):
    (path := tmp_path / "input").write_text(text, "utf-8")
    assert run("check", path, "--lang", "de").stderr.startswith(f"Fehler: {path}{german}")


def test_check_speaks_german_and_keeps_its_keys(tmp_path):
    path = write(tmp_path, tq(1, "Briefe", under=[9]))
    text = run("check", path, "--lang", "de")
    assert "Fehler [absent-target] PPN 1 Feld 553: Der verknüpfte Satz '9' fehlt in den Daten." in text.stdout
    assert "Was zu tun ist: Nehmen Sie" in text.stdout
    assert text.stderr.startswith("1 Satz geprüft: ")
    found = {each["code"]: each for each in json.loads(run("check", path, "--lang", "de", "--format", "json").stdout)}
    assert found["absent-target"]["severity"] == "error"
    assert found["absent-target"]["advice"].startswith("Nehmen Sie")
