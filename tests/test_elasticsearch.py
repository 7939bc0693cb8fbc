"""What only Elasticsearch has: indices, an alias, credentials and outages. All on real servers."""

import base64
import hashlib
import json
import re
import secrets
import signal
import threading
import time

import pytest
import requests
import trustme
import yaml
from elasticsearch import AuthenticationException

from indexer.editions.folder.directory import KEPT
from indexer.search.elastic.client import connect
from indexer.search.elastic.cluster import Cluster
from indexer.search.elastic.indices import Indices
from tests.support import ROOT, Site, run, serving, started_node, tq, write
from tools.elasticsearch import free_port

pytestmark = pytest.mark.outside


@pytest.fixture
def cluster(elasticsearch):
    return Cluster(elasticsearch.url, prefix=f"test-{secrets.token_hex(4)}")


def indices(cluster):
    return requests.get(f"{cluster.urls}/{cluster.prefix}-*").json()


def index_command(cluster, tmp_path, *records):
    options = ["--elasticsearch", cluster.urls, "--elasticsearch-prefix", cluster.prefix]
    return ["index", write(tmp_path, *records), "--data", tmp_path / "data", *options]


def test_documents_can_be_queried_directly_through_the_alias(site, cluster):
    site(tq(1, "Alt"))
    site(tq(1, "Nachlass"), tq(2, "Briefe an Verleger", "044F $aPost", notation="1.2", under=1))
    (hit,) = requests.get(f"{cluster.urls}/{cluster.prefix}/_search?q=label:verleger").json()["hits"]["hits"]
    expected = {"id": "2", "notation": "1.2", "synonyms": ["Post"], "ancestors": ["Nachlass"], "branch": ["1", "2"]}
    assert hit["_source"].items() >= expected.items()
    assert requests.get(f"{cluster.urls}/{cluster.prefix}/_count").json()["count"] == 2


def test_only_our_own_old_indices_are_removed(site, cluster, tmp_path):
    foreign = f"{cluster.prefix}-20200101-000000-abcdef"
    requests.put(f"{cluster.urls}/{foreign}").raise_for_status()
    neighbour = Site(tmp_path / "other", [write(tmp_path, tq(1, "Nachbar"))], cluster=cluster)
    ours = [site(tq(1, f"Briefe {n}")).manifest.elasticsearch_index for n in range(KEPT + 2)]
    assert set(indices(cluster)) == {foreign, neighbour.manifest.elasticsearch_index, *ours[-KEPT:]}


def test_shards_and_replicas_are_settings(cluster, tmp_path):
    command = index_command(cluster, tmp_path, tq(1, "Briefe"))
    assert run(*command, "--elasticsearch-shards", 3, "--elasticsearch-replicas", 2).exit_code == 0
    (settings,) = (index["settings"]["index"] for index in indices(cluster).values())
    assert (settings["number_of_shards"], settings["number_of_replicas"]) == ("3", "2")


def test_a_rejected_document_fails_the_build_and_leaves_the_live_edition(site, cluster, tmp_path, monkeypatch):
    live = site(tq(1, "Alt"))
    faulty = {"first_year": "x", "first_day": 1}
    monkeypatch.setattr("indexer.search.document.date_fields", lambda spans: (faulty if spans else {}, []))
    result = run(*index_command(cluster, tmp_path, tq(1, "Neu"), tq(2, "Falsch", "060R $a1933$b1945$4datb")))
    assert result.exit_code == 1 and "Elasticsearch rejected record 2" in result.stderr
    assert live.labels() == ["Alt"]
    assert list(indices(cluster)) == [live.manifest.elasticsearch_index]


def test_the_writer_waits_out_a_429(cluster):
    ours = Indices(cluster, "test")
    name = ours.create("edition")

    def block(value):
        requests.put(f"{cluster.urls}/{name}/_settings", json={"blocks.read_only_allow_delete": value})

    block(True)
    assert requests.post(f"{cluster.urls}/{name}/_doc", json={"id": "0"}).status_code == 429
    threading.Timer(1, block, [None]).start()
    writer = ours.writer(name)
    writer.add([{"id": "1"}])
    writer.finish()
    assert requests.get(f"{cluster.urls}/{name}/_count").json()["count"] == 1


