"""Indexing into a real server, through a proxy that fails; and what may be deleted there."""

import json
import secrets
import shutil
import threading
from collections import Counter
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import requests

from indexer.search.elastic import retries
from indexer.search.elastic.cluster import Cluster
from indexer.search.elastic.indices import Indices
from indexer.shared.errors import SearchUnavailable, TektonikError
from publisher.reading.search.elastic import ElasticEngine
from tests.support import Site, tq, write

LOST = "the call is carried out, but its answer is lost"


class Proxy(BaseHTTPRequestHandler):
    """`server.fault` gives None to pass a request on, LOST, a status, or the JSON to answer with."""

    def relay(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        fault = self.server.fault(f"{self.command} {self.path}", body)
        if isinstance(fault, int):
            return self.send_error(fault)
        status, content = 200, json.dumps(fault).encode()
        if not isinstance(fault, dict):
            answer = requests.request(self.command, self.server.target + self.path, data=body, headers=self.headers)
            status, content = answer.status_code, answer.content
        if fault != LOST:
            self.send_response(status)
            self.send_header("Content-Type", "application/json")
            self.send_header("X-Elastic-Product", "Elasticsearch")
            self.end_headers()
            self.wfile.write(content)

    do_GET = do_HEAD = do_PUT = do_POST = do_DELETE = relay

    def log_message(self, *_):
        pass


@pytest.fixture
def cluster(elasticsearch):
    return Cluster(elasticsearch.url, prefix=f"test-{secrets.token_hex(4)}")


@pytest.fixture
def behind(cluster, monkeypatch):
    monkeypatch.setattr(retries, "FIRST_PAUSE", 0.001)
    with ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()

        def proxied(fault):
            server.fault, server.target = fault, cluster.urls
            return replace(cluster, urls=f"http://127.0.0.1:{server.server_port}")

        yield proxied
        server.shutdown()


def fill(indices, edition, documents=({"id": "1"}, {"id": "2"})):
    name = indices.create(edition)
    writer = indices.writer(name)
    writer.add(list(documents))
    writer.finish()
    writer.close()
    return name


def editions(cluster):
    return {
        name.removeprefix(f"{cluster.prefix}-") for name in requests.get(f"{cluster.urls}/{cluster.prefix}-*").json()
    }


def count(cluster, name):
    return requests.get(f"{cluster.urls}/{name}/_count").json()["count"]


@pytest.mark.parametrize("failure", [429, 502, 503, 504, LOST])
def test_every_call_outlasts_a_passing_failure(cluster, behind, failure):
    tries = Counter()

    def fault(request, body):
        tries[request, body] += 1
        return failure if tries[request, body] <= 5 else None

    indices = Indices(behind(fault), "test")
    for edition in ("old", "new"):
        indices.point_alias(name := fill(indices, edition))
    indices.require(name)
    indices.prune(["new"])
    assert (editions(cluster), count(cluster, cluster.prefix)) == ({"new"}, 2)


def test_only_the_documents_that_were_put_off_are_sent_again(behind):
    bodies = []

    def fault(request, body):
        if "_bulk" in request:
            bodies.append(body)
            if len(bodies) == 1:
                return {"errors": True, "items": [{"index": {"status": 201}}, {"index": {"status": 503}}]}

    with pytest.raises(TektonikError, match="holds 1 of 2"):  # the proxy only claimed to have stored the first
        fill(Indices(behind(fault), "test"), "a")
    assert [(b'"1"' in body, b'"2"' in body) for body in bodies] == [(True, True), (False, True)]


def test_a_lasting_failure_is_waited_out_once_and_never_by_a_search(behind, monkeypatch):
    indices, seen = Indices(behind(lambda *_: None), "test"), []
    cluster = behind(lambda request, _: seen.append(request) or 503)
    with pytest.raises(SearchUnavailable):
        ElasticEngine(cluster, "any").check()
    assert len(seen) == 2
    monkeypatch.setattr(retries, "OUTAGE", 0.05)
    with pytest.raises(SearchUnavailable, match=r"answered HTTP 503\.$"):
        indices.create("a")
    seen.clear()
    with pytest.raises(SearchUnavailable):
        indices.prune([])
    assert len(seen) == 1


def test_a_batch_that_is_too_large_is_split(cluster, behind):
    indices = Indices(behind(lambda _, body: 413 if len(body) > 5000 else None), "test")
    documents = [{"id": str(number), "label": "x" * number * 10} for number in range(100)]
    assert count(cluster, fill(indices, "a", documents)) == 100
    with pytest.raises(TektonikError, match=r"record huge \(HTTP 413\)"):
        fill(indices, "b", [*documents, {"id": "huge", "label": "x" * 5000}])


def test_no_keyword_is_too_long(cluster):
    names = ("id", "uri", "scheme", "type", "notation", "branch", "entity", "use", "terms_keys")
    documents = [dict.fromkeys(names, "語" * length) for length in (2000, 40_000)]
    assert count(cluster, fill(Indices(cluster, "test"), "a", documents)) == 2


def test_both_engines_ignore_the_same_codes(cluster, tmp_path):
    codes = ["x" * 2000, "y" * 2001, "😀" * 1000, "😁" * 1001, "z" * 40_000]
    path = write(tmp_path, *(tq(number, "Mappe", f"008B $a{code}") for number, code in enumerate(codes, 1)))
    sites = [Site(tmp_path / "embedded", [path]), Site(tmp_path / "remote", [path], cluster=cluster)]
    assert sites[0].search("Mappe")["facets"] == sites[1].search("Mappe")["facets"]
    for site in sites:
        assert site.search("Mappe")["total"] == 5
        assert [site.ids(use=codes[n]) for n in (0, 2, 3)] == [["1"], ["3"], []]


def test_an_index_is_deleted_only_by_the_folder_that_made_it(cluster, tmp_path):
    (folder := tmp_path / "data").mkdir()
    ours = Indices(cluster, "identity", folder)
    for edition in "abc":
        ours.create(edition)
    ours.point_alias(f"{cluster.prefix}-b")
    mapping = requests.get(f"{cluster.urls}/{cluster.prefix}-a").json()[f"{cluster.prefix}-a"]["mappings"]
    requests.put(f"{cluster.urls}/{cluster.prefix}-a-clone", json={"mappings": mapping}).raise_for_status()

    Indices(cluster, "identity", shutil.copytree(folder, tmp_path / "copy")).prune(["d"])
    Indices(cluster, "new identity", folder).prune(["d"])
    Indices(cluster, "identity", folder).prune([])
    assert editions(cluster) == {"a", "a-clone", "b", "c"}
    Indices(cluster, "identity", folder).prune(["c"])
    assert editions(cluster) == {"a-clone", "b", "c"}
