import gzip
import json

import pytest
import rdflib
from rdflib import DCTERMS, OWL, RDF, SKOS, BNode, Literal, Namespace
from rdflib.compare import isomorphic

import tektonik
from indexer.shared.ids import local_id, scheme_code
from tests.support import BASE, PREFIXES, Site, codes, convert, data, run, tq, write

V = Namespace("http://example.com/v/")
HEAD = f"{PREFIXES} @prefix : <{V}> . @prefix owl: <{OWL}> . @prefix rdf: <{RDF}> ."
HEAD += "@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .\n"
RICH = """
    :land a skos:ConceptScheme ; dcterms:title "Land"@de ; skos:hasTopConcept :a, :both ;
        dcterms:license <https://example.net/by> ; dcterms:creator [ rdfs:label "Kreis" ] .
    :sea a skos:ConceptScheme ; dcterms:title "See"@de ; skos:hasTopConcept :both .
    :empty a skos:ConceptScheme ; dcterms:title "Leer"@de .
    :a a skos:Concept, :Special ; skos:prefLabel " Wandern"@de-AT ; skos:notation "1"^^:Code ; :weight 2.5 ;
        skos:definition [ rdf:value "Zu Fuß"@de ; dcterms:source "Buch" ] ; skos:scopeNote :shared, "Eins\\nZwei"@de ;
        dcterms:modified "2020-01-02T03:04:05"^^xsd:dateTime ; skos:exactMatch <urn:x:1> ; skos:broader :outside .
    :both skos:inScheme :land, :sea ; xl:prefLabel [ xl:literalForm "Küste"@de ] ; skos:scopeNote :shared .
    :port skos:inScheme :sea ; skos:broader :both ; skos:prefLabel "Hafen"@de .
    :old a skos:Concept ; skos:inScheme :land ; skos:prefLabel "Strand"@de ; owl:deprecated true ;
        dcterms:isReplacedBy :both, :elsewhere .
    :shared rdf:value "Geteilt"@de .
    :group a skos:OrderedCollection ; skos:prefLabel "Reihe"@de ; skos:memberList ( :port :a ) .
    [] a skos:Collection ; skos:prefLabel "Namenlos"@de ; skos:member :a, :group .
"""


def facts(graph, subjects=None):
    """The statements, with each blank node replaced by all that is said of it."""

    def spelt(term):
        if isinstance(term, BNode):
            return frozenset((p, spelt(o)) for p, o in graph.predicate_objects(term))
        if isinstance(term, Literal):  # in RDF 1.1, a text with no datatype is an xsd:string
            return str(term), (term.language or "").lower(), term.datatype or rdflib.XSD.string
        return term

    return {(spelt(s), p, spelt(o)) for s, p, o in graph if subjects is None or s in subjects}


