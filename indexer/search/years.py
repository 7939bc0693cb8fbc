"""The years of a search document."""

from datetime import date
from functools import lru_cache
from typing import Any

from indexer.search.analysis import Word, analyse
from indexer.shared.model import Period

FIRST_DECADE = 1900
_LONGEST_SPELLED_SPAN = 25


def year_span(periods: list[Period]) -> tuple[int, int] | None:
    """From the first year named to the last. A span that has not ended runs to this year."""
    spans = [
        (period.first, max(period.first, date.today().year) if period.last is None else period.last)
        for period in periods
        if period.first is not None
    ]
    return (min(spans)[0], max(end for _, end in spans)) if spans else None


def year_fields(periods: list[Period]) -> dict[str, Any]:
    span = year_span(periods)
    return {"first_year": span[0], "last_year": span[1], "era": _eras(*span)} if span else {}


def each_year(period: Period) -> list[Word]:
    """A file of 1950 to 1955 is found by 1953. Of a long span, only the ends say anything."""
    if period.first is None:
        return []
    first, last = period.first, period.first if period.last is None else period.last
    years = range(first, last + 1) if last - first <= _LONGEST_SPELLED_SPAN else (first, last)
    return [analyse(str(year)) for year in years if year > 0]


def era_end(start: int) -> int:
    return start + (99 if start < FIRST_DECADE else 9)


@lru_cache(maxsize=10_000)
def _eras(first: int, last: int) -> list[str]:
    """The first years of the centuries, and from 1900 on of the decades, that a span touches."""
    start, eras = first - first % (100 if first < FIRST_DECADE else 10), []
    while start <= min(last, 2099):
        eras.append(str(start))
        start = era_end(start) + 1
    return eras
