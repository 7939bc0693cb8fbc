import json
import tarfile

import pytest

import tektonik
from indexer.search import spans
from publisher.reading.search import branches
from tests.support import ROOT, Site, tq, write


def file(id, title, call_number="", did="", more=""):
    return (
        f'<c level="file" id="{id}"><did><unitid>{call_number}</unitid><unittitle>{title}</unittitle>{did}</did>'
        f"{more}</c>"
    )


def series(id, title, *inside):
    return f'<c level="series" id="{id}"><did><unittitle>{title}</unittitle></did>{"".join(inside)}</c>'


def pica(id, text, *holders, more=""):
    return f"002@ $0Aa\n003@ $0{id}\n021A $a{text}\n{more}" + "".join(f"045P $9{each}\n" for each in holders)


COMPONENTS = [
    series(
        "s1",
        "Personal",
        file("a", "Bd. 3", "StA B 15/012"),
        file("b", "Haushalt der Kantine, Bd. 1, Teil 3", "StA B 150/120"),
        file("c", "", "StA B 150/7", '<unitid type="former call number">Z 8/44</unitid>'),
    ),
    series(
        "s2",
        "Haushalt des Amtes",
        file("d", "Bd. 2", "StA B 150/3", '<unitdate normal="1950/1955">1950-1955</unitdate>'),
        file("e", "Bd. 3: Nachträge", "StA B 150/12", more="<scopecontent><p>Enthält: Dienstwagen</p></scopecontent>"),
        file("f", "Bd. 4", "StA B 150/13", more="<controlaccess><persname>Meier, Anna</persname></controlaccess>"),
        series("s3", "Prüfungen durch den Rechnungshof"),
    ),
]


@pytest.fixture
def archive(tmp_path, cluster):
    text = f"""<ead><eadheader><eadid mainagencycode="DE-1">B150</eadid></eadheader><archdesc level="fonds">
        <did><unitid>B 150</unitid><unittitle>Wasseramt</unittitle></did><dsc>{"".join(COMPONENTS)}</dsc>
        </archdesc></ead>"""
    return Site(tmp_path / "data", [write(tmp_path, text, name="aid.xml")], cluster=cluster)


def numbers(site, q, **parameters):
    hits = site.search(q, **{"kind": "all"} | parameters)["hits"]
    return [hit["notation"].removeprefix("StA ") or hit["label"] for hit in hits]


def test_a_call_number_is_found_however_it_is_typed(archive):
    for typed in ("StA B 150/12", "B 150/12", "B150/12", "b 150 12", "B 150 / 12", "B150-12", '"b.150.12"'):
        found = numbers(archive, typed)
        assert found[0] == "B 150/12" and "B 15/012" not in found, typed
    assert set(numbers(archive, "B15012")[:2]) == {"B 150/12", "B 15/012"}
    assert numbers(archive, "z8-44") == ["B 150/7"]
    assert numbers(archive, "b150")[0] == "B 150"
    assert set(numbers(archive, "b150-1", route="/suggest")) == {"B 150/12", "B 150/13", "B 150/120"}


def test_a_title_is_found_by_what_is_above_and_in_it(archive):
    assert numbers(archive, "Haushalt Bd. 3")[0] == numbers(archive, "Bd. 3 Haushalt des Amtes")[0] == "B 150/12"
    assert numbers(archive, 'Haushalt "des Amtes" Bd. 3') == ["B 150/12"]
    assert numbers(archive, "Personal Bd. 3")[0] == "B 15/012"
    assert numbers(archive, "Amtes")[:2] == ["Haushalt des Amtes", "Prüfungen durch den Rechnungshof"]
    assert "B 150/7" in numbers(archive, "Personal")
    assert numbers(archive, "Dienstwagen") == numbers(archive, "Dienstwgaen") == ["B 150/12"]
    assert numbers(archive, "Anna Meier") == ["B 150/13"]
    assert numbers(archive, "Haushalt 1953", kind="titles")[0] == "B 150/3"
    assert numbers(archive, "Haushalt 1956") == []
    assert numbers(archive, "", **{"from": 1955}) == ["B 150", "Haushalt des Amtes", "B 150/3"]


def test_a_title_is_shown_with_what_is_above_it(archive):
    (hit,) = archive.search("Dienstwagen", kind="titles")["hits"]
    assert (hit["kind"], hit["label"], hit["notation"]) == ("title", "Bd. 3: Nachträge", "StA B 150/12")
    assert [step["label"] for step in hit["path"]] == ["Wasseramt", "Haushalt des Amtes"]
    page = archive.html("/search?q=B+150/13")
    link = page.xpath("//p[@class='hit']/a")[0]
    assert link.text_content() == "StA B 150/13 Haushalt des Amtes › Bd. 4"
    assert "Meier" in archive.text(link.get("href"))
    assert archive.html("/search?q=Dienstwagen").xpath("//p[@class='passage']/mark/text()") == ["Dienstwagen"]


