"""Finds a year or a period in a query, in German or English."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from publisher.reading.search.numerals import DECADES, MONTH, ORDINALS

_YEAR = r"(1\d{3}|20\d\d)"
_TO = r"(?:\s?[-\u2013\u2014/]\s?|\s?\.\.\s?| (?:bis(?: zum)?|to|until) )"
_CENTURY = r"(?:jahrhunderts?|jahrh|jhdts?|jhd|jhs?|centuries|century|cent)\.?"
_ORDINAL = rf"([12]?\d|{'|'.join(ORDINALS)})(?:\.|st|nd|rd|th|te[ns]?)?"
_DECADE = rf"((?:1\d\d0|20\d0|[2-9]0)(?=-?er|['\u2019]?s)|{'|'.join(DECADES)})(?:-?ern?|['\u2019]?s|n)?"
_YEARS = "(?:[ -]?jahren?)?"
_DAY = r"[0-3]?\d"
_AND = "(?:,? und |,? and |, )"
_SIDES = {
    "before": ("vor", "before"),
    "after": ("nach", "after"),
    "since": ("seit", "ab", "since"),
    "until": ("bis", "until", "till", "up to"),
    "about": ("um", "ca.", "ca", "circa", "etwa", "gegen", "around", "c."),
    "early": ("anfang", "frühes", "frühen", "frühe", "early"),
    "middle": ("mitte", "mid"),
    "late": ("ende", "spätes", "späten", "späte", "late"),
    "first half": ("erste hälfte", "ersten hälfte", "1. hälfte", "first half of", "first half"),
    "second half": ("zweite hälfte", "zweiten hälfte", "2. hälfte", "second half of", "second half"),
    "within": ("aus", "von", "vom", "am", "im", "in", "from", "during"),
}
_SIDE = {word: side for side, words in _SIDES.items() for word in words}
_FILLER = "(?:(?:de[mnrs]|zu[mr]|the) )?(?:(?:jahre?n?|years?) )?"
_LEAD = rf"(?:(?P<side>{'|'.join(map(re.escape, _SIDE))})(?: |(?<=mid)-){_FILLER})?"
ABOUT = 5
"""So many years before and after one are around it."""

_Span = tuple[int, int]


def _range(first: str, last: str) -> _Span:
    return int(first), int(first[: 4 - len(last)] + last)


def _centuries(first: str, last: str = "") -> _Span:
    begin, end = (int(each) if each.isdecimal() else ORDINALS.get(each.lower(), 0) for each in (first, last or first))
    return begin * 100 - 100, end * 100 - 1


def _decades(first: str, last: str = "") -> _Span:
    begin, end = (int(each) if each.isdecimal() else DECADES.get(each.lower(), 9999) for each in (first, last or first))
    begin += 1900 if begin < 100 else 0
    return begin, end + 9 + (begin - begin % 100 if end < 100 else 0)


def _year(year: str) -> _Span:
    return int(year), int(year)


_SPANS: list[tuple[str, Callable[..., _Span]]] = [
    (rf"{_ORDINAL}(?:{_TO}| und | and ){_ORDINAL} ?{_CENTURY}", _centuries),
    (rf"{_ORDINAL}[ -]?{_CENTURY}", _centuries),
    (rf"(?:zwischen|between) {_YEAR} (?:und|and) {_YEAR}", _range),
    (rf"{_YEAR}{_TO}(1\d{{3}}|20\d\d|\d\d)", _range),
    (rf"{_DECADE}(?:{_TO}|-?{_AND}){_DECADE}{_YEARS}", _decades),
    (rf"{_DECADE}{_YEARS}", _decades),
    (rf"{_YEAR}(?:, \d{{4}})*{_AND}{_YEAR}", _range),
    (rf"{_DAY}\. ?[01]?\d\. ?{_YEAR}", _year),
    (rf"{_YEAR}-[01]\d-[0-3]\d", _year),
    (rf"(?:{_DAY}\.? {MONTH}|{MONTH} {_DAY},|(?!may|august){MONTH}) {_YEAR}", _year),  # not Karl May 1900
    (_YEAR, _year),
]
_FORMS = [(re.compile(rf"(?<![^\s(]){_LEAD}{form}(?=[,;:.?!)]*(?:\s|$))", re.I), span) for form, span in _SPANS]


@dataclass(frozen=True)
class QueryPeriod:
    text: str
    first: int | None
    last: int | None
    century: int | None = None  # if it is just one, which a label may name in other words


def find_period(text: str) -> tuple[QueryPeriod, str] | None:
    """The period, and the text without it. A number in quotation marks, or joined to other signs, is none."""
    unquoted = re.sub('["„“”»«][^"„“”»«]*["„“”»«]', lambda found: "_" * len(found[0]), text)
    for pattern, span in _FORMS:
        for found in pattern.finditer(unquoted):
            first, last = span(*found.groups()[1:])
            if 0 <= first <= last < 2100:
                side = _SIDE.get((found["side"] or "").lower(), "within")
                century = first // 100 + 1 if span is _centuries and last - first == 99 and side == "within" else None
                rest = f"{text[: found.start()]} {text[found.end() :]}"
                return QueryPeriod(found[0], *_limits(side, first, last), century), " ".join(rest.split())
    return None


def _limits(side: str, first: int, last: int) -> tuple[int | None, int | None]:
    third, half = (last - first + 1) // 3, (last - first) // 2
    limits: dict[str, tuple[int | None, int | None]] = {
        "before": (None, first - 1),
        "after": (last + 1, None),
        "since": (first, None),
        "until": (None, last),
        "about": (first - ABOUT, last + ABOUT),
        "early": (first, first + third),
        "middle": (first + third, last - third),
        "late": (last - third, last),
        "first half": (first, first + half),
        "second half": (last - half, last),
    }
    return limits.get(side, (first, last))
