import csv
import io
import random
import re
import zipfile
from datetime import date

import openpyxl
import pytest

import tektonik
from indexer.checks.run import check_input
from indexer.formats.table.notation import parents_by_notation
from indexer.loading import Input, load_corpus
from indexer.shared.errors import TektonikError
from indexer.shared.findings import Report
from indexer.shared.settings import Settings
from indexer.shared.spreadsheet import guarded, unguarded
from tests.support import EXAMPLE, Site, codes, run, tq, write

CLEAN = [
    ["Notation", "Benennung", "Bemerkung"],
    ["1", "Ämter", "a; b,\n„c“"],
    ["1.1", "Rat", ""],
    ["2", "Nachlässe", ""],
]
TREE = [("Ämter", []), ("Rat", ["Ämter"]), ("Nachlässe", [])]


def as_csv(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        page = book.create_sheet()
        for row in rows:
            page.append(row)
    return book


def load(path):
    report = Report()
    with load_corpus(Input([str(path)]), Settings(), report) as corpus:
        return [(each.concept, corpus.hierarchy.parents(each.node)) for each in corpus.entries()], report.findings


def tree(entries):
    return [(concept.label, [parent.label for parent in parents]) for concept, parents in entries]


def facts(entries):
    return [
        (c.id, c.scheme, c.notation, c.labels, set(c.synonyms), sorted(map(repr, c.notes)), [p.id for p in parents])
        for c, parents in entries
    ]


@pytest.fixture
def table(tmp_path):
    def read(content, name="table"):
        if isinstance(content, openpyxl.Workbook):
            content.save(tmp_path / name)
        else:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load(tmp_path / name)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "ID;Titel;Übergeordnet\n7;Ämter;0\n8;Rat;7\n3;Nachlässe;",
        "Titel;Tektonik\nStand;2020\nid;Titel;parent\n-;-;-\n7;Ämter;\n8;Rat;7.0\n3;Nachlässe;",
        "code,label,parent\nB,Nachlässe,\nX,Rat,A\nA,Ämter,",
        "Bezeichnung\tOberbegriff\nÄmter\t\nRat\tämter\nNachlässe\t",
        "Ebene;Name\n1;Ämter\n2;Rat\n1;Nachlässe",
        "Ebene 1;Ebene 2\nÄmter;\n;Rat\nNachlässe;",
        "Level 1,Level 2\nÄmter,Rat\nNachlässe,",
        "Abteilung;Bestand\nÄmter;Rat\nÄmter;\nNachlässe;",
        "Bezeichnung;\nÄmter;\n;Rat\nNachlässe;",
        "Signatur;Bestand\nA;Ämter\nA 1;Rat\nB;Nachlässe",
        "Lfd. Nr.;Gliederung;Titel\n1;1.;Ämter\n2;1.1.;Rat\n3;10.;Nachlässe",
    ],
)
def test_each_way_to_give_the_hierarchy(table, tmp_path, text):
    assert tree(table(text)[0]) == TREE
    check_input(Input([str(tmp_path / "table")]), Settings(), report := Report())
    assert set(codes(report.findings)) <= {"orphan", "skipped-line"}


@pytest.mark.parametrize(
    ("notations", "parents"),
    [
        ("1 1.1 1.10 10 1.1.1", {"1.1": "1", "1.10": "1", "1.1.1": "1.1"}),
        ("0 0.0 0.0.0 0.0.1 0.1", {"0.0": "0", "0.0.0": "0.0", "0.0.1": "0.0", "0.1": "0"}),
        ("1 2 3 4 5 6 7 8 9 10 11", {}),
        ("I II III II.1", {"II.1": "II"}),
        ("1 11 12 2 21", {"11": "1", "12": "1", "21": "2"}),
        ("500 510 510.1 600", {"510": "500", "510.1": "510"}),
        ("01.00 01.10 A AB AB10", {"01.10": "01.00", "AB": "A", "AB10": "AB"}),
    ],
)
def test_what_notations_imply(notations, parents):
    assert parents_by_notation(notations.split())[0] == parents


