import shutil

from rdflib import DCTERMS

from indexer.editions.folder.directory import DataDirectory
from publisher.reading.live import LiveEdition
from tests.support import pairs, run, tq

TREE = [tq(1, "Nachlass", notation="1"), tq(2, "Briefe", under=1), tq(3, "Fotos", under=1)]


def title(id, text, *holders, more=""):
    return f"002@ $0Aa\n003@ $0{id}\n021A $a{text}\n{more}" + "".join(f"045P $9{each}\n" for each in holders)


def edition(live):
    return LiveEdition(live.folder).current()


def test_titles_stand_in_the_order_of_the_tree_and_once_in_every_graph(site):
    goethe = "028A $9118540238$8Goethe\n"
    live = site(*TREE, title(7, "Zuletzt", 3, 2, more=goethe), title(8, "B", 2), title(9, "A", 2, more=goethe))
    store = edition(live).store
    assert store.titles.ids(0, 10) == ["9", "8", "7"] and store.titles.ids(1, 2) == ["8"]
    assert [each.id for each in store.titles.of(store.find("2"), 1, 5)] == ["8", "7"]
    holders = [([store.node(rank).id for rank in each.holders], each.position) for each in map(store.titles.find, "87")]
    assert holders == [(["2"], 1), (["3", "2"], 0)]
    assert [placed.title.id for placed in store.titles.naming(store.entity("118540238"), 0, 10)] == ["9", "7"]
    assert store.find("1").all_titles == live.manifest.titles == 3

    whole = live.graph("/dump.nt")
    assert pairs(whole, DCTERMS.subject) == {("7", "2"), ("7", "3"), ("8", "2"), ("9", "2")}
    assert sorted(live.get("/scheme/xe/dump.nt").text.splitlines()) == sorted(live.get("/dump.nt").text.splitlines())
    counted = live.get("/sparql", query_string={"query": "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"}).json
    assert int(counted["results"]["bindings"][0]["n"]["value"]) == len(whole) == live.manifest.triples


def test_a_title_that_leaves_is_remembered_until_it_returns(site):
    site(*TREE, title(7, "Brief", 2, more="209A/01 $aA 1\n"), title(8, "Bleibt", 2))
    for label in ("Eins", "Zwei", "Drei", "Vier"):
        live = site(*TREE, title(8, label, 2))
    tombstone = edition(live).title_tombstone("7")
    assert (tombstone.label, tombstone.notation, tombstone.path) == (
        "Brief",
        "A 1",
        [("1", "Nachlass"), ("2", "Briefe")],
    )
    assert edition(site(*TREE, title(7, "Brief", 2))).title_tombstone("7") is None


def test_a_title_of_an_edition_that_was_rolled_back_and_lost_is_remembered(site):
    site(*TREE)
    live = site(*TREE, title(7, "Brief", 2))
    shutil.rmtree(DataDirectory(live.folder).live())
    assert run("rollback", "--data", live.folder).exit_code == 0
    assert edition(live).title_tombstone("7").label == "[…]"
    assert edition(site(*TREE, tq(4, "Neu"))).title_tombstone("7").label == "[…]"
