"""What the writer needs to know, which both a linked input and an edition can tell."""

from collections.abc import Iterable
from typing import Protocol

from indexer.linking.corpus import Corpus
from indexer.shared.model import Concept, Node, Relation, Scheme, Title


class HoldingsSource(Protocol):
    def node(self, rank: int) -> Node: ...
    def children(self, parent: Node | Scheme) -> Iterable[Node]: ...
    def concept(self, node: Node) -> tuple[Concept, list[Relation]]: ...
    def titles(self, node: Node) -> Iterable[tuple[Title, list[Relation]]]: ...


class OfCorpus:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus

    def node(self, rank: int) -> Node:
        return self._corpus.hierarchy.by_rank[rank]

    def children(self, parent: Node | Scheme) -> Iterable[Node]:
        hierarchy = self._corpus.hierarchy
        return hierarchy.tops[parent.code] if isinstance(parent, Scheme) else hierarchy.children(parent)

    def concept(self, node: Node) -> tuple[Concept, list[Relation]]:
        concept = self._corpus.staging[node.id]
        return concept, self._corpus.entities.resolved(concept.relations)

    def titles(self, node: Node) -> Iterable[tuple[Title, list[Relation]]]:
        titles = self._corpus.placement.held_by(node) if node.titles else ()
        return ((title, self._corpus.entities.resolved(title.relations)) for title in titles)
