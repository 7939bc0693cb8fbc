"""Dates of change, and the times that a description names."""

import re
from datetime import date
from functools import lru_cache

from indexer.shared.model import Period, Span

_DAY_FIRST = re.compile(r"(?P<day>\d\d?)[-.](?P<month>\d\d?)[-.](?P<year>\d\d|\d{4})", re.ASCII)
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})-?(?P<month>\d\d)-?(?P<day>\d\d)", re.ASCII)
ISO_DAY = re.compile(r"\b(\d{4})-[01]\d-[0-3]\d\b")
_DAY_AND_MONTH = re.compile(r"\b(?:[\dX]{1,2}\.){1,2}(?=v?\d[\dX]{2,3}\b)|\b[\dX]{1,2}\.[\dX]{1,2}\.")
_CENTURY = re.compile(r"\b(\d\d?)\.(?=\s*(?:[-/–]|bis|und|Jh|Jahrh))")
_YEAR = re.compile(r"(?<![\w.])(v?)(\d[\dX]{0,3})(er)?(?!\w)", re.ASCII)
_SHORT_END = re.compile(r"\b(\d\d)(\d\d)[/-](\d\d)\b")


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


def period_from_text(text: str) -> Period:
    years = years_in(text)
    if not years:
        return Period(text)
    is_open = text.endswith(("-", "–")) or text.startswith(("ab ", "seit "))
    return Period(text, [Span.of_years(min(years), None if is_open else max(years))])


def years_in(text: str) -> list[int]:
    """The first and last year of each time in the text: 1815, 10.12.1815, v100, 19XX, 1920er, 18. Jh."""
    sign = -1 if re.search(r"v\. ?Chr", text) and not re.search(r"n\. ?Chr", text) else 1
    years = []
    if re.search("Jh|Jahrh", text):
        for century in _CENTURY.findall(text):
            years += [sign * (int(century) * 100 - 99), sign * int(century) * 100]
    if years:
        return years
    text = _DAY_AND_MONTH.sub("", ISO_DAY.sub(r"\1", text))
    text = _SHORT_END.sub(lambda m: f"{m[1]}{m[2]} {m[1]}{m[3]}" if m[3] > m[2] else m[1] + m[2], text)
    for before_christ, digits, decade in _YEAR.findall(text):
        low, high = int(digits.replace("X", "0")), int(digits.replace("X", "9")) + (9 if decade else 0)
        if high:
            years += [-low, -high] if before_christ else [sign * low, sign * high]
    return years
