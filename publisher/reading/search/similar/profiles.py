"""Reads from the store what is compared of a record or title."""

from typing import NamedTuple

from indexer.editions.store import Store
from indexer.shared.memo import MEGABYTE, Memo
from indexer.shared.model import Node
from publisher.reading.search.similar.grams import Grams, Weights, of_text

_MOST_NAMES, _MOST_NEIGHBOURS = 40, 30
_REMEMBERED = 8 * MEGABYTE


class Profile(NamedTuple):
    rank: int
    id: str
    names: list[tuple[Grams, int]]  # each with its mass
    around: Grams  # of its names, and of the labels of its related records and children
    parents: tuple[int, ...]
    related: tuple[int, ...]
    siblings: int
    length: int  # of its label, in runs
    deprecated: bool = False
    successors: tuple[int, ...] = ()


def _bytes_of_profile(ranked: tuple[int, Profile]) -> int:
    profile = ranked[1]
    return 1000 + 110 * len(profile.around) + sum(300 + 60 * len(name) for name, _ in profile.names)


class Profiles:
    def __init__(self, store: Store, weights: Weights) -> None:
        self._store, self._weights = store, weights
        self._known: Memo[Profile] = Memo(_REMEMBERED, _bytes_of_profile)

    def __getitem__(self, rank: int) -> Profile:
        read = self._of_record if self._store.is_record(rank) else self._of_title
        return self._known.get(rank) or self._known.put(rank, read(rank))

    def _of_record(self, rank: int) -> Profile:
        entry = self._store.entry_at(rank)
        concept, node = entry.concept, entry.node
        texts = [node.label, *concept.labels.values(), *(text.value for text in (*concept.synonyms, *concept.hidden))]
        linked: dict[str, list[Node]] = {"predecessor": [], "successor": [], "related": []}
        for reference in entry.references:
            linked.get(reference.kind, linked["related"]).append(reference.node)
        names = self._names(texts + [label for old in linked["predecessor"] for label in (old.label, old.english)])
        related = linked["related"][:_MOST_NEIGHBOURS]
        neighbours: list[Node] = related + self._store.children(node, 0, _MOST_NEIGHBOURS)
        return Profile(
            rank,
            node.id,
            names,
            of_text(" ".join([each.label[:60] for each in neighbours]), 2000).union(*[name for name, _ in names]),
            node.parents,
            tuple(each.rank for each in related),
            sum(self._store.parent(parent).children for parent in node.parents),
            len(names[0][0]) if names else 0,
            node.deprecated,
            tuple(each.rank for each in linked["successor"][:_MOST_NEIGHBOURS]),
        )

    def _of_title(self, rank: int) -> Profile:
        placed = self._store.titles.at(rank)
        names = self._names([placed.title.title])
        grams = names[0][0] if names else frozenset()
        siblings = sum(self._store.parent(holder).titles for holder in placed.holders)
        return Profile(rank, placed.title.id, names, grams, placed.holders, (), siblings, len(grams))

    def _names(self, texts: list[str]) -> list[tuple[Grams, int]]:
        names = map(of_text, list(dict.fromkeys(texts))[:_MOST_NAMES])
        return [(name, self._weights.mass(name)) for name in names if name]
