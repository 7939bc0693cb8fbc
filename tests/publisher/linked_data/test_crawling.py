"""A client that knows only the root, and follows only links in RDF."""

import subprocess
import sys

import pytest
from rdflib import URIRef

from publisher.pages import records
from tests.finding_aids import c, ead
from tests.support import BASE, ROOT, Site, tq, write

PAGES = tuple(BASE + kind for kind in ("scheme/", "record/", "title/"))


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    folder = tmp_path_factory.mktemp("crawled")
    aid = ead(c("Erste"), c("Reihe", c("Bd. 1"), c("Bd. 2"), level="series"), c("Dritte"))
    titles = [f"002@ $0Aa\n003@ $0{id}\n021A $aBuch\n045P $92\n" for id in range(100, 104)]
    classes = [tq(1, "Oben", type="Tk", scheme="kb"), tq(2, "Unten", type="Tk", scheme="kb", under=1)]
    return Site(folder / "data", [write(folder, aid, name="aid.xml"), write(folder, *classes, *titles)])


@pytest.mark.parametrize("suffix", ["ttl", "jsonld", "rdf"])
@pytest.mark.parametrize("streamed_from", [1000, 0])
def test_it_gathers_the_whole_graph(found, monkeypatch, suffix, streamed_from):
    monkeypatch.setattr(records, "STREAMED", streamed_from)
    waiting, seen, gathered = list(found.graph("/index.ttl").objects()), set(), set()
    while waiting:
        node = waiting.pop()
        uri = str(node).partition("#")[0]
        if isinstance(node, URIRef) and uri.startswith(PAGES) and "/dump." not in uri and uri not in seen:
            seen.add(uri)
            graph = found.graph(f"/{uri.removeprefix(BASE)}.{suffix}")
            gathered |= set(graph)
            waiting += graph.objects()
    dump, manifest = found.graph("/dump.nt"), found.manifest
    assert len(seen) == len(manifest.schemes) + manifest.records + manifest.titles
    assert gathered == set(dump)


def test_the_server_starts_without_rdflib():
    code = "import sys, publisher.app, tektonik.cli; sys.exit('rdflib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
