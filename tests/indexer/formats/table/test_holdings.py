import csv
import warnings

import openpyxl
import pytest

from indexer.shared.errors import TektonikError
from indexer.shared.model import Span
from tests.indexer.formats.table.reading import read
from tests.support import data, run, write

FINDING_AID = """\
Klassifikation;Bestand;Signatur;Titel;Darin;Laufzeit;Umfang;Karton;Digitalisat;Altsignatur;Absender;Empfänger;Orte;Gattung;Sprache
1 Rat;Stadt;A 2;Protokolle;Plan;19321214;1 Bd.;3;a 1.jpg;I/1;Ost, Karl;Bauamt Au;"Au; Linz";Brief;deutsch, lat
1 RAT.;Stadt;A 1;Protokolle;;irgendwann;;;;;;;;;
1.1 Ausschüsse;Stadt;A 3;Bauausschuss;;;;;;;;;;;
;Fotos;F 1;Markt;;;;;;;;;;;
"""


def test_a_finding_aid(tmp_path):
    found = read(tmp_path, FINDING_AID, media_url="https://example.org/scans/")
    assert list(found.records) == ["Stadt", "Stadt/1 Rat", "Stadt/1 Rat/1.1 Ausschüsse", "Fotos"]
    assert list(found.titles) == [
        "Stadt/1 Rat: A 2",
        "Stadt/1 Rat: A 1",
        "Stadt/1 Rat/1.1 Ausschüsse: A 3",
        "Fotos: F 1",
    ]
    title = found.titles["Stadt/1 Rat: A 2"]
    assert (found.records["Stadt"].level, title.level, title.title) == ("fonds", "file", "Protokolle")
    assert title.spans == [Span(19321214, 19321214)] and [note.text for note in title.notes] == ["Darin: Plan"]
    assert (title.extents[0].text, title.container_text, title.numbers[0].value) == ("1 Bd.", "Karton 3", "I/1")
    assert title.objects[0].url == "https://example.org/scans/a%201.jpg" and title.languages == ["de", "la"]
    assert [(each.entity.kind, each.entity.label, *each.roles) for each in title.relations] == [
        ("person", "Ost, Karl", "abse"),
        ("body", "Bauamt Au", "adre"),
        ("place", "Au", "them"),
        ("place", "Linz", "them"),
        ("subject", "Brief", "gatt"),
    ]
    [finding] = found.findings
    assert finding.code == "unreadable-date" and finding.message.startswith("row 3 'Protokolle': Column F: ")


@pytest.mark.parametrize(
    "text",
    [
        "Verzeichnungsstufe;Signatur;Titel\nBestand;N;Wendt\nSerie;;Briefe\nAkte;N 1;Oslo",
        "Typ;Signatur;Titel\nBestand;N;Wendt\nSerie;;Briefe\nAkte;N 1;Oslo",
        "Ebene;Stufe;Signatur;Titel\n1;Bestand;N;Wendt\n2;Serie;;Briefe\n3;Akte;N 1;Oslo",
        "Bestand;Serie;Signatur;Aktentitel\nWendt;;;\n;Briefe;;\n;;N 1;Oslo",
        "Gliederung;Bestellnummer;Titel\nWendt > Briefe;N 1;Oslo",
        "Bestandssignatur;Bestand;Serie;Signatur;Titel\nN;Wendt;Briefe;N 1;Oslo",
        "Legacy Id,parentId,identifier,title,levelOfDescription\n"
        "1,,2,Wendt,Fonds\n2,1,2,Briefe,Series\n3,2,N 1,Oslo,File",
        "Mapping,Title,Unit,Hierarchy,Level\nArchivesSpace field code,title,unit_id,hierarchy,level\n"
        "Field name,Title,Unit,Hierarchy,Description Level\n,Wendt,,1,Series\n,Briefe,,2,Sub-Series\n,Oslo,N 1,3,File",
    ],
)
def test_each_way_to_tell_files_from_groups(tmp_path, text):
    found = read(tmp_path, text)
    assert found.paths == ["Wendt", "Wendt/Briefe", "Wendt/Briefe: N 1"] and not found.findings


def test_a_file_with_items_is_a_record_and_loose_files_get_one(tmp_path):
    found = read(tmp_path, "Stufe;Titel\nEinzelstück;Karte\nAkte;Briefe\nEinzelstück;Brief aus Oslo")
    assert sorted(found.paths) == ["Briefe", "Briefe: Brief aus Oslo", "Findbuch", "Findbuch: Karte"]


def test_the_label_is_not_guessed_from_repeated_values(tmp_path):
    rows = "\n0;Führung;Nicht klassifiziert\n0.1;Rat;Nicht klassifiziert\n0.2;Wahlen;Nicht klassifiziert"
    assert read(tmp_path, "Nr;Langtitel;classification" + rows).paths == ["Führung", "Führung/Rat", "Führung/Wahlen"]
    for heading in ("classification", "Bestand"):
        with pytest.raises(TektonikError, match="which column has the titles"):
            read(tmp_path, f"Nr;Worum;{heading}" + rows)


