"""Reads and writes normalized dates: ISO 8601 as EAD has it, with EDTF's open ends, qualifiers and sets."""

import re

from indexer.dates.days import calendar_span, day_after, limits, merged, parts
from indexer.shared.model import Span

_DATE = re.compile(r"(-?\d{4}|\d{3}(?!\d))(?:-?(\d\d)(?:-?(\d\d))?)?(?:T[\d:.+Z-]+)?[?~%]?", re.ASCII)
_MASKED = re.compile(r"\d\d[\dX]X")
_RANGE = re.compile(r"/|(?<=\d)\.\.|\.\.(?=\d)|(?<=^\d{4}) ?[-–] ?(?=\d{4}$)")
_OPEN = ("", "..", "9999", "2999", "0000", "0001")
_SEASONS = {"21": "spring", "22": "summer", "23": "autumn", "24": "winter"}
_SEASON = re.compile(r"(?<![\d-])(\d{4})-(2[1-4])(?![\d-])")


def read_iso(normal: str) -> list[Span] | None:
    """No spans if it is only placeholders, and None if it is no such date."""
    spans = []
    for item in re.split("[,;]", normal.strip("[]{}")):
        ends = [end.strip() for end in _RANGE.split(item.strip())]
        try:
            start, end = _days(ends[0])[0], _days(ends[-1])[1]
        except ValueError:
            return None
        if len(ends) > 2 or (start and end and start > end):
            return None
        spans += [Span(start, end)] if start or end else []
    return merged(spans)


def with_named_seasons(normal: str) -> str:
    """EDTF's `1950-21` is the spring of 1950."""
    return _SEASON.sub(lambda found: f"{_SEASONS[found[2]]} {found[1]}", normal)


def _days(text: str) -> tuple[int | None, int | None]:
    if text[:4] in _OPEN:
        return None, None
    if _MASKED.fullmatch(text):
        return _days(text.replace("X", "0"))[0], _days(text.replace("X", "9"))[1]
    if not (found := _DATE.fullmatch(text)):
        raise ValueError
    return calendar_span(*(int(part or 0) for part in found.groups()))


def as_text(spans: list[Span]) -> str:
    """Whole years are shown as years, and whole months as months."""
    return ", ".join(map(_span_text, spans))


def _span_text(span: Span) -> str:
    start, end = limits(span)
    is_by_months = start % 100 == 1 and day_after(end) % 100 == 1
    length = 1 if span == Span.of_years(*span.years) else 2 if is_by_months else 3
    texts = [_day_text(day, length) if day else "" for day in (span.start, span.end)]
    return ("–" if length == 1 else " – ").join(dict.fromkeys(texts)).strip()


def _day_text(day: int, length: int) -> str:
    year, *rest = parts(day)
    return "-".join([str(year).replace("-", "v"), *(f"{part:02}" for part in rest[: length - 1])])
