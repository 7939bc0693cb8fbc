"""Every record and title that was ever published without a lasting id. An edition hands this table on to the next."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from itertools import chain, zip_longest
from typing import Any

from indexer.editions.comparing.previous import PreviousEditions
from indexer.editions.identity.marks import COLUMNS, PLACEHOLDERS, Fingerprint, digest, marks_of
from indexer.editions.store import Store
from indexer.shared.ids import is_derived
from indexer.shared.model import Concept, Title

_TABLE = f"CREATE TABLE identity (id TEXT PRIMARY KEY, is_present INTEGER, {COLUMNS}) WITHOUT ROWID"
"""`parent` is a published id. What was in the last input is present, even if it is redacted."""
_INSERT = f"INSERT OR IGNORE INTO identity VALUES (?, ?, {PLACEHOLDERS})"


def load_past(db: sqlite3.Connection, previous: PreviousEditions) -> None:
    """What only an edition that was rolled back had, counts as gone."""
    db.execute(_TABLE)
    for at, store in enumerate([*([previous.live] if previous.live else []), *previous.recalled]):
        if _has_identities(store):
            rows = _rows(store, "*", "identity")
        else:
            rows = chain(_described(store) if store is previous.live else _named(store), _tombstones(store))
        db.executemany(_INSERT, ((id, False, *rest) for id, _, *rest in rows) if at else rows)


def knows_them_otherwise(staged: sqlite3.Connection, live: Store) -> bool:
    """Whether a source id or a mark has changed. No page shows these, but the next input is compared with them."""
    if not _has_identities(live):
        return False
    columns = f"id, {COLUMNS.removesuffix(', whole')}"
    present = "(SELECT * FROM identity WHERE is_present)"
    now = staged.execute(f"SELECT {columns} FROM {present} ORDER BY id")
    with closing(now):
        return any(one != other for one, other in zip_longest(now, _rows(live, columns, present)))


def _has_identities(store: Store) -> bool:
    return bool(store.rows("SELECT 1 FROM sqlite_master WHERE name = 'identity'"))


def _rows(store: Store, columns: str, table: str) -> Iterator[Any]:
    """The first column is the id."""
    last = ""
    while rows := store.rows(f"SELECT {columns} FROM {table} WHERE id > ? ORDER BY id LIMIT 2000", last):
        yield from rows
        last = rows[-1][0]


def write_identities(staged: sqlite3.Connection, edition: sqlite3.Connection) -> None:
    edition.execute(_TABLE)
    edition.executemany(_INSERT, staged.execute("SELECT * FROM identity"))


def _described(store: Store) -> Iterator[tuple[object, ...]]:
    """An edition without this table gave each thing the id that its format derived."""
    things: Iterator[Concept | Title] = chain(store.concepts(), store.titles.by_id())
    for thing in things:
        if thing.origin in ("ead", "table") or (thing.origin == "pica" and is_derived(thing.id)):
            if isinstance(thing, Title):
                parent, scheme = next(iter(thing.classes), ""), ""
            else:
                node = store.find(thing.id)
                parent, scheme = store.parent(node.parents[0]).id if node and node.parents else "", thing.scheme
            yield thing.id, True, *marks_of(thing, thing.finding_aid_id or scheme, parent)


def _named(ledger: Store) -> Iterator[tuple[object, ...]]:
    for node in ledger.nodes():
        yield _only_named(node.id, node.notation, node.label)
    for id, call_number, label in _rows(ledger, "id, call_number, label", "title_key"):
        yield _only_named(id, call_number, label)


def _tombstones(store: Store) -> Iterator[tuple[object, ...]]:
    for each in chain(store.tombstones(), store.titles.tombstones()):
        yield _only_named(each.id, each.notation, each.label)


def _only_named(id: str, number: str, label: str) -> tuple[object, ...]:
    return id, False, *Fingerprint(id, "", "", number=digest(number), label=digest(label))
