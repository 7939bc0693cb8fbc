import gzip
import json

import pytest
import rdflib
from rdflib import SKOS, Literal, URIRef

import tektonik
from indexer.shared.errors import TektonikError
from indexer.shared.ids import local_id
from tests.support import BASE, EXAMPLE, PREFIXES, Site, codes, convert, data, read_bytes, run, tq, turtle, write

LABELS = (SKOS.prefLabel, SKOS.altLabel, SKOS.hiddenLabel)
SOURCE = """@prefix v: <http://example.com/v/> .
    v:scheme a skos:ConceptScheme ; dcterms:title "Verzeichnis"@de ; skos:hasTopConcept v:a .
    v:a a skos:Concept ; skos:prefLabel "Bücher"@de, "Livres"@fr, "Schriften"@de ; skos:notation "1", "I" ;
        skos:narrower v:b ; skos:editorialNote "Intern" ; skos:exactMatch <http://example.net/1> ;
        skos:broadMatch <http://example.net/1>, <javascript:alert(1)> ; dcterms:created "2020-01-02T03:04:05" .
    v:b a skos:Concept ; skos:prefLabel "Novels"@en ; skos:scopeNote "Long"@en ; skos:related v:outside .
    v:c a skos:Concept ; skos:broader v:a, v:b ."""


@pytest.mark.parametrize("format", ["turtle", "nt", "xml", "json-ld"])
def test_the_whole_graph_from_each_syntax(format):
    graph, findings = convert(
        turtle(SOURCE.replace(', "Schriften"@de', "").replace(', "I"', "")).serialize(format=format)
    )
    ids = {name: local_id(f"http://example.com/v/{name}") for name in ("a", "b", "c", "scheme")}
    expected = """@prefix v: <http://example.com/v/> .
        v:scheme a skos:ConceptScheme ; dcterms:title "Verzeichnis"@de ; skos:prefLabel "Verzeichnis"@de ;
            skos:hasTopConcept v:a ; dcterms:identifier "v-{code}" .
        v:a a skos:Concept ; skos:inScheme v:scheme ; skos:topConceptOf v:scheme ; dcterms:identifier "{a}" ;
            skos:prefLabel "Bücher"@de, "Livres"@fr ; skos:notation "1" ; skos:narrower v:b, v:c ;
            skos:exactMatch <http://example.net/1> ; dcterms:created "2020-01-02T03:04:05" .
        v:b a skos:Concept ; skos:inScheme v:scheme ; dcterms:identifier "{b}" ; skos:prefLabel "Novels"@en ;
            skos:scopeNote "Long"@en ; skos:broader v:a ; skos:narrower v:c ; skos:related v:outside .
        v:c a skos:Concept ; skos:inScheme v:scheme ; dcterms:identifier "{c}" ; skos:prefLabel "c" ;
            skos:broader v:a, v:b ."""
    assert set(graph) == set(turtle(expected.format(code=ids["scheme"][-4:], **ids)))
    assert codes(findings) == ["absent-class", "internal-content", "left-out-statement", "repaired-statement"]


def test_skos_stands_beside_pica_and_outlives_an_update(site, tmp_path):
    live = Site(tmp_path / "data", [write(tmp_path, PREFIXES + SOURCE, name="v"), write(tmp_path, tq(1, "Bücher"))])
    site(tq(2, "Karten"), update=True)
    (hit,) = live.search("Livres", route="/suggest")["hits"]
    assert (hit["uri"], hit["scheme_label"]) == ("http://example.com/v/a", "Verzeichnis")
    assert "Schriften" in live.text(f"/record/{hit['id']}") and len(live.crawl("/")) == 5
    assert live.get("/jskos/concepts?uri=http://example.com/v/a").json[0]["notation"] == ["1", "I"]
    assert live.get(f"/record/{hit['id']}.pica").status_code == 404


def test_our_jskos_is_read_again(tmp_path):
    again = tektonik.to_graph(write(tmp_path, run("convert", EXAMPLE, "--to", "jskos", "--base-url", BASE).stdout))
    first = tektonik.to_graph(EXAMPLE, base_url=BASE)
    for property in (*LABELS, SKOS.broader, SKOS.related, SKOS.closeMatch, SKOS.inScheme, SKOS.notation):
        ours, theirs = (
            {pair for pair in graph[:property:] if pair[0].startswith(BASE) and "/entity/" not in pair[0]}
            for graph in (again, first)
        )
        assert ours == theirs, property


