"""Why a row is withheld. A mark that cannot be read withholds it too."""

import re
from collections.abc import Iterator
from datetime import date

from indexer.dates.reading import read_date
from indexer.formats.table.columns import (
    RULES,
    Column,
    HeadingRow,
    is_internal,
    is_internal_mark,
    plain,
    plain_set,
    words,
)
from indexer.formats.table.row import Row
from indexer.formats.table.sheet import Cells

YES, NO = plain_set(RULES.yes), plain_set(RULES.no)
ANSWERS = YES | NO
_PUBLIC, _DRAFT = plain_set(RULES.public), plain_set(RULES.draft)
_OPEN = _PUBLIC | NO | plain_set(RULES.open)
_DASHES = ("-", "–", "—")
_YEAR = re.compile(r"(?<!\d)(1[5-9]\d\d|[2-9]\d{3})(?:[01]\d[0-3]\d)?(?!\d)")
_YEARS = re.compile(
    r"(\d{1,3})(?:[.,]0+)? ?(?:j\.?|jahren?|y|years?)?(?: nach (?:entstehung|laufzeit\w*|\w*schlu(?:ss|ß)))?"
)
_AROUND_A_DATE = re.compile(
    r"\d+|bis|zum|ende|einschl\w*|gesperrt|geschuetzt|frei|ab|abgelaufen|\w+frist|until|till|closed|end|of|t|z"
    r"|(?:jan|feb|maer|mar|apr|mai|may|jun|jul|aug|sep|okt|oct|nov|dez|dec)\w*"
)
_NAMES_THE_END = re.compile("ende|bis|ablauf|until|end$")
_CLOSED_UNTIL = re.compile(r"(?:gesperrt|\w+frist|closed)\W+(?:bis|until)\b[^,;]*", re.I)
_ORDER = ("internal", "unclear", "closed", "draft")


class Marks:
    def __init__(self, header: HeadingRow, filled: set[int], publish_drafts: bool) -> None:
        """A column Öffentlich that is empty throughout is not in use."""
        self._columns = [column for column in header.columns if column.index in filled]
        self._publish_drafts, self._is_own, self._this_year = publish_drafts, header.is_own, date.today().year

    def of(self, row: Row, cells: Cells, failed: set[int]) -> tuple[str, Column] | None:
        """The weightiest reason, and the column that gives it. `failed` are the columns with a broken formula."""
        found = [(reason, column) for column, reason in self._reasons(row, cells, failed) if reason]
        found = [each for each in found if each[0] != "draft" or not self._publish_drafts]
        return min(found, key=lambda each: _ORDER.index(each[0]), default=None)

    def is_draft(self, cells: Cells) -> bool:
        marks = (each for each in self._columns if each.role in ("public", "publication", "status"))
        return any(plain(cells.get(column.index, "")) in _DRAFT for column in marks)

    def _reasons(self, row: Row, cells: Cells, failed: set[int]) -> Iterator[tuple[Column, str]]:
        closures = [each for each in self._columns if each.role == "closure" and each.index in cells]
        # Beside the day on which a period ends, its length and its kind say nothing more.
        ends = [each for each in closures if _NAMES_THE_END.search(each.key) and _YEAR.search(cells[each.index])]
        for column in ends or closures:
            yield column, self._closure(cells[column.index], row)
        for column in self._columns:
            cell = cells.get(column.index, "")
            if column.index in failed and column.role in ("withheld", "closure", "status", "publication", "public"):
                yield column, "unclear"
            elif column.role in ("public", "publication"):
                yield column, _permission(cell, column.role)
            elif cell:
                yield column, self._remark(cell, column, row)

    def _remark(self, cell: str, column: Column, row: Row) -> str:
        is_access = column.role == "dcterms:accessRights access" and not self._is_own
        if column.role == "withheld":
            if _is_open(cell):
                return ""
            return "internal" if plain(cell) in YES or is_internal_mark(cell) else "unclear"
        if column.role not in ("", "internal", "ignore", "status") and not is_access:
            return ""
        if is_mark_in_note(cell) if column.role == "internal" else is_internal_mark(cell):
            return "internal"
        if until := _CLOSED_UNTIL.search(cell):
            return self._closure(until[0], row)
        if column.role != "status" or plain(cell) in _OPEN:
            return ""
        return "internal" if is_internal(cell) else "draft" if plain(cell) in _DRAFT else ""

    def _closure(self, cell: str, row: Row) -> str:
        if _is_open(cell):
            return ""
        end = None
        if length := _YEARS.fullmatch(cell.lower()):
            periods = [read_date(text, normal)[0] for text, normal in row.dates]
            if periods and all(period.last is not None for period in periods):
                end = max(period.last or 0 for period in periods) + int(length[1])
        elif "?" not in cell and all(map(_AROUND_A_DATE.fullmatch, words(cell))):
            end = max(map(int, _YEAR.findall(cell)), default=None)
        if end is None:
            return "internal" if plain(cell) in YES or is_internal_mark(cell) else "unclear"
        return "closed" if end >= self._this_year else ""


def is_mark_in_note(cell: str) -> bool:
    """An internal note that says "vertraulich" may speak of itself. One that says "gesperrt" speaks of its row."""
    return plain(cell) in ("x", "ja", "yes") or (
        is_internal_mark(cell) and bool(re.search("sperr|nicht|not", plain(cell)))
    )


def _is_open(cell: str) -> bool:
    return (plain(cell) in _OPEN and "?" not in cell) or cell in _DASHES


def _permission(cell: str, role: str) -> str:
    key = plain(cell) if "?" not in cell else "?"
    if key in YES or key in _PUBLIC:
        return ""
    if key in _DRAFT or (not cell and role == "publication"):
        return "draft"
    return "internal" if not cell or key in NO or is_internal(cell) else "unclear"
