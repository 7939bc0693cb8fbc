"""Dates of change."""

import re
from datetime import date
from functools import lru_cache

_DAY_FIRST = re.compile(r"(?P<day>\d\d?)[-.](?P<month>\d\d?)[-.](?P<year>\d\d|\d{4})", re.ASCII)
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})-?(?P<month>\d\d)-?(?P<day>\d\d)", re.ASCII)


@lru_cache(maxsize=50_000)
def iso_date(stamp: str) -> str | None:
    """`1250:01-07-88` or `1250:19880701` as an ISO date. Empty for the placeholder, None for nonsense."""
    text = stamp.rpartition(":")[2].strip()
    if not text.strip("9-") or not text.strip("0-"):
        return ""
    match = _DAY_FIRST.fullmatch(text) or _YEAR_FIRST.fullmatch(text)
    if not match:
        return None
    year, month, day = (int(match[name]) for name in ("year", "month", "day"))
    if len(match["year"]) == 2:
        # By the year alone, so that a clock that is a day behind does not move a date by a century.
        year += 2000 if 2000 + year <= date.today().year else 1900
    try:
        return date(year, month, day).isoformat()
    except ValueError:
        return None


def is_older(one: str, other: str) -> bool:
    """Only if both dates are known. Times count if both have one."""
    return one[: len(other)] < other[: len(one)]
