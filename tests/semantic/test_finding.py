import json

import pytest

from benchmarks.other_words import nonsense
from publisher.reading.search.similar import semantic
from tests.finding_aids import c, ead
from tests.support import Site, tq, write

RECORDS = [
    tq(1, "Nachlass"),
    tq(2, "Flüchtlinge", under=1),
    tq(3, "Eisenbahn", under=1),
    tq(4, "Flüchtlinge Hafen", scheme="xd"),
    tq(5, "Railway"),
]


@pytest.fixture
def cluster(both_engines):
    return both_engines


def near(site, query, **parameters):
    return [each["id"] for each in site.search(query, **parameters)["similar"] if each.get("near_in_meaning")]


def test_only_similar_gains(site, model):
    queries = ("refugees", "railway", "Flüchtlinge", "")
    plain = site(*RECORDS)
    before = [plain.search(query) for query in queries]
    found = site(*RECORDS, model=str(model))
    assert before[0]["similar"] == []
    assert [found.search(query) | {"similar": []} for query in queries] == [each | {"similar": []} for each in before]
    assert near(found, "refugees") == near(found, "Where do I find files on refugees?") == ["2", "4"]
    assert (found.ids("railway"), near(found, "railway")) == (["5"], ["3"])
    assert near(found, "music") == near(found, "refugees", page=2) == near(found, "refugees", route="/suggest") == []
    assert not any(near(found, text) for text in (*nonsense(10), "B 153/7", "4711"))

    marks = found.html("/search?q=refugees").xpath("//section[@class='similar']//p[@class='hit near']/span/text()")
    assert marks == ["(inhaltlich ähnlich)"] * 2 and "Sprachmodell" in found.text("/search?q=refugees")

    queries = json.dumps({"q": {"query": "refugees"}})
    offered = found.client.post("/reconcile", data={"queries": queries}).json["q"]["result"]
    assert [(each["id"], each["match"]) for each in offered] == [("2", False), ("4", False)]


def test_filters_hold_even_behind_many_nearer_records(site, model, monkeypatch):
    monkeypatch.setattr(semantic, "_CANDIDATES", 2)
    found = site(*RECORDS, *(tq(id, "Vertriebene", scheme="xc") for id in range(10, 70)), model=str(model))
    assert near(found, "refugees", scheme="xd", size=2) == ["4"]
    assert near(found, "refugees", under="1") == ["2"]
    assert near(found, "refugees -Hafen", scheme="xd") == near(found, "refugees", kind="titles") == []


def test_a_title_that_says_little_has_the_words_of_its_place(tmp_path, model, cluster):
    def file(title, id, date=""):
        return c(title, did=f"<unitdate>{date}</unitdate>" if date else "", id=id)

    railway = c("Eisenbahn", file("Bd. 1", "early", "1920"), file("Bd. 2", "late", "1950"), level="series")
    harbour = c("Hafen", file("Briefe", "harbour"), level="series")
    music = c("Musik", file("Briefe", "music"), level="series")
    aid = write(tmp_path, ead(railway, harbour, music), name="aid.xml")
    found = Site(tmp_path / "data", [aid], model=str(model), cluster=cluster)

    def titles(query):
        similar = found.search(query, kind="titles")["similar"]
        return [(each["path"][-1]["label"], each["label"]) for each in similar if each.get("near_in_meaning")]

    assert titles("railway") == [("Eisenbahn", "Bd. 1"), ("Eisenbahn", "Bd. 2")]
    assert titles("railway 1950") == [("Eisenbahn", "Bd. 2")]
    assert titles("letters music")[0] == ("Musik", "Briefe") and titles("letters harbour")[0] == ("Hafen", "Briefe")


@pytest.mark.outside
def test_a_model_from_the_hub(tmp_path):
    labels = ["Flüchtlinge", "Eisenbahn", "Steuerrecht", "Kirchenmusik", "Landwirtschaft", "Gewerkschaften"]
    file = write(tmp_path, *(tq(id, label) for id, label in enumerate(labels, 1)))
    found = Site(tmp_path / "data", [file], model="sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2")
    queries = ["refugees", "chemin de fer", "tax law", "church music", "сельское хозяйство", "trade unions"]
    assert [near(found, query)[:1] for query in queries] == [[id] for id in "123456"]
    assert sum(bool(near(found, text)) for text in nonsense(100)) <= 5
