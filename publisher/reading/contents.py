"""What a record holds, subdivisions and titles together, in the order of its finding aid."""

import heapq
import math
from bisect import bisect_left, bisect_right

from indexer.editions.store import Store
from indexer.linking.holdings import position_of
from indexer.shared.model import Node, Title

Part = Node | Title


class Contents:
    """The store has one list of each kind. Bisection finds any piece of the two merged, so neither is read whole.

    Titles that came in no finding aid follow the subdivisions.
    """

    def __init__(self, store: Store, node: Node) -> None:
        self._store, self._node = store, node
        self._child_places: dict[int, float] = {}
        self.size = node.children + node.titles
        first_title = self._title_place(0) if node.titles else math.inf
        self.is_finding_aid = first_title < math.inf
        self.is_mixed = self.is_finding_aid and node.children > 0 and first_title < self._child_place(node.children - 1)

    def index_of_title(self, number: int) -> int:
        """Where a title of the record's own list stands among all parts."""
        if not self.is_mixed:
            return self._node.children + number
        return number + bisect_right(range(self._node.children), self._title_place(number), key=self._child_place)

    def index_of_child(self, number: int) -> int:
        if not self.is_mixed:
            return number
        return number + bisect_left(range(self._node.titles), self._child_place(number), key=self._title_place)

    def parts(self, first: int, end: int) -> list[Part]:
        store, node, end = self._store, self._node, min(end, self.size)
        start, stop = (bisect_left(range(node.titles), index, key=self.index_of_title) for index in (first, end))
        children = store.children(node, first - start, (end - stop) - (first - start))
        titles = store.titles.of(node, start, stop - start)
        if not self.is_mixed:
            return [*children, *titles]
        of_children: list[tuple[float, Part]] = [
            (self._child_place(number), child) for number, child in enumerate(children, first - start)
        ]
        of_titles: list[tuple[float, Part]] = [(position_of(title), title) for title in titles]
        return [part for _, part in heapq.merge(of_children, of_titles, key=lambda pair: pair[0])]

    def _title_place(self, number: int) -> float:
        return position_of(self._store.titles.of(self._node, number, 1)[0])

    def _child_place(self, number: int) -> float:
        if number not in self._child_places:
            concept = self._store.entry(self._store.children(self._node, number, 1)[0]).concept
            self._child_places[number] = position_of(concept)
        return self._child_places[number]