def test_a_record_beside_its_own_skos_is_refused(tmp_path):
    path = write(tmp_path, tq(1, "Briefe"))
    run("convert", path, "-o", tmp_path / "out.ttl")
    assert "also in the input as a record" in run("convert", tmp_path).stderr


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"@context": "http://127.0.0.1:1/c", "@id": "a:b"}', "input:1: its context is remote"),
        ('{"@context": [{}, "http://127.0.0.1:1/c"], "@id": "a:b"}', "cannot be read"),
        ('{"@id": "a:b", "a:c":' + "[" * 9000, "nested over 32"),
        (PREFIXES + "r:1 a skos:Concept ;\n nonsense .", "input:7: the Turtle cannot be read"),
        (PREFIXES + "r:1 r:2 " + "<<( r:1 r:2 " * 50_000, "which is the limit"),
        ('<!DOCTYPE r [<!ENTITY e SYSTEM "x">]><rdf:RDF xmlns:rdf="a:b"/>', "never expanded"),
        ('<!DOCTYPE r [<!ENTITY e "x"><!ENTITY f "&e;">]><rdf:RDF xmlns:rdf="a:b"/>', "never expanded"),
        (f'<!DOCTYPE r [<!ENTITY e "{"x" * 999}">]><rdf:RDF xmlns:rdf="a:b">{"&e;" * 99}', "10 times as long"),
    ],
    ids=["remote", "remote later", "deep", "syntax", "terms", "external entity", "nested entity", "growth"],
)
def test_refusals(content, cause):
    with pytest.raises(TektonikError, match=cause):
        read_bytes(content)


def test_rdf_with_no_concept_is_refused_however_deep_it_is():
    with pytest.raises(TektonikError, match="no skos:Concept"):
        convert(PREFIXES + "r:1 r:2 " + "[ r:2 " * 5000 + "1" + "]" * 5000 + ".")


def test_plain_entities_and_a_malformed_language_tag_in_rdfxml():
    graph, findings = convert(
        f"""<?xml version="1.0"?><!DOCTYPE rdf:RDF [ <!-- short --> <!ENTITY s '{SKOS}'> <!ENTITY v "urn:a%20b:"> ]>
        <rdf:RDF xmlns:rdf="{rdflib.RDF}" xmlns:s="&s;"><s:Concept rdf:about="&v;1">
        <s:prefLabel xml:lang="de_AT">A &amp; B</s:prefLabel></s:Concept></rdf:RDF>"""
    )
    assert graph.value(URIRef("urn:a%20b:1"), SKOS.prefLabel) == Literal("A & B", "de-at")
    assert codes(findings) == ["bad-language"]


@pytest.mark.parametrize(
    "content",
    [
        {"uri": "urn:a", "prefLabel": {"de_DE": "A", "?": "B"}},
        {"@id": "urn:a", SKOS.prefLabel: [{"@value": "A", "@language": "de_DE"}, {"@value": "B", "@language": "?"}]},
    ],
)
def test_a_malformed_language_tag_in_json_costs_no_text(content):
    graph, findings = convert(json.dumps(content))
    assert set(graph[URIRef("urn:a") : SKOS.prefLabel]) == {Literal("A", "de-de"), Literal("B")}
    assert codes(findings) == ["bad-language"] * 2 and "de_DE" in findings[0].message


def test_a_broken_line_of_jskos_is_reported():
    graph, findings = convert(
        '{"uri": "urn:a", "prefLabel": {"de": "A"}}', '{"uri": "b c"}', '{"uri": "urn:d", "prefLabel": "D"}'
    )
    assert set(graph.subjects(SKOS.inScheme)) == {URIRef("urn:a")} and [finding.line for finding in findings] == [2, 3]


def test_real_vocabularies_are_served_with_every_label_and_parent(tmp_path):
    names = ["stw.ttl.gz", "nwbib.ttl", "bk-concepts.ndjson.gz", "bk-scheme.json"]
    found = Site(tmp_path, [data(f"skos/{name}") for name in names])
    source = (
        rdflib.Graph().parse(data=gzip.decompress(data("skos/stw.ttl.gz").read_bytes())).parse(data("skos/nwbib.ttl"))
    )
    for concept in map(json.loads, gzip.decompress(data(f"skos/{names[2]}").read_bytes()).splitlines()):
        uri = URIRef(concept["uri"])
        source += [(uri, SKOS.broader, URIRef(parent["uri"])) for parent in concept.get("broader", [])]
        source += [(uri, SKOS.prefLabel, Literal(text, language)) for language, text in concept["prefLabel"].items()]
        source += [
            (uri, SKOS.altLabel, Literal(t, lang)) for lang, texts in concept.get("altLabel", {}).items() for t in texts
        ]
    dump = found.graph("/dump.nt")
    assert set(dump[: SKOS.broader :]) == set(source[: SKOS.broader :])
    published = {pair for property in LABELS for pair in dump[:property:]}
    for subject, label in (pair for property in LABELS for pair in source[:property:]):
        assert (subject, label) in published
    assert sorted(scheme.size for scheme in found.manifest.schemes) == [1005, 2093, 7633]
    assert "Basisklassifikation" in found.text("/") and found.labels("Arbitrage theory")[0] == "Arbitrage"


def test_a_page_stays_small_where_a_concept_has_very_many_paths(site):
    levels = [[100 + 2 * level, 101 + 2 * level] for level in range(30)]
    found = site(
        *(tq(id, f"Stufe {id}", under=levels[at - 1] if at else []) for at, ids in enumerate(levels) for id in ids)
    )
    assert len(found.get("/record/159").data) < 60_000 and "Weitere Pfade" in found.text("/record/159")
    assert found.get("/record/100/dump.csv").text.count("\n") == 60
