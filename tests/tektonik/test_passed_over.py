"""The summary of what is not taken."""

from tests.finding_aids import c, ead
from tests.support import data, run, tq, write

SYSTEM = ["001A", "001D", "001U", "002C", "002D", "006U", "007I", "017A"]
UNKNOWN = [f"09{digit}Z" for digit in range(8)]


def lines(result, start):
    return [line for line in result.stderr.splitlines() if line.strip().startswith(start)]


def titles(folder, tags):
    """Five titles with these fields, and one with a year of ending."""
    fields = "".join(f"{tag} $aWert {tag}\n" for tag in tags)
    many = [f"002@ $0Aa\n003@ $0{id}\n021A $aBuch\n045P $91\n{fields}" for id in range(10, 15)]
    return write(folder, tq(1, "Nachlass"), *many, "002@ $0Aa\n003@ $02\n011B $a1777\n021A $aBuch\n045P $91\n")


def test_one_lost_date_comes_before_many_other_fields(tmp_path):
    path = titles(tmp_path, SYSTEM + UNKNOWN)
    for options in (["index", "--data", tmp_path / "data"], ["convert"]):
        assert lines(run(*options, path), ("Not taken", "In full")) == [
            "Not taken from titles: dates (011B: 1), 090Z (5), 091Z (5), 092Z (5), 093Z (5), and 12 more; "
            "`check` lists all."
        ]
    checked = run("check", "--lang", "de", path)
    assert lines(checked, "Aus Titelsätzen nicht übernommen: Daten (011B: 1), ")
    whole = ", ".join(f"{tag} ({1 if tag == '011B' else 5})" for tag in sorted([*SYSTEM, *UNKNOWN, "011B"]))
    assert lines(checked, "Vollständig") == [f"  Vollständig: {whole}."]


def test_system_fields_alone_are_said_to_be_that(tmp_path):
    text = ead(c("Akte")).replace("</eadid>", "</eadid><profiledesc><creation>Export 7</creation></profiledesc>")
    assert lines(run("convert", write(tmp_path, text, name="aid.xml")), "Not taken") == [
        "Not taken from finding aids: only data of the cataloguing system; `check` lists all."
    ]


def test_real_titles_get_a_short_line():
    (line,) = lines(run("convert", data("titles/testdaten.dat.gz")), "Not taken from titles")
    assert "dates (011B" in line and "001" not in line and len(line) < 260
