"""Puts the titles under the records that hold them. The lists are made on disk, since there may be millions."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any

import msgspec

from indexer.linking.hierarchy.order import label_key
from indexer.linking.hierarchy.ranks import LIST_BITS, TITLES_START, place, spread
from indexer.linking.hierarchy.tree import Hierarchy
from indexer.linking.implied_periods import ImpliedPeriods
from indexer.shared.model import Entity, Node, PlacedTitle, Title, TitleState
from indexer.staging.titles import StagedTitles

_decode = msgspec.msgpack.Decoder(Title).decode
_AT_ONCE = 5000

_TABLES = """
    DROP TABLE IF EXISTS place; DROP TABLE IF EXISTS listed; DROP TABLE IF EXISTS placed; DROP TABLE IF EXISTS earlier;
    CREATE TABLE place (holder INTEGER, key TEXT, title INTEGER, is_main INTEGER);
    CREATE TABLE listed (holder INTEGER, position INTEGER, title INTEGER, is_main INTEGER);
    CREATE TABLE placed (rank INTEGER PRIMARY KEY, title INTEGER, position INTEGER);
    CREATE TABLE earlier (title INTEGER PRIMARY KEY, rank INTEGER);
"""
# The places were entered in the order of the ids, which so decides between equal keys.
_LISTS = """
    INSERT INTO listed
        SELECT holder, row_number() OVER (PARTITION BY holder ORDER BY key, rowid) - 1, title, is_main FROM place
        ORDER BY 1, 2;
    DROP TABLE place;
