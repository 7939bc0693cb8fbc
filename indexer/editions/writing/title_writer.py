"""Writes the titles into the record store of an edition."""

import sqlite3
from collections.abc import Iterable

import msgspec

from indexer.editions import involvement
from indexer.linking.corpus import Corpus
from indexer.shared.model import PlacedTitle, Tombstone

_encode = msgspec.msgpack.Encoder().encode
_REMEMBERED_LABEL = 300

# Rows arrive in the order of the tree. Those of a table with another order are gathered first, and sorted once.
_TABLES = """
    CREATE TABLE placed_title (rank INTEGER PRIMARY KEY, id TEXT, placed_title BLOB);
    CREATE TABLE holding (rank INTEGER, position INTEGER, title INTEGER, PRIMARY KEY (rank, position)) WITHOUT ROWID;
    CREATE TABLE title_key (id TEXT PRIMARY KEY, rank INTEGER, holder INTEGER, call_number TEXT, label TEXT)
        WITHOUT ROWID;
    CREATE TABLE naming (entity TEXT, rank INTEGER, PRIMARY KEY (entity, rank)) WITHOUT ROWID;
    CREATE TABLE title_tombstone (id TEXT PRIMARY KEY, tombstone BLOB) WITHOUT ROWID;
    CREATE TABLE title_state (id TEXT PRIMARY KEY, title_state BLOB) WITHOUT ROWID;
    CREATE TEMP TABLE unsorted_key (id, rank, holder, call_number, label);
    CREATE TEMP TABLE unsorted_naming (entity, rank);
"""
_SORTED = """
    INSERT INTO title_key SELECT * FROM unsorted_key ORDER BY id;
    INSERT INTO naming SELECT * FROM unsorted_naming ORDER BY entity, rank;
"""


class TitleWriter:
    def __init__(self, db: sqlite3.Connection, corpus: Corpus) -> None:
        self._db, self._corpus = db, corpus
        self.roles: set[tuple[str, str]] = set()
        db.executescript(_TABLES)

    def add(self, batch: list[PlacedTitle], packed: list[bytes]) -> None:
        db, aliases = self._db, self._corpus.entities.aliases
        keys, named, involved = [], set(), []
        for placed in batch:
            title = placed.title
            label = title.title if len(title.title) <= _REMEMBERED_LABEL else title.title[:_REMEMBERED_LABEL] + "…"
            keys.append((title.id, placed.rank, placed.holders[0], title.call_number, label))
            links = []
            for relation in title.relations:
                self.roles.update([(relation.tag, code) for code in relation.roles])
                if (entity := relation.entity).id:
                    id = aliases[entity.ppn or entity.gnd]
                    named.add((id, placed.rank))
                    links.append((id, relation.roles))
            involved += involvement.involvements(title, placed.rank, links)
        db.executemany(
            "INSERT INTO placed_title VALUES (?, ?, ?)",
            [(each.rank, each.title.id, data) for each, data in zip(batch, packed, strict=True)],
        )
        db.executemany("INSERT INTO unsorted_key VALUES (?, ?, ?, ?, ?)", keys)
        db.executemany("INSERT INTO unsorted_naming VALUES (?, ?)", named)
        db.executemany(involvement.INSERT, involved)

    def finish(self, tombstones: Iterable[Tombstone]) -> None:
        """Of two in `tombstones` with one id, the first counts."""
        db, placement = self._db, self._corpus.placement
        db.executemany("INSERT INTO holding VALUES (?, ?, ?)", placement.lists())
        db.executemany(
            "INSERT OR IGNORE INTO title_tombstone VALUES (?, ?)", ((each.id, _encode(each)) for each in tombstones)
        )
        db.executemany(
            "INSERT INTO title_state VALUES (?, ?)", ((each.id, _encode(each)) for each in placement.states())
        )
        db.executescript(_SORTED)
