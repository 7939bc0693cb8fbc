"""Reads a date as points that are joined into ranges and lists. All its tokens must fit, or it has no reading."""

import re
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from indexer.dates.days import LAST_YEAR, day_after, day_before, merged
from indexer.dates.points import ABOUT, FORMS, Form, Point, with_century
from indexer.dates.tokens import tokens
from indexer.dates.vocabulary import DateToken
from indexer.shared.model import Span

LONGEST = 1000
_CUTS_TRIED, _FARTHEST_SHORT_YEAR, _LONGEST_INTO_NEXT_CENTURY = 12, 300, 5
_HEAD = re.compile(r"(?P<join>[,;&]*)(?P<range>[-_u/]?)(?P<marks>[basUuczA]*)(?P<part>P|[nR]H)?")
_TAIL = re.compile(r"(?P<part>P$)?(?P<marks>[BA]?c?(?=$|[,;&_-])|[BA]?)(?P<end>[Ff]|[-_u]p|[-_/](?=$|[,;])|[ba]$)?")


class DateReading(NamedTuple):
    spans: list[Span]
    is_vague: bool = False  # its ends are conventions, as of `um 1900` or a century
    is_ambiguous: bool = False  # then it has all that it may mean
    unknown: tuple[str, ...] = ()  # the words that were passed over
    points: tuple[Span, ...] = ()  # each time that it names, without what qualifies it


class _TokenRange(NamedTuple):
    """Where a point stands among the tokens."""

    head: re.Match[str]
    form: Form
    tail: re.Match[str]


def parse(text: str, era: str = "", is_query: bool = False) -> DateReading | None:
    """No spans if the text says that there is no date. With an `era`, even a number below 100 is a year."""
    if len(text) > LONGEST:
        return None
    found = tokens(text, is_query)
    if is_query and any(token.kind in "wrN" for token in found):
        return None
    unknown = tuple(token.text for token in found if token.kind == "w")
    kept = [token for token in found if token.kind not in "witrN"]
    while kept and kept[-1].kind in ",;&" and not is_query:
        kept.pop()
    shape = "".join(token.kind for token in kept)
    if not shape.strip("-_/"):
        is_undated = any(token.kind == "N" for token in found) or not any(map(str.isalnum, text))
        return DateReading([]) if is_undated and not unknown else None
    if unknown and any(token.kind == "Y" and token.value < 1000 for token in kept):
        return None
    for pieces in _cuts(shape, is_query):
        with suppress(ValueError):
            return _reading([_point(piece, kept) for piece in pieces], era)._replace(unknown=unknown)
    return None


@lru_cache(maxsize=2000)
def _cuts(shape: str, is_query: bool) -> list[tuple[_TokenRange, ...]]:
    """The cheapest ways to cut a shape into points."""
    best: dict[int, list[tuple[int, tuple[_TokenRange, ...]]]] = {len(shape): [(0, ())]}
    for start in reversed(range(len(shape))):
        head = _HEAD.match(shape, start)
        assert head
        is_joined = not start or head["join"] or head["range"]
        ways = []
        for form in FORMS:
            core = form.shape.match(shape, head.end())
            is_allowed = (form.in_queries and is_joined) or not is_query
            if core and is_allowed and (core[0] or head["part"]) and (tail := _TAIL.match(shape, core.end())):
                cost = 3 + form.cost + 2 * core[0].count(",") + (0 if is_joined else 3)
                ways += [(cost + more, (_TokenRange(head, form, tail), *rest)) for more, rest in best[tail.end()]]
        best[start] = sorted(ways, key=lambda way: way[0])[:_CUTS_TRIED]
    return [pieces for _, pieces in best[0]]


