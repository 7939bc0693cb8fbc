"""Reads the titles of an edition. In format 1 they are only lines in the lists of their records, and have no URI."""

from collections.abc import Iterator
from typing import Any, Protocol

import msgspec

from indexer.shared.model import Entity, Node, PlacedTitle, Title, Tombstone

_title = msgspec.msgpack.Decoder(Title).decode
_held = msgspec.msgpack.Decoder(PlacedTitle).decode
_gone = msgspec.msgpack.Decoder(Tombstone).decode
_AT_ONCE = 500


class _Records(Protocol):
    def rows(self, sql: str, *values: object) -> list[Any]: ...
    def node(self, rank: int) -> Node: ...
    def path(self, node: Node) -> list[Node]: ...


class TitleStore:
    def __init__(self, records: _Records) -> None:
        self._records = records
        self.have_uris = bool(self._rows("SELECT 1 FROM sqlite_master WHERE name = 'title_key'"))

    def find(self, id: str) -> PlacedTitle | None:
        rows = self._of_uris("SELECT held FROM title_key JOIN held USING (rank) WHERE title_key.id = ?", id)
        return _held(rows[0][0]) if rows else None

    def at(self, rank: int) -> PlacedTitle:
        return _held(self._rows("SELECT held FROM held WHERE rank = ?", rank)[0][0])

    def ids(self, first: int, end: int) -> list[str]:
        """In the order of the tree, counted from 0."""
        sql = "SELECT id FROM held, (SELECT min(rank) AS start FROM held) WHERE rank >= start + ? AND rank < start + ?"
        return [id for (id,) in self._of_uris(f"{sql} ORDER BY rank", first, end)]

    def of(self, node: Node, offset: int, limit: int) -> list[Title]:
        """In the order of the finding aid, else by year and title."""
        if self.have_uris:
            return [placed.title for placed in self._held_by(node, offset, limit)]
        sql = """SELECT title.title FROM holding JOIN title ON number = holding.title
            WHERE rank = ? AND position >= ? ORDER BY position LIMIT ?"""
        return [_title(data) for (data,) in self._rows(sql, node.rank, offset, limit)] if node.titles else []

    def each_of(self, node: Node) -> Iterator[PlacedTitle]:
        for offset in range(0, node.titles * self.have_uris, _AT_ONCE):
            yield from self._held_by(node, offset, _AT_ONCE)

    def count_naming(self, entity: Entity) -> int:
        return sum(count for (count,) in self._of_uris("SELECT count(*) FROM naming WHERE entity = ?", entity.id))

    def naming(self, entity: Entity, offset: int, limit: int) -> list[PlacedTitle]:
        """In the order of the tree."""
        ranks = "SELECT rank FROM naming WHERE entity = ? ORDER BY rank LIMIT ? OFFSET ?"
        sql = f"SELECT held FROM held WHERE rank IN ({ranks}) ORDER BY rank"
        return [_held(data) for (data,) in self._of_uris(sql, entity.id, limit, offset)]

    def by_id(self) -> Iterator[Title]:
        if not self.have_uris:
            return (_title(data) for _, data in self._pages("SELECT number, title FROM title", "number", -1))
        return (
            _held(data).title
            for _, data in self._pages("SELECT key.id, held FROM title_key AS key JOIN held USING (rank)", "key.id", "")
        )

    # The rest is all that a ledger can answer.

    def published(self) -> Iterator[str]:
        return (id for (id,) in self._pages("SELECT id FROM title_key", "id", "")) if self.have_uris else iter(())

    def as_tombstone(self, id: str, time: str) -> Tombstone | None:
        """A title of this edition, as it will be remembered."""
        for rank, call_number, label in self._of_uris(
            "SELECT holder, call_number, label FROM title_key WHERE id = ?", id
        ):
            holder = self._records.node(rank)
            path = [(step.id, step.label) for step in (*self._records.path(holder), holder)]
            return Tombstone(id, holder.scheme, call_number, label, path, time)
        return None

    def gone(self, id: str) -> Tombstone | None:
        return next((_gone(data) for (data,) in self._of_uris("SELECT gone FROM gone_title WHERE id = ?", id)), None)

    def tombstones(self) -> Iterator[Tombstone]:
        rows = self._pages("SELECT id, gone FROM gone_title", "id", "") if self.have_uris else ()
        return (_gone(data) for _, data in rows)

    def _held_by(self, node: Node, offset: int, limit: int) -> list[PlacedTitle]:
        sql = """SELECT held FROM holding JOIN held ON held.rank = holding.title
            WHERE holding.rank = ? AND position >= ? AND position < ? ORDER BY position"""
        return [_held(data) for (data,) in self._rows(sql, node.rank, offset, offset + limit)] if node.titles else []

    def _pages(self, select: str, key: str, after: object) -> Iterator[Any]:
        """The first column is the key."""
        while rows := self._rows(f"{select} WHERE {key} > ? ORDER BY {key} LIMIT {_AT_ONCE}", after):
            yield from rows
            after = rows[-1][0]

    def _of_uris(self, sql: str, *values: object) -> list[Any]:
        return self._rows(sql, *values) if self.have_uris else []

    def _rows(self, sql: str, *values: object) -> list[Any]:
        return self._records.rows(sql, *values)
