"""Reads the record store of an edition. Every answer is a look-up by key or a short range."""

import json
import sqlite3
import threading
import weakref
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any

import msgspec

from indexer.editions.disk import read_only_uri
from indexer.editions.earlier_formats import adapt
from indexer.editions.source_lines import put_lines
from indexer.search.spellings import Spelling
from indexer.shared.memo import MEGABYTE, Memo
from indexer.shared.model import Authority, Change, Concept, Entity, Entry, Node, Scheme, Title, TitleState, Tombstone

_node = msgspec.msgpack.Decoder(Node).decode
_entry = msgspec.msgpack.Decoder(Entry).decode
_entity = msgspec.msgpack.Decoder(Entity).decode
_title_state = msgspec.msgpack.Decoder(TitleState).decode
_authority = msgspec.msgpack.Decoder(Authority).decode
_tombstone = msgspec.msgpack.Decoder(Tombstone).decode
_change = msgspec.msgpack.Decoder(Change).decode

_REMEMBERED_PARENTS = 16 * MEGABYTE
_CHILDREN_AT_ONCE = 200


def deprecated_tops(scheme: Scheme) -> Scheme:
    """The scheme as the parent of its deprecated concepts that stand apart from the tree."""
    return msgspec.structs.replace(scheme, first_row=scheme.deprecated_tops[0], children=scheme.deprecated_tops[1])


def _concept(entry: bytes, lines: bytes | None) -> Concept:
    concept = _entry(entry).concept
    if lines:
        put_lines(concept, msgspec.msgpack.decode(lines))
    return concept


def _bytes_of_node(ranked: tuple[int, Node]) -> int:
    """An estimate, since measuring would take longer than reading it again."""
    node = ranked[1]
    return 700 + 2 * len(node.label + node.english + node.notation + node.uri) + 80 * len(node.slots)


