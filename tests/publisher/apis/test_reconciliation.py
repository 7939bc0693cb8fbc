import json

import jsonschema
import pytest
from referencing import Registry
from referencing.jsonschema import DRAFT7

from tests.support import BASE, data, tq


@pytest.fixture
def cluster(both_engines):
    return both_engines


@pytest.fixture
def found(site):
    fonds = [tq(100 + at, f"Nachlass {at}" if at else "Nachlass Meier") for at in range(40)]
    letters = [tq(200 + at, "Korrespondenz", notation=f"K {at}", under=100 + at) for at in range(40)]
    goethe = tq(1, "Bücher", "028R $9118540238$8Goethe$4them", notation="7", under=100)
    return site(*fonds, *letters, goethe, tq(2, "Bücher und Karten"), tq(3, "Karten", scheme="xd"))


def valid(name, answer):
    folder = data("reconciliation-0.2")
    schemas = [json.loads((folder / f"{each}.json").read_text()) for each in (name, "type", "openapi")]
    registry = Registry().with_resources((schema["$id"], DRAFT7.create_resource(schema)) for schema in schemas)
    jsonschema.Draft7Validator(schemas[0], registry=registry).validate(answer)
    return answer


def ask(site, **query):
    response = site.client.post("/reconcile", data={"queries": json.dumps({"q0": query})})
    return valid("reconciliation-result-batch", response.json)["q0"]["result"]


def matched(site, **query):
    return [candidate["id"] for candidate in ask(site, **query) if candidate["match"]]


def test_only_a_sole_exact_hit_is_a_match(found):  # pitfalls 6 and 8
    for text in ("Bücher", "buecher", "7", "1", BASE + "record/1"):
        assert matched(found, query=text) == ["1"], text
    for text in ("Buch", "Bcüher", "Korrespondenz", "Teil 1: Briefe (1933", '"', "x" * 600, ""):
        assert matched(found, query=text, limit=1) == []
    assert len({candidate["description"] for candidate in ask(found, query="Korrespondenz", limit=40)}) == 40
    assert [candidate["score"] == 100 for candidate in ask(found, query="Bücher", limit=2)] == [True, False]


def test_types_and_properties_narrow(found):
    for ancestor in ("Nachlass Meier", {"id": "100", "name": "x"}, [100, "Unbekannt"]):
        assert matched(found, query="Korrespondenz", properties=[{"pid": "ancestor", "v": ancestor}]) == ["200"]
    assert matched(found, query="Korrespondenz", properties=[{"pid": "notation", "v": "k 3"}]) == ["203"]
    assert matched(found, properties=[{"pid": "notation", "v": 7}]) == ["1"]
    assert ask(found, query="Korrespondenz", properties=[{"pid": "ancestor", "v": "Unbekannt"}]) == []
    assert [candidate["id"] for candidate in ask(found, query="Karten", type=["xe"], type_strict="should")] == ["2"]


def test_every_property_that_is_offered_is_heeded(found):
    offered = found.get("/reconcile/properties").json["properties"]
    row = found.client.post("/reconcile", data={"extend": json.dumps({"ids": ["1"], "properties": offered})}).json
    wrong = {"gnd": "118607626", "uri": BASE + "record/2", "path": "Deutsches Exilarchiv › Nachlass 1"}
    for pid, cells in row["rows"]["1"].items():
        right = [cell.get("str", cell) for cell in cells]
        assert matched(found, query="Bücher", properties=[{"pid": pid, "v": right}]) == ["1"], pid
        others = ask(found, query="Bücher", properties=[{"pid": pid, "v": wrong.get(pid, "Anderes")}])
        assert not any(each["id"] == "1" or each["score"] == 100 or each["match"] for each in others), pid
    for number in (118540238, "http://d-nb.info/gnd/118540238", "(DE-588)118540238", ["1", "118540238"], "", None):
        assert matched(found, query="Bücher", properties=[{"pid": "gnd", "v": number}]) == ["1"], number
    for path in ("Deutsches Exilarchiv › Nachlass 7", "deutsches exilarchiv > nachlass 7", "Nachlass 7"):
        assert matched(found, query="Korrespondenz", limit=1, properties=[{"pid": "path", "v": path}]) == ["207"]
    for pid, value in {"uri": BASE + "record/1", "label": "buecher"}.items():
        assert matched(found, properties=[{"pid": pid, "v": value}]) == ["1"]


def test_all_that_the_manifest_names(found):
    manifest = valid("manifest", found.get("/reconcile").json)

    def get(service, **parameters):
        return found.get(
            service["service_url"].removeprefix(BASE[:-1]) + service["service_path"], query_string=parameters
        ).json

    cases = {
        "entity": ("entities", "büch", "1"),
        "type": ("types", "exil", "xe"),
        "property": ("properties", "anc", "ancestor"),
    }
    for kind, (schema, prefix, first) in cases.items():
        assert (
            valid(f"suggest-{schema}-response", get(manifest["suggest"][kind], prefix=prefix))["result"][0]["id"]
            == first
        )
    preview = found.get(manifest["preview"]["url"].removeprefix(BASE[:-1]).replace("{{id}}", "1"))
    assert "Nachlass Meier" in preview.text and "frame-ancestors *" in preview.headers["Content-Security-Policy"]

    proposed = valid("data-extension-property-proposal", get(manifest["extend"]["propose_properties"], type="xe"))
    extension = {"ids": ["1", "nope"], "properties": proposed["properties"]}
    rows = valid(
        "data-extension-response", found.client.post("/reconcile", data={"extend": json.dumps(extension)}).json
    )["rows"]
    assert rows["1"]["notation"] == [{"str": "7"}] and rows["1"]["gnd"] == [{"str": "https://d-nb.info/gnd/118540238"}]
    assert rows["1"]["path"] == [{"str": "Deutsches Exilarchiv › Nachlass Meier"}] and not any(rows["nope"].values())


def test_refusals(example):
    batch = json.dumps({str(at): {"query": "x"} for at in range(101)})
    for queries, status in [("{", 400), ('{"q":{"query":1}}', 400), ('{"q":{"x":' + "[" * 9000, 400), (batch, 413)]:
        response = example.client.post("/reconcile", data={"queries": queries})
        assert response.status_code == response.json["status"] == status
        assert response.headers["Access-Control-Allow-Origin"] == "*"


def test_manifests_start_with_the_base_url(site):  # pitfall 26
    found = site(tq(1, "Briefe"), base_url="https://example.org/gliederung/")
    for path in ("/reconcile", "/jskos/status", "/openapi.json", "/opensearch.xml"):
        text = found.get(path).text
        assert "https://example.org/gliederung" in text and "localhost" not in text
