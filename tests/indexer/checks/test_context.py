import gzip
import json
import zipfile

import pytest
from openpyxl import Workbook
from pymarc import Field, Record, Subfield

from indexer.checks.excerpts import excerpts
from indexer.loading import Input
from indexer.shared.findings import CodedFinding
from indexer.shared.messages import msg

HEAD = "005 Tq\n011 xe\n797 1\n153 1$jBücher\n"
PLUS = "002@ \x1f0Tq\x1e003@ \x1f01\x1e050C \x1faGEHEIM\x1e045A \x1fjBücher\x1e047A/01 \x1faGEHEIM\x1e"
XML = '<datafield tag="{}"><subfield code="a">\n{}</subfield></datafield>\n'
MARC = Record(force_utf8=True)
MARC.add_field(*(Field(tag, subfields=[Subfield("a", text)]) for tag, text in [("153", "Bücher"), ("667", "GEHEIM")]))
INPUTS = {
    "pica3": HEAD + "667 GEHEIM und\nGEHEIM\n\nGEHEIM\n901 $aGEHEIM\n",
    "mistyped": HEAD + "66 7 GEHEIM\nGEHEIM\n676 GEHEIM\n",
    "glued": HEAD + "670 Quelle667 GEHEIM und\nGEHEIM\n",
    "unicode line ends": (HEAD + "667 GEHEIM\n").replace("\n", "\u2028"),
    "plain": "002@ $0Tq\n003@ $01\n045A $jBücher\n050C $aGEHEIM\nGEHEIM\n",
    "normalized": PLUS + "\nGEHEIM\x1faGEHEIM\x1e\n",
    "binary": f"{PLUS}\x1d{PLUS}\x1d",
    "json": json.dumps([["045A", None, "j", "Bücher"], ["050C", None, "a", "GEHEIM"]], indent=1, ensure_ascii=False),
    "cut json": '[["045A",null,"j","Bücher"],["050C",null,"a","GEHEIM',
    "pica xml": "<record>" + XML.format("045A", "Bücher") + XML.format("050C", "GEHEIM") + "</record>",
    "cut marc xml": "<record>" + XML.format("153", "Bücher") + XML.format("667", "GEHEIM")[:-24],
    "glued xml": "<record>"
    + XML.format("045A", "Bücher")
    + XML.format("050E", "Quelle 050C</subfield><subfield code='a'>GEHEIM")
    + XML.format("050E", "<![CDATA[Quelle667 GEHEIM]]>"),
    "marc": MARC.as_marc().decode(),
    "aleph": "000000001 153   L $$aBücher\n000000001 667   L $$aGEHEIM\n",
    "ead": '<ead><!-- GEHEIM -->\n<c id="GEHEIM"\naudience="internal"><c>\nGEHEIM</c>GEHEIM</c>\n<c>Bücher</c></ead>',
    "columns": "Notation;Benennung;Interne Notiz\n1;Bücher;GEHEIM\n2;Akten;GEHEIM;GEHEIM\n",
    "rows": "Notation;Benennung;Intern\n1;Bücher;nein\n2;GEHEIM;ja\n2.1;GEHEIM;nein\n",
}


def at(path, line, name=None, id="", tag="", quoted=""):
    return CodedFinding("bad-date", id, name or str(path), line, tag, msg("not-a-date", quoted))


def shown(path, name=None):
    found = excerpts(Input([str(path)]), [at(path, line, name) for line in range(1, 20)])
    return {line.number: "|".join(line.cells) for lines in found.values() for line in lines}


@pytest.mark.parametrize("kind", INPUTS)
def test_what_is_internal_is_blanked(tmp_path, kind):
    (path := tmp_path / "input").write_bytes(INPUTS[kind].encode())
    text = "\n".join(shown(path).values())
    assert "Bücher" in text and "░░░" in text
    assert "GEHEIM" not in text


def test_hidden_rows_and_columns_are_blanked(tmp_path):
    sheet = Workbook().active
    for row in [("Notation", "Benennung", "Bemerkung"), ("1", "Bücher", "GEHEIM"), ("2", "GEHEIM")]:
        sheet.append(row)
    sheet.row_dimensions[3].hidden = sheet.column_dimensions["C"].hidden = True
    sheet.parent.save(path := tmp_path / "a.xlsx")
    assert shown(path) == {1: "Notation|Benennung|Bemerkung", 2: "1|Bücher|░░░", 3: "░░░|░░░|"}


def test_a_finding_aid_that_is_internal_as_a_whole_does_not_show_its_header(tmp_path):
    (path := tmp_path / "a.xml").write_text('<ead><eadheader>GEHEIM</eadheader><archdesc audience="internal"/></ead>')
    assert not shown(path)


def test_a_vocabulary_has_no_context_if_any_file_has_editorial_notes(tmp_path):
    (path := tmp_path / "a.ttl").write_text('<urn:a> <urn:note> "GEHEIM" .\n')
    assert excerpts(Input([str(tmp_path)]), [at(path, 1)])
    (tmp_path / "b.ttl").write_text("<urn:note> <urn:subPropertyOf> <urn:editorialNote> .\n")
    assert not excerpts(Input([str(tmp_path)]), [at(path, 1)])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_archives_and_encodings(tmp_path, encoding):
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w") as archive:
        archive.writestr("b.gz", gzip.compress(HEAD.replace("\n", "\r\n").encode(encoding)))
    assert shown(path, f"{path}/b.gz")[4] == "153 1$jBücher"


def test_a_long_line_is_cut_around_the_place(tmp_path):
    records = (XML.format("003@", f"{id}X") + XML.format("045A", f"Name {id}") for id in range(100, 400))
    (path := tmp_path / "a.xml").write_text(f"<collection>{''.join(records)}</collection>".replace("\n", ""))
    [[line]] = excerpts(Input([str(path)]), [at(path, 1, id="250X", tag="153")]).values()
    assert "Name 250" in line.cells[0] and len(line.cells[0]) <= 502
    [[line]] = excerpts(Input([str(path)]), [at(path, 1, quoted="Name 333")]).values()
    assert "Name 333" in line.cells[0]
