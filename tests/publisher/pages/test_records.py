import rdflib
from rdflib import SKOS

from indexer.formats.pica.rules import FIELDS
from tests.support import BASE, EXAMPLE, Site, data, pairs, tq


def test_a_record_page_says_all_that_the_record_does(site):
    fields = """001A $01:01-02-03
001B $01:04-05-06
008B $ae
044F $aPost
028R $9118540238$8Goethe, Johann$4adre$vals Minister$Z1790
060R $a1933$b1945
045C $bTelegramme$94$4nsiv
045C $9777$8X 1$$jVerschollenes$4nsav
050E $aFindbuch$uhttps://example.com/findbuch
050G $bAus Zürich"""
    records = tq(1, "Nachlass"), tq(2, "Briefe", fields, notation="1.2$hDEA", under=1), tq(3, "Karten", under=2)
    found = site(*records, tq(4, "Eilpost"))
    text, links = found.text("/record/2"), found.html("/record/2").xpath("//main//@href")
    for part in ["Nachlass", "1.2 Briefe", "Karten", "Post", "Adressat Goethe, Johann als Minister, 1790", "1933-1945",
                 "Siehe Telegramme Eilpost", "X 1 Verschollenes", "Findbuch", "Aus Zürich",
                 "DEA", "01.02.2003", "04.05.2006"]:  # fmt: skip
        assert part in text
    for link in ["/scheme/xe", "/record/1", "/record/3", "/record/4", "/record/2.ttl", "/record/2.pica",
                 "https://d-nb.info/gnd/118540238", "https://example.com/findbuch"]:  # fmt: skip
        assert link in links
    assert "/record/777" not in links
    assert "Hierher verweist 1.2 Briefe" in found.text("/record/4")


def test_cycles_answer_and_are_named(site):  # pitfall 15
    found = site(tq(1, "A", under=2), tq(2, "B", under=1), tq(3, "C", under=3))
    assert found.crawl("/scheme/xe") == {"1", "2", "3"}
    messages = [finding.message for finding in found.report.findings if finding.code == "cycle"]
    assert len(messages) == 2 and "3 > 3" in messages[0] and "1 > 2 > 1" in messages[1]


def test_two_parents_give_two_paths_and_one_hit(site):  # pitfall 16
    found = site(tq(1, "Exil"), tq(2, "Presse"), tq(3, "Exilpresse", under=[1, 2]), tq(4, "Zeitungen", under=3))
    for id, below in (("3", []), ("4", ["/record/3"])):
        paths = [path.xpath(".//@href") for path in found.html(f"/record/{id}").xpath("//ol[@class='path']")]
        assert paths == [["/scheme/xe", parent, *below] for parent in ("/record/1", "/record/2")]
    assert pairs(found.graph("/record/3.ttl"), SKOS.broader) == {("3", "1"), ("3", "2")}
    assert found.ids("Exilpresse").count("3") == 1


def test_a_parent_lists_the_child_that_names_it(site):  # pitfall 17
    found = site(tq(1, "Oben"), tq(2, "Unten", under=1))
    assert "/record/2" in found.html("/record/1").xpath("//main//@href")
    assert pairs(found.graph("/record/1.ttl"), SKOS.narrower) == {("1", "2")}
    assert pairs(found.graph("/record/2.ttl"), SKOS.inScheme) == {("2", "xe")}


def test_plain_links_reach_every_record_of_long_lists(site):
    records = [tq(id, f"Nummer {id}", under=[1] if id > 220 else []) for id in range(1, 451)]
    assert site(*records).crawl("/scheme/xe") == {str(id) for id in range(1, 451)}


def test_internal_fields_appear_nowhere(site):
    internal = [f"{rule.pica} ${rule.unmarked}Geheimnis" for rule in FIELDS.values() if rule.internal]
    found = site(tq(1, "Briefe", *internal, "047A/02 $aGeheimnis", "047A $z2020$aGeheimnis", "047A $aÖffentlich"))
    assert len(internal) >= 5 and found.ids("Geheimnis") == []
    for suffix in ("html", "ttl", "jsonld", "nt", "rdf", "pica"):
        text = found.get(f"/record/1.{suffix}").text
        assert "Geheimnis" not in text and "Öffentlich" in text
    assert not [path for path in found.folder.rglob("*") if path.is_file() and b"eheimnis" in path.read_bytes()]


def test_markup_and_script_addresses_stay_text(site):
    evil = "<script>alert(1)</script><img src=x>\"'"
    fields = f"044F $a{evil}2\n050E $a{evil}$ujavascript:alert(1)\n044H $ujavascript:alert(1)\n029R $99$8{evil}$v{evil}"
    found = site(tq(1, evil, fields, notation=evil), tq(2, "Kind", under=1))
    for path in ["/record/1", "/record/2", "/scheme/xe", "/entity/9", f"/search?q={evil}", f"/search?scheme={evil}"]:
        page = found.html(path)
        assert evil in page.text_content()
        assert not page.xpath("//img | //script[not(@src or @type)] | //a[starts-with(@href, 'javascript')]")


def test_an_entity_answers_to_either_number(site):
    found = site(tq(1, "Briefe", "065R $9040743357$7Tgz$Agnd$04074335-4$aLondon$4orta"))
    assert set(found.graph("/entity/040743357.ttl")) == set(found.graph("/entity/4074335-4.ttl"))
    assert "Genannt in 1 Briefe Ort" in found.text("/entity/040743357")


def test_the_vocabulary_defines_each_term_in_use(site):
    found = site(tq(1, "Briefe", "028R $9118540238$4saml\n028R $9118540238$4zzzz\n045C $92$4nsiv"), tq(2, "Post"))
    used = {property for property in found.graph("/record/1.ttl").predicates() if property.startswith(BASE)}
    assert len(used) == 3 and used <= set(found.graph("/vocab.ttl").subjects(rdflib.RDFS.subPropertyOf))


def test_the_example_is_clean_whole_and_says_that_it_is_invented(example):
    text = "".join(path.read_text(encoding="utf-8") for path in EXAMPLE.glob("*.pica"))
    assert example.report.findings == [] and example.manifest.records >= 150
    schemes = ["xd", "xe", "xm", "xs", "xw", "kg", "collections", "xx-beispiel"]
    assert [scheme.code for scheme in example.manifest.schemes] == schemes
    assert len(example.crawl("/")) == example.manifest.records
    assert all(f"$4{code}" in text for code in ("nueb", "nunt", "nsiv", "nsav", "rela"))
    assert "Erfundenes Beispiel" in example.get("/record/9957625659").text


def test_real_classifications_are_served_and_searched(tmp_path):
    found = Site(tmp_path, [data("transcribed/bk.dat"), data("transcribed/nwbib.txt")])
    assert found.labels("Nord-Sued-Verhaeltnis")[0] == "Nord-Süd-Verhältnis"
    assert found.labels("404360")[0] == "Parlamentsausschüsse"
    assert len(found.crawl("/")) == 2093 + 1005
