"""One time within a date, such as a day, a season or a century: its forms, and the days that it means."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from indexer.dates.days import calendar_span, day, month_length, parts
from indexer.dates.vocabulary import LAST, DateToken

ABOUT = 5
"""So many years before and after one are around it."""


class Form(NamedTuple):
    shape: re.Pattern[str]
    roles: str  # of its words and numbers
    cost: int  # of several ways to cut a date into points, the cheapest that makes sense counts
    in_queries: bool


# Roles: year, month, day, k yyyymmdd, 2 a year without its century, x and z day and month in either order,
# C century, D decade, S season, e the year in which a season ends, n a number that its neighbour explains.
_FORMS = [
    ("Y", "y", 0, True),
    ("K", "k", 0, True),
    ("Y-[nM]-n|Y/n/n", "ymd", 0, True),
    ("Y-n", "ym", 0, True),
    ("n[nMR],?Y|n-[nMR]-Y|n/[MR]/Y", "dmy", 0, True),
    ("n/n/Y", "xzy", 0, True),
    ("Mn,?Y", "mdy", 0, True),
    ("M,?Y", "my", 0, True),
    ("M[-/]Y", "my", 1, True),
    ("[nR]C", "C.", 0, True),
    ("D", "D", 0, True),
    ("SY", "Sy", 0, True),
    ("SY[-/][nY]", "Sye", 0, True),
    ("n[nMR]", "dm", 1, True),
    ("Mn", "md", 1, True),
    ("M", "m", 1, True),
    ("S", "S", 1, True),
    ("[nR]", "n", 1, True),
    ("", "", 1, True),
    ("CR", ".C", 0, False),
    ("Y,?[nMR]n", "ymd", 0, False),
    ("Y,?nM", "ydm", 0, False),
    ("Y,?[nMR]", "ym", 0, False),
    ("Y/n", "ym", 5, False),
    ("Y,?S", "yS", 0, False),
    ("[nR][,/]?Y", "my", 0, False),
    ("n[nMR]n", "dm2", 1, False),
]
FORMS = [Form(re.compile(shape), *rest) for shape, *rest in _FORMS]  # type: ignore[arg-type]


@dataclass
class Point:
    join: str  # to the one before: / or - in a range, a comma in a list, or nothing
    marks: str  # the kinds of the tokens that qualify it
    roles: str
    part: tuple[int, int] | None = None  # which of how many
    fields: dict[str, DateToken] = field(default_factory=dict)  # by role
    year: int | None = None

    def value(self, role: str) -> int:
        return self.fields[role].value if role in self.fields else 0

    @property
    def is_complete(self) -> bool:
        return self.year is not None or not self.fields.keys().isdisjoint("CD")

    @property
    def is_vague(self) -> bool:
        return bool(self.part or not self.fields.keys().isdisjoint("CDS") or set(self.marks) & set("cz"))

    def days(self) -> tuple[int, int]:
        """Raises ValueError if there is no such time."""
        sign = -1 if "B" in self.marks else 1
        if "C" in self.fields:
            return self._years(sign * (self.value("C") * 100 - 99), sign * self.value("C") * 100)
        if decade := self.fields.get("D"):
            century = 1900 if decade.value < 100 else 0
            return self._years(sign * (century + decade.value), sign * (century + decade.last))
        if self.year is None:
            raise ValueError
        year, month = sign * self.year, self.value("m")
        if season := self.fields.get("S"):
            return self._season(year, season)
        start, end = calendar_span(year, month, self.value("d"))
        if self.part and not month:
            return _months(year, *self._share(1, 12))
        if self.part:
            first, last = self._share(parts(start)[2], parts(end)[2])
            return day(year, month, first), day(year, month, last)
        return start, end

    def _share(self, first: int, last: int) -> tuple[int, int]:
        which, count = self.part or (1, 1)
        which, length = count if which == LAST else which, last - first + 1
        if not 0 < which <= count <= length:
            raise ValueError
        return first + length * (which - 1) // count, first + length * which // count - 1

    def _years(self, one: int, other: int) -> tuple[int, int]:
        first, last = self._share(*sorted((one, other)))
        return calendar_span(first)[0], calendar_span(last)[1]

    def _season(self, year: int, season: DateToken) -> tuple[int, int]:
        calendar_span(year)
        if "e" in self.fields and (season.last <= 12 or with_century(self.fields["e"], year) != year + 1):
            raise ValueError
        is_either_winter = season.value == 12 and "e" not in self.fields
        return _months(year, *self._share(1 if is_either_winter else season.value, season.last))


def _months(year: int, first: int, last: int) -> tuple[int, int]:
    (start_year, start), (end_year, end) = (divmod(year * 12 + month - 1, 12) for month in (first, last))
    return day(start_year, start + 1, 1), day(end_year, end + 1, month_length(end_year, end + 1))


def with_century(short: DateToken, earlier: int, reach: int = 20) -> int:
    """The year that `18` means in 1914-18, and `01` in 1899/01. Only within `reach` is it of the next century."""
    if len(short.text) == 4:
        return short.value
    unit: int = 10 ** len(short.text)
    year = earlier - earlier % unit + short.value
    return year + unit if year < earlier and unit > 10 and year + unit - earlier <= reach else year
