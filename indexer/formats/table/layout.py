"""The rows of a hand-made table that describe no unit: totals, and the headings of groups."""

import re

from indexer.formats.table.columns import MARKS, RULES, Column, HeadingRow, is_internal
from indexer.formats.table.notation import parents_by_notation
from indexer.formats.table.sheet import Cells, Sheet

Body = dict[int, Cells]

_TOTAL = re.compile(rf"(?:{'|'.join(RULES.totals)})\b(?P<rest>.*)", re.I | re.S)
_FIGURE = re.compile(r"[\s:=.]*(?:ca\. ?)?\d[\d.,' ]*(?:[^\W\d]+\.?)?")
_BESIDE_TOTAL = ("", "label", "counter", "skos:note extent", "skos:note container")
_NUMBER = re.compile(r"\d+(?:\.\d+)*\.|\d+(?:\.\d+)+")
_WORD = re.compile(r"[^\W\d]{3}")
_FONDS = re.compile(r"(?:Bestand|Nachlass|Nachlaß|Sammlung|Fonds|Collection)\b:? +\S.{0,200}")


def total_rows(sheet: Sheet, header: HeadingRow, body: Body) -> list[int]:
    """A word such as Summe with figures, in a row that has no number of its own."""
    roles = {column.index: column.role for column in header.columns}
    formulas = {number for number, _ in sheet.failed}

    def is_total(number: int, cells: Cells) -> bool:
        word = next(((at, found) for at, cell in cells.items() if (found := _TOTAL.match(cell))), None)
        if not word or number in sheet.hidden_rows:
            return False
        rest = word[1]["rest"].strip(" :.")
        is_bare = not rest or bool(_FIGURE.fullmatch(rest))
        others = {at: cell for at, cell in cells.items() if at != word[0] and not (is_bare and roles[at] == "periods")}
        if not all(roles[at] in _BESIDE_TOTAL and _FIGURE.fullmatch(cell) for at, cell in others.items()):
            return False
        if any(roles[at] == "counter" for at in others) or not (is_bare or header.all("notation")):
            return False
        return bool(others) or number in formulas or (is_bare and bool(rest) and ":" in word[1]["rest"])

    return [number for number, cells in body.items() if is_total(number, cells)]


def group_rows(sheet: Sheet, header: HeadingRow, body: Body) -> dict[int, str]:
    """The headings between the rows of a list of call numbers and titles that has no other hierarchy."""
    calls, labels = [column for column in header.columns if column.is_call_number], header.all("label")
    filled = {index for cells in body.values() for index in cells}
    if not (calls and labels) or labels[0].key.startswith("bestand") or calls[0] is not header.all("notation")[0]:
        return {}
    if any(
        each.index in filled
        for each in header.columns
        if each.may_be_group or each.role in ("parent", "level", "stage")
    ):
        return {}
    call, label = calls[0].index, labels[0].index
    numbers = [cells[call] for cells in body.values() if call in cells and label in cells]
    parents, is_guessed = parents_by_notation(numbers)
    if not numbers or (len(parents) * 4 >= len(numbers) and not is_guessed):
        return {}
    beginnings = {number[:3] for number in numbers}
    usable = {each.index for each in header.all("label", "notation", "counter")} - sheet.hidden_columns
    aside = {each.index for each in header.all("internal", *MARKS)}
    spread = {(top, left) for left, top, right, _ in sheet.merged if right > left}
    found, doubtful = dict[int, str](), dict[int, str]()
    for number, cells in body.items():
        own = sorted(cells.keys() & usable)
        if not own or not _WORD.search(text := cells[own[-1]]):
            continue
        is_bare, is_numbered = not cells.keys() - aside - usable, bool(_NUMBER.fullmatch(text.split()[0]))
        if len(own) == 2 and own[0] != call and own[1] == label and _NUMBER.fullmatch(cells[own[0]]):
            (found if is_bare else doubtful)[number] = f"{cells[own[0]]} {text}"
        elif len(own) > 1:
            continue
        elif (number, own[0]) in spread or (is_numbered and (is_bare or own != [label])):
            found[number] = text
        elif own == [label] and (is_bare or is_numbered):
            doubtful[number] = text  # or a file that has no call number
        elif own != [label] and is_bare and (own != [call] or text[:3] not in beginnings):
            found[number] = text
    return found | doubtful if next(iter(body)) in doubtful else found


def fonds_row(sheet: Sheet, header: HeadingRow) -> int | None:
    """The one line above the headings that names the fonds."""
    above = {number: cells for number, cells in sheet.rows.items() if number < header.number}
    found = [
        number
        for number, cells in above.items()
        for at, text in cells.items()
        if len(cells) == 1 and _FONDS.fullmatch(text) and not is_internal(text)
        if number not in sheet.hidden_rows and at not in sheet.hidden_columns
    ]
    return found[0] if len(found) == 1 else None


def as_columns(header: HeadingRow, body: Body, groups: dict[int, str], fonds: str) -> Body:
    """The rows of the groups, as if the table had columns for them, which are added to the header."""
    index = max(column.index for column in header.columns) + 1
    names = {each.index for each in header.all("label", "notation", "counter")}
    header.columns += [Column(index, "Bestand", key="bestand")] if fonds else []
    header.columns.append(Column(index + 1, "Gruppe", key="gruppe"))
    above = {index: fonds} if fonds else {}
    return {
        number: {at: cell for at, cell in body[number].items() if at not in names} | above | {index + 1: name}
        for number, name in groups.items()
    }