"""


class Placement:
    def __init__(
        self,
        holdings: StagedTitles,
        hierarchy: Hierarchy,
        redirects: dict[str, str],
        earlier_ranks: Iterable[tuple[str, int]],
    ) -> None:
        self._holdings, self._db, self._hierarchy, self._redirects = holdings, holdings.db, hierarchy, redirects
        self._nodes = {node.id: node for node in hierarchy.nodes} if holdings.taken else {}
        self.count = 0
        self.by_scheme: Counter[str] = Counter()
        self.linked: list[Entity] = []
        """What the titles say of the entities that they link to, each statement once."""
        self.periods = ImpliedPeriods(hierarchy)
        self._place()
        self._db.executemany("INSERT INTO earlier SELECT rowid, ?2 FROM title WHERE id = ?1", earlier_ranks)
        self._db.executemany("INSERT INTO placed VALUES (?, ?, ?)", self._ranked())
        self._db.execute("CREATE INDEX placed_title ON placed (title)")
        self._db.execute("CREATE INDEX listed_holder ON listed (holder)")

    def holders(self, title: Title) -> list[Node]:
        if title.is_collection and title.id in self._nodes:
            return []
        ids = dict.fromkeys([self._redirects.get(id, id) for id in title.classes])
        return [self._nodes[id] for id in ids if id in self._nodes]

    def by_id(self) -> Iterator[tuple[Title, list[Node]]]:
        """Each title that a record holds, with those records."""
        return ((title, nodes) for _, title in self._holdings.by_id() if (nodes := self.holders(title)))

    def in_tree_order(self) -> Iterator[PlacedTitle]:
        sql = "SELECT rank, position, data FROM placed CROSS JOIN title ON title.rowid = placed.title ORDER BY rank"
        for rank, position, data in self._db.execute(sql):
            title = _decode(data)
            for relation in title.relations:
                relation.line = 0  # or a new line in its file would change what is stored of it
            yield PlacedTitle(title, rank, tuple([node.rank for node in self.holders(title)]), position)

    def held_by(self, node: Node) -> Iterator[Title]:
        """In the order of its list."""
        return map(_decode, self._listed("data", node))

    def ids_held_by(self, node: Node) -> list[str]:
        return list(self._listed("id", node)) if node.titles else []

    def position(self, id: str, holder: int) -> int:
        """Of a title in the list of any record that holds it."""
        self._db.execute("CREATE INDEX IF NOT EXISTS listed_title ON listed (title, holder)")
        sql = "SELECT position FROM listed WHERE holder = ? AND title = (SELECT rowid FROM title WHERE id = ?)"
        return int(self._db.execute(sql, (holder, id)).fetchone()[0])

    def _listed(self, column: str, node: Node) -> Iterator[Any]:
        sql = f"""SELECT {column} FROM listed CROSS JOIN title ON title.rowid = listed.title
            WHERE holder = ? ORDER BY listed.rowid"""
        return (value for (value,) in self._db.execute(sql, (node.rank,)))

    def lists(self) -> Iterator[tuple[int, int, int]]:
        """The rank of a record, a position in its list, and the rank of the title there."""
        sql = "SELECT holder, listed.position, rank FROM listed CROSS JOIN placed USING (title) ORDER BY listed.rowid"
        return self._db.execute(sql)

    def __contains__(self, id: str) -> bool:
        sql = "SELECT 1 FROM title JOIN placed ON placed.title = title.rowid WHERE id = ?"
        return bool(self._db.execute(sql, (id,)).fetchone())

    def states(self) -> Iterator[TitleState]:
        """What an edition keeps for the next update, in the order of the ids."""
        sql = """SELECT id, modified, file, CASE WHEN rank IS NULL THEN data END
            FROM title LEFT JOIN placed ON placed.title = title.rowid ORDER BY id"""
        for id, modified, file, data in self._db.execute(sql):
            unplaced = _decode(data) if data else None
            if not unplaced or unplaced.classes or unplaced.is_collection or modified:
                yield TitleState(id, modified, file, unplaced)

    def _place(self) -> None:
        self._db.executescript(_TABLES)
        by_holders: Counter[tuple[int, ...]] = Counter()
        seen: set[int] = set()
        places: list[tuple[int, str, int, bool]] = []
        for row, title in self._holdings.by_id():
            if not (nodes := self.holders(title)):
                continue
            by_holders[tuple([node.rank for node in nodes])] += 1
            key = _list_key(title)
            places += [(node.rank, key, row, node is nodes[0]) for node in nodes]
            if spans := title.spans:
                for node in nodes:
                    self.periods.add_held(node.rank, spans)
            for relation in title.relations:
                entity = relation.entity
                digest = hash((entity.ppn, entity.gnd, entity.label, entity.dates, *entity.identifiers))
                if entity.id and digest not in seen:
                    seen.add(digest)
                    self.linked.append(entity)
            if len(places) >= _AT_ONCE:
                self._db.executemany("INSERT INTO place VALUES (?, ?, ?, ?)", places)
                places.clear()
        self._db.executemany("INSERT INTO place VALUES (?, ?, ?, ?)", places)
        self._db.executescript(_LISTS)
        self._count(by_holders)

    def _ranked(self) -> Iterator[tuple[int, int, int]]:
        """The rank of each title, its row in the staging store, and its position under its first holder."""
        sql = """SELECT holder, title, position, coalesce(rank, 0) FROM listed LEFT JOIN earlier USING (title)
            WHERE is_main ORDER BY listed.rowid"""
        for holder, rows in groupby(self._db.execute(sql), itemgetter(0)):
            _, titles, positions, earlier = zip(*rows, strict=True)
            low = TITLES_START + place(holder)
            yield from zip(spread(earlier, low, low + 2**LIST_BITS), titles, positions, strict=True)

    def _count(self, by_holders: Counter[tuple[int, ...]]) -> None:
        """A title counts once for each record at or above any of its holders."""
        hierarchy = self._hierarchy
        for ranks, count in by_holders.items():
            nodes = [hierarchy.by_rank[rank] for rank in ranks]
            self.count += count
            for node in nodes:
                node.titles += count
            for each in {each.rank: each for node in nodes for each in (node, *hierarchy.ancestors(node))}.values():
                each.all_titles += count
            for code in {node.scheme for node in nodes}:
                self.by_scheme[code] += count


def _list_key(title: Title) -> str:
    """In the order of the finding aid, else by day and title."""
    if title.position is not None:
        return f" {title.position:09}"
    day = "~" if title.first_day is None else f"{title.first_day + 10**9:010}"
    return f"{day} {label_key(title.sort_label or title.title)[:200]}"
