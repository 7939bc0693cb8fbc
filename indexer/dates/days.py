"""Arithmetic on days and spans."""

from calendar import monthrange
from collections.abc import Iterable

from indexer.shared.model import Span

FIRST_YEAR, LAST_YEAR = -9999, 2100
EARLIEST, LATEST = FIRST_YEAR * 10000 + 101, 9999_12_31
"""What an open end counts as."""


def day(year: int, month: int, day_of_month: int) -> int:
    return year * 10000 + month * 100 + day_of_month


def parts(number: int) -> tuple[int, int, int]:
    return number // 10000, number % 10000 // 100, number % 100


def month_length(year: int, month: int) -> int:
    return monthrange(year % 400 + 400, month)[1]  # the calendar repeats itself


def calendar_span(year: int, month: int = 0, day_of_month: int = 0) -> tuple[int, int]:
    """The first and last day of a year, month or day. Raises ValueError if there is no such date."""
    if not year or not FIRST_YEAR <= year <= LAST_YEAR or month > 12 or day_of_month > 31:
        raise ValueError
    if not month:
        return day(year, 1, 1), day(year, 12, 31)
    if day_of_month > month_length(year, month):
        raise ValueError
    return day(year, month, day_of_month or 1), day(year, month, day_of_month or month_length(year, month))


def day_after(number: int) -> int:
    year, month, day_of_month = parts(number)
    if day_of_month < month_length(year, month):
        return number + 1
    return day(year, month + 1, 1) if month < 12 else day(year + 1 or 1, 1, 1)


def day_before(number: int) -> int:
    year, month, day_of_month = parts(number)
    if day_of_month > 1:
        return number - 1
    return day(year, month - 1, month_length(year, month - 1)) if month > 1 else day(year - 1 or -1, 12, 31)


def limits(span: Span) -> tuple[int, int]:
    return span.start or EARLIEST, span.end or LATEST


def _span(start: int, end: int) -> Span:
    return Span(None if start == EARLIEST else start, None if end == LATEST else end)


def merged(spans: Iterable[Span], by_years: bool = False) -> list[Span]:
    """In order, and joined where they touch. `by_years` leaves only the gaps that have a whole year in them."""
    joined: list[list[int]] = []
    for start, end in sorted(map(limits, spans)):
        if joined and (start // 10000 <= joined[-1][1] // 10000 + 1 if by_years else start <= day_after(joined[-1][1])):
            joined[-1][1] = max(joined[-1][1], end)
        else:
            joined.append([start, end])
    return [_span(*each) for each in joined]


def shared(first: list[Span], second: list[Span]) -> list[Span]:
    """The days that both have."""
    both = [(max(a, c), min(b, d)) for a, b in map(limits, first) for c, d in map(limits, second)]
    return [_span(start, end) for start, end in both if start <= end]


def hull(spans: list[Span]) -> Span:
    """Of spans that are in order."""
    return Span(spans[0].start, spans[-1].end)
