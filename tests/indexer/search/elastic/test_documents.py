"""What other programs read through the alias. The queries are those of the manual."""

import json
import re
import secrets

import pytest
import requests

from indexer.search.elastic.cluster import Cluster
from tests.support import ROOT, Site, started_node, write
from tools.maven import Unavailable

pytestmark = pytest.mark.outside

MANUAL = (ROOT / "docs/elasticsearch.md").read_text(encoding="utf-8")
QUERIES = {
    name: json.loads(body)
    for name, body in re.findall(r"^# (.+)\nGET /tektonik/_search\n(\{.*(?:\n[ }].*)*)", MANUAL, re.MULTILINE)
}


def component(id, level, title, *dates, names=""):
    dates = "".join(f"<unitdate>{date}</unitdate>" for date in dates)
    did = f"<did><unitid>{id}</unitid><unittitle>{title}</unittitle>{dates}</did>"
    return f'<c id="{id}" level="{level}">{did}<controlaccess>{names}</controlaccess></c>'


def letter(id, date, sender, addressee):
    names = f'<persname role="Verfasser">{sender}</persname><persname role="Adressat">{addressee}</persname>'
    return component(id, "item", "Brief", date, names=names)


COMPONENTS = [
    component("within", "file", "Bau der Krankenhäuser", "1951-1952"),
    component("touching", "file", "Das Krankenhaus", "31.12.1955 - 02.01.1960"),
    component("after", "file", "Straßen", "01.01.1956"),
    component("around", "file", "Schulen", "1940", "1970"),
    component("open", "file", "Brücken", "ab 1930"),
    component("ancient", "file", "Münzen", "vor 9999 v. Chr.", "44 v. Chr."),
    component("undated", "file", "Karten", "o.D."),
    letter("later", "03.05.1953", "Mann, Thomas", "Zweig, Stefan"),
    letter("earlier", "02.05.1921", "Mann, Thomas", "Zweig, Stefan"),
    letter("reply", "04.05.1921", "Zweig, Stefan", "Mann, Thomas"),
]


def published(url, folder):
    """A function that asks the alias."""
    cluster = Cluster(url, prefix=f"test-{secrets.token_hex(4)}")
    aid = (
        '<ead><eadheader><eadid>N1</eadid></eadheader><archdesc level="fonds"><did><unittitle>Nachlass</unittitle>'
        f"</did><dsc>{''.join(COMPONENTS)}</dsc></archdesc></ead>"
    )
    Site(folder / "data", [write(folder, aid, name="aid.xml")], cluster=cluster)

    def ask(body):
        response = requests.post(f"{url}/{cluster.prefix}/_search", json=body)
        assert response.ok, response.text
        return response.json()

    return ask


@pytest.fixture(scope="module")
def ask(elasticsearch, tmp_path_factory):
    return published(elasticsearch.url, tmp_path_factory.mktemp("documents"))


def found(answer):
    return [hit["_source"]["notation"] for hit in answer["hits"]["hits"]]


def test_the_manuals_queries(ask):
    words, period, letters, levels = QUERIES.values()
    assert "touching" in found(ask(words))
    assert sorted(found(ask(period))) == ["open", "touching", "within"]
    assert found(ask(letters)) == ["earlier", "later"]
    counts = ask(levels)["aggregations"]
    assert {each["key"]: each["doc_count"] for each in counts["levels"]["buckets"]} == {
        "file": 7,
        "item": 3,
        "fonds": 1,
    }
    assert [(each["key"], each["doc_count"]) for each in counts["creators"]["buckets"]] == [
        ("Mann, Thomas", 2),
        ("Zweig, Stefan", 1),
    ]


def test_days_and_roles(ask):
    documents = {hit["_source"]["notation"]: hit["_source"] for hit in ask({"size": 20})["hits"]["hits"]}
    ends = {name: (each.get("begin_date"), each.get("end_date")) for name, each in documents.items()}
    assert ends["touching"] == ("1955-12-31", "1960-01-02") and ends["around"] == ("1940-01-01", "1970-12-31")
    assert ends["open"] == ("1930-01-01", None) and ends["undated"] == (None, None)
    assert found(ask({"query": {"bool": {"filter": [
        {"range": {"end_date": {"lt": "0001-01-01"}}}, {"term": {"kind": "title"}},
    ]}}})) == ["ancient"]  # fmt: skip
    assert found(ask({"query": {"term": {"roles": "adre:Mann, Thomas"}}})) == ["reply"]


def test_german_analysis(tmp_path):
    def prepare(node):
        try:
            node.add_german_analyzer()
        except Unavailable as error:
            pytest.skip(str(error))

    with started_node(prepare) as node:
        ask = published(node.url, tmp_path)
        assert sorted(found(ask(next(iter(QUERIES.values()))))) == ["touching", "within"]
        for field, text, expected in [
            ("label.de", "Strasse", ["after"]),
            ("label.de", "Bruecke", ["open"]),
            ("label", "Krankenhaus", ["touching"]),
            ("label", "der", ["within"]),
        ]:
            assert found(ask({"query": {"match": {field: text}}})) == expected
