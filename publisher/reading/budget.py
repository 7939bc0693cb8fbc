"""Keeps a list of records small, however deep they lie and however long their names are."""

from indexer.editions.store import Store
from indexer.shared.model import Node

LONGEST_NAME, SHORT_NAME = 2000, 200
LONGEST_PATH, SHORT_PATH = 128, 10
SHORTLIST_LIMIT = 100
CHARACTERS = 8_000_000
_STEP = 40  # what surrounds a label in a path


class Steps(list[Node]):
    """Ancestors on the main path, from the top down."""

    is_cut = False  # the upper levels are missing


class ResponseBudget:
    """What one answer may spend on names and paths. Once that is spent, both get shorter."""

    def __init__(self, store: Store) -> None:
        self._store, self._left = store, CHARACTERS
        self._parents: dict[int, Node] = {}  # the store may not keep those with very long names

    def name(self, text: str) -> str:
        if len(text) <= SHORT_NAME:
            self._left -= len(text)
            return text
        longest = LONGEST_NAME if self._left > 0 else SHORT_NAME
        self._left -= min(len(text), longest)
        return text if len(text) <= longest else text[:longest].rstrip() + "…"

    def path(self, node: Node) -> Steps:
        steps, longest = Steps(), LONGEST_PATH if self._left > 0 else 1
        while not node.top and len(steps) < longest:
            rank = node.parents[0]
            node = self._parents.get(rank) or self._parents.setdefault(rank, self._store.parent(rank))
            steps.append(node)
        self._left -= _STEP * len(steps)
        if not node.top:
            steps.is_cut = True
            del steps[SHORT_PATH:]
        steps.reverse()
        return steps