def test_however_it_is_saved_and_sorted(table):
    expected = facts(table(as_csv(CLEAN))[0])
    for seed in range(40):
        chance = random.Random(seed)
        columns, margin = chance.sample(range(3), 3), [""] * chance.randrange(2)
        rows = [margin + [row[at] for at in columns] + margin for row in [CLEAN[0], *chance.sample(CLEAN[1:], 3)]]
        rows.insert(chance.randrange(5), ["", ""])
        rows[:0] = chance.choice([[], [["Tektonik"], []], [["Stand: 2020, Entwurf", ""]]])
        delimiter = chance.choice(";,\t|")
        text = chance.choice(["", f"sep={delimiter}\r\n"]) + as_csv(rows, delimiter)
        content = text.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
        assert facts(table(content if seed % 5 else workbook(rows), f"name{seed}")[0]) == expected, seed


def test_each_word_is_published_named_or_internal(table):
    headings = ["Titel (englisch)", "Synonyme", "Laufzeit", "Umfang", "Farbe", "Interne Notiz", "Bemerkung (intern)"]
    entries, findings = table(as_csv([["Titel", *headings], ["Rat", *(f"wort{at}" for at in range(7))]]))
    assert [f"wort{at}" in repr(entries) for at in range(7)] == [True] * 4 + [False] * 3
    assert entries[0][0].labels["en"] == "wort0" and not re.search("wort[4-6]", repr(findings))
    assert ["Farbe" in each.message for each in findings if each.code == "unknown-column"] == [True]


def test_an_internal_cell_does_not_slide_into_a_public_column(table):
    entries, findings = table("Titel,Interne Notiz,Bemerkung\nRat,a,b\nAmt, altes,geheim,\n")
    assert "geheim" not in repr(entries) and (findings[-1].code, findings[-1].line) == ("broken-record", 3)


def test_what_is_hidden_or_marked_is_not_published(table):
    rows = [["Ebene", "Titel", "Bemerkung", "intern"], [1, "Rat", "geheim"], [1, "geheim"], [2, "geheim"]]
    book = workbook([*rows, [1, "geheim", None, "x"]], [["Notation", "Titel"], ["9", "geheim"]])
    book.worksheets[0].row_dimensions[3].hidden = book.worksheets[0].column_dimensions["C"].hidden = True
    book.worksheets[1].sheet_state = "hidden"
    entries, findings = table(book)
    assert tree(entries) == [("Rat", [])] and "geheim" not in repr((entries, findings))
    assert [each.line for each in findings if each.code == "withheld-row"] == [4]


def test_a_status_an_error_and_a_scheme_in_two_spellings(table):
    entries, findings = table("Titel;Status;Schema;Notiz\nRat;fertig;Stadt;#BEZUG!\nAmt;;stadt.;\ngeheim;Intern;Stadt;")
    assert [(c.label, c.scheme, c.notes) for c, _ in entries] == [("Rat", "Stadt", []), ("Amt", "Stadt", [])]
    assert codes(findings) == ["internal-content", "unreadable-cell"]


def test_numbers_and_dates_as_notations(table):
    cells = [1, 1.1, 1.9, 1.1, date(2020, 11, 1), 2.1]
    book = workbook([["Notation", "Titel"], *([cell, f"Nr. {at}"] for at, cell in enumerate(cells))])
    book.active["A6"].number_format, book.active["A7"].number_format = "d-mmm", "0.00"
    entries, findings = table(book)
    assert [concept.notation for concept, _ in entries] == ["1", "1.1", "1.9", "1.10", "1.11", "2.10"]
    assert [(each.code, each.line) for each in findings] == [("altered-notation", 5), ("altered-notation", 6)]
    assert table("Notation;Titel\n1;A\n01. Okt;B")[0][1][0].notation == "1.10"


def test_merged_cells_and_several_sheets(table):
    first = [["Titel", "Oberbegriff"], ["A"], ["B", "A"], ["C"]]
    book = workbook(first, [["Name", "Telefon"], ["Pforte", 1]], CLEAN, [CLEAN[0], ["1", "Karten"]])
    book.worksheets[0].merge_cells("B3:B4")
    entries, findings = table(book)
    assert sorted(tree(entries)) == sorted([("A", []), ("B", ["A"]), ("C", ["A"]), *TREE, ("Karten", [])])
    assert codes(findings) == ["separate-scheme", "skipped-file"]