@pytest.fixture(scope="module")
def rich(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rich")
    return Site(folder / "data", [write(folder, HEAD + RICH)])


def test_every_statement_is_in_each_dump_and_in_sparql(rich):
    given, dump = rdflib.Graph().parse(data=HEAD + RICH), rich.graph("/dump.nt")
    assert facts(given) <= facts(dump) and len(dump) == rich.manifest.triples
    assert isomorphic(dump, rich.graph("/dump.ttl")) and isomorphic(dump, rich.graph("/dump.jsonld"))
    answer = rich.get("/sparql", "application/n-triples", query_string={"query": "CONSTRUCT WHERE { ?s ?p ?o }"})
    assert isomorphic(dump, rdflib.Graph().parse(data=answer.text, format="nt"))
    assert set(dump[V.a : SKOS.notation]) == {Literal("1", datatype=V.Code)}
    assert len(set(dump[V.a : SKOS.prefLabel])) == len(set(dump[V.a : DCTERMS.modified])) == 1
    assert set(dump[: RDF.type : SKOS.Concept]) == {V.a, V.both, V.port, V.old}


@pytest.mark.parametrize("suffix", ["ttl", "nt", "jsonld", "rdf"])
def test_a_record_and_a_scheme_have_their_statements(rich, suffix):
    given = rdflib.Graph().parse(data=HEAD + RICH)
    assert facts(given, {V.a, V.shared}) <= facts(rich.graph(f"/record/{local_id(V.a)}.{suffix}"))
    assert facts(given, {V.land}) <= facts(rich.graph(f"/scheme/{scheme_code(V.land)}.{suffix}"))


def test_a_concept_in_two_schemes_is_in_both_and_is_one_hit(rich):
    dump, sea = rich.graph("/dump.nt"), scheme_code(V.sea)
    assert set(dump[: SKOS.topConceptOf :]) == {(V.a, V.land), (V.both, V.land), (V.both, V.sea)}
    assert all("Küste" in rich.text(f"/scheme/{scheme_code(each)}") for each in (V.land, V.sea))
    assert rich.labels("Küste").count("Küste") == 1 and set(rich.labels(scheme=sea)) == {"Küste", "Hafen"}
    assert set(rich.graph(f"/scheme/{sea}/dump.nt")[: RDF.type : SKOS.Concept]) == {V.both, V.port}
    assert {each["uri"] for each in rich.get(f"/jskos/voc/concepts?uri={V.sea}").json} == {str(V.both), str(V.port)}
    assert "Küste" in rich.text(f"/record/{local_id(V.port)}") + rich.text(f"/scheme/{sea}/register")


def test_statements_outlive_updates_and_the_same_input_makes_no_edition(tmp_path):
    whole = write(tmp_path, HEAD + RICH, name="whole.ttl")
    first = Site(tmp_path / "data", [whole])
    before = first.get("/dump.nt").text
    assert Site(tmp_path / "data", [whole]).manifest.name == first.manifest.name
    assert Site(tmp_path / "data", [whole], update=True).manifest.name == first.manifest.name
    after = Site(tmp_path / "data", [write(tmp_path, tq(1, "Briefe"))], update=True).get("/dump.nt").text
    assert set(before.splitlines()) < set(after.splitlines())
    change = """:new skos:prefLabel "Kai"@de ; skos:broader :port . :land dcterms:title "Festland"@de .
        :group a skos:Collection ; skos:member :new . :port skos:broader :a ."""
    updated = Site(tmp_path / "data", [write(tmp_path, HEAD + change)], update=True)
    dump = updated.graph("/dump.nt")
    assert set(dump[V.new : SKOS.inScheme]) == {V.sea} and str(dump.value(V.port, SKOS.prefLabel)) == "Hafen"
    assert set(dump[V.land : DCTERMS.title]) == {Literal("Festland", "de")} and (V.land, DCTERMS.license, None) in dump
    assert set(dump[V.group]) == {(RDF.type, SKOS.Collection), (SKOS.member, V.new)}
    assert "left-out-statement" in codes(updated.report.findings)


def test_neither_the_order_of_statements_nor_their_files_matter(tmp_path):
    graph = rdflib.Graph().parse(data=HEAD + RICH)
    lines = sorted(graph.serialize(format="nt").splitlines())
    named = [line for line in lines if "_:" not in line]
    parts = [named[::2], named[1::2], [line for line in lines if "_:" in line]]
    files = [write(tmp_path, *part, name=f"{number}.nt") for number, part in enumerate(parts)]
    outputs = [
        sorted(run("convert", *given, "--to", "ntriples").stdout.splitlines())
        for given in (files, files[::-1], [write(tmp_path, HEAD + RICH)])
    ]
    assert outputs[0] == outputs[1] == outputs[2] and len(outputs[0]) > len(graph)


def test_editorial_notes_are_counted_and_never_published():
    graph, findings = convert(
        HEAD
        + """:todo rdfs:subPropertyOf skos:editorialNote . :n rdf:value "SECRET" ; :by [ :name "SECRET" ] .
        :s a skos:ConceptScheme ; skos:editorialNote "SECRET" .
        :a a skos:Concept ; skos:editorialNote :n, [ rdf:value "SECRET" ] ; :todo "SECRET" ; rdfs:seeAlso :n ;
            xl:prefLabel [ xl:literalForm "A" ; skos:editorialNote "SECRET" ] .
        [] rdf:subject :a ; rdf:predicate skos:editorialNote ; rdf:object "SECRET" ."""
    )
    assert "SECRET" not in graph.serialize() + str(findings)
    assert [each.message[:11] for each in findings if each.code == "internal-content"] == ["5 editorial"]


def test_repairs_and_other_subjects_are_named():
    graph, findings = convert(
        HEAD
        + """:s skos:hasTopConcept :b . :stray :says "x" .
        :a a skos:Concept ; skos:prefLabel "A"@de, "B"@de ; skos:altLabel "A"@de ; skos:related :c ; :p <relative> .
        :b a skos:Concept ; owl:deprecated true ; skos:topConceptOf :s . :c skos:broader :a ."""
    )
    assert codes(findings) == ["left-out-statement"] * 2 + ["repaired-statement"] * 5
    assert V.stray in str(findings) and set(graph[V.s : SKOS.hasTopConcept]) == {V.a}


def test_concepts_are_told_from_what_only_has_a_label():
    graph, _ = convert(
        HEAD
        + """:Term rdfs:subClassOf skos:Concept . :partOf rdfs:subPropertyOf skos:broader .
        :s a skos:ConceptScheme ; dcterms:publisher :house ; skos:hasTopConcept :a . :t a skos:ConceptScheme .
        :house skos:prefLabel "Haus" . :far skos:prefLabel "Fern" . :l skos:inScheme :s ; xl:literalForm "L" .
        :a a :Term ; skos:exactMatch :far ; skos:narrower :b ; xl:altLabel :l . :b skos:prefLabel "B" .
        :c a :Term ; :partOf :b ."""
    )
    assert set(graph[: RDF.type : SKOS.Concept]) == {V.a, V.b, V.c}
    assert {graph.value(each, SKOS.inScheme) for each in (V.a, V.b, V.c)} == {V.s} and (V.c, SKOS.broader, V.b) in graph


def test_jskos_keeps_as_much():
    items = [
        {"uri": V.s, "type": [SKOS.ConceptScheme], "license": [{"uri": V.by}], "creator": [{"prefLabel": {"de": "K"}}]},
        {"uri": V.a, "inScheme": [{"uri": V.s}, {"uri": V.t}], "narrower": [{"uri": V.b, "prefLabel": {"de": "B"}}]},
        {"uri": V.c, "deprecated": True, "replacedBy": [{"uri": V.a}], "editorialNote": {"de": ["SECRET"]}, "own": 1},
        {"uri": V.g, "type": [SKOS.OrderedCollection], "memberList": [{"uri": V.b}, {"uri": V.a}]},
    ]
    graph, findings = convert(*map(json.dumps, items))
    expected = """:s dcterms:license :by ; dcterms:creator [ skos:prefLabel "K"@de ] . :a skos:inScheme :s, :t .
        :b a skos:Concept ; skos:broader :a . :c owl:deprecated true ; dcterms:isReplacedBy :a .
        :g skos:memberList ( :b :a ) ."""
    assert facts(rdflib.Graph().parse(data=HEAD + expected)) <= facts(graph) and "SECRET" not in graph.serialize()
    assert codes(findings) == ["internal-content", "left-out-statement"] and "'own'" in str(findings)


@pytest.mark.parametrize("name", ["stw.ttl.gz", "nwbib.ttl", "gnd-sc.rdf"])
def test_real_skos_comes_out_again(name):
    path = data(f"skos/{name}")
    content = gzip.decompress(path.read_bytes()) if name.endswith(".gz") else path.read_bytes()
    given = rdflib.Graph().parse(data=content, format="xml" if name.endswith(".rdf") else "turtle")
    wanted = facts(given, {*given[: RDF.type : SKOS.Concept], *given[: RDF.type : SKOS.ConceptScheme]})
    lost = wanted - facts(tektonik.to_graph(path, base_url=BASE))
    assert len(lost) <= 0.005 * len(wanted)
    assert {property for _, property, _ in lost} <= {SKOS.editorialNote}


@pytest.mark.parametrize("names", [["bk-concepts.ndjson.gz", "bk-scheme.json"], ["retrohab-concepts.ndjson"]])
def test_every_value_of_real_jskos_comes_out_again(names):
    paths = [data(f"skos/{name}") for name in names]
    graph = tektonik.to_graph(*paths, base_url=BASE)

    def leaves(value):
        inner = value.values() if isinstance(value, dict) else value
        return {value} if isinstance(value, str) else {leaf for each in inner for leaf in leaves(each)}

    for path in paths:
        content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        for item in map(json.loads, [content] if path.suffix == ".json" else content.splitlines()):
            values = set(graph.objects(rdflib.URIRef(item.pop("uri"))))
            values |= {inner for value in values for inner in graph.objects(value) if not isinstance(value, Literal)}
            item.pop("notationPattern", None)
            assert leaves(item) <= set(map(str, values))
