import openpyxl
import pytest

from indexer.shared.model import Span
from tests.indexer.formats.table.reading import read


def test_a_hand_made_finding_aid(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["Stadtarchiv Au"],
        ["Bestand B 12: Gaswerk"],
        ["Lfd. Nr.", "Signatur", "Aktentitel", "Laufzeit", "Umfang"],
        ["1. Verwaltung"],
        ["1.1 Satzungen"],
        [1, "B 12/1", "Protokolle", 1902, 2],
        [2, "B 12/2", None, 1903, 2],
        [None, None, "Zwischensumme", None, "=SUM(E6:E7)"],
        ["2.", None, "Technik"],
        [3, "B 12/3", "Summe der Ausgaben", None, 1],
        ["Summe", None, None, "1902-1903", "5 Akten"],
        ["Stand: 12.3.2019"],
    ]:
        book.active.append(row)
    for cells in ("A2:E2", "A4:E4", "C6:C7"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "a.xlsx")
    found = read(tmp_path / "a.xlsx")
    assert {path: title.title for path, title in found.titles.items()} == {
        "Bestand B 12: Gaswerk/1. Verwaltung/1.1 Satzungen: B 12/1": "Protokolle",
        "Bestand B 12: Gaswerk/1. Verwaltung/1.1 Satzungen: B 12/2": "Protokolle",
        "Bestand B 12: Gaswerk/2. Technik: B 12/3": "Summe der Ausgaben",
    }
    assert len(found.records) == 4 and found.lines("skipped-line") == [1, 8, 11, 12]


@pytest.mark.parametrize("heading", ["{};;", ";{};"])
def test_a_marked_heading_withholds_its_rows(tmp_path, heading):
    rows = [heading.format("Rat"), "A 1;Wahl;", heading.format("Personal") + "x", "A 2;Erika;"]
    assert read(tmp_path, "\n".join(["Signatur;Titel;Intern", *rows, ""])).paths == ["Rat", "Rat: A 1"]


@pytest.mark.parametrize("row", [";Ohne Nummer;", "A 12 Rest;;", ";;Geheim"])
def test_a_sparse_row_is_no_heading(tmp_path, row):
    found = read(tmp_path, f"Signatur;Titel;Interne Notiz\nA 11;Wahl;\n{row}\nA 13;Rat;\n")
    assert not found.titles and {"Wahl", "Rat"} <= set(found.records) and "Geheim" not in found.records


@pytest.mark.parametrize("row", ["Gesamt;;;4", ";;Insgesamt: 3 Akten;", ";Total;;4,5 lfm", ";;Summe Schule;4"])
def test_totals_are_passed_over(tmp_path, row):
    found = read(tmp_path, f"Bestand;Signatur;Titel;Umfang\nSchule;S 1;Chronik;1\n{row}\n")
    assert found.paths == ["Schule", "Schule: S 1"] and found.lines("skipped-line") == [3]


@pytest.mark.parametrize("text", ["Notation;Titel;Umfang\n1;Summe;3\n", "Titel;Umfang\nSumme;\n"])
def test_a_record_may_be_called_summe(tmp_path, text):
    assert read(tmp_path, text).paths == ["Summe"]


def test_a_file_with_no_last_year_is_of_one_year(tmp_path):
    found = read(tmp_path, "Bestand;Signatur;Titel;von;bis\nSchule;;;1900;\n;S 1;Chronik;1950;\n")
    assert found.titles["Schule: S 1"].spans == [Span.of_years(1950, 1950)]
    assert found.records["Schule"].spans == [Span.of_years(1900, None)]


def test_a_fonds_with_files_is_no_orphan(tmp_path):
    assert not read(tmp_path, "Bestand;Signatur;Titel\nSchule;S 1;Chronik\nAmt;A 1;Wahl\n").findings


def test_a_heading_may_have_dates(tmp_path):
    found = read(tmp_path, "Signatur;Titel;Laufzeit\n;1. Rat;1900-1950\nA 1;Wahl;1920\n")
    assert found.paths == ["1. Rat", "1. Rat: A 1"] and found.records["1. Rat"].spans == [Span.of_years(1900, 1950)]
