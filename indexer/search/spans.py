"""Deep branches that a search finds by their ranks.

A document lists its ancestors, which in a very deep tree would take the square of the depth. But where no record of a
branch has a second parent, the branch is a range of ranks. Far down, such a branch is a span, and is not listed.
"""

from indexer.shared.model import Node

LISTED_LEVELS = 64
MARK = "span:"
"""With the id after it, this is in `branch` of the record at the top of a span."""


def span_tops(nodes: list[Node]) -> set[int]:
    """The ranks of the records whose branches are spans. `nodes` are by rank."""
    levels: dict[int, int] = {}
    for node in nodes:
        if node.children:
            levels[node.rank] = 0 if node.top else levels[node.parents[0]] + 1
    forked = {rank for node in nodes if node.top or len(node.parents) > 1 for rank in node.parents}
    for node in reversed(nodes):
        if node.rank in forked and not node.top:
            forked.add(node.parents[0])
    return {rank for rank, level in levels.items() if level >= LISTED_LEVELS and rank not in forked}


def is_bulk(child: Node, parent: Node) -> bool:
    """It has over half of its parent's branch. In a span, the slot of such a child is not listed either."""
    return 2 * child.descendants > parent.descendants
