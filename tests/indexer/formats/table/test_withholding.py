import random
from contextlib import closing
from datetime import date

import pytest

from indexer.checks.excerpts import excerpts
from indexer.loading import Input, Loader
from indexer.shared.errors import TektonikError
from indexer.shared.findings import Report
from indexer.staging.store import StagingStore
from tests.indexer.formats.table.reading import read
from tests.support import Site, run, write

YEAR = date.today().year


@pytest.mark.parametrize(
    ("heading", "withheld", "public"),
    [
        ("Intern", ["x", "?", "nein?", "teils", "#BEZUG!"], ["", "nein", "-"]),
        ("Öffentlich", ["", "nein", "ja?", "Entwurf"], ["ja", "x"]),
        ("Interne Notiz", ["x", "gesperrt"], ["", "Karton fehlt", "Prüfen", "Nass"]),
        ("Status", ["Entwurf", "intern (Personal)"], ["", "fertig"]),
        ("Zugang", ["gesperrt", f"Gesperrt bis {YEAR}"], ["frei", "gesperrt bis 1999"]),
        ("publicationStatus", ["Draft", "", "pending"], ["Published"]),
        (
            "Sperrfrist",
            [
                f"{YEAR}",
                f"01.01.{YEAR}",
                "110 Jahre",
                "10 Jahre nach Tod",
                "unbefristet seit 1990",
                "31.12.60",
                "1990?",
            ],
            ["", "keine", f"{YEAR - 1}", f"bis 31.12.{YEAR - 1}", "30 Jahre", "30"],
        ),
    ],
)
def test_marks(tmp_path, heading, withheld, public):
    rows = [f"geheim {at};1950-1980;{mark}" for at, mark in enumerate(withheld)]
    rows += [f"offen {at};1950-1980;{mark}" for at, mark in enumerate(public)]
    found = read(tmp_path, "\n".join([f"Titel;Laufzeit;{heading}", *rows]))
    assert found.paths == [f"offen {at}" for at in range(len(public))] and "geheim" not in repr(found)
    assert {finding.line for finding in found.findings} >= set(range(2, len(withheld) + 2))


def test_a_period_of_years_needs_dates_and_an_end_decides(tmp_path):
    found = read(tmp_path, "Titel;Schutzfrist;Schutzfristende\nA;30;\nB;30;31.12.1990")
    assert found.paths == ["B"] and found.lines("unclear-mark") == [2]


def test_a_closed_file_takes_its_group_along_only_if_that_has_no_other(tmp_path):
    text = "Bestand;Gruppe;Signatur;Titel;Sperrfrist\nA;Rat;1;x;2999\n;;2;Wahl;\nA;Fürsorge;3;x;2999"
    assert read(tmp_path, text).paths == ["A", "A/Rat", "A/Rat: 2"]


def test_a_table_of_withheld_rows_is_not_called_empty(tmp_path):
    with pytest.raises(TektonikError, match="1 hidden or marked internal, 1 within a closure period, 1 below those"):
        read(tmp_path, "Notation;Titel;Intern;Sperrfrist\n1;A;x;\n1.1;B;;\n2;C;;2999")


def test_a_broken_row_costs_only_itself_and_what_is_below(tmp_path):
    found = read(tmp_path, "Notation;Titel;Intern\n1;A;\n1.1;B; C;\n1.1.1;D;\n1.2;E;\n2;F;x\n2.1;G;")
    assert found.paths == ["A", "A/E"] and (found.lines("broken-record"), found.lines("withheld-row")) == ([3], [4, 7])


@pytest.mark.parametrize("rows", ["Stadt;A 1;Wahl;\nStadt;A 2;Erika Erfunden;{}", "Stadt;A 2;Erika Erfunden;{}"])
def test_an_update_takes_a_marked_row_off_the_site(tmp_path, rows):
    headings, data = "Bestand;Signatur;Titel;Intern\n", tmp_path / "data"
    table = write(tmp_path, headings + "Stadt;A 1;Wahl;\nStadt;A 2;Erika Erfunden;", name="a.csv")
    id = read(table).titles["Stadt: A 2"].id
    assert "Erika" in Site(data, [table]).text(f"/title/{id}")
    write(tmp_path, headings + rows.format("x"), name="a.csv")
    site = Site(data, [table], update=True)
    assert site.get(f"/title/{id}").status_code == 410 and "Wahl" in site.text("/search?q=Wahl")
    assert "Erika" not in site.get(f"/title/{id}").text + site.get("/changes").text
    assert "Erika" not in run("check", table, "--format", "html").output


