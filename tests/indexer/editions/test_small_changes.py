"""Adding or removing a record or title changes only what is stored of it, its siblings and its ancestors."""

import copy
import random
import sqlite3
from contextlib import closing

import msgspec
import pytest

from indexer.editions.manifest import RECORDS
from indexer.search.document import Documents
from tests.support import Site, tq, write

ROUTES = [
    "/search.json?size=500&kind=all",
    "/search.json?size=500&kind=all&sort=notation",
    "/search.json?size=500&kind=all&sort=label",
    "/search.json?size=500&kind=all&q=Mappe",
    "/search.json?size=500&kind=all&under=1",
    "/search.json?size=500&scheme=xd",
    "/scheme/xe/register?letter=M",
    "/scheme/xe/dump.csv",
    "/dump.nt",
]


@pytest.fixture
def cluster(both_engines):
    return both_engines


@pytest.fixture
def documents(monkeypatch):
    """Those that the engine was given, by id."""
    made = {}

    def recording(make):
        def recorded(*arguments):
            document = make(*arguments)
            made[document["id"]] = copy.deepcopy(document)
            return document

        return recorded

    for name in ("of_record", "of_title"):
        monkeypatch.setattr(Documents, name, recording(getattr(Documents, name)))
    return made


class Holdings:
    """Two schemes, in which some records have two parents or a related record, and some titles two holders."""

    def __init__(self, chance):
        self.chance, self.parents, self.schemes, self.texts, self.fixed = chance, {}, {}, {}, set()
        for id, scheme in (("1", "xe"), ("2", "xd")):
            self._put(id, [], tq(id, "Mappe", scheme=scheme))
            self.schemes[id] = scheme
        for number in range(3, 120):
            self.add(str(number), is_title=number > 60, is_linked=True)

    def add(self, id, is_title, is_linked=False):
        chance, scheme = self.chance, self.chance.choice(["xe", "xd"])
        records = [each for each, code in self.schemes.items() if code == scheme]
        parents = sorted({*chance.choices(records, k=chance.choice([1, 1, 1, 2] + [0] * (not is_title)))})
        label = f"Mappe {chance.choice('ABCDEFGHIJKLMNOP')}"
        if is_title:
            holders = "".join(f"045P $9{each}\n" for each in parents)
            text = f"002@ $0Aa\n003@ $0{id}\n021A $a{label}\n028A $9118540238$8Goethe\n{holders}"
        else:
            related = [chance.choice(records)] if is_linked and chance.random() < 0.3 else []
            self.fixed.update(related, [id] * len(related))
            text = tq(id, label, *(f"045C $9{each}$4nsiv" for each in related), under=parents, scheme=scheme)
            self.schemes[id] = scheme
        self._put(id, parents, text)

    def _put(self, id, parents, text):
        self.parents[id], texts = parents, list(self.texts.items())
        texts.insert(self.chance.randint(0, len(texts)), (id, text))
        self.texts = dict(texts)

    def leaf(self):
        inner = self.fixed.union(["1", "2"], *self.parents.values())
        return self.chance.choice([id for id in self.parents if id not in inner])

    def remove(self, id):
        for each in (self.parents, self.schemes, self.texts):
            each.pop(id, None)

    def ancestors(self, id):
        return {each for parent in self.parents[id] for each in (parent, *self.ancestors(parent))}

    def near(self, id):
        own = set(self.parents[id])
        siblings = {each for each, parents in self.parents.items() if own & set(parents) or not (own or parents)}
        return siblings | self.ancestors(id)


def stored(site):
    """The rows of each table. `source` has the line numbers, which move with the input."""
    with closing(sqlite3.connect(site.folder / "editions" / site.manifest.name / RECORDS)) as db:
        names = [name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        return {name: set(db.execute(f"SELECT * FROM {name}")) for name in names if name != "source"}


def test_a_small_change_touches_only_what_is_near_it(site, documents, tmp_path, cluster):
    holdings = Holdings(random.Random(20))
    before = stored(site(*holdings.texts.values()))
    for step in range(12):
        earlier_documents = dict(documents)
        documents.clear()
        if step % 3 == 2:
            near = holdings.near(id := holdings.leaf())
            holdings.remove(id)
        else:
            holdings.add(id := str(1000 + step), is_title=step % 3 == 1)
            near = holdings.near(id)
        live = site(*holdings.texts.values())
        after = stored(live)
        changed = {table: before[table] ^ after[table] for table in after}
        ids = {rank: id for rows in (before, after) for rank, id, _ in rows["node"] | rows["placed_title"]}

        assert {each for each in ids.values() if documents.get(each) != earlier_documents.get(each)} == {id}
        for table in ("node", "entry", "placed_title"):
            assert {ids[row[0]] for row in changed.pop(table)} <= near, table
        assert {msgspec.msgpack.decode(node)[0] for _, _, node in changed.pop("child")} <= near
        assert {ids[title] for _, _, title in changed.pop("holding")} <= near
        assert {table: len(rows) for table, rows in changed.items() if len(rows) > 6} == {}
        before = after

    fresh = Site(tmp_path / "fresh", [write(tmp_path, *holdings.texts.values())])
    assert [route for route in ROUTES if live.get(route).status_code != 200] == []
    assert [route for route in ROUTES if live.get(route).text != fresh.get(route).text] == []


def test_a_record_that_an_update_keeps_still_has_its_file_and_lines(site, tmp_path, cluster):
    live = site(tq(1, "Briefe"), tq(2, "Fotos", "045C $9999$4nueb"))
    updated = Site(live.folder, [write(tmp_path, tq(3, "Neu"), name="new.pica")], update=True, cluster=cluster)
    assert updated.report.findings == live.report.findings != []
