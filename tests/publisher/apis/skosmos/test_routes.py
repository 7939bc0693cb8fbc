import json
import tarfile
import threading

import jsonschema
import pytest
import rdflib
from rdflib.compare import isomorphic

import tektonik
from indexer.shared.ids import scheme_code
from publisher.apis.skosmos import label_index, label_query, scope
from tests.indexer.formats.skos.test_vocabularies import V
from tests.support import ROOT, data, run, tq

R = "https://example.org/kos/record/"
LAND, SEA = scheme_code(V.land), scheme_code(V.sea)


def ids(items):
    return " ".join((item if isinstance(item, str) else item["uri"]).rpartition("/")[2] for item in items)


@pytest.mark.parametrize("small_branch", [0, 100])
def test_search(ask, monkeypatch, small_branch):
    monkeypatch.setattr(label_query, "SMALL_BRANCH", small_branch)
    cases = [
        ("2 3", {"query": " BRIEFE "}),
        ("", {"query": "brief"}),
        ("2 3 2", {"query": "brief*"}),
        ("2 3", {"query": "brief*", "unique": "True"}),
        ("3", {"query": "brief*", "maxhits": 1, "offset": 1, "unique": "False"}),
        ("2 3 2", {"query": "brief*", "offset": 1, "type": "", "parent": ""}),
        ("1", {"query": "*la\u0308s*e"}),
        ("5", {"query": "[was?]"}),
        ("", {"query": "p?st"}),
        ("3", {"query": "n 1"}),
        ("2", {"query": "letters"}),
        ("", {"query": "letters", "lang": "de"}),
        ("", {"query": "*"}),
        ("5 2 3", {"query": "*", "parent": R + "1"}),
        ("6 5", {"parent": R + "4"}),
        ("3", {"query": "briefe", "parent": R + "2"}),
        ("", {"query": "briefe", "parent": "urn:unknown"}),
        ("", {"query": "briefe", "scheme": V.land}),
        ("2 3", {"query": "briefe", "type": rdflib.SKOS.Concept}),
    ]
    assert [(ids(ask("xe/search", **asked)["results"]), asked) for _, asked in cases] == cases


def test_search_across_vocabularies(ask):
    def found(**asked):
        return sorted(ids(ask("search", **asked)["results"]).split())

    assert found(query="briefe") == found(query="briefe", vocab="xd xe") == ["2", "3", "7"]
    assert found(query="briefe", vocab="xd") == ["7"]
    assert found(query="küste") == found(query="küste", vocab=SEA) == found(query="küste", vocab=LAND) == ["both"]
    assert found(group=V.group) == ["a", "port"] and found(query="*n", type=V.Special) == ["a"]
    assert found(query="wandern", lang="de") == ["a"] and found(query="strand") == []


def test_a_hit_tells_which_label_matched(ask):
    hit = {"uri": str(V.port), "type": ["skos:Concept"], "localname": "port", "prefLabel": "Hafen", "vocab": SEA}
    assert ask("search", query="haafen")["results"] == [hit | {"lang": "de", "hiddenLabel": "Haafen"}]
    assert ask("search", query="harb*", labellang="de")["results"] == [
        hit | {"lang": "en", "matchedPrefLabel": "Harbour"}
    ]
    assert ask("search", query="hafenb*", fields="broader")["results"] == [
        hit | {"lang": "de", "altLabel": "Hafenbecken", "broader": [{"uri": str(V.both), "prefLabel": "Küste"}]}
    ]


def test_literals_in_fields_are_plain_strings(ask):
    (hit,) = ask("xe/search", query="briefwechsel", lang="de", fields="altLabel prefLabel hiddenLabel")["results"]
    assert {"Post", "Briefwechsel"} <= set(hit["altLabel"]) and "hiddenLabel" not in hit
    assert (hit["prefLabel"], hit["prefLabels"]["de"]) == ("Briefe", "Briefe")
    assert hit["skos:altLabel"] == [{"label": label} for label in hit["altLabel"]]
    assert ask("search", query="hafen", fields="hiddenLabel")["results"][0]["hiddenLabel"] == ["Haafen"]


