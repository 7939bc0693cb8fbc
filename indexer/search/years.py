"""The dates of a search document.

The first and last year find what may overlap a period. The days and the gaps then rule out what does not, so an
edition that has only years answers the same question.
"""

from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import Any

from indexer.dates.days import EARLIEST, day_after, merged
from indexer.search.analysis import Word, analyse
from indexer.search.eras import eras
from indexer.shared.model import FROM_BELOW, Entry, Span

OUTSIDE = "outside:"
"""Before a year that a document names only to say that it is not of it, as in `nach 1945`."""
_GAP = "gap:"
_GAP_DIGITS = 9
_LONGEST_SPELLED_SPAN = 25


def record_spans(entry: Entry) -> list[Span]:
    """Its own, or those of what it holds."""
    implied = entry.implied_period
    return implied.spans if implied and implied.remark == FROM_BELOW else entry.concept.spans


def closed(spans: list[Span]) -> list[tuple[int, int]]:
    """In order. A span that has not ended runs to the end of this year."""
    ends = [(span.start or EARLIEST, span.end) for span in (merged(spans) if len(spans) > 1 else spans)]
    return [(start, end or max(start // 10000, date.today().year) * 10000 + 1231) for start, end in ends]


def year_span(spans: list[Span]) -> tuple[int, int] | None:
    days = closed(spans)
    return (days[0][0] // 10000, days[-1][1] // 10000) if days else None


def date_fields(spans: list[Span]) -> tuple[dict[str, Any], list[str]]:
    """The fields, and the keys of the gaps."""
    if not (days := closed(spans)):
        return {}, []
    (start, first_end), (_, end) = days[0], days[-1]
    fields = {
        "first_year": start // 10000,
        "last_year": end // 10000,
        "first_day": first_end if start == EARLIEST else start,
        "last_day": end,
        "span_starts": [each for each, _ in days],
        "era": list(dict.fromkeys(era for one, other in days for era in eras(one // 10000, other // 10000))),
    }
    return fields, [key for (_, one), (other, _) in pairwise(days) for key in _gap_keys(one, other)]


def outside_keys(spans: list[Span], texts: Iterable[str]) -> list[str]:
    """For the year next to each open span, unless one of the other texts has it."""
    years = [each.start // 10000 - 1 for each in spans if each.start and not each.end and each.start % 10000 == 101]
    years += [each.end // 10000 + 1 for each in spans if each.end and not each.start and each.end % 10000 == 1231]
    written = " ".join(texts) if years else ""
    return [f"{OUTSIDE}{year}" for year in years if str(year) not in written]


def in_gap_keys(day: int) -> list[str]:
    """A document has one of these if the day lies between two of its spans."""
    return [_GAP + _digits(day)[:length] for length in range(1, _GAP_DIGITS + 1)]


def _digits(day: int) -> str:
    return f"{day + 10**8:0{_GAP_DIGITS}}"


@lru_cache(maxsize=10_000)
def _gap_keys(end: int, start: int) -> list[str]:
    """The fewest beginnings of numbers that cover the days between. Numbers that are no day may be among them."""
    low = day_after(end)
    low -= 101 if low % 10000 == 101 else 1 if low % 100 == 1 else 0
    high = start - (102 if start % 10000 == 101 else 2 if start % 100 == 1 else 1)
    keys = []
    while low <= high:
        zeros = next(n for n in reversed(range(_GAP_DIGITS - 1)) if low % 10**n == 0 and low + 10**n <= high + 1)
        keys.append(_GAP + _digits(low)[: _GAP_DIGITS - zeros])
        low += 10**zeros
    return keys


def each_year(span: Span) -> list[Word]:
    """A file of 1950 to 1955 is found by 1953. Of a long span, only the ends say anything."""
    first, last = span.years
    is_short = first is not None and last is not None and last - first <= _LONGEST_SPELLED_SPAN
    years = range(first or 0, (last or 0) + 1) if is_short else (first, last)
    return [analyse(str(year)) for year in years if year and year > 0]
