"""Some headings do not tell enough, and the values of a column decide its role."""

import re
from collections.abc import Callable

from indexer.formats.table.columns import MARKS, RULES, Column, HeadingRow, is_internal_mark, plain, plain_set
from indexer.formats.table.marks import ANSWERS
from indexer.shared.levels import is_level, level_key

Values = Callable[[Column], list[str]]
"""Gives the filled cells of a column."""

STRUCTURE = ("parent", "level", "stage", "order", "counter", "internal", "ignore", "part", *MARKS)
"""These are used even if they are hidden, since their text is not published."""
TITLE_LEVELS = ("file", "item")
_OPEN = plain_set(RULES.public)
_POSITION = re.compile(r"\d{1,9}(?:[.,]0+)?")
_ABOVE_FONDS = re.compile("archiv|.*abteilung|.*bereich|tektonik.*|bestandsgruppe|recordgroup")
_FONDS = ("bestand", "bestandsname", "fonds", "collection", "sammlung", "nachlass")


def settle_roles(header: HeadingRow, values: Values, hidden: set[int]) -> None:
    for column in header.all("internal"):
        cells = values(column)
        if cells and sum(plain(cell) in ANSWERS for cell in cells) * 2 > len(cells):
            column.role = "withheld"
    for column in header.columns:
        if column.is_guessed and any(plain(cell) in _OPEN for cell in values(column)):
            cells = values(column)  # under Klassifikation, these are classes of secrecy
            if sum(plain(cell) in _OPEN or is_internal_mark(cell) for cell in cells) * 2 > len(cells):
                column.role, column.key, column.rank = "status", "", 0
    for column in header.all("level"):
        cells = values(column)
        if not header.is_own and sum(not re.search(r"\d", cell) for cell in cells) * 2 > len(cells):
            column.role = "stage"
    for column in header.all("type"):
        column.role = "type" if set(values(column)) <= {"Tq", "Tk"} else ""
    for column in [] if header.all("stage") else header.all(""):  # such as Typ, with Bestand and Akte in it
        found = {level_key(cell) for cell in values(column)} if column.key in ("typ", "type", "art") else set()
        if all(map(is_level, found)) and found.intersection(TITLE_LEVELS) and found.difference(TITLE_LEVELS):
            column.role = "stage"
    for column in header.all("order"):
        column.role = "order" if all(map(_POSITION.fullmatch, values(column))) else ""
    _settle_labels(header, values)
    if not (header.is_own or header.system):
        _settle_holdings(header, values)
    notations = header.all("notation")
    for column in notations[1:]:  # beside a notation, 1, 2, 3 and so on only count the rows
        if all(value.isdecimal() for value in values(column)):
            column.role = "counter"
    for column in header.columns:
        if column.index in hidden and column.role not in STRUCTURE:
            column.role = "counter" if column.role == "id" else "internal"


def _is_repetitive(cells: list[str]) -> bool:
    return len(cells) > 2 and len(set(cells)) * 3 <= len(cells) * 2


def _settle_labels(header: HeadingRow, values: Values) -> None:
    """One for each language. A column of a few repeated values is the label only if its heading leaves no other."""
    labels = header.all("label")
    if not header.is_own:
        labels.sort(key=lambda each: (each.rank >= 0, not values(each), _is_repetitive(values(each))))
    languages = set()
    for column in labels:
        is_like_title = column.is_guessed and not column.may_be_group
        cells = values(column)
        if column.is_guessed and _is_repetitive(cells) and (not is_like_title or len(set(cells)) < 10):
            column.role = ""
        elif column.language in languages:
            column.role = "synonyms" if header.is_own else ""
        else:
            languages.add(column.language)


def _settle_holdings(header: HeadingRow, values: Values) -> None:
    """With columns for groups as well as for call number and title, the table is a finding aid."""
    titles = [column for column in header.all("label") if not column.key.startswith("bestand")]
    has_call_numbers = any(column.is_call_number for column in header.columns)
    groups = [column for column in header.columns if column.may_be_group and column not in titles and values(column)]
    numbers = [column for column in header.all("notation") if column.key.startswith("bestand") and values(column)]
    has_depth = any(values(column) for column in header.all("parent", "level"))
    if titles and has_call_numbers and (groups or numbers) and not has_depth:
        header.is_finding_aid = True
        for column in numbers:
            column.role = "fonds_number"
        if not any(column.key in _FONDS for column in groups):
            groups += numbers[:1]
        for column in groups:
            is_fonds = column.key in _FONDS or column in numbers
            order = 0 if _ABOVE_FONDS.fullmatch(column.key) else 1 if is_fonds else 2
            column.rank = order * 1000 + (column.rank if column.role == "tier" else 0)
            column.role, column.level = (
                "tier",
                "fonds" if is_fonds else "series" if "serie" in column.key else "class" if order == 2 else "",
            )
    stages = {level_key(cell) for column in header.all("stage") for cell in values(column)}
    has_titles = header.is_finding_aid or stages.intersection(TITLE_LEVELS)
    for column in header.all("notation") if has_titles and has_call_numbers else ():
        if not column.is_call_number:
            column.role = (
                "file_reference" if column.key == "aktenzeichen" else "" if header.is_finding_aid else column.role
            )
    for column in header.columns:
        if column.name_role and column.role not in STRUCTURE and (has_titles or (has_call_numbers and not column.role)):
            column.role = column.name_role
