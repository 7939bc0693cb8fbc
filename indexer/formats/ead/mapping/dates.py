"""`unitdate` and `unitdatestructured`."""

import re
from collections.abc import Iterator
from functools import lru_cache

from indexer.formats.ead.component import Element, local_name
from indexer.formats.ead.mapping.prose import attribute, line_of
from indexer.formats.ead.mapping.rules import word
from indexer.shared.dates import period_from_text
from indexer.shared.messages import Message, msg
from indexer.shared.model import Period, Span

_ISO = re.compile(r"(-?\d{4}|\d{3}(?!\d))(?:-?(0\d|1[0-2])(?:-?([0-2]\d|3[01]))?)?(?:T[\d:.+Z-]+)?[?~%]?", re.ASCII)
_TWO_YEARS = re.compile(r"(\d{4}) ?[-–] ?(\d{4})", re.ASCII)
_OPEN = ("", "..", "9999", "2999", "0000", "0001")
_UNDATED = re.compile(
    "o[dj]|odat|s[adf]|nd|z[dj]|ohne(?:datum|jahr|datierung|angabe)|keineangaben?|undat(?:iert|ed)?|nichtdatiert"
    "|(?:datum|laufzeit)?unbekannt|no(?:date|tdated)|(?:dates?)?unknown|various(?:dates)?|sansdate|nondaté|sine(?:dato|anno)"
    "|senzadata|sinfecha|zonder(?:datum|jaar)|ongedateerd"
)
_IN_WORDS = re.compile(r"Jh|Jahrh|v\. ?Chr")
_VAGUE = re.compile(r"(?<![\d-])(?:(1\d\d|20\d)[-?xu]|(1\d|20)[-?xu]{2})(?![\w-])", re.ASCII)  # as in [193-] and [18--]
_ONES = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN = ["X" * (century // 10) + _ONES[century % 10] for century in range(1, 22)]
_ORDINAL = r"\b(\d\d?|[IVX]{1,5})(?:st|nd|rd|th|[èe]me|ste|de|er|e)"
_UNTIL = r"(?: ?[-–/] ?| (?:to|and|et|au|en|tot) )(?:(?:early|mid|late|début|milieu|fin)[ -](?:du )?)?"
# One century or two, as in "19th century" and "XVIe-début XXe siècle".
_CENTURIES = re.compile(
    rf"(?:{_ORDINAL}{_UNTIL})?{_ORDINAL}[ -](?:centur|si[èe]cle|eeuw|[cs]\.)", re.IGNORECASE | re.ASCII
)
_YEAR = re.compile(r"(?<!\d)(1\d{3}|20\d\d)(?:(?<=0)('?s\b|er)|[-/–](\d\d)(?![\d./-]))?(?!\d)", re.ASCII)


def periods_of(element: Element) -> Iterator[tuple[Period, Message | None]]:
    """Each with what could not be read in it, if anything."""
    name = local_name(element.tag)
    if name in ("unitdatestructured", "dateset"):
        for child in element:
            yield from periods_of(child)
        return
    if name == "daterange":
        ends = [element.find(f"{{*}}{end}") for end in ("fromdate", "todate")]
        normals = ["" if end is None else _standard(end) for end in ends]
        texts = [line_of(end) for end in ends]
        normal, text = "/".join(normals) if any(normals) else "", ""
        if any(texts):
            text = "–".join(dict.fromkeys(text or normal for text, normal in zip(texts, normals, strict=True)))
            normal = normal if all(normal or not text for text, normal in zip(texts, normals, strict=True)) else ""
    else:
        normal, text = _standard(element), line_of(element)
    if normal or text:
        text, first, last, problem = _read(normal, text)
        is_bulk = attribute(element, "type", "unitdatetype") == "bulk" and "bulk" not in text.lower()
        if text:
            yield (
                Period(text, [] if first is None else [Span.of_years(first, last)], remark="bulk" if is_bulk else ""),
                problem,
            )


def _standard(element: Element) -> str:
    earliest, latest = attribute(element, "notbefore"), attribute(element, "notafter")
    return attribute(element, "normal", "standarddate") or "/".join(filter(None, [earliest, latest]))


@lru_cache(maxsize=20_000)
def _read(normal: str, text: str) -> tuple[str, int | None, int | None, Message | None]:
    two = _TWO_YEARS.fullmatch(normal)
    ends = [end.strip() for end in (two.groups() if two else normal.split("/"))]
    stated = [_ISO.fullmatch(end) for end in ends if end not in _OPEN and end[:4] not in _OPEN]
    dates = [date for date in stated if date]
    years = [int(date[1]) for date in dates]
    if dates and len(dates) == len(stated) and years == sorted(years):
        is_open = ends[-1][:4] in _OPEN
        return text or _shown(dates) + "–" * is_open, years[0], None if is_open else years[-1], None
    problem = msg("not-an-iso-date", normal) if stated else None
    text = text or (normal if stated else "")
    first, last = _years_in(text)
    if first is None and not problem and word(text) and not _UNDATED.fullmatch(word(text)):
        problem = msg("no-year-readable", text)
    return text, first, last, problem


def _shown(dates: list[re.Match[str]]) -> str:
    """Whole years are shown as years."""
    is_whole = len(dates) > 1 and (dates[0].group(2, 3), dates[-1].group(2, 3)) == (("01", "01"), ("12", "31"))
    texts = [date[1] if is_whole else "-".join(part for part in date.groups() if part and int(part)) for date in dates]
    return (" – " if "-" in "".join(texts) else "–").join(dict.fromkeys(texts))


def _years_in(text: str) -> tuple[int | None, int | None]:
    """Days and months stand in any order and language, so only what looks like a year counts."""
    years = []
    for year, decade, end in _YEAR.findall(text):
        is_month = end <= "12"
        years += [int(year), int(year) + 9 if decade else int(year if is_month else max(year, year[:2] + end))]
    for start in map("".join, _VAGUE.findall(text)):
        years += [int(start.ljust(4, digit)) for digit in "09"]
    for ordinal in (each.upper() for both in _CENTURIES.findall(text) for each in both):
        century = int(ordinal) if ordinal.isdigit() else _ROMAN.index(ordinal) + 1 if ordinal in _ROMAN else 0
        years += [century * 100 - 99, century * 100] if 0 < century <= len(_ROMAN) else []
    if _IN_WORDS.search(text) or (not years and re.fullmatch(r"\D*\d{3}(\D+\d{3})?\D*", text)):
        period = period_from_text(text)
        return period.first, period.last
    if not years:
        return None, None
    return min(years), None if text.endswith(("-", "–")) or text.startswith(("ab ", "seit ")) else max(years)
