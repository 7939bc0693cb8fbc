"""What a search document takes from the tree. With this, documents are made where the tree is not at hand."""

from functools import lru_cache
from typing import Any, NamedTuple

from indexer.linking.corpus import Corpus
from indexer.search.analysis import STEM, stem_key, words
from indexer.search.fonds import is_fonds
from indexer.search.hyphens import closed_tokens
from indexer.search.keys import Key
from indexer.search.spans import is_bulk, span_tops
from indexer.search.years import record_spans, year_span
from indexer.search.years_above import span_keys
from indexer.shared.memo import Memo
from indexer.shared.model import Entry, Node

WITH_OTHERS = "."
"""Ends a word of the scheme's title below the top level, where it counts only beside other words."""
NEAR = "^"
"""Begins, in `terms_context`, the stem of a word in the label of a title's holder."""

_CONTEXT_FROM_TOP, _CONTEXT_NEAREST = 5, 25


class _Traits(NamedTuple):
    """What the titles of a record take from it."""

    type: str
    uses: tuple[str, ...]
    part: str


class _Above(NamedTuple):
    """Where the ancestors of a record stand."""

    ids: list[str]
    slots: list[int]
    top_slots: list[int]


class Context(NamedTuple):
    """What siblings share."""

    above: _Above
    labels: list[str]
    keys: list[str]
    tokens: str
    year_keys: list[str]  # for those without dates
    fonds: list[str]  # ids


class Inherited(NamedTuple):
    """What the titles of the same holders share."""

    context: Context
    fields: dict[str, Any]
    label: str  # of the first holder


class Contexts:
    """Ask for every record in the order of the tree, and then for the titles."""

    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        self._context = lru_cache(maxsize=64)(self._make_context)
        self.of_holders = lru_cache(maxsize=64)(self._inherit)
        self._spans = span_tops(corpus.hierarchy.nodes)
        self._above_by_parents: Memo[_Above] = Memo(128)
        self._stems = lru_cache(maxsize=1000)(_stems)
        self._fonds: set[int] = set()  # ranks
        self._traits: dict[int, _Traits] = {}  # by rank
        self._shared_traits = lru_cache(maxsize=1000)(_Traits)
        self._years: dict[int, tuple[int, int]] = {}  # by rank, its own or else those above it
        self._shared_years = lru_cache(maxsize=10_000)(lambda first, last: (first, last))

    def of_record(self, entry: Entry) -> tuple[Context, bool]:
        """Also says whether the record is the top of a span."""
        concept, node = entry.concept, entry.node
        context = self._context(node.scheme, concept.part, node.parents)
        if node.titles:
            self._traits[node.rank] = self._shared_traits(concept.type, tuple(concept.uses), concept.part)
        if node.children or node.titles:
            self._fonds.update([node.rank] * is_fonds(concept))
            own = year_span(record_spans(entry))
            if years := self._shared_years(*own) if own else self._years_above(node.parents):
                self._years[node.rank] = years
        return context, node.rank in self._spans

    def _make_context(self, scheme: str, part: str, parents: tuple[int, ...]) -> Context:
        hierarchy = self._corpus.hierarchy
        direct = [hierarchy.by_rank[rank] for rank in parents]
        lines = [[*hierarchy.ancestors(node), node] for node in direct]
        ancestors = lines[0] if len(lines) == 1 else list({each.rank: each for line in lines for each in line}.values())
        named = ancestors[:_CONTEXT_FROM_TOP] + ancestors[_CONTEXT_FROM_TOP:][-_CONTEXT_NEAREST:]
        texts = [part, *(label for node in named for label in (node.label, node.english))]
        stems = dict.fromkeys([stem for text in texts for stem in self._stems(text)])
        title = words(" ".join(self._corpus.schemes[scheme].titles.values()))
        stems |= dict.fromkeys([STEM + word.stem + (WITH_OTHERS if parents else "") for word in title])
        fonds = [next((node.id for node in line if node.rank in self._fonds), "") for line in lines]
        return Context(
            self._above(parents, ancestors),
            [node.label for node in named],
            [Key.PARENT + stem_key(words(node.label)) for node in direct],
            " ".join(stems),
            span_keys(*years) if (years := self._years_above(parents)) else [],
            list(dict.fromkeys(filter(None, fonds))),
        )

    def _years_above(self, parents: tuple[int, ...]) -> tuple[int, int] | None:
        return next((self._years[rank] for rank in parents if rank in self._years), None)

    def _above(self, parents: tuple[int, ...], ancestors: list[Node]) -> _Above:
        """Below an only parent, it is that parent's own with one more step."""
        known = self._above_by_parents.get(ancestors[-1].parents) if len(parents) == 1 else None
        if known and len(ancestors[-1].parents) == 1:
            ancestors = ancestors[-1:]
        else:
            known = _Above([], [], [])
        above = _Above(
            known.ids + [node.id for node in ancestors if node.rank not in self._spans],
            known.slots + [slot for node in ancestors if not self._is_bulk_of_span(node) for slot in node.slots],
            known.top_slots + [node.slots[0] for node in ancestors if node.top],
        )
        return self._above_by_parents.put(parents, above)

    def _is_bulk_of_span(self, node: Node) -> bool:
        return (
            not node.top
            and node.parents[0] in self._spans
            and is_bulk(node, self._corpus.hierarchy.by_rank[node.parents[0]])
        )

    def _inherit(self, ranks: tuple[int, ...]) -> Inherited:
        holders = [self._corpus.hierarchy.by_rank[rank] for rank in ranks]
        traits = [self._traits[rank] for rank in ranks]
        context = self._context(holders[0].scheme, traits[0].part, ranks)
        near = [NEAR + word.stem for holder in holders for word in words(f"{holder.label} {holder.english}")]
        fields = {
            "kind": "title",
            "scheme": list(dict.fromkeys([holder.scheme for holder in holders])),
            "type": list(dict.fromkeys([each.type for each in traits])),
            "use": list(dict.fromkeys([use for each in traits for use in each.uses])),
            "branch": context.above.ids,
            "fonds": context.fonds,
            "holder": ranks,
            "slots": context.above.slots,
            "top_slots": context.above.top_slots,
            "terms_context": " ".join([context.tokens, *dict.fromkeys(near)]),
        }
        return Inherited(context, fields, holders[0].label)


def _stems(text: str) -> list[str]:
    return list(dict.fromkeys([STEM + word.stem for word in words(text)] + closed_tokens([text]).split()))
