"""What a record passes on to all below it."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

from indexer.editions.store import Store
from indexer.shared.model import Node, Note
from publisher.reading.edition import Edition

_REMEMBERED = 4096
_NOTE_ON_USE = ("skos:scopeNote", "")


class Ancestor(NamedTuple):
    node: Node
    level: str
    is_fonds: bool
    is_root: bool  # of a finding aid
    repository: str
    conditions: list[Note]
    notes_on_use: list[Note]  # PICA's 050D, which may be a condition or a rule of classification


_readers: WeakKeyDictionary[Edition, Callable[[int], Ancestor]] = WeakKeyDictionary()


def ancestor(edition: Edition, rank: int) -> Ancestor:
    if edition not in _readers:
        _readers[edition] = lru_cache(_REMEMBERED)(partial(_read, edition.store))
    return _readers[edition](rank)


def line_of(edition: Edition, rank: int) -> list[Ancestor]:
    """The record and its main path, the nearest first."""
    line = [ancestor(edition, rank)]
    while not line[-1].node.top:
        line.append(ancestor(edition, line[-1].node.parents[0]))
    return line


def stated_repository(notes: list[Note]) -> str:
    return next((note.text.partition("\n")[0] for note in notes if note.kind == "repository"), "")


def _read(store: Store, rank: int) -> Ancestor:
    entry = store.entry_at(rank)
    concept, fonds = entry.concept, entry.concept.fonds
    return Ancestor(
        entry.node,
        concept.level,
        not fonds.is_tektonik if fonds else concept.level in ("fonds", "collection"),
        bool(fonds),
        fonds.repository.name if fonds else stated_repository(concept.notes),
        concept.conditions,
        [note for note in concept.notes if concept.origin == "pica" and (note.property, note.kind) == _NOTE_ON_USE],
    )