def test_the_address_of_the_api_lists_the_vocabularies(ask, mixed):
    assert ask("", lang="de") == ask("vocabularies", lang="de")
    assert "xe" in [each["id"] for each in ask("")["vocabularies"]] and mixed.get("/kos/rest/v1").json == ask("")


def test_lookup_and_index(ask):
    labels = {"Briefe": "2", "briefe": "3", "BRIEFE": "2 3", "Post": "4", "ämter": "3", "Letters": "2"}
    assert {label: ids(ask("xe/lookup", label=label)["result"]) for label in labels} == labels
    assert ask("xe/index/")["indexLetters"] == ["Ä", "B", "N", "P", "!*", "0-9"]
    letters = {"B": "2 3 2", "Ä": "3", "0-9": "6", "!*": "5", "Z": ""}
    assert {letter: ids(ask(f"xe/index/{letter}")["indexConcepts"]) for letter in letters} == letters
    assert ask("xe/index/*", limit=1, offset=4)["indexConcepts"][0]["altLabel"] == "Briefwechsel"


def test_the_hierarchy(ask):
    assert ids(ask("xe/topConcepts")["topconcepts"]) == "1 4"
    assert [each["prefLabel"] for each in ask("xe/broader", uri=R + "3", lang="en")["broader"]] == ["Letters"]
    assert ask("xe/children", uri=R + "2", lang="en")["narrower"] == [
        {"uri": R + "3", "prefLabel": "briefe (de)", "notation": "N 1", "hasChildren": True}
    ]
    above = ask("xe/broaderTransitive", uri=R + "5")["broaderTransitive"]
    assert {ids([uri]): ids(sorted(each.get("broader", []))) for uri, each in above.items()} == {
        "5": "3 4",
        "3": "2",
        "2": "1",
        "1": "",
        "4": "",
    }
    assert ids(ask("xe/narrowerTransitive", uri=R + "1", limit=3)["narrowerTransitive"]) == "1 2 3"
    tree = ask("xe/hierarchy", uri=R + "2")["broaderTransitive"]
    assert ids(tree) == "2 1 4" and ids(tree[R + "1"]["narrower"]) == "2" and ids(tree[R + "4"]["tops"]) == "xe"
    assert ids(ask(f"{SEA}/related", uri=V.port)["related"]) == "a"
    assert ask("label", uri=V.port, lang="en")["altLabel"] == ["Haven"]


def test_a_finding_aid(ask):
    (hit,) = ask("search", query="bauamt")["results"]
    assert ask(f"{hit['vocab']}/broader", uri=hit["uri"])["broader"][0]["prefLabel"] == "Rat"
    assert ask("search", query="brücke")["results"] == []


def test_groups_dates_counts_and_mappings(ask):
    groups = {each["prefLabel"]: each for code in (LAND, SEA) for each in ask(f"{code}/groups")["groups"]}
    assert groups["Namenlos"]["childGroups"] == [str(V.group)]
    assert ids(ask(f"{LAND}/groupMembers", uri=V.group)["members"]) == "port a"
    assert ids(ask(f"{LAND}/groupMembers", uri=groups["Namenlos"]["uri"])["members"]) == "group a"
    assert ids(ask("xe/new")["changeList"]) == "2 1" and ids(ask("xe/new", offset=1)["changeList"]) == "1"
    latest = ask(f"{LAND}/modified", limit=1)["changeList"]
    assert [(each["date"], each["replacingLabel"]) for each in latest] == [("2021-05-06T00:00:00+0000", "Küste")]
    counts = ask(f"{LAND}/vocabularyStatistics")
    assert (counts["concepts"]["count"], counts["concepts"]["deprecatedCount"]) == (2, 1)
    assert [each["type"] for each in counts["subTypes"]] == [str(V.Special)]
    german, english = ask("xe/labelStatistics")["languages"]
    assert [each["labels"] for each in german["properties"]] == [6, 3, 0] and english["literal"] == "Englisch"
    (mapping,) = ask(f"{SEA}/mappings", uri=V.port)["mappings"]
    assert (mapping["type"], mapping["prefLabel"], mapping["vocabName"]) == (["skos:closeMatch"], "Wandern", "Land")


