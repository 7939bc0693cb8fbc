import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdflib import DCTERMS, SKOS

from indexer.shared.ids import derived_id
from tests.support import codes, convert, pairs, read_bytes, run, write

FIRST = "797 11\n005 Tq\n011 xe\n153 A$jKarten\n680 Nur mit Termin einsehbar.\n"
SECOND = "797 22\n005 Tq\n011 xe\n153 B$jPläne\n453 Risse\n553 !11!$4nueb\n"
CLEAN = FIRST + "\n" + SECOND


def texts(graph, property):
    return {(str(each), each.language) for each in graph.objects(None, property)}


@settings(max_examples=80)
@given(
    between=st.sampled_from(["", "\n", "-----\n", "\n* * *\n\n", "\nSeite 2 von 3\n", "\nAbteilung Zwei\n", "\x0c"]),
    end=st.sampled_from(["\n", "\r\n", "\x0b", "\x85", "\u2028", "\u2029", " \n", "\n\n"]),
    margin=st.sampled_from(["", "> ", ">> ", "\u200b", "\u200e", "\xa0"]),
    space=st.sampled_from([" ", "\xa0", "\t", "\u202f", "\u200b "]),
    mark=st.sampled_from("$ƒ"),
)
def test_pasting_changes_nothing(between, end, margin, space, mark):
    lines = (FIRST + between + SECOND).replace("$", mark).split("\n")
    text = end.join(margin + (line.replace(" ", space, 1) if line[:1].isdigit() else line) for line in lines)
    assert read_bytes(text)[0] == read_bytes(CLEAN)[0]


@pytest.mark.parametrize("wrap", ["\n", " \n", "\nSeite 2\n", "\n\x0cSystematik des Hauses\n"])
def test_a_wrapped_line_is_joined(wrap):
    records, findings = read_bytes(CLEAN.replace("mit Termin", f"mit{wrap}Termin"))
    assert records == read_bytes(CLEAN)[0] and "wrapped-line" in codes(findings)


def test_records_that_begin_differently_and_have_nothing_between_them():
    records, _ = read_bytes(FIRST + "001 1:01-02-03\n" + SECOND.replace("797 22\n", "") + FIRST.replace("797 11\n", ""))
    assert [record[0][0] for record in records] == ["003@", "001A", "002@"]


def test_a_wrapped_number_is_no_field():
    graph, findings = convert(FIRST + "678 $bDer Bestand umfasst rund\n510 gerollte Blätter.\n")
    assert texts(graph, SKOS.historyNote) == {("Der Bestand umfasst rund 510 gerollte Blätter.", "de")}
    assert not pairs(graph, DCTERMS.relation) and [(f.code, f.line) for f in findings] == [("wrapped-line", 7)]


def test_a_dollar_is_text_beside_a_florin():
    (record,), _ = read_bytes("797 1\n153 AƒjIn US-$\n680 Ab $9\n553 !2!B$jObenƒ4nueb\n")
    assert [subfields for _, subfields in record[1:]] == [
        [("a", "A"), ("j", "In US-$")],
        [("a", "Ab $9")],
        [("9", "2"), ("8", "B$jOben"), ("4", "nueb")],
    ]


@pytest.mark.parametrize("links", ["!11!!33!$4nueb", "!11!$4nueb !33!$4nueb", "!11!Karten; !33!Andere$4nueb"])
def test_a_second_link_is_reported(links):
    graph, findings = convert(CLEAN.replace("!11!$4nueb", links), FIRST.replace("797 11", "797 33"))
    assert pairs(graph, SKOS.broader) == {("22", "11")}
    assert [(f.code, f.line, "'33'" in f.message) for f in findings] == [("repeated-subfield", 12, True)]


def test_names_by_link():
    links = "453 !33!\n753 !22!\n453 !44!Maps$Sd\n453 !55!Cartes$Se$Lfre\n453 !66!\n"
    graph, findings = convert(FIRST + links, SECOND, "797 33\n005 Ts1\n011 s\n150 Atlanten\n")
    assert texts(graph, SKOS.altLabel) == {("Atlanten", "de"), ("Cartes", "fr"), ("Risse", "de")}
    assert texts(graph, SKOS.hiddenLabel) == {("Pläne", "de")} and ("Maps", "en") in texts(graph, SKOS.prefLabel)
    assert [(f.code, f.line) for f in findings] == [("absent-target", 10)]


