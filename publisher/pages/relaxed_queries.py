"""Searches with fewer conditions, to offer where there is no hit."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from publisher.pages.facets import active_filters
from publisher.reading.search.parts import is_stop_word
from publisher.reading.search.service import Result, Search
from publisher.web.context import RequestContext

_MOST_WORDS = 6


class RelaxedQuery(NamedTuple):
    change: str  # without_filter, without_filters, without_word or only_word
    text: str
    link: str
    total: int


def relaxed_queries(v: RequestContext, search: Search, result: Result) -> list[RelaxedQuery]:
    """Only those that have hits as they stand, and each once."""
    found: dict[str, RelaxedQuery] = {}
    for change, text, link, relaxed in _changes(v, search, result):
        counted = replace(relaxed, sort="relevance", offset=0, limit=1, facets=False, similar=False)
        if (key := repr(counted)) not in found:  # its clauses cannot be hashed
            answer = v.edition.search.search(counted)
            is_corrected = answer.corrected and relaxed.text != search.text
            found[key] = RelaxedQuery(change, text, link, 0 if is_corrected else answer.total)
    return [each for each in found.values() if each.total]


def _changes(v: RequestContext, search: Search, result: Result) -> Iterator[tuple[str, str, str, Search]]:
    filters = active_filters(v, search)
    for each in filters if len(filters) > 1 else ():
        yield "without_filter", each.label, each.link, each.lifted
    if filters:
        unfiltered = Search(search.text, kind="all", roles=True, addressed=search.addressed)
        yield "without_filters", "", v.link("search", q=search.text), unfiltered
    if search.addressed or result.direction:  # its pieces are no words
        return
    typed = result.typed
    for period in result.periods:
        if rest := " ".join(typed.text.replace(period.text, " ").split()):
            yield "without_word", period.text, v.relink(q=rest, page=None), replace(search, text=rest)
    spans = [span for word, span in zip(typed.words, typed.spans, strict=True) if not is_stop_word(word)]
    for start, end in spans[:_MOST_WORDS] if len(spans) > 2 else ():
        rest = " ".join(f"{typed.text[:start].rstrip('-')} {typed.text[end:].lstrip('-')}".split())
        yield "without_word", typed.text[start:end], v.relink(q=rest, page=None), replace(search, text=rest)
    for start, end in spans[:4]:
        if (word := typed.text[start:end]) != search.text:
            yield "only_word", word, v.link("search", q=word), Search(word, kind="all")
