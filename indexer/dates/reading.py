"""From a date as it is written, and perhaps its normalized form, to a Period."""

from functools import lru_cache

from indexer.dates.days import LAST_YEAR, hull, limits, shared
from indexer.dates.grammar import DateReading, parse
from indexer.dates.iso import as_text, read_iso, with_named_seasons
from indexer.dates.points import ABOUT
from indexer.dates.vocabulary import listed
from indexer.shared.findings import Located, Report
from indexer.shared.messages import Message, msg
from indexer.shared.model import Period, Span

_OF_HANDLING = listed("of_handling")
_Result = tuple[list[Span], Message | None]


def read_date(text: str, normal: str = "", era: str = "") -> tuple[Period, Message | None]:
    """Also gives what is doubtful or unreadable. `era` is `bce`, or `ce` where even a small number is a year."""
    text, (spans, problem) = _read(_cleaned(text), _cleaned(normal), era)
    return Period(text, list(spans)), problem


def checked_date(text: str, report: Report, where: Located, tag: str = "", line: int = 0, normal: str = "") -> Period:
    period, problem = read_date(text, normal)
    if problem:
        report.add("unreadable-date", where, problem, tag, line)
    return period


def range_text(start: str, end: str) -> str:
    """One text for a date whose ends are given apart. An empty end is open."""
    start, end = _cleaned(start), _cleaned(end)
    if start == end:
        return start
    return f"{start} - {end}".strip() if "-" in start + end else f"{start}-{end}"


def is_undated(text: str) -> bool:
    return _from_text(_cleaned(text), "") == ([], None)


def is_of_handling(label: str) -> bool:
    """Whether a date with this label is only a remark, as that of a scan is."""
    return label.casefold() in _OF_HANDLING


def _cleaned(text: str) -> str:
    """Without PICA's system mark and its placeholder."""
    text = text.strip().removeprefix("<EXPERI>").strip()
    return "" if "XXXX" in text and not text.strip("X.") else text


@lru_cache(maxsize=20_000)
def _read(text: str, normal: str, era: str) -> tuple[str, _Result]:
    stated = iso = read_iso(normal) if normal else []
    if iso is None:
        reading = parse(with_named_seasons(normal))
        stated = reading.spans if reading and not reading.unknown else None
    if stated is None:
        return text or normal, (_from_text(text, era)[0], msg("normal-unreadable", normal))
    if era == "bce" and stated and (stated[0].start or 0) > 0:  # the sign was left to the era
        return text or normal, _from_text(text or normal, era)
    if not stated:
        return text, _from_text(text, era)
    if not text:
        return as_text(stated) if iso else normal, (stated, None)
    written = None if text == normal else parse(text, era)
    if not written or not written.spans:
        return text, (stated, None)
    spans, agrees = _weighed(written, stated)
    return text, (spans, None if agrees or written.unknown else msg("dates-disagree", text, normal))


def _from_text(text: str, era: str) -> _Result:
    if len(text) == 4 and text.isdecimal() and 0 < int(text) <= LAST_YEAR and era != "bce":
        return [Span.of_years(int(text), int(text))], None
    if text and not text.strip("0.-"):
        return [], None
    if not (reading := parse(text, era)):
        return [], msg("date-unreadable", text)
    if reading.unknown:
        return reading.spans, msg("date-partly-read", text, as_text(reading.spans), reading.unknown[0])
    return reading.spans, msg("date-ambiguous", text, as_text(reading.spans)) if reading.is_ambiguous else None


def _weighed(written: DateReading, stated: list[Span]) -> tuple[list[Span], bool]:
    """The spans, and whether the text agrees with the normalized form. In doubt, the latter counts."""
    text, normal = hull(written.spans), hull(stated)
    (first, last), (stated_first, stated_last) = ([day // 10000 for day in limits(each)] for each in (text, normal))
    both, is_open = shared(written.spans, stated), None in (text.start, text.end)
    if written.is_ambiguous or written.unknown:
        return stated, bool(both)
    if stated_first == stated_last and first < last:  # one year is often only what to sort by
        if is_open and first - 1 <= stated_first <= last + 1:
            return written.spans, True
        if both and (stated_first == first or not written.is_vague):
            return written.spans, True
    if written.is_vague and last - first >= 99 and abs(first - stated_first) <= 1 and abs(last - stated_last) <= 1:
        return written.spans, True  # centuries are counted in one way
    if written.is_vague and both and None in (normal.start, normal.end) and not is_open:
        return both, True
    if written.is_vague and both and any(_is_far(point, stated_first, stated_last) for point in written.points):
        return written.spans, True  # it names a time that the normalized form has left out
    if written.is_vague:
        return stated, first <= stated_last + 1 and stated_first <= last + 1
    if not both:
        return stated, False
    if is_open or None in (normal.start, normal.end):
        return both, True
    if (first, last) == (stated_first, stated_last):
        return both, True  # each may be more exact than the other
    is_wider = first <= stated_first and stated_last <= last
    return written.spans if is_wider else stated, is_wider


def _is_far(point: Span, first: int, last: int) -> bool:
    start, end = limits(point)
    return end // 10000 < first - ABOUT or start // 10000 > last + ABOUT
