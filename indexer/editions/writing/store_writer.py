"""Writes the record store of an edition."""

import sqlite3
from collections.abc import Callable, Iterable
from pathlib import Path

import msgspec

from indexer.editions import involvement
from indexer.editions.comparing.history import History
from indexer.editions.identity.past import write_identities
from indexer.editions.manifest import FORMAT
from indexer.editions.source_lines import SourceLines
from indexer.editions.writing.list_writer import ListWriter
from indexer.editions.writing.title_writer import TitleWriter
from indexer.linking.corpus import Corpus
from indexer.search.spellings import Spelling
from indexer.shared.model import Entry

_encode = msgspec.msgpack.Encoder().encode

# A BLOB holds the structure that it is named after, as MessagePack.
# Every table has a primary key that a row keeps from one edition to the next.
_TABLES = f"""
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -32000; PRAGMA user_version = {FORMAT};
    CREATE TABLE node (rank INTEGER PRIMARY KEY, id TEXT, node BLOB);
    CREATE TABLE entry (rank INTEGER PRIMARY KEY, entry BLOB);
    CREATE TABLE source (rank INTEGER PRIMARY KEY, lines BLOB);
    CREATE TABLE child (row INTEGER PRIMARY KEY, slot INTEGER, node BLOB);
    CREATE TABLE entity (id TEXT PRIMARY KEY, entity BLOB) WITHOUT ROWID;
    CREATE TABLE alias (number TEXT PRIMARY KEY, id TEXT) WITHOUT ROWID;
    CREATE TABLE relation (entity TEXT, tag TEXT, role TEXT, rank INTEGER, PRIMARY KEY (entity, role, rank, tag))
        WITHOUT ROWID;
    CREATE TEMP TABLE unsorted_relation (entity, tag, role, rank);
    CREATE TABLE tombstone (id TEXT PRIMARY KEY, scheme TEXT, tombstone BLOB) WITHOUT ROWID;
    CREATE TABLE change (number INTEGER PRIMARY KEY, change BLOB);
    CREATE TABLE authority (id TEXT PRIMARY KEY, authority BLOB) WITHOUT ROWID;
    CREATE TABLE word (folded TEXT PRIMARY KEY, written TEXT, count INTEGER) WITHOUT ROWID;
"""
_INDEXES = """
    CREATE UNIQUE INDEX node_id ON node (id);
    CREATE INDEX tombstone_scheme ON tombstone (scheme);
    CREATE UNIQUE INDEX child_slot ON child (slot);
    INSERT INTO relation SELECT * FROM unsorted_relation ORDER BY entity, role, rank, tag;
"""


class StoreWriter:
    def __init__(self, path: Path, corpus: Corpus) -> None:
        self._corpus = corpus
        self._db = sqlite3.connect(path)
        self._db.executescript(_TABLES + involvement.TABLES)
        self._lists = ListWriter(self._db, corpus)
        self.titles = TitleWriter(self._db, corpus)

    def close(self) -> None:
        self._db.close()

    def add(self, entries: list[Entry], packed: list[bytes], lines: list[SourceLines]) -> None:
        ranks = [entry.node.rank for entry in entries]
        self._db.executemany("INSERT INTO entry VALUES (?, ?)", zip(ranks, packed, strict=True))
        self._db.executemany("INSERT INTO source VALUES (?, ?)", zip(ranks, map(_encode, lines), strict=True))
        links = {
            (relation.entity.id, relation.tag, role, entry.node.rank)
            for entry in entries
            for relation in entry.relations
            for role in relation.roles or [""]
        }
        self._db.executemany("INSERT INTO unsorted_relation VALUES (?, ?, ?, ?)", links)
        for entry in entries:
            self._lists.add(entry)
            if named := [(each.entity.id, each.roles) for each in entry.relations if each.entity.id]:
                rows = involvement.involvements(entry.concept, entry.node.rank, named)
                self._db.executemany(involvement.INSERT, rows)

    def roles(self) -> list[tuple[str, str]]:
        return sorted(
            {*self._db.execute("SELECT DISTINCT tag, role FROM relation WHERE role != ''"), *self.titles.roles}
        )

    def finish(self, history: History, spellings: Callable[[], Iterable[Spelling]]) -> None:
        """`spellings` may have to wait for the search documents, and so is asked last."""
        db, hierarchy, entities = self._db, self._corpus.hierarchy, self._corpus.entities
        db.executemany("INSERT INTO node VALUES (?, ?, ?)", ((n.rank, n.id, _encode(n)) for n in hierarchy.nodes))
        rows = zip(hierarchy.rows(), hierarchy.slots, strict=True)
        db.executemany("INSERT INTO child VALUES (?, ?, ?)", ((row, slot, _encode(n)) for (row, n, _), slot in rows))
        db.executemany("INSERT INTO entity VALUES (?, ?)", sorted((e.id, _encode(e)) for e in entities.by_id.values()))
        db.executemany("INSERT INTO alias VALUES (?, ?)", sorted(entities.aliases.items()))
        db.executemany(
            "INSERT INTO tombstone VALUES (?, ?, ?)",
            ((t.id, t.scheme, _encode(t)) for t in history.tombstones.values()),
        )
        db.executemany(
            "INSERT INTO change VALUES (?, ?)", enumerate(map(_encode, history.changes), history.first_number)
        )
        self.titles.finish(history.title_tombstones())
        authorities = self._corpus.staging.authorities.remembered()
        db.executemany(
            "INSERT INTO authority VALUES (?, ?)",
            ((each.entity.ppn or each.entity.gnd, _encode(each)) for each in authorities),
        )
        write_identities(self._corpus.staging.db, db)
        self._lists.finish()
        db.executescript(_INDEXES + involvement.SORTED)
        db.executemany("INSERT INTO word VALUES (?, ?, ?)", spellings())
        db.commit()