def test_a_workbook_that_is_a_bomb(table, tmp_path):
    workbook(CLEAN).save(tmp_path / "book")
    with zipfile.ZipFile(tmp_path / "book", "a", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/more.xml", b" " * 20_000_000)
    with pytest.raises(TektonikError, match="200 times"):
        load(tmp_path / "book")


@pytest.mark.parametrize(
    "content",
    [
        b"id,name,email\n1,A,a@example.org\n",
        b"Nr;Name\n1;A\n10;B\n",
        b"Abteilung;Gruppe;Name;Telefon\nA;B;C;1\n",
        b"Signatur;Titel\nA 1;x\n;\n",
        b'Name;Ort\nM\x81ller;"',
    ],
)
def test_another_table_in_the_folder_is_passed_over(tmp_path, content):
    write(tmp_path, tq("1", "Eins"))
    (tmp_path / "liste.csv").write_bytes(content)
    entries, findings = load(tmp_path)
    assert tree(entries) == [("Eins", [])] and codes(findings) == ["skipped-file"]


def test_a_cut_table_withdraws_nothing(tmp_path):
    text = as_csv([CLEAN[0], *([str(at), f"Amt {at}", "x, y"] for at in range(1, 30))])
    arguments = ["index", write(tmp_path, text), "--data", tmp_path / "data"]
    assert run(*arguments).exit_code == 0
    for end in (text.index("Amt 28") + 2, text.index("Amt 28") + 9):
        write(tmp_path, text[:end])
        assert "would withdraw" in run(*arguments).output


def test_the_guard_against_formulas_is_undone_exactly():
    chance = random.Random(1)
    for _ in range(20_000):
        text = "".join(chance.choices("'=-@ ;\t\n\"a", k=chance.randrange(8)))
        assert unguarded(guarded(text)) == text


def test_what_convert_writes_reads_back(tmp_path):
    chance = random.Random(2)

    def word():
        return "".join(chance.choices(["'", "=", "-", " | ", "\\", ";", '"', "ä", "⟨x⟩", "⟦x⟧"], k=4)).strip() + "z"

    fields = ["044F $a{}", "044F $a{}$Sd", "050H $a{}", "050D $a{}$uhttps://example.org/a"]
    records = [
        tq(str(id), word(), *(each.format(word()) for each in fields * 2), under=chance.sample(range(id), min(id, 1)))
        for id in range(60)
    ]
    for source in (write(tmp_path, *records), EXAMPLE):
        assert run("convert", source, "--to", "csv", "-o", tmp_path / "out.csv").exit_code == 0
        entries, findings = load(tmp_path / "out.csv")
        assert facts(entries) == facts(load(source)[0]) and not findings


def test_a_table_is_served_and_its_download_reads_back(table, tmp_path):
    entries, _ = table(as_csv(CLEAN))
    site = Site(tmp_path / "data", [tmp_path / "table"])
    assert "Ämter" in site.text(f"/record/{entries[1][0].id}") and not site.report.findings
    again, findings = table(site.get("/scheme/tektonik/dump.csv").data)
    assert tree(again) == TREE and [c.id for c, _ in again] == [c.id for c, _ in entries] and not findings


def test_an_update_does_not_warn_of_the_schemes_of_a_table(tmp_path):
    Site(tmp_path / "data", [write(tmp_path, "Titel;Schema\nRat;Städtisches Archiv\nAmt;", name="a.csv")])
    result = run("index", write(tmp_path, tq("1", "Eins")), "--update", "--data", tmp_path / "data")
    assert "0 warnings" in result.output
    page = tektonik.create_app(tmp_path / "data").test_client().get("/scheme/tektonik?lang=en")
    assert "Arrangement</" in page.text
    assert "Städtisches Archiv</" in tektonik.create_app(tmp_path / "data").test_client().get("/").text
