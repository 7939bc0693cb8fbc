import feedparser
import pytest
import rdflib
import requests
from rdflib import DCTERMS, RDFS, SKOS

from tests.support import pairs, run, tq, write

OTHERS = [tq(id, f"Mappe {id}") for id in range(900, 920)]


@pytest.fixture
def cluster(both_engines):
    return both_engines


def stub(id, *fields):
    return "\n".join(["002@ $0Tq", f"003@ $0{id}", *fields]) + "\n"


def merged(id, into):
    return stub(id, "008@ $au", f"039I $9{into}")


def engine_options(cluster):
    return ["--elasticsearch", cluster.urls, "--elasticsearch-prefix", cluster.prefix] if cluster else []


def test_a_merged_record_leads_to_the_end_of_its_chain_for_good(site):  # pitfall 27
    child = tq(5, "Kind", "045C $9111$4nsav", under=111)
    site(tq(111, "Briefe"), tq(222, "Briefe"), tq(333, "Briefe"), child)
    site(merged(111, 222), tq(222, "Briefe"), tq(333, "Briefe"), child)
    site(merged(222, 333), tq(333, "Briefe", "045C $9222$4nunt"), child)
    live = site(tq(333, "Briefe"), child)
    for ending in ("", ".html", ".ttl", ".jsonld", ".nt", ".rdf", ".pica", "/dump.nt"):
        for method in (live.client.get, live.client.head):
            response = method(f"/record/111{ending}")
            assert (response.status_code, response.location) == (301, f"/record/333{ending}")
    assert live.ids("Briefe", route="/suggest") == ["333"] and live.report.findings == []
    assert pairs(live.graph("/dump.nt"), SKOS.broader) == {("5", "333")}


def test_a_redirect_with_no_end_is_gone(site):
    live = site(tq(1, "Briefe"), merged(2, 3), merged(3, 2), merged(4, 777))
    assert [live.get(f"/record/{id}").status_code for id in (2, 3, 4)] == [410] * 3
    assert [finding.tag for finding in live.report.findings] == ["682"] * 3


def test_a_record_that_leaves_is_gone_until_it_returns(site):  # pitfall 28
    site(*OTHERS, tq(444, "Telegramme", under=900), tq(445, "Einzelstück", scheme="xw"))
    for _ in range(2):
        live = site(*OTHERS)
        for ending in ("", ".ttl", ".jsonld", ".nt", ".rdf", ".pica", "/dump.ttl"):
            response = live.get(f"/record/444{ending}")
            assert response.status_code == 410 and "Telegramme" in response.text and "Mappe 900" in response.text
        assert live.ids("Telegramme") == [] and "444" not in live.crawl("/")
        assert "444" not in live.get("/dump.nt").text and live.get("/scheme/xw").status_code == 410
        assert live.get("/sparql", query_string={"query": 'ASK { ?s ?p "444" }'}).json["boolean"] is False
    assert site(*OTHERS, tq(444, "Telegramme")).get("/record/444").status_code == 200


def test_a_split_names_its_successors(site):
    site(tq(1, "Briefe und Fotos"))
    live = site(stub(1, "008@ $as", "039G $as$92", "039G $as$93"), tq(2, "Briefe"), tq(3, "Fotos"))
    page, graph = live.get("/record/1"), rdflib.Graph().parse(data=live.get("/record/1.ttl").text)
    assert page.status_code == 410 and 'href="/record/3"' in page.text and "successor-version" in page.headers["Link"]
    assert pairs(graph, DCTERMS.isReplacedBy) == {("1", "2"), ("1", "3")}
    assert str(next(graph.objects(None, RDFS.label))) == "Briefe und Fotos"


def test_an_update_equals_a_full_run_and_is_listed(site, tmp_path):
    kept = [*OTHERS, tq(5, "Bleibt", "028R $9118540238$8Goethe$4them", under=1)]
    site(*kept, tq(1, "Alt & <grau>"), tq(2, "Wandert", under=900), tq(3, "Geht"))
    changed = [tq(1, "Neu"), tq(2, "Wandert", under=901), tq(4, "Kommt", under=5)]
    live = site(*changed, stub(3, "008@ $ad"), update=True)
    updated = live.get("/dump.nt").data
    feed = feedparser.parse(live.get("/changes.atom").data)
    assert not feed.bozo
    assert {(entry.tags[0].term, entry.link[-1], entry.get("summary")) for entry in feed.entries} == {
        ("renamed", "1", "zuvor: Alt & <grau>"),
        ("moved", "2", "zuvor unter: Mappe 900; jetzt unter: Mappe 901"),
        ("withdrawn", "3", None),
        ("added", "4", None),
    }
    assert "Umbenannt Neu zuvor: Alt & <grau>" in live.text("/changes")
    assert site(*kept, *changed).get("/dump.nt").data == updated
    assert [entry.id for entry in feedparser.parse(live.get("/changes.atom").data).entries] == [
        e.id for e in feed.entries
    ]


def test_an_update_does_not_undo_a_later_change(site):
    site(tq(1, "Neu", "001B $01:01-01-24"))
    live = site(tq(1, "Alt", "001B $01:01-01-20"), update=True)
    assert live.labels() == ["Neu"] and "stays" in live.report.findings[0].message


def test_a_great_loss_is_refused_and_can_be_forced_and_rolled_back(site, cluster, tmp_path):  # pitfall 29
    live = site(*(tq(id, "Mappe") for id in range(1, 10_001)))
    options = ["--data", live.folder, *engine_options(cluster)]
    few = write(tmp_path, *(tq(id, "Mappe") for id in range(9_990, 10_002)))
    result = run("index", few, *options)
    assert (
        result.exit_code == 1 and "withdraw 9,989 of the 10,000" in result.stderr and live.search()["total"] == 10_000
    )
    assert run("index", few, "--force", *options).exit_code == 0 and live.search()["total"] == 12

    assert run("rollback", *options).exit_code == 0 and live.search()["total"] == 10_000
    if cluster:
        assert requests.get(f"{cluster.urls}/{cluster.prefix}/_count").json()["count"] == 10_000
    assert live.get("/record/10001").status_code == 410
    assert "no earlier edition" in run("rollback", *options).stderr
    assert site(tq(1, "Neu"), update=True).get("/record/10001").status_code == 410
