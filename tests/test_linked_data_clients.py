"""Real clients against a running server."""

import logging
import re
import subprocess
import sys
from pathlib import Path

import pyshacl
import pytest
import rdflib
import requests
import skosify
import SPARQLWrapper
from rdflib import RDF, SKOS, URIRef
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from tests.support import data, serving
from tools.maven import Unavailable, classpath, java_home

pytestmark = pytest.mark.outside

COUNT = "SELECT (COUNT(*) AS ?n) { ?s a <http://www.w3.org/2004/02/skos/core#Concept> }"
EVERYTHING = "CONSTRUCT WHERE { ?s ?p ?o }"


@pytest.fixture(scope="module", params=["example", "nwbib", "finding aid"])
def url(request, tmp_path_factory):
    if request.param == "example":
        yield request.getfixturevalue("demo")
    else:
        file = data("transcribed/nwbib.txt" if request.param == "nwbib" else "ead/bundesarchiv/DE-1958_B_155.xml")
        with serving("serve", file, "--data", tmp_path_factory.mktemp("served")) as url:
            yield url


@pytest.fixture(scope="module")
def dump(url):
    return rdflib.Graph().parse(url + "dump.ttl")


def test_linkchecker_finds_no_broken_link(url, dump, tmp_path):
    # LinkChecker pauses for a third of a second between requests. Only that is switched off.
    start = (
        "from linkcheck.director.aggregator import Aggregate;"
        "Aggregate.wait_for_host = lambda *_: None;"
        "from linkcheck.command.linkchecker import linkchecker; linkchecker()"
    )
    config = tmp_path / "linkcheckerrc"
    config.write_text("[checking]\nthreads=2\n[filtering]\ncheckextern=0\n")
    done = subprocess.run(
        [sys.executable, "-c", start, "--config", config, "--no-status", url], capture_output=True, text=True
    )
    assert done.returncode == 0 and " 0 warnings found. 0 errors found" in done.stdout, (
        done.stdout[-3000:] + done.stderr
    )
    assert int(re.search(r"in (\d+) URLs checked", done.stdout)[1]) > 6 * len(
        set(dump.subjects(RDF.type, [SKOS.Concept, SKOS.ConceptScheme, rdflib.DCTERMS.BibliographicResource]))
    )


def test_an_rdf_crawler_gathers_the_dump_and_sparql_agrees(url, dump):
    followed = {SKOS.hasTopConcept, SKOS.narrower, SKOS.broader, SKOS.related, URIRef(url + "vocab#see")}
    followed |= {URIRef(url + "vocab#lists"), URIRef("https://www.ica.org/standards/RiC/ontology#directlyIncludes")}
    waiting = list(rdflib.Graph().parse(url).subjects(RDF.type, SKOS.ConceptScheme))
    seen, gathered = set(waiting), set()
    with requests.Session() as session:
        while waiting:
            uri = waiting.pop()
            assert session.head(uri, headers={"Accept": "text/turtle"}).status_code == 200
            graph = rdflib.Graph().parse(uri)
            gathered |= set(graph)
            new = {target for _, property, target in graph if property in followed} - seen
            seen |= new
            waiting += new
    assert gathered == set(dump)
    assert set(rdflib.Graph().parse(data=requests.post(url + "sparql", {"query": EVERYTHING}).text)) == gathered


def test_pyshacl_finds_nothing_and_would_find_a_fault(url, dump):
    shapes = rdflib.Graph().parse(url + "shapes.ttl")
    conforms, _, text = pyshacl.validate(dump, shacl_graph=shapes)
    assert conforms, text[:3000]
    damaged = dump + rdflib.Graph()
    damaged.remove(next(dump.triples((None, SKOS.narrower, None))))
    assert not pyshacl.validate(damaged, shacl_graph=shapes, abort_on_first=True)[0]


def test_skosify_finds_nothing_to_mend(dump, caplog):
    with caplog.at_level(logging.INFO):
        mended = skosify.skosify(dump + rdflib.Graph(), break_cycles=True, eliminate_redundancy=True)
    # It remarks on each property that is not SKOS, and on there being several schemes.
    assert [line for line in caplog.messages if not line.startswith(("Don't know what to do", "Multiple"))] == []
    # It adds the inverse of each match, whose subject is not ours to describe.
    assert set(mended) == set(dump) | {(other, SKOS.closeMatch, own) for own, other in dump[: SKOS.closeMatch :]}


@pytest.mark.parametrize("method", [SPARQLWrapper.GET, SPARQLWrapper.POST])
def test_sparqlwrapper(demo, example, method):
    def answer(query, format):
        client = SPARQLWrapper.SPARQLWrapper(demo + "sparql", returnFormat=format)
        client.setMethod(method)
        client.setQuery(query)
        return client.queryAndConvert()

    count = str(example.manifest.records)
    assert answer(COUNT, SPARQLWrapper.JSON)["results"]["bindings"][0]["n"]["value"] == count
    assert count in answer(COUNT, SPARQLWrapper.XML).toxml() and count.encode() in answer(COUNT, SPARQLWrapper.CSV)
    for format in (SPARQLWrapper.XML, SPARQLWrapper.JSONLD):
        assert len(answer(EVERYTHING, format)) == example.manifest.triples


def test_rdflibs_sparql_store(demo, example):
    graph = rdflib.Graph(SPARQLStore(demo + "sparql"))
    assert len(graph) == example.manifest.triples
    assert str(graph.value(URIRef(demo + "record/9957625659"), SKOS.notation)) == "2.2.1"


def test_jena(demo, example):
    try:
        command = [Path(java_home(17), "bin", "java"), "-cp", classpath("org.apache.jena:jena-cmds:5.6.0")]
    except Unavailable as error:
        pytest.skip(f"Jena cannot be run. {error}")

    def jena(*arguments):
        return subprocess.run([*command, *arguments], capture_output=True, text=True, check=True).stdout

    assert str(example.manifest.records) in jena("arq.rsparql", "--service", demo + "sparql", "--results=CSV", COUNT)
    assert "Exilpresse" in jena("arq.rsparql", "--service", demo + "sparql", f"DESCRIBE <{demo}record/9957625659>")
    assert jena("riotcmd.riot", "--strict", "--output=nt", demo + "dump.jsonld").count("\n") == example.manifest.triples
