"""Finds the rows of a CSV file whose cells may have slid into other columns."""

from collections import Counter

from indexer.formats.table.columns import MARKS, UNPUBLISHED, Column, HeadingRow, is_internal_mark, meaning
from indexer.formats.table.marks import is_mark_in_note
from indexer.formats.table.sheet import Cells, Sheet
from indexer.shared.errors import Unreadable
from indexer.shared.messages import Message, msg


def has_marks(header: HeadingRow, body: dict[int, Cells]) -> bool:
    """Whether any row could be marked. A column that is not understood may have marks too."""
    return bool(header.all(*MARKS)) or any(
        (is_mark_in_note if column.role == "internal" else is_internal_mark)(cells[column.index])
        for column in header.all(*UNPUBLISHED, "dcterms:accessRights access")
        for cells in body.values()
        if column.index in cells
    )


def unsplit_rows(sheet: Sheet, header: HeadingRow, body: dict[int, Cells]) -> dict[int, Message]:
    """Where nothing is private, a row may leave out its last cells, or end in empty ones."""
    if not sheet.widths:
        return {}
    is_marked = has_marks(header, body)
    is_private = is_marked or bool(header.all("internal", "ignore"))
    width = max([sheet.widths[header.number], *(tier.index + 1 for tier in header.all("tier"))])
    widths = {number: sheet.widths[number] for number in body}
    is_trimmed = _is_trimmed(sheet, header, body, width)
    if (
        header.number in sheet.misquoted
        or _is_cut_in_two(sheet, header)
        or (is_private and _is_misfit(sheet, header, widths, is_trimmed))
    ):
        raise Unreadable(msg("headings-unsplit"), sheet.name, header.number)
    found = {}
    for number, cells in body.items():
        last = cells[max(cells)]
        if number in sheet.misquoted or (is_private and _has_swallowed_rows(sheet, number, width)):
            found[number] = msg("row-misquoted")
        elif (widths[number] if is_private else max(cells) + 1) > width:
            found[number] = msg("row-too-wide")
        elif (
            is_private and widths[number] < width and (not is_trimmed or last.lower() == "x" or is_internal_mark(last))
        ):
            found[number] = msg("row-too-narrow")
    for number in [number for number in found if is_marked and widths[number] == 1]:
        for other in {number - 1, number + 1} & body.keys():  # a line break may have cut off its first or last cell
            found.setdefault(other, msg("row-beside-fragment", number))
    return found


def _is_trimmed(sheet: Sheet, header: HeadingRow, body: dict[int, Cells], width: int) -> bool:
    """Whether it was written without empty cells at the end of a row, and has no other sign of damage."""
    private = min((column.index for column in header.all("internal", "ignore", *MARKS)), default=width)
    return (
        sum(sheet.widths[number] < width for number in body) * 2 > len(body) > 2
        and all(sheet.widths[number] - 1 in cells for number, cells in body.items())
        and all(column.role or not column.heading for column in header.columns)
        and all(column.index < private for column in header.all("label", "tier", "notation", "parent", "level"))
        and not (sheet.misquoted or sheet.oddly_quoted)
    )


def _is_cut_in_two(sheet: Sheet, header: HeadingRow) -> bool:
    """Whether the first or the last heading is known only together with a lone cell in the next line."""
    first, last = header.columns[0], max(header.columns, key=lambda column: (bool(column.heading), column.index))
    above, below = (
        sheet.rows[at][0] if sheet.widths.get(at) == 1 else "" for at in (header.number - 1, header.number + 1)
    )
    joined = [
        (first, above + first.heading) if not first.index else (Column(0, ""), above),
        (last, last.heading + below),
    ]
    return any(column.role in ("", "internal") and meaning(text)[0] not in ("", column.role) for column, text in joined)


def _is_misfit(sheet: Sheet, header: HeadingRow, widths: dict[int, int], is_trimmed: bool) -> bool:
    """Whether the headings themselves are damaged. They may then have cells of the first row, and are not quoted."""
    width, counts = sheet.widths[header.number], Counter(each for each in widths.values() if each > 1)
    if header.number in sheet.oddly_quoted or min(sheet.line_widths.get(header.number, [0])) >= max(width - 2, 3):
        return True
    usual = max(counts, key=lambda each: (counts[each], each == width), default=width)
    if usual == width or (counts[usual] < 3 and counts[width]):
        return False
    has_run_on = width == 2 * usual - 1 and usual > 2 and counts[width] < 2
    return has_run_on or (not is_trimmed and len(widths) > 1)


def _has_swallowed_rows(sheet: Sheet, number: int, width: int) -> bool:
    """Two stray quotation marks make one sound cell of all between them. Its lines then look like rows."""
    fits = [max(width - 1, 2) <= each <= width + 1 for each in sheet.line_widths.get(number, [0])]
    return number in sheet.oddly_quoted or (fits[0] and fits[-1]) or any(fits[1:-1])
