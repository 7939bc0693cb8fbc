"""Finds the kept editions that show what is now redacted or internal, so that none of them becomes public again."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial

import msgspec

from indexer.editions.comparing.take_down import likeness
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.folder.redactions import Redaction
from indexer.editions.manifest import RECORDS
from indexer.editions.store import Store
from indexer.shared.model import Concept, Title
from indexer.shared.withheld import NAMELESS, Withheld

_PUBLIC_TABLES = (
    ("entry", "entry", "rank"),
    ("placed_title", "placed_title", "rank"),
    ("entity", "entity"),
    ("tombstone", "tombstone"),
    ("tombstone", "title_tombstone"),
    ("change", "change", "number"),
)


def bar_redacted(directory: DataDirectory, redaction: Redaction, live: Store | None) -> None:
    kept = set(directory.present())
    redaction.editions |= _editions(directory, partial(_has_redacted, redaction, live), kept) if live else kept


def editions_with_internal(directory: DataDirectory, withheld: Withheld, newest: str, among: set[str]) -> set[str]:
    """Those with a word that is internal now, and that the newest edition has nowhere."""
    with closing(Store(directory.path(newest) / RECORDS)) as store:
        unchanged = set(map(hash, _rows(store))) if among else set()

        def has_internal(earlier: Store) -> bool:
            found = {word for row in _rows(earlier) if hash(row) not in unchanged for word in _words(withheld, row)}
            rows = _rows(store)
            while found and (row := next(rows, None)):
                found -= _words(withheld, row)
            return bool(found)

        return _editions(directory, has_internal, among)


def _editions(directory: DataDirectory, has_it: Callable[[Store], bool], names: set[str]) -> set[str]:
    """One that cannot be read may have it."""
    found = set()
    for name in names:
        try:
            with closing(Store(directory.path(name) / RECORDS)) as store:
                if not has_it(store):
                    continue
        except (sqlite3.Error, msgspec.MsgspecError):
            pass
        found.add(name)
    return found


def _rows(store: Store) -> Iterator[bytes]:
    return (row for table in _PUBLIC_TABLES for row in store.scan(*table))


def _words(withheld: Withheld, row: bytes) -> set[str]:
    return withheld.words_in(" ".join(texts_in(msgspec.msgpack.decode(row))))


def texts_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from texts_in(each)


def _has_redacted(redaction: Redaction, live: Store, store: Store) -> bool:
    ids = redaction.ids
    present = {thing.id: thing for thing in things(live) if thing.id in ids} if redaction.past else {}
    for thing in things(store):
        if thing.id in ids and thing != present.get(thing.id, Title(id=thing.id)):
            return True
        if not redaction.past and _is_or_names(thing, ids, redaction.digests, live):
            return True
    for each in (*store.tombstones(), *store.titles.tombstones()):
        if each.label != NAMELESS and not ids.isdisjoint([each.id, *(step for step, _ in each.path)]):
            return True
    return any(
        (change.id not in present and change.text != NAMELESS)
        or (change.kind == "renamed" and change.before != NAMELESS)
        for change in store.changes(0, store.change_count())
        if change.id in ids
    )


def _is_or_names(thing: Concept | Title, ids: set[str], digests: set[str], live: Store) -> bool:
    if isinstance(thing, Concept) and any(link.ppn in ids for link in thing.links):
        return True
    return likeness(thing) in digests and not (live.find(thing.id) or live.titles.find(thing.id))


def things(store: Store) -> Iterator[Concept | Title]:
    yield from (store.entry(node).concept for node in store.nodes())
    yield from (title for title, _, _ in store.known_titles())