@pytest.mark.parametrize("uri", [R + "2", V.a, V.old, V.group, V.land])
def test_data_says_the_same_in_each_format(mixed, uri):
    first, *others = (
        rdflib.Graph().parse(data=mixed.get("/rest/v1/data", kind, query_string={"uri": uri}).data, format=kind)
        for kind in ("text/turtle", "application/rdf+xml", "application/ld+json")
    )
    assert (rdflib.URIRef(uri), rdflib.SKOS.prefLabel, None) in first
    assert all(isomorphic(first, other) for other in others)


def test_data_has_the_keys_of_skosmos(ask):
    nodes = {node["uri"]: node for node in ask("xe/data", uri=R + "3", format="application/json")["graph"]}
    own = nodes[R + "3"]
    assert (own["type"], own["skos:notation"], own["broader"]) == ("skos:Concept", "N 1", {"uri": R + "2"})
    assert nodes[R + "5"]["prefLabel"] == {"lang": "de", "value": "[Was?]"}


def test_redirects_keep_the_path_of_the_base_url(ask):
    assert ask("xe", 302, lang="en").location == "/kos/rest/v1/xe/?lang=en"
    assert ask("xe/data", 302, format="text/turtle").location == "/kos/scheme/xe/dump.ttl"
    assert ask("xe/")["@context"]["@base"] == "https://example.org/kos/rest/v1/xe/"


def test_errors_and_jsonp(ask):
    assert ask("search", 400).text == "400 Bad Request : query parameter missing"
    for route, status, asked in [
        *((route, 400, {}) for route in ("vocabularies", "types", "data", "xe/lookup", "xe/label", "xe/mappings")),
        ("search", 400, {"query": "a", "maxhits": "-1"}),
        ("search", 400, {"query": "a", "offset": "x"}),
        ("search", 400, {"query": "a" * 2001}),
        ("search", 400, {"query": "a", "vocab": "none"}),
        ("xe/", 400, {"callback": "f(1);g"}),
        *((route, 404, {}) for route in ("none", "none/", "xe/none")),
        ("xe/lookup", 404, {"label": "Brief*"}),
        ("xe/broader", 404, {"uri": R + "7"}),
        ("xe/groupMembers", 404, {"uri": R + "1"}),
        ("data", 406, {"uri": R + "1", "format": "text/html"}),
    ]:
        response = ask(route, status, **asked)
        assert response.mimetype == "text/plain" and response.text.startswith(f"{status} ") and " : " in response.text
        assert response.headers["Access-Control-Allow-Origin"] == "*"
    padded = ask("xe/", callback="jQuery.f_1")
    assert padded.mimetype == "application/javascript"
    assert json.loads(padded.text.removeprefix("jQuery.f_1(").removesuffix(");")) == ask("xe/")


def test_a_long_list_is_cut_and_says_so(ask, monkeypatch):
    monkeypatch.setattr(scope, "MAX_ITEMS", 1)
    assert all(
        ask(f"xe/{route}", uri=R + "4", query="b*")["truncated"] for route in ("search", "children", "hierarchy")
    )
    assert ask("xe/narrowerTransitive", uri=R + "1")["truncated"]
    rest = ask("xe/children", uri=R + "4", offset=1)
    assert len(rest["narrower"]) == 1 and "truncated" not in rest


