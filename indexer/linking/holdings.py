"""Which records describe holdings, and where each record and title stands among the parts of the one that holds it."""

import math
from bisect import bisect_left, bisect_right
from itertools import accumulate

from indexer.linking.hierarchy.tree import Hierarchy
from indexer.linking.placement import Placement
from indexer.shared.model import Concept, Node, PlacedTitle, Title
from indexer.staging.store import StagingStore

_AT_ONCE = 1000


def position_of(part: Concept | Title) -> float:
    """In its finding aid, where a component's sort form is its position. Other records lead; other titles follow."""
    if isinstance(part, Title):
        return math.inf if part.position is None else part.position
    return int(part.sort_form) if part.finding_aid_id and part.sort_form.isdecimal() else -1


class HoldingsOrder:
    """Sets `is_holding` and `ordinal` of each node. A table describes holdings if its scheme has titles."""

    def __init__(self, staging: StagingStore, hierarchy: Hierarchy, placement: Placement) -> None:
        self._hierarchy, self._placement = hierarchy, placement
        self._children: dict[int, list[float]] = {}  # their positions, by the rank of a parent that has titles too
        positions: dict[int, float] = {}
        for first in range(0, len(hierarchy.nodes), _AT_ONCE):
            nodes = hierarchy.nodes[first : first + _AT_ONCE]
            for node, concept in zip(nodes, staging.several([node.id for node in nodes]), strict=True):
                is_listing = concept.origin != "table" or placement.by_scheme[node.scheme] > 0
                node.is_holding = concept.type == "Tq" and is_listing
                if concept.finding_aid_id:
                    positions[node.rank] = position_of(concept)
        for node in hierarchy.nodes:
            if node.is_holding and node.children:
                self._count_children(node, positions)

    def _count_children(self, node: Node, positions: dict[int, float]) -> None:
        children = [child for child in self._hierarchy.children(node) if child.is_holding]
        places = list(accumulate([positions.get(child.rank, -1) for child in children], max))
        titles: list[float] = []
        if node.titles and children:
            self._children[node.rank] = places
            titles = list(map(position_of, self._placement.held_by(node))) if places[-1] >= 0 else []
        for number, (child, place) in enumerate(zip(children, places, strict=True), 1):
            if self._main(child.parents) == node.rank:
                child.ordinal = number + bisect_left(titles, place)

    def ordinal(self, placed: PlacedTitle) -> int:
        """0 if only classes hold the title."""
        if (holder := self._main(placed.holders)) is None:
            return 0
        title, is_first = placed.title, holder == placed.holders[0]
        position = placed.position if is_first else self._placement.position(title.id, holder)
        return position + 1 + bisect_right(self._children.get(holder, ()), position_of(title))

    def _main(self, ranks: tuple[int, ...]) -> int | None:
        return next((rank for rank in ranks if self._hierarchy.by_rank[rank].is_holding), None)