def test_an_edition_in_elasticsearch_needs_its_server_named(site):
    result = run("serve", "--data", site(tq(1, "Briefe")).folder, "--port", 0)
    assert result.exit_code == 2 and "give --elasticsearch URL" in result.stderr


@pytest.mark.parametrize(
    ("url", "status"), [("http://u:secret@127.0.0.1:{}", 1), ("http://u:se/secret@127.0.0.1:{}", 2)]
)
def test_a_failure_shows_no_password(tmp_path, url, status):
    result = run("index", write(tmp_path, tq(1, "A")), "--data", tmp_path, "--elasticsearch", url.format(free_port()))
    assert (result.exit_code, result.stderr.count("\n")) == (status, 1) and "secret" not in result.stderr


def hashed(password):
    salt = secrets.token_bytes(32)
    key = hashlib.pbkdf2_hmac("sha512", password.encode(), salt, 10_000, 32)
    return f"{{PBKDF2}}10000${base64.b64encode(salt).decode()}${base64.b64encode(key).decode()}"


def documented_roles():
    """The roles of the manual, and the indexer's with each privilege missing."""
    text = (ROOT / "docs" / "elasticsearch.md").read_text(encoding="utf-8")
    roles = {}
    for request in re.findall(r"^POST /_security/api_key\n(.*?^})", text, re.MULTILINE | re.DOTALL):
        roles |= json.loads(request)["role_descriptors"]
    (grant,) = roles["indexer"]["indices"]
    for missing in grant["privileges"]:
        roles[f"no-{missing}"] = {"indices": [grant | {"privileges": sorted({*grant["privileges"]} - {missing})}]}
    return roles


@pytest.fixture(scope="module")
def secured(tmp_path_factory):
    """A node with TLS and a user, and its CA file."""
    authority = trustme.CA()
    certificate = authority.issue_cert("127.0.0.1")
    ca = tmp_path_factory.mktemp("tls") / "ca.pem"
    authority.cert_pem.write_to_path(ca)
    settings = {"enabled": "true", "http.ssl.enabled": "true", "http.ssl.key": "key", "http.ssl.certificate": "cert"}
    roles = documented_roles()
    users = {"keeper": "superuser"} | {role: role for role in roles}
    files = {
        "key": certificate.private_key_pem.bytes(),
        "cert": certificate.cert_chain_pems[0].bytes(),
        "roles.yml": yaml.safe_dump(json.loads(json.dumps(roles))).encode(),  # without YAML's references
        "users": "".join(f"{user}:{hashed('open/sesame')}\n" for user in users).encode(),
        "users_roles": "".join(f"{role}:{user}\n" for user, role in users.items()).encode(),
    }
    with started_node(
        settings={f"xpack.security.{name}": value for name, value in settings.items()},
        files=files,
    ) as node:
        yield node, node.url.replace("http:", "https:"), ca


def test_credentials_and_a_ca_file(secured, tmp_path):
    _, url, ca = secured
    key = base64.b64encode(b"id:unknown-key").decode()
    trusted = ["--elasticsearch-ca", ca]
    cases = [
        ([url, *trusted, "--elasticsearch-api-key", key], "accepts no such user or API key"),
        ([url, *trusted, "--elasticsearch-user", "keeper", "--elasticsearch-password", "open/sesame"], "is live"),
        ([url.replace("//", "//keeper:open%2Fsesame@"), *trusted], "is live"),
        ([url.replace("//", "//keeper:sesame@"), *trusted], "accepts no such user"),
        ([url, "--elasticsearch-api-key", key], "see --elasticsearch-ca"),
    ]
    for number, (options, expected) in enumerate(cases):
        path = write(tmp_path, tq(1, f"Briefe {number}"))
        result = run("index", path, "--data", tmp_path / "data", "--elasticsearch", *options)
        assert expected in result.stderr and "sesame" not in result.stderr and key not in result.stderr
    stored = b"".join(path.read_bytes() for path in (tmp_path / "data").rglob("*") if path.is_file())
    assert b"sesame" not in stored and key.encode() not in stored


