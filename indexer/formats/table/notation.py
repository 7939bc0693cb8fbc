"""The hierarchy that notations imply, and notations that a spreadsheet took for numbers or dates."""

import re
from collections.abc import Iterator
from datetime import date

from indexer.formats.table.sheet import Noting, Sheet
from indexer.shared.messages import msg

_STEP = re.compile(r"\d+|[^\W\d_]+")
_DOTTED = re.compile(r"\d{1,2}(?:[.,]\d{1,3})*\.?")
_MONTHS = ("jan", "feb", "mär|mrz|mar", "apr", "mai|may", "jun", "jul", "aug", "sep", "okt|oct", "nov", "dez|dec")
_MONTH = "|".join(_MONTHS)
_DAY_MONTH = re.compile(rf"(\d\d?)[-. ]+({_MONTH})\.?", re.I)
_MONTH_YEAR = re.compile(rf"({_MONTH})[-. ]+(\d\d)", re.I)
_WHOLE_DATE = re.compile(r"(\d\d)\.(\d\d)\.(?:19|20)(\d\d)")
_MOST_STEPS = 40

_Key = tuple[str, ...]


def _key(notation: str) -> _Key:
    return tuple(_STEP.findall(notation[:200].casefold())[:_MOST_STEPS])


def _without_zeros(key: _Key) -> _Key:
    """1.0 and 01.00 head what 1.1 and 01.10 belong to."""
    while len(key) > 1 and not key[-1].strip("0"):
        key = key[:-1]
    return key


def _is_decimal(notations: list[str]) -> bool:
    """Whether each digit is a level, as in 5, 51, 510.1. Numbers that mostly follow each other only count rows."""
    if not all(re.fullmatch(r"\d{1,9}|\d{3}(?:\.\d{1,20})+", notation) for notation in notations):
        return False
    numbers = {int(notation.partition(".")[0]) for notation in notations}
    return any("." in notation for notation in notations) or len(numbers) < 0.6 * (max(numbers) - min(numbers) + 1)


def notation_steps(notations: list[str]) -> dict[str, _Key]:
    """The steps from the top down to each."""
    by_digit = bool(notations) and _is_decimal(notations)
    by_letter = any(re.fullmatch("[A-Z]+", each) and not re.fullmatch("[IVX]+|[LC]", each) for each in notations)
    is_padded = by_digit and len({len(each.partition(".")[0]) for each in notations}) == 1

    stated = {_key(notation) for notation in notations}
    zero_counts = any(key != _without_zeros(key) in stated for key in stated)  # beside 1, 1.0 is its first child

    def key_of(notation: str) -> _Key:
        if by_digit:
            digits = notation.replace(".", "")[:_MOST_STEPS]
            return tuple((digits.rstrip("0") or "0") if is_padded else digits)
        key = _key(notation) if zero_counts else _without_zeros(_key(notation))
        if by_letter and re.match(r"[A-Z]{2,3}(?![^\W\d_])", notation) and not re.match(r"[IVX]+\b", notation):
            return (*key[0], *key[1:])
        return key

    return {notation: key_of(notation) for notation in sorted(notations)}


def parents_by_notation(notations: list[str]) -> tuple[dict[str, str], bool]:
    """For each notation the longest other one that it continues; and whether that went by single digits or letters."""
    keys, by_digit = notation_steps(notations), bool(notations) and _is_decimal(notations)
    known = {key: notation for notation, key in reversed(keys.items())}
    parents = {}
    for notation, key in keys.items():
        if parent := next((known[key[:end]] for end in range(len(key) - 1, 0, -1) if key[:end] in known), None):
            parents[notation] = parent
    return parents, any(_key(child)[0] != _key(parent)[0] for child, parent in parents.items()) or by_digit


def _month(name: str) -> int:
    return next((number for number, names in enumerate(_MONTHS, 1) if re.fullmatch(names, name, re.I)), 0)


def _from_day(day: date, format: str) -> str:
    parts = {"d": day.day, "m": day.month, "y": day.year % 100}
    is_short = "mmm" in format.lower() or format.lower() in ("d.m", "dd.mm", "dd.mm.", "d.m.", "m/d")
    return ".".join(str(value) for letter, value in parts.items() if not is_short or letter in format.lower())


def _from_text(text: str) -> str:
    if found := _DAY_MONTH.fullmatch(text):
        return f"{int(found[1])}.{_month(found[2])}"
    if found := _MONTH_YEAR.fullmatch(text):
        return f"{_month(found[1])}.{int(found[2])}"
    found = _WHOLE_DATE.fullmatch(text)
    return ".".join(str(int(part)) for part in found.groups()) if found else ""


def _cells(sheet: Sheet, column: int, header: int) -> Iterator[tuple[int, str]]:
    return ((number, cells[column]) for number, cells in sheet.rows.items() if number > header and column in cells)


def restore_dates(sheet: Sheet, column: int, header: int, note: Noting) -> None:
    """Typed into a spreadsheet, 1.10 becomes the first of October."""
    has_numbers = any(_DOTTED.fullmatch(text) for _, text in _cells(sheet, column, header))
    for number, text in _cells(sheet, column, header):
        day = sheet.days.get((number, column))
        if meant := _from_day(*day) if day else has_numbers and _from_text(text):
            sheet.rows[number][column] = meant
            note("altered-notation", number, msg("notation-made-date", text, meant))


def restore_zeros(sheet: Sheet, column: int, header: int, note: Noting) -> None:
    """As a number, 1.10 becomes 1.1. That shows where 1.1 comes again, or after 1.9."""
    notations = {text for _, text in _cells(sheet, column, header)}
    seen: set[str] = set()
    latest: dict[str, str] = {}
    first_fraction, is_told = 0, False
    for number, text in _cells(sheet, column, header):
        if not (found := re.fullmatch(r"(\d+[.,])(\d{1,2})", text)):
            continue
        stem, end = found.groups()
        is_fraction = (number, column) in sheet.fractions
        first_fraction = first_fraction or (number if is_fraction else 0)
        if latest.get(stem) == str(int(end) * 10 - 1) and text in seen and f"{text}0" not in notations:
            note("altered-notation", number, msg("notation-lost-zero", text, text + "0"))
            sheet.rows[number][column], end, is_told = f"{text}0", f"{end}0", True
        elif text in seen and len(end) == 1 and (is_fraction or f"{stem}9" in notations):
            note("altered-notation", number, msg("notation-twice", text, text + "0"))
            is_told = True
        seen.add(text)
        latest[stem] = end
    if first_fraction and not is_told:
        note("numeric-notation", first_fraction, msg("notations-are-numbers"))
