"""Reads the titles of an edition."""

from collections.abc import Iterator
from typing import Any, Protocol

import msgspec

from indexer.shared.model import Entity, Node, PlacedTitle, Title, Tombstone

_placed = msgspec.msgpack.Decoder(PlacedTitle).decode
_tombstone = msgspec.msgpack.Decoder(Tombstone).decode
_AT_ONCE = 500


class _Records(Protocol):
    def rows(self, sql: str, *values: object) -> list[Any]: ...
    def scan(self, column: str, table: str, key: str = "id") -> Iterator[Any]: ...
    def node(self, rank: int) -> Node: ...
    def path(self, node: Node) -> list[Node]: ...


class TitleStore:
    def __init__(self, records: _Records) -> None:
        self._records = records

    def find(self, id: str) -> PlacedTitle | None:
        rows = self._rows(
            "SELECT placed_title FROM title_key JOIN placed_title USING (rank) WHERE title_key.id = ?", id
        )
        return _placed(rows[0][0]) if rows else None

    def at(self, rank: int) -> PlacedTitle:
        return _placed(self._rows("SELECT placed_title FROM placed_title WHERE rank = ?", rank)[0][0])

    def ids(self, first: int, end: int) -> list[str]:
        """In the order of the tree, counted from 0."""
        sql = "SELECT id FROM placed_title ORDER BY rank LIMIT max(?2 - max(?1, 0), 0) OFFSET ?1"
        return [id for (id,) in self._rows(sql, first, end)]

    def of(self, node: Node, offset: int, limit: int) -> list[Title]:
        """In the order of the finding aid, else by year and title."""
        return [placed.title for placed in self._listed(node, offset, limit)]

    def each_of(self, node: Node) -> Iterator[PlacedTitle]:
        for offset in range(0, node.titles, _AT_ONCE):
            yield from self._listed(node, offset, _AT_ONCE)

    def ids_of(self, node: Node) -> Iterator[str]:
        sql = """SELECT id FROM holding JOIN placed_title ON placed_title.rank = holding.title
            WHERE holding.rank = ? AND position >= ? AND position < ? ORDER BY position"""
        for offset in range(0, node.titles, _AT_ONCE):
            yield from (id for (id,) in self._rows(sql, node.rank, offset, offset + _AT_ONCE))

    def count_naming(self, entity: Entity) -> int:
        return sum(count for (count,) in self._rows("SELECT count(*) FROM naming WHERE entity = ?", entity.id))

    def naming(self, entity: Entity, offset: int, limit: int) -> list[PlacedTitle]:
        """In the order of the tree."""
        ranks = "SELECT rank FROM naming WHERE entity = ? ORDER BY rank LIMIT ? OFFSET ?"
        sql = f"SELECT placed_title FROM placed_title WHERE rank IN ({ranks}) ORDER BY rank"
        return [_placed(data) for (data,) in self._rows(sql, entity.id, limit, offset)]

    def by_id(self) -> Iterator[Title]:
        return (placed.title for placed in self._scan("title_key JOIN placed_title USING (rank)", "title_key.id"))

    def ranks(self) -> Iterator[tuple[str, int]]:
        return zip(self.published(), self._records.scan("rank", "title_key"), strict=True)

    # The rest is all that a ledger can answer.

    def published(self) -> Iterator[str]:
        return self._records.scan("id", "title_key")

    def as_tombstone(self, id: str, time: str) -> Tombstone | None:
        """A title of this edition, as it will be remembered."""
        for rank, call_number, label in self._rows("SELECT holder, call_number, label FROM title_key WHERE id = ?", id):
            holder = self._records.node(rank)
            path = [(step.id, step.label) for step in (*self._records.path(holder), holder)]
            return Tombstone(id, holder.scheme, call_number, label, path, time)
        return None

    def tombstone(self, id: str) -> Tombstone | None:
        rows = self._rows("SELECT tombstone FROM title_tombstone WHERE id = ?", id)
        return _tombstone(rows[0][0]) if rows else None

    def tombstones(self) -> Iterator[Tombstone]:
        return map(_tombstone, self._records.scan("tombstone", "title_tombstone"))

    def _listed(self, node: Node, offset: int, limit: int) -> list[PlacedTitle]:
        sql = """SELECT placed_title FROM holding JOIN placed_title ON placed_title.rank = holding.title
            WHERE holding.rank = ? AND position >= ? AND position < ? ORDER BY position"""
        return [_placed(data) for (data,) in self._rows(sql, node.rank, offset, offset + limit)] if node.titles else []

    def _scan(self, table: str, key: str) -> Iterator[PlacedTitle]:
        return map(_placed, self._records.scan("placed_title", table, key))

    def _rows(self, sql: str, *values: object) -> list[Any]:
        return self._records.rows(sql, *values)
