import json
import re
import subprocess
import sys
import tarfile
from pathlib import PureWindowsPath
from urllib.parse import unquote, urljoin, urlsplit

import lxml.html
import pytest
import requests
from hypothesis import given
from hypothesis import strategies as st

from indexer.rdf.uris import title_path
from publisher.app import make_app
from publisher.export.names import Names
from publisher.export.source import ExportSource
from publisher.linked_data import discovery
from publisher.options import ServerOptions
from tests.publisher.export.sites import BASE, ODD, export, files, index, plain_server, title
from tests.support import ROOT, run, tq, write


def broken_links(folder):
    broken = []
    for name, (content, _) in files(folder).items():
        if name.endswith(".html") and name != "404.html" and not re.search(b"http-equiv", content):
            seen_at = name.removesuffix("/gone.html")
            for link in lxml.html.fromstring(content).xpath("//@href | //@src | //@action"):
                if not urlsplit(link).scheme:
                    target = folder / unquote(urlsplit(urljoin(f"/top/{seen_at}", link)).path).removeprefix("/top/")
                    if not (target.is_file() or (target / "index.html").is_file() or link.startswith("#")):
                        broken.append((name, link))
    return broken


def arrive(url):
    """The page, as a browser gets to it."""
    response = requests.get(url)
    assert response.status_code == 200, url
    page = lxml.html.fromstring(response.content)
    refresh = page.xpath("//meta[@http-equiv='refresh']/@content")
    return arrive(urljoin(response.url, refresh[0].partition("url=")[2])) if refresh else page


def test_every_link_is_relative_and_has_its_file(exported):
    assert broken_links(exported) == []
    assert {"record/2/titles-2.html", "record/2/lang-en_titles-2.html", "scheme/xe/register/index.html"} <= set(
        files(exported)
    )


def test_data_is_that_of_the_live_site(exported):
    live = make_app(ServerOptions(exported.parents[1] / "data")).test_client()
    for path in (
        "record/2.ttl",
        "record/2.pica",
        "title/100.jsonld",
        "entity/55.rdf",
        "scheme/xe/dump.csv",
        "dump.nt",
        "sitemap.xml",
    ):
        assert (exported / path).read_bytes() == live.get(f"/{path}").data


def test_nothing_offers_what_needs_a_server(exported):
    for name in ("developers/index.html", "index.html", "index.ttl", ".well-known/void.ttl"):
        assert not re.search("sparql|reconcile|jskos|opensearch", (exported / name).read_text("utf-8"), re.IGNORECASE)


def test_uris_lead_to_their_pages_on_a_plain_server(exported):
    with plain_server(exported.parent) as url:
        for path, heading in {
            "record/2": "Geschäftsbriefe",
            "record/5": "Geschäftsbriefe",
            "record/3": '<img src="/x"> href="/sparql"',
        }.items():
            assert heading in arrive(f"{url}sub/{path}").findtext(".//title")
        for path in ("record/6", "title/77"):
            assert "../../record/1/" in arrive(f"{url}sub/{path}").xpath("//main//@href")
        for id in ("Ab", "x", "x.php", "a/b", "Mü 1%#"):
            assert arrive(f"{url}sub/{title_path(id)}").findtext(".//h1") == f"Sonderling {ODD.index(id)}"
    assert "isReplacedBy" in (exported / "record/5.ttl").read_text("utf-8")


def test_odd_ids_have_files_of_their_own(exported):
    names = files(exported)
    assert len({name.casefold() for name in names}) == len(names)
    assert not [name for name in names if any(PureWindowsPath(step).is_reserved() for step in name.split("/"))]
    assert [path.name for path in exported.parent.iterdir()] == ["sub"]
    graphs = [content.decode() for name, (content, _) in names.items() if re.fullmatch(r"title/[^/]+\.nt", name)]
    for at, id in enumerate(ODD):
        assert [f'"Sonderling {at}"' in graph for graph in graphs if f"<{BASE}{title_path(id)}>" in graph] == [True]


@given(st.lists(st.text("aA./\\ ß-:", min_size=1, max_size=4) | st.sampled_from(["nul", "Com1", "aux.x"]), unique=True))
def test_names_never_meet(ids):
    names = Names(ids)
    folders = [*(names[id] for id in ids), *names.with_redirect_page]
    assert len({name.casefold() for name in folders}) == len(folders)
    steps = [step for name in folders for step in name.split("/")]
    assert all(step == step.strip(". ") != "" and not PureWindowsPath(step).is_reserved() for step in steps)


