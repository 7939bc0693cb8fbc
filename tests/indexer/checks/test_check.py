import csv
import io
import json

import pytest

from indexer.formats.pica.checks import has_right_check_digit
from tests.support import DATA, EXAMPLE, data, run, tq, write

A, B, C, D = "19", "27", "35", "43"  # their check digits are right


def check(tmp_path, *records):
    result = run("check", write(tmp_path, *records), "--format", "json")
    findings = json.loads(result.stdout)
    assert result.exit_code == any(finding["severity"] == "error" for finding in findings)
    return findings


def record(id, *fields, under=(), label=None, notation=None):
    return tq(id, label or f"Name {id}", *fields, notation=notation or id, under=under)


def below(*ids):
    return "\n".join(f"045C $9{id}$4nunt" for id in ids)


@pytest.mark.parametrize("number", ["103243757X", "103243757x", "181569760", "4001156-2", "2179-9", "10275696-X"])
def test_both_rules_for_check_digits(number):
    assert has_right_check_digit(number)
    assert not has_right_check_digit(number[:-1] + "5") and not has_right_check_digit("7" + number[1:])


@pytest.mark.parametrize(
    ("field", "code", "tag"),
    [
        ("045A $a2$jZwei", "repeated-field", "153"),
        ("099Z $ax", "unknown-field", "099Z"),
        ("028A $aGoethe", "unknown-field", "100"),
        ("050D $ax$ay", "repeated-subfield", "680"),
        ("050D $ax$qy", "unknown-subfield", "680"),
        ("050D $a", "empty-subfield", "680"),
        ("050D $aNach\u200blass", "unprintable-character", "680"),
        ("050D $aNach\x07lass", "unprintable-character", ""),
        ("044F $aPost$jx", "forbidden-subfield", "453"),
        ("044F $aPost$Sq", "bad-code", "453"),
        ("044F $aName 19", "label-in-two-roles", "453"),
        ("044F $aCartas$Se", "missing-language", "453"),
        ("044F $aPost$Ldeutsch", "bad-language", "453"),
        ("044F $aA$Sd\n044F $aB$Sd", "several-english-labels", "453"),
        ("008B $aq", "unlisted-code", "012"),
        ("028R $aGoethe$4zzzz", "unlisted-code", "500"),
        ("028R $aGoethe", "missing-subfield", "500"),
        ("028R $9118540239$4them", "bad-check-digit", "500"),
        ("065R $9040743357$7Tgz$Agnd$04074335-7$aLondon$4orta", "bad-check-digit", "551"),
        ("065R $9040743357$8London$4orta", "no-gnd-number", "551"),
        ("045C $927$4nsav", "absent-target", "553"),
        ("045C $919$4rela", "self-reference", "553"),
        ("001A $01:32-01-20", "bad-date", "001"),
        ("050E $uwww.example.org", "bad-uri", "670"),
    ],
)
def test_one_fault_in_a_field_is_one_finding_on_its_line(tmp_path, field, code, tag):
    (finding,) = check(tmp_path, record(A, field))
    assert (finding["code"], finding["tag"], finding["line"]) == (code, tag, 5 + field.count("\n"))
    assert finding["file"].endswith("records.pica") and finding["advice"] and finding["id"] == (A if tag else "")