def _point(piece: _TokenRange, found: list[DateToken]) -> Point:
    head, form, tail = piece
    marks = head["marks"] + tail["marks"] + ("F" if tail["end"] and tail["end"][0] in "-_/u" else tail["end"] or "")
    join = "/" if head["range"] == "/" else "-" if head["range"] else ""
    if head["join"] or not head.start():
        marks, join = marks + "u" * bool(join), head["join"][-1:] or ","
    core = found[head.end() : tail.start()]
    fields = dict(zip(form.roles, [token for token in core if token.kind not in ",-/"], strict=True))
    point = Point(join, marks, form.roles, fields=fields)
    if [token.kind for token in core] == ["Y", "-", "n"]:
        point.roles = "y-m"
    if head["part"] or tail["part"]:
        which, *count = found[slice(*(head if head["part"] else tail).span("part"))]
        point.part = (which.value, count[0].value if count else 3)
    if compact := fields.get("k"):
        if "B" in marks:
            raise ValueError
        pieces = compact.text[:4], compact.text[4:6], compact.text[6:]
        fields |= {role: DateToken("n", text, int(text)) for role, text in zip("ymd", pieces, strict=True)}
    if "x" in fields:
        fields["d"], fields["m"] = (fields[role] for role in ("zx" if fields["z"].value > 12 else "xz"))
    if "y" in fields:
        point.year = fields["y"].value
        if form.roles == "my" and fields["m"].kind == "n" and point.year < 1000:
            raise ValueError  # 1.500
    return point


def _reading(points: list[Point], era: str) -> DateReading:
    _complete(points, era)
    items: list[list[Point]] = []
    for point in points:
        if point.join in ("-", "/") or (point.join == "&" and items and "z" in items[-1][-1].marks):
            items[-1].append(point)
        else:
            items.append([point])
    spans, named = _narrowed([_span(item) for item in items]), tuple(Span(*point.days()) for point in points)
    others = [span for item in items for span in _other_meanings(item)]
    years = [point.year for point in points if point.year and "B" not in point.marks]
    if len(items) > 1 and years and min(years) < 1000 and max(years) - min(years) > _FARTHEST_SHORT_YEAR:
        raise ValueError  # more likely a number than a year
    return DateReading(merged(spans + others), any(point.is_vague for point in points), bool(others), points=named)


def _narrowed(spans: list[Span]) -> list[Span]:
    """`nach 1918, vor 1933` is one span. Side by side, the two would be all time."""
    starts = [span.start for span in spans if span.start and not span.end]
    ends = [span.end for span in spans if span.end and not span.start]
    if starts and ends and max(starts) <= min(ends):
        return [Span(max(starts), min(ends)), *(span for span in spans if span.start and span.end)]
    return spans


def _complete(points: list[Point], era: str) -> None:
    """Gives each point what it shares with a neighbour: `10.-12. Mai 1871`, `1914-18`, `100-44 v. Chr.`"""
    for point, after in reversed(list(pairwise(points))):
        if "B" in after.marks and "A" not in point.marks and after.join in ("-", "/", "&"):
            point.marks += "B"
    for at, point in enumerate(points):
        point.marks += "B" * (era == "bce" and "A" not in point.marks)
        follows_bce = at and "B" in points[at - 1].marks and points[at - 1].year and point.join == "-"
        if point.roles == "n" and not point.fields["n"].is_ordinal and (set(point.marks) & set("AB") or follows_bce):
            point.year = point.value("n")
    for before, point in pairwise(points):
        if not point.join and before.roles == "n" and _is_ordinal(before):
            raise ValueError  # a volume, as in 84.1923
        if point.roles == "y" and point.join == "/" and point.fields["y"].text[0] == "0" and before.value("y") >= 1000:
            point.year = with_century(point.fields["y"], before.value("y"))  # 2005/006
        if before.roles == "md" and point.roles == "my" and point.fields["m"].kind == "n":
            point.fields |= {"d": point.fields["m"], "m": before.fields["m"]}  # March 3-5, 1932
        if point.roles == "D" and point.value("D") < 100 <= before.value("D"):
            start = with_century(point.fields["D"], before.value("D"))
            point.fields["D"] = DateToken("D", value=start, last=start + 9)
        is_year_first = before.roles[:2] in ("ym", "yd", "y-", "md") or point.roles == "dm2"
        if is_year_first or (point.join in ("-", "/") and not _is_ordinal(point)):
            _borrow(point, before, point.join, is_after=True)
    for point, after in reversed(list(pairwise(points))):
        _borrow(point, after, after.join, is_after=False)
    for before, point in pairwise(points):
        _borrow(point, before, point.join, is_after=True)
    if era == "ce" and all(point.roles in ("n", "y") for point in points):
        for point in points:
            point.year = point.year or point.value("n")


def _is_ordinal(point: Point) -> bool:
    return point.roles != "n" or point.fields["n"].is_ordinal