@pytest.fixture
def library(site):
    return site(
        tq(1, "Nachlass", notation="1"),
        tq(2, "Briefe", "008B $aw", under=1, notation="1.1"),
        tq(3, "Fotos", under=1, notation="1.2"),
        tq(4, "Presse", scheme="xd", type="Tk"),
        pica(2, "Briefe aus Rom", 2, 4, more="011@ $a1786\n028A $9118540238$8Goethe\n"),
        pica(8, "Album", 3, more="011@ $a1935\n"),
    )


def test_programs_get_records_unless_they_ask_for_titles(library):
    assert library.labels("Briefe") == library.labels("Brie", route="/suggest") == ["Briefe"]
    assert library.labels("Briefe", kind="titles") == ["Briefe aus Rom"]
    assert [hit["kind"] for hit in library.search("Briefe", kind="all")["hits"]] == ["record", "title"]
    assert "Briefe aus Rom" in library.text("/search?q=Briefe")
    assert library.get("/search.json?kind=books").status_code == 400
    assert library.get("/jskos/search?search=Album").json == []
    queries = json.dumps({"q": {"query": "Album"}})
    assert library.client.post("/reconcile", data={"queries": queries}).json["q"]["result"] == []


def test_filters_facets_and_orders_apply_to_titles(library):
    for wanted in ({"under": 2}, {"under": 4}, {"scheme": "xd"}, {"type": "Tk"}, {"use": "w"}, {"to": 1800}):
        assert library.labels(kind="titles", **wanted) == ["Briefe aus Rom"], wanted
    for narrowed in ({}, {"under": 1}):
        facets = library.search(kind="all", **narrowed)["facets"]
        assert all(facets[name] for name in ("scheme", "under", "entity", "years", "type", "use"))
        assert [value["value"] for value in facets["kind"]] == ["records", "titles"]
        for name, values in facets.items():
            for value in values:
                chosen = {"from": value["from"], "to": value["to"]} if name == "years" else {name: value["value"]}
                assert library.search(**{"kind": "all"} | narrowed | chosen)["total"] == value["count"], chosen
    in_tree = ["Nachlass", "Briefe", "Briefe aus Rom", "Fotos", "Album"]
    assert library.labels(kind="all", under=1, sort="notation") == in_tree
    assert library.labels(kind="all", under=1, sort="label") == sorted(in_tree)


def test_a_deep_branch_has_its_titles(site, monkeypatch):
    for module in (spans, branches):
        monkeypatch.setattr(module, "LISTED_LEVELS", 2)
    chain = [tq(id, "Stufe", under=id - 1 or ()) for id in range(1, 8)]
    live = site(*chain, *(pica(100 + id, "Akte", id) for id in range(1, 8)))
    for top in range(1, 7):
        answer = live.search(kind="titles", under=top)
        assert [hit["id"] for hit in answer["hits"]] == [str(100 + id) for id in range(top, 8)]
        assert [(value["value"], value["count"]) for value in answer["facets"]["under"]] == [(str(top + 1), 7 - top)]


def test_many_decades_fold_into_centuries(site):
    years = (1650, 1750, 1910, 1920, 1930, 1940, 2005)
    page = site(tq(1, "A"), *(pica(year, "Akte", 1, more=f"011@ $a{year}\n") for year in years)).html("/search")
    folded = {each.findtext("summary"): len(each.xpath(".//a")) for each in page.xpath("//details[@class='century']")}
    assert folded == {"…–1899": 2, "1900–1999": 4}
    assert page.xpath("//aside//a[.='2000–2009']/@href") == ["/search?from=2000&to=2009"]


def test_format_1_has_no_titles_to_find(tmp_path):
    with tarfile.open(ROOT / "tests/releases/format-1.tar.gz") as stored:
        stored.extractall(tmp_path, filter="data")
    client = tektonik.create_app(tmp_path / "data").test_client()
    answers = {
        kind: client.get(f"/search.json?q=Brief&sort=notation&kind={kind}").json
        for kind in ("records", "titles", "all")
    }
    assert json.dumps(answers["all"]).replace("kind=all", "kind=records") == json.dumps(answers["records"])
    assert answers["all"]["hits"][0]["kind"] == "record"
    assert answers["titles"]["total"] == 0
    assert client.get("/search?q=Brief").status_code == 200


@pytest.mark.parametrize("length", [7, 14, 38])
def test_a_long_query_with_a_volume_stays_within_the_engines_limits(site, length):
    label = " ".join(f"Haus{letter}{letter}{at:c}" for at in (98, 100) for letter in "bcdfghklmnpqrstvwxz")
    label = " ".join(label.split()[:length])
    live = site(tq(1, label), pica(7, "Bd. 2", 1), pica(8, "Bd. 3: Reste", 1))
    assert live.ids(f"{label} Bd. 3", kind="titles") == ["8"]
