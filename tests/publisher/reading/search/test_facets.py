import pytest

from indexer.search.schema import FACETS, VALUE_FACETS, Facet
from tests.support import tq

GOETHE = "028R $9118540238$8Goethe$4them"
LONDON = "065R $9040743357$7Tgz$Agnd$04074335-4$aLondon$4orta"


@pytest.fixture
def found(site):
    return site(
        tq(1, "Zeitungen", "060R $a1850$b1912", notation="1"),
        tq(2, "Ämter", GOETHE, "008B $ae$ao", "060R $c1935", notation="2", under=1),
        tq(3, "Akten", GOETHE, LONDON, "060R $a1945", notation="10", under=[1, 4]),
        tq(4, "Briefe", notation="3"),
        tq(5, "Autographen", "060R $cv50", scheme="kg", type="Tk"),
    )


def test_filters(found):
    cases = {
        "scheme=kg": "5",
        "type=Tq": "1234",
        "under=1": "123",
        "under=4": "34",
        "entity=118540238": "23",
        "entity=040743357": "3",
        "entity=118540238&entity=040743357": "3",
        "use=o": "2",
        "from=1913": "234",
        "to=1850": "15",
        "from=1900&to=1940&entity=118540238": "2",
        "under=nope": "",
    }
    answers = {query: found.get(f"/search.json?{query}").json["hits"] for query in cases}
    assert {query: "".join(sorted(hit["id"] for hit in hits)) for query, hits in answers.items()} == cases


@pytest.mark.parametrize("narrowed", [{}, {"under": "1"}, {"scheme": "xe"}])
def test_each_count_is_the_total_that_its_filter_gives(found, narrowed):
    facets = found.search(**narrowed)["facets"]
    assert set(facets) == set(FACETS)
    assert all(facets[name] for name in ("kind", "scheme", "type", "under", "entity", "years", "use"))
    for name, values in facets.items():
        for value in values:
            chosen = {"from": value["from"], "to": value["to"]} if name == "years" else {name: value["value"]}
            assert found.search(**narrowed | chosen)["total"] == value["count"], (name, value)


def test_a_facet_needs_only_its_row_and_is_empty_in_an_edition_without_its_field(found, monkeypatch):
    for table in (FACETS, VALUE_FACETS):
        monkeypatch.setitem(table, "later", Facet("later", 5, "Added later"))
    answer = found.search()
    assert answer["total"] == 5 and answer["facets"]["later"] == [] and answer["facets"]["use"]
    assert "Added later" not in found.get("/search").text
    assert found.search(later="x")["total"] == 0
    offered = found.html("/search?later=x&type=Tk").xpath("//ul[@class='listing']//@href")
    assert offered[0] == "/search?type=Tk"


def test_the_branch_facet_is_the_next_level_down(found):
    assert [value["label"] for value in found.search(scheme="xe")["facets"]["under"]] == ["Zeitungen", "Briefe"]
    assert [value["label"] for value in found.search(under=1)["facets"]["under"]] == ["Ämter", "Akten"]


def test_equal_counts_are_cut_by_value(site):
    found = site(*(tq(id, "Briefe", f"028R $9{9999 - id}$8Name") for id in range(1, 400)))
    assert [value["value"] for value in found.search()["facets"]["entity"]] == [str(9600 + at) for at in range(12)]


def test_sort_orders(found):
    assert found.labels(sort="label") == ["Akten", "Ämter", "Autographen", "Briefe", "Zeitungen"]
    assert found.ids(sort="notation") == ["1", "2", "3", "4", "5"]


@pytest.mark.parametrize(
    "query",
    [
        "sort=size",
        "page=0",
        "page=x",
        "size=1001",
        "from=früh",
        "to=1e3",
        "from=1970&to=1950",
        "online=no",
        "more=x",
        "level=file&level=item",
        "q=a&q=b",
        "under=1&under=4",
    ],
)
def test_a_bad_parameter_is_named(found, query):
    response = found.get(f"/search.json?{query}")
    assert response.status_code == 400 and query.partition("=")[0] in response.json["message"]
    assert found.get(f"/search?{query}").status_code == 400


def test_paging_reaches_each_hit_once_and_no_link_leads_to_an_error(site):  # pitfall 9
    found = site(*(tq(id, "Mappe") for id in range(1, 10_051)))
    seen, link = [], "/search.json?q=Mappe&size=900"
    while link:
        answer = found.get(link).json
        seen += [hit["id"] for hit in answer["hits"]]
        link = answer["next"]
    assert (answer["total"], len(seen), len(set(seen))) == (10_050, 10_000, 10_000)
    for link in found.html("/search?q=Mappe&size=10&page=1000").xpath("//nav[@class='pager']//@href"):
        assert found.get(link).status_code == 200
    beyond = found.get("/search?q=Mappe&size=10&page=1001")
    assert beyond.status_code == 400 and "Grenzen Sie die Suche ein" in beyond.text