class Store:
    def __init__(self, path: Path) -> None:
        # One connection, opened now: it outlives the file's removal, and its queries are too short to queue.
        self._db = sqlite3.connect(read_only_uri(path.resolve()), uri=True, check_same_thread=False)
        self._lock = threading.Lock()
        self._parents: Memo[Node] = Memo(_REMEMBERED_PARENTS, _bytes_of_node)
        self.close = weakref.finalize(self, self._db.close)
        self.titles = adapt(self._db)(weakref.proxy(self))
        self._last_rank = self.rows("SELECT max(rank) FROM node")[0][0]  # a damaged file fails here

    def rows(self, sql: str, *values: object) -> list[Any]:
        with self._lock:
            return self._db.execute(sql, values).fetchall()

    def find(self, id: str) -> Node | None:
        rows = self.rows("SELECT node FROM node WHERE id = ?", id)
        return _node(rows[0][0]) if rows else None

    def node(self, rank: int) -> Node:
        return _node(self.rows("SELECT node FROM node WHERE rank = ?", rank)[0][0])

    def is_record(self, rank: int) -> bool:
        return bool(rank <= self._last_rank)

    def following(self, rank: int, offset: int, limit: int) -> list[Node]:
        """In the order of the tree, counted from the record of that rank."""
        sql = "SELECT node FROM node WHERE rank >= ? ORDER BY rank LIMIT ? OFFSET ?"
        return [_node(data) for (data,) in self.rows(sql, rank, limit, offset)]

    def first(self) -> Node:
        return self.following(0, 0, 1)[0]

    def entry(self, node: Node) -> Entry:
        """Without file and lines, which `concept` has."""
        return self.entry_at(node.rank)

    def entry_at(self, rank: int) -> Entry:
        return _entry(self.rows("SELECT entry FROM entry WHERE rank = ?", rank)[0][0])

    def concept(self, node: Node) -> Concept:
        return _concept(
            *self.rows("SELECT entry, lines FROM entry JOIN source USING (rank) WHERE rank = ?", node.rank)[0]
        )

    def ids(self, first: int = 0, end: int = 2**62) -> list[str]:
        """In the order of the tree, counted from 0."""
        sql = "SELECT id FROM node ORDER BY rank LIMIT max(?2 - max(?1, 0), 0) OFFSET ?1"
        return [id for (id,) in self.rows(sql, first, end)]

    def nodes(self) -> Iterator[Node]:
        return map(_node, self.scan("node", "node", "rank"))

    def concepts(self) -> Iterator[Concept]:
        return map(_concept, self.scan("entry", "entry", "rank"), self.scan("lines", "source", "rank"))

    def title_states(self) -> Iterator[TitleState]:
        """In the order of their ids, as the titles are."""
        return map(_title_state, self.scan("title_state", "title_state"))

    def known_titles(self, unplaced: bool = True) -> Iterator[tuple[Title, str, str]]:
        """Each title with its date of change and its file. Both are empty where the edition does not know them."""
        placed = self.titles.by_id()
        for state in self.title_states():
            if unplaced or not state.unplaced:
                yield state.unplaced or next(placed), state.modified, state.file
        yield from ((title, "", "") for title in placed)

    def authorities(self) -> Iterator[Authority]:
        return map(_authority, self.scan("authority", "authority"))

    def scan(self, column: str, table: str, key: str = "id") -> Iterator[Any]:
        """A whole column in the order of a unique key, read a few rows at a time."""
        select, order = f"SELECT {key}, {column} FROM {table}", f"ORDER BY {key} LIMIT 500"
        rows = self.rows(f"{select} {order}")
        while rows:
            yield from (value for _, value in rows)
            rows = self.rows(f"{select} WHERE {key} > ? {order}", rows[-1][0])

    def walk(self, root: Node | Scheme) -> Iterator[Node]:
        """Each record of a branch or scheme once, in the order of the tree."""
        stack = [
            iter([root])
            if isinstance(root, Node)
            else chain(self.each_child(root), self.each_child(deprecated_tops(root)))
        ]
        seen: set[int] = set()
        while stack:
            if (node := next(stack[-1], None)) is None:
                stack.pop()
            elif node.rank not in seen and not (isinstance(root, Scheme) and root.code not in node.schemes):
                if len(node.slots) > 1:
                    seen.add(node.rank)
                yield node
                stack.append(self.each_child(node))

    def each_child(self, parent: Node | Scheme) -> Iterator[Node]:
        """A few are read at a time, so that a walk that waits for its reader holds little."""
        for offset in range(0, parent.children, _CHILDREN_AT_ONCE):
            yield from self.children(parent, offset, _CHILDREN_AT_ONCE)

    def children(self, parent: Node | Scheme, offset: int = 0, limit: int | None = None) -> list[Node]:
        end = parent.children if limit is None else min(offset + limit, parent.children)
        sql, first = "SELECT node FROM child WHERE row >= ? AND row < ?", parent.first_row
        return [_node(data) for (data,) in self.rows(sql, first + offset, first + end)] if end > offset else []

    def at_slot(self, slot: int) -> Node:
        return _node(self.rows("SELECT node FROM child WHERE slot = ?", slot)[0][0])

    def slots(self, parent: Node | Scheme | None, count: int) -> range:
        """From the first to the last slot of so many children, or else of the top concepts of all schemes."""
        if not count:
            return range(0)
        if parent:
            sql = "SELECT slot FROM child WHERE row IN (?, ?) ORDER BY row"
            rows = self.rows(sql, parent.first_row, parent.first_row + count - 1)
            return range(rows[0][0], rows[-1][0] + 1)
        return range(self.rows("SELECT slot FROM child ORDER BY slot LIMIT 1 OFFSET ?", count - 1)[0][0] + 1)

    def parents(self, node: Node) -> list[Node]:
        return [self.parent(rank) for rank in node.parents]

    def path(self, node: Node) -> list[Node]:
        """The ancestors on the main path, from the top down."""
        path = []
        while not node.top:
            node = self.parent(node.parents[0])
            path.append(node)
        return path[::-1]

    def paths(self, node: Node, limit: int) -> list[list[Node]]:
        """The first few paths, each from the top down, with the main one first. There may be very many."""
        path = self.path(node)
        if all(len(step.slots) == 1 for step in (*path, node)):
            return [path]
        return list(islice(self._all_paths(node), limit))

    def _all_paths(self, node: Node) -> Iterator[list[Node]]:
        upwards: list[Node] = []
        stack = [(node, 0)]
        while stack:
            step, depth = stack.pop()
            upwards[depth:] = [step]
            if step.top:
                yield upwards[:0:-1]
            stack += [(parent, depth + 1) for parent in reversed(self.parents(step))]

    def parent(self, rank: int) -> Node:
        """As `node`, but remembered, since many share a parent."""
        return self._parents.get(rank) or self._parents.put(rank, self.node(rank))

    def entity(self, number: str) -> Entity | None:
        """By GND number, else by any other number that it is known under."""
        rows = self.rows("SELECT entity FROM entity WHERE id = ?", number) or self.rows(
            "SELECT entity FROM entity JOIN alias USING (id) WHERE number = ?", number
        )
        return _entity(rows[0][0]) if rows else None

    def entities(self) -> Iterator[tuple[Entity, list[str]]]:
        """Each with all the numbers that it is known under."""
        sql = "SELECT entity, group_concat(number, ' ') FROM alias JOIN entity USING (id) GROUP BY id"
        return ((_entity(data), numbers.split()) for data, numbers in self.rows(sql))

    def link_counts(self, after: str, limit: int) -> list[tuple[Entity, int]]:
        """The entities that follow that id, each with the number of records and titles that link to it."""
        sql = """SELECT entity, (SELECT count(DISTINCT rank) FROM relation WHERE relation.entity = id)
            + (SELECT count(*) FROM naming WHERE naming.entity = id) FROM entity WHERE id > ? ORDER BY id LIMIT ?"""
        return [(_entity(data), count) for data, count in self.rows(sql, after, limit)]

    def relation_count(self, entity: Entity) -> int:
        return int(self.rows("SELECT count(*) FROM relation WHERE entity = ?", entity.id)[0][0])

    def tombstone(self, id: str) -> Tombstone | None:
        rows = self.rows("SELECT tombstone FROM tombstone WHERE id = ?", id)
        return _tombstone(rows[0][0]) if rows else None

    def tombstones(self) -> list[Tombstone]:
        return [_tombstone(data) for (data,) in self.rows("SELECT tombstone FROM tombstone")]

    def had_scheme(self, code: str) -> bool:
        return bool(self.rows("SELECT 1 FROM tombstone WHERE scheme = ? LIMIT 1", code))

    def as_tombstone(self, node: Node, time: str) -> Tombstone:
        path = [(step.id, step.label) for step in self.path(node)]
        return Tombstone(node.id, node.scheme, node.notation, node.label, path, time)

    def change_numbers(self) -> range:
        """A change keeps its number when older ones are dropped."""
        first, last = self.rows("SELECT (SELECT min(number) FROM change), (SELECT max(number) FROM change)")[0]
        return range(first or 1, (last or 0) + 1)

    def change_count(self) -> int:
        return len(self.change_numbers())

    def changes(self, offset: int, limit: int) -> list[Change]:
        """The newest first."""
        sql = "SELECT change FROM change WHERE number < ? ORDER BY number DESC LIMIT ?"
        return [_change(data) for (data,) in self.rows(sql, self.change_numbers().stop - offset, limit)]

    def spellings(self, folded: list[str]) -> list[Spelling]:
        return self.rows("SELECT * FROM word WHERE folded IN (SELECT value FROM json_each(?))", json.dumps(folded))

    def words_beginning(self, prefix: str, limit: int) -> list[str]:
        sql = "SELECT folded FROM word WHERE folded >= ? AND folded < ? LIMIT ?"
        return [folded for (folded,) in self.rows(sql, prefix, prefix + "\U0010ffff", limit)]

    def frequent_words(self, limit: int) -> list[tuple[str, int]]:
        return self.rows("SELECT folded, count FROM word ORDER BY count DESC, folded LIMIT ?", limit)
