"""What was published as a record and is now a title, or the reverse."""

import pytest
import rdflib
import requests

from publisher.export.site import export
from tests.finding_aids import c, ead
from tests.publisher.export.sites import apache
from tests.support import BASE, Site, write


def published(folder, text, name="input.xml", **job):
    return Site(folder / "data", [write(folder, text, name=name)], **job)


def aid(level, count=6):
    return ead(*(c(f"Akte {n}", level=level, id=f"a{n}", did=f"<unitid>R {n}</unitid>") for n in range(count)))


def id_of(site):
    return site.ids("R 5", kind="all")[0]


def redirect(site, path):
    response = site.get(path)
    return response.status_code, response.headers.get("Location")


@pytest.fixture(params=[("series", "file", "record", "title"), ("file", "series", "title", "record")], ids=str)
def changed(request, tmp_path):
    first, second, old, new = request.param
    id = id_of(published(tmp_path, aid(first)))
    return published(tmp_path, aid(second), max_loss=0), f"{old}/{id}", f"{new}/{id}"


def test_the_old_address_leads_to_the_new_and_nothing_is_lost(changed):
    site, old, new = changed
    for suffix in ("", ".html", ".ttl", ".jsonld"):
        assert redirect(site, f"/{old}{suffix}") == (301, f"/{new}{suffix}")
        assert site.get(f"/{new}{suffix}").status_code == 200
    assert not [finding for finding in site.report.findings if "lost" in finding.code]
    assert "Akte" not in site.text("/changes")


def test_the_export_leads_there_too(changed, tmp_path):
    site, old, new = changed
    export(site.folder, tmp_path / "out")
    assert f"{new}/" in (tmp_path / "out" / old / "index.html").read_text(encoding="utf-8")
    graph = rdflib.Graph().parse(tmp_path / "out" / f"{old}.ttl")
    assert list(graph) == [(rdflib.URIRef(BASE + old), rdflib.OWL.sameAs, rdflib.URIRef(BASE + new))]


@pytest.mark.outside
def test_apache_answers_301(changed, tmp_path):
    site, old, new = changed
    export(site.folder, tmp_path / "out")
    endings = {"": "", ".ttl": ".ttl"} | ({"/dump.nt": ".nt", "/dump.csv": ""} if old.startswith("record") else {})
    with apache(tmp_path / "out", "", ["dir", "mime", "headers", "rewrite"]) as url:
        for ending, kept in endings.items():
            response = requests.get(url + old + ending, allow_redirects=False)
            assert (response.status_code, response.headers["Location"]) == (301, url + new + kept)


def test_through_later_editions(tmp_path):
    id = id_of(published(tmp_path, aid("series")))
    site = published(tmp_path, aid("file"))
    assert redirect(site, f"/record/{id}/dump.ttl") == (301, f"/title/{id}.ttl")
    assert redirect(site, f"/record/{id}/map") == (301, f"/title/{id}")
    site = published(tmp_path, aid("file", 5))
    assert redirect(site, f"/record/{id}") == (301, f"/title/{id}")
    assert site.get(f"/title/{id}").status_code == 410
    site = published(tmp_path, aid("series"))
    assert site.get(f"/record/{id}").status_code == 200
    assert redirect(site, f"/title/{id}") == (301, f"/record/{id}")
