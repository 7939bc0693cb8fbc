"""Deep and wide trees, and huge labels: what is shortened or refused says so, and the rest is whole."""

import json

import pytest
from rdflib import DCTERMS, SKOS

from publisher.apis import cocoda, matching, reconciliation
from publisher.reading import budget
from tests.support import BASE, RDFLIB_FORMATS, Site, tq, write

WIDE = 1200


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    folder = tmp_path_factory.mktemp("large")
    records = [tq(id, f"Stufe {id}", under=id - 1 or ()) for id in range(1, 201)]
    records += [tq(500, "Riese " * 5000), tq(501, "Zwerg", under=500), tq(900, "Breit")]
    records += [
        tq(1000 + n, f"Kind {n}", "028R $9777$aMeier$4rela", "045C $9501$4nsiv", under=900) for n in range(WIDE)
    ]
    records += [tq(5000 + n, f"Gipfel {n}", scheme="xd") for n in range(WIDE)]
    return Site(folder / "data", [write(folder, *records)])


def batch(site, *queries):
    return site.client.post("/reconcile", data={"queries": json.dumps(dict(enumerate(queries)))})


def test_a_very_deep_path_is_cut_in_lists_and_whole_on_its_page(large):
    whole, cut = large.search("Stufe 129")["hits"][0], large.search("Stufe 200")["hits"][0]
    assert len(whole["path"]) == 128 and "path_cut" not in whole
    assert [int(step["id"]) for step in cut["path"]] == list(range(190, 200)) and cut["path_cut"]
    assert large.html("/search?q=Stufe+200").xpath("(//ol[@class='hits']//ol/li)[2]/a/text()") == ["Stufe 199"]
    assert "› … › Stufe 190" in batch(large, {"query": "Stufe 200"}).json["0"]["result"][0]["description"]
    assert len(large.html("/record/200").xpath("//article//ol[@class='path']/li")) == 200
    (item,) = large.get(f"/jskos/concepts?uri={BASE}record/200&properties=ancestors").json
    assert item["ancestors"][10:] == [None]
    assert len(large.get(f"/jskos/ancestors?uri={BASE}record/200&limit=500").json) == 199


def test_an_answer_that_has_spent_its_allowance_gives_only_parents(large, monkeypatch):
    monkeypatch.setattr(budget, "CHARACTERS", 10_000)
    hits = large.search("Stufe", size=100, sort="notation")["hits"]
    assert len(hits[10]["path"]) == 10 and hits[99]["path"] == [{"id": "99", "label": "Stufe 99"}]
    assert hits[99]["path_cut"]


def test_a_huge_label_is_whole_only_where_it_is_the_subject(large):
    for path in ("search.json?q=Zwerg", "search?q=Riese", "scheme/xe", "scheme/xe/map", "scheme/xe/register?letter=R"):
        text = large.get(f"/{path}").text
        assert "…" in text and 0 < text.count("Riese") < 1000, path
    assert large.html("/record/500").findtext(".//h1").count("Riese") == 5000


@pytest.mark.parametrize("suffix", RDFLIB_FORMATS)
def test_long_rdf_is_streamed_whole(large, suffix):
    for path, property in {
        "record/900": SKOS.narrower,
        "scheme/xd": SKOS.hasTopConcept,
        "entity/777": DCTERMS.relation,
    }.items():
        assert "Content-Length" not in large.get(f"/{path}.{suffix}").headers
        assert len(list(large.graph(f"/{path}.{suffix}").subject_objects(property))) == WIDE


def test_streamed_json_ld_has_one_node_for_the_record(large):
    (node,) = large.get("/record/900.jsonld").json["@graph"]
    assert len(node["narrower"]) == WIDE


def test_a_page_counts_the_links_that_it_leaves_out(large):
    assert "does not list: 200" in large.text("/record/501?lang=en")


def test_jskos_pages_through_wide_lists_and_refuses_a_huge_page(large, monkeypatch):
    pages = [large.get(f"/jskos/voc/top?limit=500&offset={offset}") for offset in (0, 500, 1000)]
    assert (
        len({item["uri"] for page in pages for item in page.json}) == int(pages[0].headers["X-Total-Count"]) == WIDE + 3
    )
    monkeypatch.setattr(cocoda, "MAX_MEGABYTES", 0)
    assert "lower limit" in large.get("/jskos/voc/top").json["message"]
    assert large.get("/jskos/voc/top?limit=1").status_code == 200


def test_only_an_extraordinary_batch_is_refused(large, monkeypatch):
    monkeypatch.setattr(matching, "MAX_SECONDS", -1)
    ordinary = [{"query": f"Kind {n}", "properties": [{"pid": "ancestor", "v": "Breit"}]} for n in range(100)]
    assert all(answer["result"][0]["match"] for answer in batch(large, *ordinary).json.values())
    refused = batch(large, *[{"query": "Kind " * 40}] * 100)
    assert refused.status_code == 413 and "fewer" in refused.json["message"]


def test_a_huge_extension_is_refused_and_never_cut(large, monkeypatch):
    extend = {"extend": json.dumps({"ids": ["200", "199"], "properties": [{"id": "ancestor"}, {"id": "path"}]})}
    row = large.client.post("/reconcile", data=extend).json["rows"]["200"]
    assert len(row["ancestor"]) == row["path"][0]["str"].count("Stufe") == 199
    monkeypatch.setattr(reconciliation, "MAX_MEGABYTES", 0)
    assert large.client.post("/reconcile", data=extend).status_code == 413