def test_columns_in_the_configuration_file(tmp_path):
    table = write(
        tmp_path, "Fach;Nummer;Worum;Bemerkung;Farbe\nRat;A 1;Wahl;geheimes;rot\nRat;A 2;Wahl;;", name="a.csv"
    )
    roles = {"Fach": "group", "Nummer": "Signatur", "worum": "title", "Bemerkung": "internal"}
    found = read(table, columns=roles | {"Farbe": "ignore"})
    assert found.paths == ["Rat", "Rat: A 1", "Rat: A 2"] and "geheimes" not in repr(found)
    config = tmp_path / "tektonik.toml"
    config.write_text("[columns]\n" + "\n".join(f'{heading} = "{role}"' for heading, role in roles.items()))
    page = run("check", table, "--config", config, "--format", "html").output
    assert "Wahl" in page and "geheimes" not in page
    config.write_text('[columns]\nWorum = "Tittel"')
    refusal = run("check", table, "--config", config)
    assert refusal.exit_code == 2 and "'Worum' the unknown role 'Tittel'" in refusal.output


@pytest.mark.parametrize("options", [[], ["--lang", "de"], ["--format", "json"], ["--format", "html"]])
def test_findings_speak_of_rows(tmp_path, options):
    text = "Notation;Titel;Oberbegriff;Farbe;Notiz\n1;Rat;2;rot;\n2;Amt;1;;\n3;Kasse;9;;\n3;Kasse;9;;\n;;;;nur das"
    output = run("check", write(tmp_path, text, name="a.csv"), *options).output
    assert all(
        code in output for code in ("cycle", "equal-notation", "missing-label", "absent-target", "unknown-column")
    )
    assert not [
        word
        for word in ("row-", "153", "553", "$", "PPN", "tables.toml")
        if word in output.replace(str(tmp_path), "").rpartition("</style>")[2]
    ]
    assert "4 'Kasse'" in output.replace("&#39;", "'")


def cells(name, sheet):
    with warnings.catch_warnings(action="ignore"):
        return list(openpyxl.load_workbook(data(f"tables/{name}"))[sheet].values)


def test_the_filing_plan():
    rows = {(row[0] or "", row[1]): row for row in cells("gever-os.xlsx", "Ordnungssystem")[5:]}
    records = {each.id: each for each in read(data("tables/gever-os.xlsx")).records.values()}
    assert len(records) == len(rows)
    for record in records.values():
        row = rows.get((record.notation, record.label)) or rows[record.notation, f"{record.label} "]
        assert record.labels["fr"].split() == row[2].split()
        assert (
            [note.text.split() for note in record.notes] == [row[4].split()] * bool(row[4])
            if row[4]
            else not record.notes
        )
        parents = [records[link.ppn].notation for link in record.links]
        assert parents == [record.notation.rpartition(".")[0]] * ("." in record.notation)


def test_the_sheet_of_archivesspace():
    series, *files = [row for row in cells("aspace-box36.xlsx", "Data")[5:] if row[4]]
    found = read(data("tables/aspace-box36.xlsx"))
    assert list(found.records) == [series[4]]
    assert [(each.title.split(), each.dates, each.container_text) for each in found.titles.values()] == [
        (row[4].split(), str(row[11] or "").strip(), f"{row[13]} {row[14]}") for row in files
    ]


def test_the_sheet_of_atom():
    with data("tables/atom-isad.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert read(data("tables/atom-isad.csv")).paths == ["Example fonds"]
    found = read(data("tables/atom-isad.csv"), publish_drafts=True)
    assert found.paths == ["Example fonds", "Example fonds: IT-1"] and not found.lines("unknown-column")
    about_the_description = ("description", "institution", "rules", "levelOf", "script", "language", "legacy", "parent")
    unpublished = ("archivistNote", "physicalObjectLocation", "revisionHistory")
    for row, unit in zip(rows, [*found.records.values(), *found.titles.values()], strict=True):
        assert unit.languages == row["language"].split("|") and unit.spans[0] == Span(20150101, 20161231)
        for heading, cell in row.items():
            if cell and not heading.startswith((*about_the_description, "eventT", "eventS", "eventE", "publicationS")):
                shown = all(value in repr(unit) for value in cell.split("|") if value != "NULL")
                assert shown == (heading not in unpublished), heading


def test_a_note_that_archivesspace_does_not_publish(tmp_path):
    text = "ArchivesSpace field code,title,hierarchy,level,publish,n_odd,p_odd,processing_note\n"
    found = read(tmp_path, text + ",A,1,Series,TRUE,open,1,secret\n,B,2,File,TRUE,secret,0,\n,secret,2,File,FALSE,,,")
    assert found.paths == ["A", "A: B"] and "secret" not in repr(found) and found.records["A"].notes[0].text == "open"


def test_atoms_rad_columns(tmp_path):
    kinds = {
        "radOtherTitleInformation": "othertitle",
        "radTitleParallelTitles": "othertitle",
        "radTitleStatementOfResponsibility": "responsibility",
        "radEdition": "edition",
        "radStatementOfScaleCartographic": "material",
        "radTitleProperOfPublishersSeries": "series",
        "radNoteRights": "use",
        "radNoteConservation": "",
    }
    found = read(
        tmp_path,
        "legacyId,parentId,title,levelOfDescription,radGeneralMaterialDesignation,eventTypes,eventActors,eventDates,"
        f"eventPlaces,{','.join(kinds)}\n1,,Hill fonds,Fonds,,,,,{',' * len(kinds)}\n"
        f'2,1,Map,Item,Map|Text,Creation|Collection,"Hill, Mary|NULL",[191-]|NULL,Toronto|NULL,{",".join(kinds)}\n',
    )
    title = found.titles["Hill fonds: Map"]
    assert {note.text: note.kind for note in title.notes} == kinds and title.spans == [Span.of_years(1910, 1919)]
    names = {each.entity.label: each.roles for each in title.relations}
    assert names == {"Map": ["gatt"], "Text": ["gatt"], "Toronto": ["orth"], "Hill, Mary": ["prov"]}
    assert not found.lines("unknown-column")