@pytest.mark.parametrize("is_shared", [False, True])
def test_an_update_takes_off_a_group_that_only_withheld_rows_name(tmp_path, is_shared):
    headings, data = "Bestand;Serie;Signatur;Titel;Intern\n", tmp_path / "data"
    rows = headings + "Stadt;Rat;A 1;Wahl;\nErfunden;Prozess;B 1;Urteil;{}\n"
    table = write(tmp_path, rows.format(""), name="a.csv")
    other = write(tmp_path, headings + ("Erfunden" if is_shared else "Amt") + ";Fotos;C 1;Markt;\n", name="b.csv")
    ids = [read(table).records[path].id for path in ("Erfunden/Prozess", "Erfunden", "Stadt")]
    Site(data, [table, other])
    write(tmp_path, rows.format("x"), name="a.csv")
    site = Site(data, [table], update=True, force=True)  # so small a site loses over a fifth of its records
    assert [site.get(f"/record/{id}").status_code for id in ids] == [410, 200 if is_shared else 410, 200]
    assert "Prozess" not in site.get("/changes").text + site.get("/dump.nt").text + site.get(f"/record/{ids[0]}").text
    assert "Markt" in site.get("/dump.nt").text


LAYOUTS = [
    ["Signatur;Titel", "1. Amt;", "A 1;Rat", "2. GEHEIM;", "B 2;GEHEIM a", "B 3;GEHEIM b", "3. Post;", "C 5;GEHEIM"],
    ["Notation;Titel", "1;Amt", "1.1;Rat", "2;GEHEIM", "2.1;GEHEIM", "2.1.1;GEHEIM", "3;Post", "3.1;GEHEIM"],
    ["Ebene;Titel", "1;Amt", "2;Rat", "1;GEHEIM", "2;GEHEIM", "3;GEHEIM", "1;Post", "2;GEHEIM"],
    ["ID;Eltern;Titel", "a;;Amt", "b;a;Rat", "c;;GEHEIM", "d;c;GEHEIM", "e;d;GEHEIM", "f;;Post", "g;f;GEHEIM"],
    ["Ebene 1;Ebene 2", "Amt;", ";Rat", "GEHEIM;", ";GEHEIM a", ";GEHEIM b", "Post;", ";GEHEIM"],
    [
        "Bestand;Signatur;Titel",
        "Amt;;",
        "Amt;1;Rat",
        "GEHEIM;;",
        "GEHEIM;2;a",
        "GEHEIM;3;b",
        "Post;4;c",
        "Post;5;GEHEIM",
    ],
]


def damaged_table(chance):
    """Up to three faults, in different rows. Two in one row can undo each other, and then nothing shows them."""
    heading, mark = chance.choice([("Intern", "x"), ("Sperrfrist", "2999"), ("Status", "intern")])
    more = [["Bemerkung", "Interne Notiz", heading]]
    more += [
        [chance.choice(["", "Text", '"a\nb"']), chance.choice(["GEHEIM", '"GEHEIM\nGEHEIM; a"']), mark * (at in (2, 6))]
        for at in range(7)
    ]
    order, is_before = chance.sample(range(3), 3), chance.random() < 0.3
    lines = []
    for line, cells in zip(chance.choice(LAYOUTS), more, strict=True):
        rest = ";".join(cells[at] for at in order)
        lines.append(f"{rest};{line}\n" if is_before else f"{line};{rest}\n")
    for number in chance.sample(range(8), chance.randint(1, 3)):
        line, sign = lines[number], chance.choice(';"\n')
        if chance.random() < 0.5 and sign in line:
            at = chance.choice([at for at, letter in enumerate(line) if letter == sign])
            lines[number] = line[:at] + line[at + 1 :]
        else:
            at = chance.choice([at for at in range(len(line)) if sign != '"' or number or line[at - 1] in ";\n"])
            lines[number] = line[:at] + sign + line[at:]
    return "".join(lines)


def outputs(path):
    report, inputs = Report(), Input([str(path)])
    with closing(StagingStore(report)) as staging:
        try:
            Loader(staging).read(inputs)
        except TektonikError as error:
            return str(error)
        return repr(
            [
                list(staging),
                list(staging.titles.by_id()),
                report.findings,
                report.passed_over,
                excerpts(inputs, report.coded),
            ]
        )


def test_no_damage_lets_a_secret_out(tmp_path):
    path, with_public_rows = tmp_path / "a.csv", 0
    for seed in range(300):
        path.write_text(text := damaged_table(random.Random(seed)))
        output = outputs(path)
        assert "GEH" not in output and "EIM" not in output, (seed, text)
        with_public_rows += "Concept(" in output
    assert with_public_rows > 150
