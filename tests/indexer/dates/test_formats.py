import pytest

from indexer.dates.iso import as_text
from tests.finding_aids import c, ead, taken
from tests.support import tq

_FILES = {
    "ead.xml": lambda text: ead(c("Akte", did=f"<unitdate>{text}</unitdate>")),
    "record.pica": lambda text: tq(1, "Akte", f"060R $c{text}"),
    "title.pica": lambda text: tq(1, "Nachlass") + f"\n002@ $0Da\n003@ $02\n011E $s{text}\n021A $aAkte\n045P $91\n",
    "table.csv": lambda text: f"Signatur;Benennung;Datierung\nK 1;Akte;{text}\n",
}


def test_a_serials_numbering_has_no_months(tmp_path):
    path = tmp_path / "title.pica"
    path.write_text(tq(1, "Reihe") + "\n002@ $0Abvz\n003@ $02\n011@ $a2009$n2.2009 - 7.2011,3\n021A $aHeft\n045P $91\n")
    assert read(path) == ("2009–2011", [])
    assert taken(path).titles[0].periods[0].text == "2.2009 - 7.2011,3"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.xml", ead(c("Akte", did='<unitdate>1930</unitdate><unitdate label="digitized">2015</unitdate>'))),
        (
            "a.csv",
            "ArchivesSpace field code,title,hierarchy,level,dates_label,begin,dates_label_2,begin_2\n"
            ",Akte,1,File,creation,1930,digitized,2015\n",
        ),
    ],
)
def test_the_day_of_a_scan_is_a_remark(tmp_path, name, text):
    (path := tmp_path / name).write_text(text, "utf-8")
    found = taken(path)
    [unit] = [each for each in (*found.records, *found.titles) if each.spans]
    assert as_text(unit.spans) == "1930" and any("2015" in note.text for note in unit.notes)


@pytest.mark.parametrize(
    ("date", "remark"),
    [
        ('<unitdatestructured unitdatetype="bulk"><datesingle>1940</datesingle></unitdatestructured>', "bulk"),
        ('<unitdate era="bce">1900-1800</unitdate>', "v. Chr."),
        ('<unitdate era="bce">44 BC</unitdate>', ""),
    ],
)
def test_what_only_an_attribute_says_is_shown(tmp_path, date, remark):
    (path := tmp_path / "a.xml").write_text(ead(c("Akte", did=date)), "utf-8")
    found = taken(path)
    [unit] = [each for each in (*found.records, *found.titles) if each.spans]
    assert unit.periods[0].remark == remark


def read(path):
    found = taken(path)
    spans = [span for each in (*found.records, *found.titles) for span in each.spans]
    return as_text(spans), [finding.code for finding in found.findings if "date" in finding.code]


@pytest.mark.parametrize("name", _FILES)
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("19321214", ("1932-12-14", [])),
        ("18. Jh.", ("1701–1800", [])),
        ("nach 1945", ("1946–", [])),
        ("1903-11", ("1903–1911", ["unreadable-date"])),
        ("Kriegszeit", ("", ["unreadable-date"])),
        ("o. D.", ("", [])),
    ],
)
def test_every_format_reads_a_date_alike(tmp_path, name, text, expected):
    (tmp_path / name).write_text(_FILES[name](text), "utf-8")
    assert read(tmp_path / name) == expected


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ('<unitdate era="bce">1900-1800</unitdate>', "v1900–v1800"),
        ('<unitdate normal="0500-01-01/">Vor 1912</unitdate>', "500–1911"),
        ('<unitdate normal="1820/1825"/><unitdate normal="1960/1962"/>', "1820–1825, 1960–1962"),
        ('<unitdatestructured><datesingle notafter="1900">früh</datesingle></unitdatestructured>', "–1900"),
    ],
)
def test_the_attributes_of_ead(markup, expected):
    assert read(ead(c("Akte", did=markup))) == (expected, [])