PERSON = "002@ $0Tn3\n003@ $019\n028A $aMeier\n"
GRAPHS = {
    "": [record(A, below(B), "045C $b2$935$4nsiv"), record(B, under=A), record(C)],
    "several-schemes": [tq(A, "A", notation="1", scheme="xe$axd")],
    "missing-scheme": [tq(A, "A", notation="1", scheme="")],
    "missing-caption empty-subfield": [tq(A, "", notation="1")],
    "bad-check-digit": [record("18")],
    "missing-field": [PERSON],
    "bad-code bad-code": [PERSON + "008A $as$ay"],
    "forbidden-subfield": [record(A, f"045C $a{B}$jName$4nsav"), record(B)],
    "bad-code": [record(A, f"045C $9{B}$4nobe"), record(B)],
    "one-way-hierarchy": [record(A), record(B, under=A), record(C, under=A)],
    "one-sided-link": [record(A, below(B)), record(B, under=A), record(C, under=A)],
    "one-sided-link one-sided-link": [record(A, below(B, C, D)), record(B, under=A), record(C), record(D)],
    "contradictory-links": [record(A, below(B)), record(C, below(B)), record(B, under=A)],
    "wrong-level": [record(A, below(B)), record(B, f"045C $b2$9{A}$4nueb")],
    "redundant-parent": [record(A, below(B)), record(B, below(C), under=A), record(C, under=[A, B])],
    "related-in-hierarchy": [record(A, below(B), f"045C $9{B}$4nsav"), record(B, under=A)],
    "equal-notation": [record(A, below(B)), record(B, under=A, notation=A)],
    "equal-sibling-label": [record(A, below(B, C)), record(B, under=A, label="X"), record(C, under=A, label="x")],
    "see-chain": [record(A, f"045C $9{B}$4nsiv"), record(B, f"045C $9{C}$4nsiv"), record(C)],
    "orphan": [record(A, below(B)), record(B, under=A), record(C)],
    "absent-target detached-branch no-top-concept": [record(A, under=B)],
    "cycle detached-branch no-top-concept one-way-hierarchy": [record(A, under=B), record(B, under=A)],
    "foreign-parent no-top-concept": [record(A, below(B)), tq(B, "B", notation="1", under=A, scheme="xd")],
}


@pytest.mark.parametrize("expected", GRAPHS)
def test_records_and_graphs(tmp_path, expected):
    assert sorted(finding["code"] for finding in check(tmp_path, *GRAPHS[expected])) == sorted(expected.split())


def test_thousands_of_a_kind_are_summarised_in_text_and_whole_in_json(tmp_path):
    records = [tq(f"id{number}", f"Name {number}", notation=number, under="27") for number in range(1, 2001)]
    assert [finding["code"] for finding in check(tmp_path, *records)].count("absent-target") == 2000
    text = run("check", tmp_path / "records.pica").stdout
    assert "and 1,990 more of absent-target" in text and text.count("\n") < 50


def test_the_csv_holds_no_formula(tmp_path):
    path = write(tmp_path, tq("=1+1", "Bücher", "008B $ax;@SUM(A1)"))
    output = run("check", path, "--format", "csv").stdout_bytes
    assert output.startswith(b"\xef\xbb\xbfseverity,code,id,file,line,")
    for delimiter in ",;":
        cells = [
            cell for row in csv.reader(io.StringIO(output.decode("utf-8-sig")), delimiter=delimiter) for cell in row
        ]
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
    assert b"'=1+1" in output and b";'@SUM" in output


def test_the_example_has_no_warning():
    assert "0 errors, 0 warnings" in run("check", EXAMPLE).stderr


def test_real_files_are_read_without_error_or_passed_over_with_their_reason():
    folders = ["gnd-marc", "gnd-pica", "marc-class", "pnd", "ppxml", "skos", "ontology", "titles", "tk", "transcribed"]
    refused = {}
    for path in (path for folder in folders for path in data(folder).iterdir() if path.suffix != ".tsv"):
        result = run("check", path)
        if result.exit_code:
            refused[path.relative_to(DATA).as_posix()] = result.stdout + result.stderr
    reasons = {
        "gnd-marc/DUMP.mrc.gz": "Checked 7 records: 1 error",  # each of these two has one damaged record
        "gnd-pica/DUMP.dat.gz": "Checked 12 records: 1 error",
        "ontology/gnd.rdf": "RDF with no skos:Concept",
        "skos/bk-scheme.json": "a concept scheme without its concepts",
        "ppxml/DE-1a.pp.xml": "found 1 of type Tw",
        "ppxml/sru_ppxml.xml": "found 1 of type Ad",
        "tk/gok-winibwsave.example3": "found 2 of type Te",
    }
    assert set(refused) == set(reasons) and all(reasons[name] in text for name, text in refused.items())
