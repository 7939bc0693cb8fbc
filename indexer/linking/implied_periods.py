"""The dates of records that have none of their own: those of what they hold, or else those from above."""

from collections.abc import Iterable

from indexer.dates.days import hull, merged
from indexer.dates.iso import as_text
from indexer.linking.hierarchy.tree import Hierarchy
from indexer.shared.model import FROM_ABOVE, FROM_BELOW, Concept, Node, Period, Span

_MOST_SPANS_SHOWN = 4


class ImpliedPeriods:
    def __init__(self, hierarchy: Hierarchy) -> None:
        self._hierarchy = hierarchy
        self._held: dict[int, list[Span]] = {}  # by rank
        self._handed_down: dict[int, Span] = {}

    def add_held(self, rank: int, spans: list[Span]) -> bool:
        """Whether the record now covers more."""
        known = self._held.get(rank, [])
        self._held[rank] = merged(known + spans, by_years=True)
        return self._held[rank] != known

    def add_records(self, concepts: Iterable[Concept]) -> None:
        """After the titles."""
        nodes: dict[str, Node] = {}
        dated: set[int] = set()
        for concept in concepts:
            if spans := concept.spans:
                nodes = nodes or {node.id: node for node in self._hierarchy.nodes}
                dated.add(nodes[concept.id].rank)
                for parent in nodes[concept.id].parents:
                    self.add_held(parent, spans)
        waiting = sorted(self._held)
        while waiting:
            if (rank := waiting.pop()) not in dated:
                parents = self._hierarchy.by_rank[rank].parents
                waiting += [parent for parent in parents if self.add_held(parent, self._held[rank])]

    def of(self, node: Node, concept: Concept) -> Period | None:
        """Ask for the records in the order of the tree."""
        own, held = concept.spans, self._held.get(node.rank)
        above = next((self._handed_down[rank] for rank in node.parents if rank in self._handed_down), None)
        spans = own or held or ([above] if above else [])
        if spans and node.children:
            self._handed_down[node.rank] = hull(merged(spans))
        if own or not spans:
            return None
        shown = spans if len(spans) <= _MOST_SPANS_SHOWN else [hull(spans)]
        text = as_text([Span.of_years(*span.years) for span in shown])  # empty if open at both ends
        return Period(text, spans, remark=FROM_BELOW if held else FROM_ABOVE)
