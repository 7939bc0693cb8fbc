"""The values of the period facet: centuries, and after 1900 decades. Each is named by its first year."""

from functools import lru_cache

from indexer.dates.days import FIRST_YEAR

FIRST_DECADE = 1900
_LAST_YEAR = 2099
_BEFORE = "<"
"""With an era after it, this stands for all earlier ones. So `vor 1900` does not fill the facet back to prehistory."""


def era_end(start: int) -> int:
    return start + 99 if start < FIRST_DECADE else start // 10 * 10 + 9


def _era_of(year: int) -> int:
    if year > FIRST_DECADE:
        return max(year // 10 * 10, FIRST_DECADE + 1)
    return (year - 1) // 100 * 100 + 1 if year > 0 else year // 100 * 100


@lru_cache(maxsize=10_000)
def eras(first: int, last: int) -> list[str]:
    """Those that a span touches."""
    if first == FIRST_YEAR:
        return [f"{sign}{_era_of(min(last, _LAST_YEAR))}" for sign in (_BEFORE, "")]
    start, found = _era_of(first), []
    while start <= min(last, _LAST_YEAR):
        found.append(str(start))
        start = era_end(start) + 1 or 1
    return found


def era_counts(counts: list[tuple[str, int]]) -> list[tuple[str, int]]:
    """From the counts of the index, with each open start added to the eras that it reaches."""
    opened = [(int(era[1:]), count) for era, count in counts if era.startswith(_BEFORE)]
    named = [(era, count) for era, count in counts if not era.startswith(_BEFORE)]
    return [(era, count + sum(more for end, more in opened if int(era) < end)) for era, count in named]
