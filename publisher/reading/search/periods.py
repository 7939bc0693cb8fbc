"""Finds a date in a query, and makes the filter for it."""

import re
from dataclasses import dataclass

from indexer.dates.days import hull
from indexer.dates.grammar import parse
from indexer.dates.tokens import tokens
from indexer.dates.vocabulary import listed, plain
from indexer.search.years import OUTSIDE, in_gap_keys
from indexer.search.years_above import begun_by, lasting_to
from indexer.shared.model import Span
from publisher.reading.search.engine import All, Best, Between, Clause, Tokens

_QUOTED = re.compile('["„“”»«][^"„“”»«]*["„“”»«]')
_WORD = re.compile(r"(?<![^\s(])[^\s(]+?(?=[,;:?!)]*(?:\s|$))")
_MOST_WORDS, _MOST_ANCHORS, _MOST_SPANS = 14, 4, 6
_YEARS = range(1000, 2100)
# In a query, these are numbers of other kinds, or other syntax: Band 3 12.1950, -1935, 1935-, SS 1943, Briefe*
_NO_DATE = re.compile(r"(?<![\d./-])\d\d? \d\d?\b|^\W|[-/–]$|\b(?:ss|ws|wise)\b|[*_\[\]]", re.I)
_MONTH_AND_YEAR = re.compile(r"(?<![\d.])(?<!\d\. )(?=\d\d?\.\d{4}\b)")
_OPENERS, _CLOSERS = "YKnRDMSPbasUuczAi", "YKnDCBAFtp"
_NAMES = listed("names")


@dataclass(frozen=True)
class QueryPeriod:
    text: str
    spans: tuple[Span, ...]
    century: int | None = None  # if it is just one, which a label may name in other words

    @property
    def first(self) -> int | None:
        return self.spans[0].years[0]

    @property
    def last(self) -> int | None:
        return self.spans[-1].years[1]

    @property
    def has_days(self) -> bool:
        """It begins or ends within a year."""
        return any(span != Span.of_years(*span.years) for span in self.spans)

    @property
    def wording(self) -> str:
        """The text without the `aus dem` that may lead to it."""
        words = self.text.split()
        return " ".join(words[next(at for at, word in enumerate(words) if _shape(word) not in ("i", "t")) :])

    @property
    def may_be_a_name(self) -> bool:
        """As in `Karl May 1900`."""
        return plain(self.text.split()[0]) in _NAMES

    def own_dates(self) -> Clause:
        return Best([clause for span in self.spans for clause in overlapping(span)])

    def only_as_a_bound(self) -> Clause:
        """What has a year of this text just in a date such as `nach 1945`."""
        return Tokens("terms_keys", [OUTSIDE + year for year in re.findall(r"\d+", self.text) or [""]])

    def dates_above(self) -> Clause:
        return Best([_years_above(*span.years) for span in self.spans])


def find_period(text: str, with_names: bool = True) -> tuple[QueryPeriod, str] | None:
    """The longest date, and the text without it. A number in quotation marks, or joined to other signs, is none."""
    unquoted = _QUOTED.sub(lambda found: "_" * len(found[0]), text)
    words = list(_WORD.finditer(unquoted))
    shapes = [_shape(word[0]) for word in words]
    anchors = [at for at, shape in enumerate(shapes) if not set(shape).isdisjoint("YKDC")][:_MOST_ANCHORS]
    runs = {
        (first, last)
        for at in anchors
        for first in range(max(0, at - _MOST_WORDS + 1), at + 1)
        for last in range(at, min(len(words), first + _MOST_WORDS))
    }
    # Of `Haushalt 1955 1950er`, the year can be found as a word, and the decade cannot.
    broad = {(first, last) for first, last in runs if not set("".join(shapes[first : last + 1])).isdisjoint("DC")}
    for first, last in sorted(runs, key=lambda run: (run not in broad, run[0] - run[1], run)):
        start, end = words[first].start(), words[last].end()
        period = _period(unquoted[start:end])
        if period and (with_names or not period.may_be_a_name):
            return period, " ".join(f"{text[:start]} {text[end:]}".split())
    return None


def _shape(text: str) -> str:
    return "".join(token.kind for token in tokens(text, is_query=True))


def _period(text: str) -> QueryPeriod | None:
    if _NO_DATE.search(text):
        return None
    found = tokens(text, is_query=True)
    shape = "".join(token.kind for token in found)
    if not shape or shape[0] not in _OPENERS or shape[-1] not in _CLOSERS or re.search("[YKC][it]+$", shape):
        return None
    years = [int(token.text[:4]) for token in found if token.kind in "YK"]
    if set(shape).isdisjoint("AB") and not all(year in _YEARS for year in years):
        return None
    reading = parse(_MONTH_AND_YEAR.sub("00.", text), is_query=True)
    if not reading or not 0 < len(reading.spans) <= _MOST_SPANS:
        return None
    text = text.removesuffix(".") if shape[-1] in "YK" else text
    is_century = re.fullmatch("[it]*[nR]C", shape) and (hull(reading.spans).start or 0) > 0
    return QueryPeriod(text, tuple(reading.spans), found[-2].value if is_century else None)


def overlapping(span: Span) -> list[Clause]:
    """The filters for a hit that has a day of this span, by its own dates or those of what it holds."""
    (first, last), start, end = span.years, span.start, span.end
    filters: list[Clause] = []
    misses: list[Clause] = []
    if start is not None:
        filters.append(Between("last_year", low=first))
        misses.append(All([Tokens("terms_keys", in_gap_keys(start))], excluded=[Between("span_starts", start, end)]))
        misses += [Between("last_day", high=start - 1)] if start % 10000 != 101 else []
    if end is not None:
        filters.append(Between("first_year", high=last))
        if end % 10000 != 1231:
            misses.append(All([Between("span_starts", low=end + 1)], excluded=[Between("span_starts", high=end)]))
    return [All(filters, excluded=misses)] if filters else []


def _years_above(first: int | None, last: int | None) -> Clause:
    ends = ((lasting_to, first), (begun_by, last))
    return All([Tokens("terms_keys", keys(year)) for keys, year in ends if year is not None])