def test_the_documented_privileges_suffice_and_each_is_needed(secured, tmp_path):
    _, url, ca = secured

    def as_user(user):
        login = ["--elasticsearch-user", user, "--elasticsearch-password", "open/sesame"]
        return ["--data", tmp_path / "data", "--elasticsearch", url, "--elasticsearch-ca", ca, *login]

    def index(user, label):
        return run("index", write(tmp_path, tq(1, label)), *as_user(user))

    def existing():
        return set(requests.get(f"{url}/tektonik-*", auth=("keeper", "open/sesame"), verify=ca).json())

    before = existing()
    assert [index("indexer", f"Briefe {n}").exit_code for n in range(KEPT + 1)] == [0] * (KEPT + 1)
    assert len(existing() - before) == KEPT
    assert run("rollback", *as_user("indexer")).exit_code == 0
    with serving("serve", *as_user("server")) as site:
        assert requests.get(site + "search.json?q=Briefe").json()["total"] == 1
        assert requests.get(site + "healthz").ok
    for user in documented_roles().keys() - {"indexer"}:
        result = index(user, "Akten")
        assert result.exit_code == 1 and "privilege" in result.stderr and "HTTP 403" in result.stderr, user


def test_an_api_key_reaches_the_server_as_one(secured):
    """This distribution cannot issue keys: its security index needs the analysis module."""
    _, url, ca = secured
    with pytest.raises(AuthenticationException) as refusal:
        connect(Cluster(url, api_key=base64.b64encode(b"key-id:secret").decode(), ca=ca)).info()
    assert "id key-id" in refusal.value.body["error"]["additional_unsuccessful_credentials"]


def test_pages_outlive_a_frozen_or_dead_server_and_search_recovers(secured, tmp_path):
    node, url, ca = secured
    options = ["--elasticsearch", url.replace("//", "//keeper:open%2Fsesame@"), "--elasticsearch-ca", ca]
    with serving("serve", write(tmp_path, tq(1, "Briefe")), "--data", tmp_path / "data", *options) as site:
        outages = [(lambda: node.signal(signal.SIGSTOP), lambda: node.signal(signal.SIGCONT)), (node.stop, node.start)]
        for fail, mend in outages:
            fail()
            page = requests.get(site + "search?q=Briefe", timeout=30)
            assert page.status_code == 503 and "Suchmaschine antwortet nicht" in page.text
            health = requests.get(site + "healthz", timeout=30)
            assert (health.status_code, health.json()["search"]) == (503, "unavailable")
            assert [requests.get(site + path).status_code for path in ("record/1", "record/1.ttl", "")] == [200] * 3
            mend()
            for _ in range(200):
                if requests.get(site + "healthz").ok:
                    break
                time.sleep(0.2)
            assert requests.get(site + "search.json?q=Briefe").json()["total"] == 1


def test_search_goes_on_when_one_of_two_nodes_stops(tmp_path):
    """The first node is the master: two nodes cannot elect another."""
    port = free_port()
    shared = {"discovery.type": "multi-node", "discovery.seed_hosts": f"127.0.0.1:{port}"}
    master = shared | {"transport.port": str(port), "node.name": "one", "cluster.initial_master_nodes": "one"}
    with started_node(settings=master) as one, started_node(settings=shared | {"node.roles": "[data]"}) as two:
        options = [
            "--elasticsearch",
            f"{two.url},{one.url}",
            "--elasticsearch-shards",
            2,
            "--elasticsearch-replicas",
            1,
        ]
        path = write(tmp_path, *(tq(id, "Mappe") for id in range(1, 101)))
        with serving("serve", path, "--data", tmp_path / "data", *options) as site:
            health = requests.get(f"{one.url}/_cluster/health?wait_for_status=green&timeout=60s").json()
            assert (health["status"], health["active_shards"]) == ("green", 4)
            totals = []
            for number in range(200):
                if number == 50:
                    two.stop()
                totals.append(requests.get(site + "search.json?q=Mappe").json().get("total"))
    assert totals == [100] * 200
