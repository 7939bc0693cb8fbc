import json

import pytest
from rdflib import SKOS

from tests.indexer.formats.pica.test_pica_plus import WRITERS
from tests.support import codes, convert, run, tq, write

TYPED = "797 9940000014\n005 Tq\n011 xe\n153 A$jBriefe\n"
DOWNLOAD = "SET: S1 [1] TTL: 1   PPN: 9940000014   SEITE1 .\n\n005 Tq\n011 xe\n153 A$jBriefe\n"
PLAIN = tq("9940000014", "Briefe", notation="A")


def assert_withheld(site, tmp_path, text):
    live = site(text)
    assert "Briefe" in live.text("/record/9940000014") and live.ids("Zwirbel") == []
    assert live.report.findings
    checked = run("check", write(tmp_path, text, name="again"), "--format", "json").stdout
    for shown in (checked, *(live.get(f"/record/9940000014{end}").text for end in ("", ".pica", ".ttl"))):
        assert "Zwirbel" not in shown
    assert not [file for file in live.folder.rglob("*") if file.is_file() and b"Zwirbel" in file.read_bytes()]


@pytest.mark.parametrize("head", [TYPED, DOWNLOAD], ids=["typed", "download"])
def test_a_mistyped_or_wrapped_note_in_pica3(site, tmp_path, head):
    tags = ["667", "667:", "667$a", "66 7 ", "6677 ", "67 ", "676 ", "667/01 ", "• 667 ", "６６７ ", "050c $a", "901"]
    ends = ["900 Euro an", "680 Taler an", "500 an", "153 Taler für", "011 Taler für", "an", "\n678 Taler an"]
    ends += ["900 Taler (US-$1000) an", "Systematik – Seite 2\n680 Taler an"]
    fields = [f"680 Im Lesesaal.\n{tag}Zwirbel" for tag in tags]
    fields += [f"667 Der Preis lag bei etwa\n{end} Zwirbel\nund Zwirbel$5DE-1" for end in ends]
    fields += [f"680 Im Lesesaal.{glue}Zwirbel" for glue in ("667 ", " 667 ", "\t667 ", " 667 $a", "\u2028667 ")]
    fields += ["550 Post$4them 667 Zwirbel", "667 Ankauf\n680 Euro an Zwirbel"]
    text = head + "\n".join(fields) + "\n"
    assert_withheld(site, tmp_path, text)
    assert {str(note) for note in convert(text)[0].objects(None, SKOS.scopeNote)} == {"Im Lesesaal."}


def test_in_a_download_of_pica_plus(site, tmp_path):
    tags = ["050C/01 $a", "050c $a", "05OC $a", "050C ", "667 ", "047A/1 $a", "050K $a", "005C $a"]
    fields = "".join(f"050D $aIm Lesesaal.\n{tag}Zwirbel\nZwirbel\n" for tag in tags)
    assert_withheld(site, tmp_path, "SET: S1 PPN: 9940000014\n" + PLAIN + fields)


@pytest.mark.parametrize("form", ["plain", "normalized", "json", "xml"])
def test_glued_or_with_an_occurrence_in_any_form(site, tmp_path, form):
    record = [("002@", [("0", "Tq")]), ("003@", [("0", "9940000014")]), ("008A", [("a", "xe")])]
    record += [("045A", [("j", "Briefe050C"), ("a", "Zwirbel")]), ("050C/02", [("a", "Zwirbel")])]
    record += [("050D", [("a", "Offen 050C $aZwirbel")]), ("050E", [("a", "Quelle 047A/01"), ("b", "Zwirbel")])]
    assert_withheld(site, tmp_path, WRITERS[form]([record]))


@pytest.mark.parametrize("head", [TYPED, DOWNLOAD], ids=["typed", "download"])
def test_public_text_stays_public(head):
    notes = ["Umfasst 667 Bände.", "Siehe Nr. 667 und S. 901", "Gedruckt 1667 in Ulm", "Signatur A667"]
    graph, findings = convert(head + "667 geprüft\n" + "".join(f"680 {note}\n" for note in notes) + "900 $aOffen\n")
    assert {str(note) for note in graph.objects(None, SKOS.scopeNote)} == set(notes)
    assert [str(note) for note in graph.objects(None, SKOS.note)] == ["Offen"] and codes(findings) == []


@pytest.mark.parametrize("line", ["050CZwirbel $ax", "050C $aAnkauf von\nHerrn Zwirbel", "050C $aZwirbel\x1f"])
def test_a_broken_record_is_reported_without_its_note(tmp_path, line):
    result = run("check", write(tmp_path, PLAIN + line + "\n", tq(2, "Fotos")), "--format", "json").stdout
    assert "Zwirbel" not in result and json.loads(result) and ":" in result
    assert "broken-record" in result or "wrapped-line" in result


@pytest.mark.parametrize("id", ["kr-5ae667ab01234567", "kr-012345678901a667", "nl667", "b667-2", "akte667a"])
def test_an_id_or_a_hash_may_have_the_digits_of_an_internal_tag(id):
    note = "Prüfsumme 00ffabc667de12"
    child = f"002@ $0Tq\n003@ $09940000022\n008A $axe\n045A $jFotos\n045C $9{id}$4nueb\n050D $a{note}\n"
    graph, findings = convert(tq(id, "Briefe") + "\n" + child)
    assert [str(parent).rpartition("/")[2] for parent in graph.objects(None, SKOS.broader)] == [id]
    assert [str(each) for each in graph.objects(None, SKOS.scopeNote)] == [note] and codes(findings) == []


@pytest.mark.parametrize("start", ["667 ", "676 ", "> 667 ", "=667  \\\\$a", "950 ", "Feld 667: ", "66 7 ", "999$a"])
def test_the_refusal_of_one_internal_line_does_not_quote_it(tmp_path, start):
    result = run("index", write(tmp_path, f"{start}GEHEIM ist das\n", name="line.txt"), "--data", tmp_path / "data")
    assert result.exit_code and "line.txt" in result.output and "GEHEIM" not in result.output
