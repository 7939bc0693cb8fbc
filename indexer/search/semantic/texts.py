"""The texts by whose meaning a record or title is found."""

import re
from collections.abc import Callable, Iterator

from indexer.linking.corpus import Corpus
from indexer.search.volumes import series_name
from indexer.shared.captions import is_bare
from indexer.shared.model import Node

_MOST_NAMES, _LONGEST, _MOST_STEPS, _AT_ONCE = 30, 300, 5, 1000
_FEW_WORDS = 2
_WORD = re.compile(r"[^\W\d_]{3,}")


def texts_by_rank(corpus: Corpus) -> Iterator[tuple[int, list[str]]]:
    """Records and then titles, with rising ranks. Only names count: no note is encoded."""
    nodes, node_at = corpus.hierarchy.nodes, corpus.hierarchy.by_rank.__getitem__
    for first in range(0, len(nodes), _AT_ONCE):
        batch = nodes[first : first + _AT_ONCE]
        for node, concept in zip(batch, corpus.staging.several([node.id for node in batch]), strict=True):
            others = [*concept.labels.values(), *(text.value for text in (*concept.synonyms, *concept.hidden))]
            place = _place(node_at, _parent(node_at, node))
            own = _in_place(node.label, place, node.is_holding)
            yield node.rank, _cleaned([*own, *(name for name in others if name != node.label and not is_bare(name))])
    for placed in corpus.placement.in_tree_order():
        title, holder = placed.title, node_at(placed.holders[0])
        name = "" if title.title in (title.id, title.call_number, title.dates) else title.title[:_LONGEST]
        yield placed.rank, _cleaned(_in_place(name, _place(node_at, holder), holder.is_holding))


def _in_place(name: str, place: str, is_holding: bool) -> list[str]:
    """`Bd. 3` is its place, and so shares a vector with `Bd. 4`. A holding `Korrespondenz` is also read with it."""
    if is_bare(name):
        rest = name.partition(":")[2].strip()
        return [place] if is_bare(rest) else [rest, f"{place}: {rest}"]
    series = series_name(name, "")
    if series and not _WORD.search(name[len(series) :].partition(":")[2]):
        name = series
    says_little = is_holding and place and len(_WORD.findall(name)) <= _FEW_WORDS
    return [name, f"{place}: {name}"] if says_little else [name]


def _place(node_at: Callable[[int], Node], node: Node | None) -> str:
    """The nearest label that says something, from this record upwards."""
    for _ in range(_MOST_STEPS):
        if node is None:
            break
        if not is_bare(label := node.label[: _LONGEST // 2]):
            return label
        node = _parent(node_at, node)
    return ""


def _parent(node_at: Callable[[int], Node], node: Node) -> Node | None:
    return None if node.top else node_at(node.parents[0])


def _cleaned(texts: list[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, (" ".join(text[:_LONGEST].split()) for text in texts))))[:_MOST_NAMES]