def test_long_lists(tmp_path, monkeypatch):
    monkeypatch.setattr(discovery, "SITEMAP_SIZE", 60)
    titles = [title(id, "Brief", under=1) for id in range(200, 226)]
    index(tmp_path, tq(1, "Wurzel"))
    index(tmp_path, tq(1, "Wurzel"), *(tq(id, f"Mappe {id}", under=1) for id in range(2, 104)), *titles)
    assert export(tmp_path).exit_code == 0
    found = files(tmp_path / "out")
    further = {"record/1/page-2.html", "changes/page-2.html", "scheme/xe/register/letter-M_page-2.html"}
    assert further | {"changes_page-2.atom", "sitemap-2.xml"} <= set(found)
    assert "record/1/titles-2.html" in found and "record/1/page-2_titles-2.html" not in found
    assert f'"{BASE}changes_page-2.atom"'.encode() in found["changes.atom"][0]
    assert f'"{BASE}record/1/page-2.html"'.encode() in found["record/1/page-2.html"][0]
    assert broken_links(tmp_path / "out") == []


def test_a_vocabulary_with_a_collection_and_a_deprecated_concept(tmp_path):
    text = """@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix : <https://example.com/v/> .
        :v a s:ConceptScheme . :a a s:Concept; s:prefLabel "Eins"@de; s:topConceptOf :v .
        :b a s:Concept; s:prefLabel "Alt"@de; s:inScheme :v; <http://www.w3.org/2002/07/owl#deprecated> true .
        :g a s:Collection; s:prefLabel "Gruppe"@de; s:inScheme :v; s:member :a ."""
    assert run("index", write(tmp_path, text, name="v.ttl"), "--data", tmp_path / "data").exit_code == 0
    assert "index with --base-url" in export(tmp_path).stderr
    assert (
        len([*(tmp_path / "out").glob("collection/*.ttl"), *(tmp_path / "out").glob("scheme/*/list-deprecated.html")])
        == 2
    )
    assert broken_links(tmp_path / "out") == []


def test_what_a_rollback_took_back_is_withdrawn(tmp_path):
    index(tmp_path, tq(1, "Briefe"))
    index(tmp_path, tq(1, "Briefe"), tq(2, "Fotos"))
    run("rollback", "--data", tmp_path / "data")
    assert export(tmp_path).exit_code == 0
    assert "Fotos" not in (tmp_path / "out/record/2/gone.html").read_text("utf-8")


def test_format_1(tmp_path):
    with tarfile.open(ROOT / "tests/releases/format-1.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    assert export(tmp_path).exit_code == 0
    ids = ExportSource(tmp_path / "data", None).edition.store.ids()
    assert ids and all((tmp_path / f"out/record/{id}/index.html").exists() for id in ids)
    assert broken_links(tmp_path / "out") == []


def test_elasticsearch_is_not_needed(tmp_path, monkeypatch):
    index(tmp_path, tq(1, "Briefe"))
    (manifest,) = (tmp_path / "data").rglob("edition.json")
    manifest.write_text(json.dumps(json.loads(manifest.read_bytes()) | {"elasticsearch_index": "tektonik-1"}))
    monkeypatch.setattr("indexer.editions.folder.checksums.Inspector.faults", lambda *_: {})
    monkeypatch.setattr("socket.getaddrinfo", lambda *_: pytest.fail("A server was asked."))
    assert export(tmp_path).exit_code == 0
    assert "Briefe" in (tmp_path / "out/record/1/index.html").read_text("utf-8")


@pytest.mark.outside
def test_linkchecker(exported, tmp_path):
    start = (
        "from linkcheck.director.aggregator import Aggregate; Aggregate.wait_for_host = lambda *_: None;"
        "from linkcheck.command.linkchecker import linkchecker; linkchecker()"
    )
    config = write(tmp_path, "[checking]\nthreads=2\n[filtering]\ncheckextern=0\n", name="linkcheckerrc")
    with plain_server(exported.parent) as url:
        done = subprocess.run(
            [sys.executable, "-c", start, "--config", config, "--no-status", f"{url}sub/"],
            capture_output=True,
            text=True,
        )
    assert " 0 warnings found. 0 errors found" in done.stdout, done.stdout[-3000:] + done.stderr
    assert int(re.search(r"in (\d+) URLs checked", done.stdout)[1]) > 300
