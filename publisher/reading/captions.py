"""Which names a reader is shown: those that complete a title such as "Bd. 3", and those of a path."""

import re
from collections.abc import Sequence

from indexer.editions.store import Store
from indexer.shared import captions
from indexer.shared.model import Node, Title

_PIECE = re.compile(r"\w+")


def context(store: Store, title: Title, holder: Node) -> list[Node]:
    return captions.context(store.node, title, holder)


def without_repeats(store: Store, scheme_title: str, steps: Sequence[Node]) -> tuple[list[str], list[Node]]:
    """The scheme's title and the steps, less those that only repeat the name of a fonds next to them."""
    shown: list[Node] = []
    for step in steps:
        if not (shown and (_names_fonds(store, shown[-1], step.label) or _is_whole_fonds(store, shown[-1], step))):
            shown.append(step)
    is_repeated = shown and shown[0].top and _names_fonds(store, shown[0], scheme_title)
    return [] if is_repeated else [scheme_title], shown


def _is_whole_fonds(store: Store, node: Node, step: Node) -> bool:
    """The only group of `StA B 1` is the fonds again if it is called `B 1 …`, in whatever words."""
    if node.children != 1 or node.titles or step.parents[:1] != (node.rank,):
        return False
    number, pieces = _PIECE.findall(node.notation), _PIECE.findall(step.label)
    is_numbered = any(len(tail) > 1 and pieces[: len(tail)] == tail for tail in (number, number[1:]))
    return is_numbered and bool(store.entry(node).concept.fonds)


def _names_fonds(store: Store, node: Node, text: str) -> bool:
    """`B 1 Bauamt` and `Bauamt (Bestand)` both name the fonds `StA B 1 Bauamt`."""
    if node.label not in text and text not in node.label:
        return False
    number = {*_PIECE.findall(node.notation), "Bestand"}
    own, other = ([piece for piece in _PIECE.findall(each) if piece not in number] for each in (node.label, text))
    if own != other:
        return False
    concept = store.entry(node).concept
    return bool(concept.fonds) or concept.level in ("fonds", "collection")
