"""Reads the long sorted lists of an edition: the A-Z registers, children, links and titles."""

from collections.abc import Iterator
from typing import NamedTuple

from indexer.editions.store import Store
from indexer.shared.model import Entity, Node, PlacedTitle, Scheme

_AT_ONCE = 1000


class RegisterLine(NamedTuple):
    """A name in a register. `target` is the id of a record or an entity."""

    text: str
    target: str
    kind: str  # label, synonym, or see: a label whose record refers elsewhere


class Lists:
    def __init__(self, store: Store) -> None:
        self._store, self._rows = store, store.rows

    def letters(self, register: str) -> dict[str, range]:
        """The positions of the lines under each letter."""
        letters, first = {}, 0
        for letter, count in self._rows(
            "SELECT letter, count FROM letter WHERE register = ? ORDER BY letter", register
        ):
            letters[letter], first = range(first, first + count), first + count
        return letters

    def lines(self, register: str, letter: str, offset: int, limit: int) -> list[RegisterLine]:
        sql = "SELECT text, target, kind FROM register WHERE register = ? AND letter = ? ORDER BY key, tie"
        return [RegisterLine(*row) for row in self._rows(f"{sql} LIMIT ? OFFSET ?", register, letter, limit, offset)]

    def children(self, parent: Node | Scheme) -> Iterator[Node]:
        """All of them, read a few at a time."""
        for offset in range(0, parent.children, _AT_ONCE):
            yield from self._store.children(parent, offset, _AT_ONCE)

    def naming(self, entity: Entity) -> Iterator[PlacedTitle]:
        """Each title that names the entity, read a few at a time."""
        titles = self._store.titles
        for offset in range(0, titles.count_naming(entity), _AT_ONCE):
            yield from titles.naming(entity, offset, _AT_ONCE)

    def linking(self, entity: Entity) -> Iterator[tuple[Node, list[tuple[str, str]]]]:
        """Each record that links to the entity, with the field and role of its links."""
        links: dict[int, list[tuple[str, str]]] = {}
        sql = "SELECT tag, role, rank FROM relation WHERE entity = ? ORDER BY role, rank"
        for tag, role, rank in self._rows(sql, entity.id):
            links.setdefault(rank, []).append((tag, role))
        return ((self._store.node(rank), roles) for rank, roles in links.items())
