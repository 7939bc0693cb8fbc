"""Clauses for what is below a record, whether its branch is indexed by ids or as a span of ranks."""

from collections.abc import Sequence

from indexer.editions.store import Store
from indexer.search.keys import Key
from indexer.search.spans import LISTED_LEVELS, MARK
from indexer.shared.model import Node
from publisher.reading.search.engine import All, Best, Between, Clause, Engine, Question, Tokens


class BranchClauses:
    def __init__(self, engine: Engine, store: Store, has_titles: bool) -> None:
        self._engine, self._store, self._has_titles = engine, store, has_titles

    def below(self, nodes: Sequence[Node]) -> Clause:
        """Under any of these records, and not one of them."""
        ids = [node.id for node in nodes] or [""]
        branches = Best([Tokens("branch", ids), *map(self.span, self._span_tops(nodes))])
        return All([branches], excluded=[Tokens("terms_keys", [Key.ID + id.lower() for id in ids])])

    def span(self, top: Node) -> Clause:
        fields = ("rank", "holder") if self._has_titles else ("rank",)
        return Best([Between(name, top.rank, self._last_rank(top)) for name in fields])

    def span_top(self, id: str) -> Node | None:
        node = self._store.find(id) if id else None
        return node if node and self._span_tops([node]) else None

    def _last_rank(self, top: Node) -> int:
        return self._store.following(top.rank, top.descendants, 1)[0].rank

    def _span_tops(self, nodes: Sequence[Node]) -> list[Node]:
        """Those of the records whose branches this edition has indexed as spans, less any inside another."""
        deep = {node.rank: node for node in nodes if node.children and len(self._store.path(node)) >= LISTED_LEVELS}
        if not deep:
            return []
        marked = All([], filters=[Tokens("branch", [MARK + node.id for node in deep.values()])])
        tops: list[Node] = []
        for rank in self._engine.ask(Question(marked, "rank", 0, len(deep))).ranks:
            if not tops or rank > self._last_rank(tops[-1]):
                tops.append(deep[rank])
        return tops