def test_remarks_and_other_classes_are_shown(site):
    page = site(FIRST + "453 Risse$vso im Zettelkatalog$Z1920-1930\n753 KA 7$jAltkarten\n").text("/record/11")
    assert "Risse (so im Zettelkatalog; 1920-1930)" in page and "KA 7 Altkarten" in page


@pytest.mark.parametrize(
    ("field", "code"),
    [
        ("551 !123$4orta", "absent-target"),
        ("548 1920-1930-$4datb", "bad-date"),
        ("548 1930$b1920$4datb", "bad-date"),
        ("453 $Lxyz$aMaps", "bad-language"),
        ("453 $UWxyz$Lrus$aКарты", "bad-language"),
        *((f"{tag} $4rela", "missing-subfield") for tag in (500, 548, 553)),
        *((f"548 {span}$4datb", None) for span in ("1920-1930", "1914$b18", "v100$bv44", "1920-03-01$b1921-01-01")),
        *((f"453 $L{language}$aName", None) for language in ("wen", "grc", "gmh", "qaa", "tgl", "chi")),
    ],
)
def test_doubtful_values(field, code):
    graph, findings = convert(FIRST + field + "\n")
    assert [(f.code, f.line) for f in findings] == ([(code, 6)] if code else [])
    assert not pairs(graph, DCTERMS.relation) and pairs(graph, SKOS.inScheme) == {("11", "xe")}


@pytest.mark.parametrize("typed", ["XE", "Xe", "xe, xd", "xe xd", "XE/xd"])
def test_scheme_codes(tmp_path, typed):
    text = FIRST.replace("xe", typed)
    assert pairs(convert(text)[0], SKOS.inScheme) == {("11", "xe")}
    assert ("several-schemes" in run("check", write(tmp_path, text)).output) == ("xd" in typed)


def test_one_caption_below_two_parents():
    below = [f"005 Tq\n011 xe\n153 $j{name}\n553 {parent}$4nueb\n" for name, parent in ["XA", "XB", "YA"]]
    graph, findings = convert(CLEAN, *below)
    found = pairs(graph, SKOS.broader)
    assert len(found) == 4 and findings == [] and (derived_id("xe", "", "Y"), "11") in found
    assert pairs(convert(CLEAN, *reversed(below))[0], SKOS.broader) == found


@pytest.mark.parametrize("bullet", ["•\t", "\uf0b7\t", "- ", "> * "])
def test_records_in_a_list_with_bullets(bullet):
    listed = "".join(bullet + line if line.strip() else line for line in CLEAN.splitlines(keepends=True))
    assert read_bytes(listed) == read_bytes(CLEAN)


def test_a_list_inside_an_internal_note_stays_in_it():
    graph, _ = convert("• 005 Tq\n• 011 xe\n• 153 C$jRisse\n\n" + FIRST + "667 Angekauft:\n• 680 Zwirbel\n")
    assert "Risse" in graph.serialize() and "Zwirbel" not in graph.serialize()


@pytest.mark.parametrize("closing", ["Viele Grüße", "Mit freundlichen Grüßen", "Gruß,", "MfG", "Kind regards,"])
def test_the_end_of_a_mail_is_no_part_of_the_last_note(closing):
    records, findings = read_bytes(f"{FIRST}{closing}\nZwirbel, Katalogabteilung\n")
    assert records == read_bytes(FIRST)[0] and codes(findings) == ["wrapped-line"] * 2


def test_an_encoded_mail_is_told_what_it_is(tmp_path):
    mail = "From: a@example.org\nContent-Transfer-Encoding: quoted-printable\n\n" + CLEAN.replace("ä", "=C3=A4")
    result = run("convert", write(tmp_path, mail))
    assert result.exit_code == 1 and "this is an encoded mail" in result.stderr