def _borrow(point: Point, other: Point, join: str, is_after: bool) -> None:
    if point.is_complete or not other.is_complete or not join:
        return
    is_range, fields = join in ("-", "/"), point.fields
    if not point.roles:  # only a part: `Anfang bis Mitte 1950`
        point.fields, point.year = other.fields, other.year
    elif point.roles == "dm2" and other.year:
        same_century = other.year - other.year % 100 + point.value("2")
        point.year = with_century(fields["2"], other.year) if is_after else same_century
    elif point.roles != "n":
        if point.roles == "dm" and other.roles == "ymd" and fields["m"].kind == "n":
            fields["m"], fields["d"] = fields["d"], fields["m"]
        point.year = other.year
    elif not (is_range or is_after or fields["n"].is_ordinal):
        return
    elif "C" in other.fields:
        fields["C"] = fields["n"]
    elif "d" in other.fields and fields["n"].kind == "n":
        point.year, fields["m"], fields["d"] = other.year, other.fields["m"], fields["n"]
    elif "m" in other.fields and (other.roles == "ym" if is_after else other.fields["m"].kind != "M"):
        point.year, fields["m"] = other.year, fields["n"]
    elif is_after and is_range and other.year and fields["n"].kind == "n" and fields["n"].text.isdecimal():
        point.year = with_century(fields["n"], other.year)


def _span(item: list[Point]) -> Span:
    """Points that a slash joins share their marks: `vor 1944/45`."""
    days = [point.days() for point in item]
    if any(end < start for (start, _), (_, end) in pairwise(days)):
        raise ValueError
    dashes = [at for at, point in enumerate(item) if at and point.join != "/"]
    opening, closing = slice(dashes[0] if dashes else None), slice(dashes[-1] if dashes else 0, None)
    (start, _), (_, end) = _marked(item[opening], days[opening]), _marked(item[closing], days[closing])
    if start and end and start > end:
        raise ValueError
    return Span(start, end)


def _marked(points: list[Point], days: list[tuple[int, int]]) -> tuple[int | None, int | None]:
    marks, start, end = set("".join(point.marks for point in points)), days[0][0], days[-1][1]
    if len(marks & set("abuUsF")) > 1 and not marks >= {"s", "F"}:
        raise ValueError
    if "b" in marks:
        return None, day_before(start)
    if "a" in marks:
        return day_after(end), None
    if "c" in marks and not any(point.part or point.fields.keys() & set("CDSm") for point in points):
        start, end = _shifted(start, -ABOUT), _shifted(end, ABOUT)
    if "f" in marks:
        end = _shifted(end, 1) // 10000 * 10000 + 1231
    return None if marks & set("uU") else start, None if marks & set("sF") else end


def _shifted(day: int, years: int) -> int:
    return day + 10000 * (years if day // 10000 + years else years + years // abs(years))


def _other_meanings(item: list[Point]) -> list[Span]:
    point = item[0]
    if len(item) == 1 and point.roles == "y" and point.marks == "u" and point.value("y") < 1000:
        raise ValueError  # -200 may also be a year before the common era
    if len(item) == 1 and point.roles == "y-m" and point.year:
        last = with_century(point.fields["m"], point.year, _LONGEST_INTO_NEXT_CENTURY)
        return [Span.of_years(point.year, last)] if point.year < last <= LAST_YEAR else []
    if _may_be_volumes(item):
        return [Span.of_years(point.value("y"), item[-1].value("y") if len(item) > 1 else None)]
    decades = {each.fields.get("D") for each in item}
    if len(decades) == 1 and (decade := decades.pop()) and re.fullmatch(r"1\d00", decade.text):  # the 1800s
        point.fields["D"] = item[-1].fields["D"] = decade._replace(last=decade.value + 99)
        return [_span(item)]
    swappable = [each for each in item if "x" in each.fields and each.value("m") != each.value("d") <= 12]
    for each in swappable:
        each.fields["m"], each.fields["d"] = each.fields["d"], each.fields["m"]
    with suppress(ValueError):
        return [_span(item)] if swappable else []
    return []


def _may_be_volumes(item: list[Point]) -> bool:
    """As serials are numbered: `2.2009 -`, or `1.1950 - 12.1961` with a volume for each year."""
    numbers = [each.fields["m"] for each in item if each.roles == "my"]
    if len(numbers) < len(item) or not all(each.is_ordinal and each.text == str(each.value) for each in numbers):
        return False
    first, last = item[0], item[-1]
    if len(item) == 1:
        return first.marks == "F"
    return last.value("m") - first.value("m") == last.value("y") - first.value("y") > 0