def test_a_costly_search_is_stopped_and_a_full_line_is_refused(site, monkeypatch):
    found = site(*(tq(number, "Akte", *(f"044F $aA{number}-{at}" for at in range(200))) for number in range(1, 50)))
    with monkeypatch.context() as patch:
        patch.setattr(label_index, "PROCESSOR_SECONDS", -1)
        assert found.get("/rest/v1/search?query=*a*&unique=1").status_code == 422
    assert len(found.get("/rest/v1/search?query=*a*&unique=1").json["results"]) == 49
    monkeypatch.setattr(label_index, "QUEUE", threading.Semaphore(0))
    assert found.get("/rest/v1/search?query=akte").headers["Retry-After"] == "2"
    assert found.get("/rest/v1/xe/topConcepts").status_code == 200


def test_an_edition_of_format_1_and_the_one_after_it(tmp_path):
    with tarfile.open(ROOT / "tests/releases/format-1.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    client = tektonik.create_app(tmp_path / "data").test_client()
    (hit,) = client.get("/rest/v1/xe/search?query=*ost").json["results"]
    assert (hit["prefLabel"], hit["altLabel"]) == ("Briefe", "Post")
    assert ids(client.get("/rest/v1/xe/broader", query_string={"uri": hit["uri"]}).json["broader"]) == "1"
    merged = hit["uri"][:-1] + "4"
    graph = client.get("/rest/v1/data", query_string={"uri": merged, "format": "application/json"}).json["graph"]
    assert graph[-1]["uri"] == merged and graph[-1]["dct:isReplacedBy"] == {"uri": graph[0]["uri"]}
    (tmp_path / "more.pica").write_text(tq(9, "Luftpost"))
    assert run("index", tmp_path / "more.pica", "--update", "--data", tmp_path / "data").exit_code == 0
    assert ids(client.get("/rest/v1/xe/search?query=*ost").json["results"]) == "9 2"


def test_every_route_of_skosmos_answers_by_its_own_schema(ask):
    swagger = json.loads(data("skosmos/swagger.json").read_bytes())
    schemas = swagger["definitions"]
    # Where Skosmos itself answers otherwise than it describes.
    schemas["IndexConcepts"]["required"] = ["uri", "indexConcepts"]
    schemas["ConceptMappings"] = {"properties": {"mappings": {"items": schemas["ConceptMapping"]}}}
    for name in ("BroaderTransitiveResult", "NarrowerTransitiveResult", "Hierarchy"):
        keyed = schemas[name]["properties"][schemas[name]["required"][1]]
        keyed.update(type="object", additionalProperties=keyed.pop("items"))
    for code, uri in (("xe", R + "2"), (LAND, V.a), (SEA, V.port)):
        label = ask("label", uri=uri)["prefLabel"]
        for path, operations in swagger["paths"].items():
            asked = {"uri": V.group if "Members" in path else uri, "lang": "de", "query": "*e*", "label": label}
            answer = ask(path[1:].format(vocid=code, letter="*"), **asked)
            if schema := operations["get"]["responses"]["200"].get("schema"):
                jsonschema.Draft4Validator(schema | {"definitions": schemas}).validate(answer)


@pytest.mark.parametrize("route", ["broaderTransitive", "narrowerTransitive", "hierarchy"])
def test_the_uri_of_a_merged_record_is_a_key_of_the_answer(site, route):
    lasting = [tq(1, "Oben"), tq(2, "Briefe", under=1), tq(3, "Unten", under=2)]
    published = site(*lasting, "002@ $0Tq\n003@ $04\n008@ $au\n039I $92\n")
    base = published.get("/rest/v1/xe/topConcepts").json["topconcepts"][0]["uri"].removesuffix("1")
    answer = published.get(f"/rest/v1/xe/{route}", query_string={"uri": base + "4"}).json
    items = answer[route.replace("hierarchy", "broaderTransitive")]
    assert items[base + "4"] == items[base + "2"] | {"uri": base + "4"}
