"""Finds the rows of a CSV file whose cells may have slid into other columns."""

from collections import Counter

from indexer.formats.table.columns import MARKS, HeadingRow, is_internal_mark, plain
from indexer.formats.table.marks import YES
from indexer.formats.table.sheet import Cells, Sheet
from indexer.shared.errors import Unreadable
from indexer.shared.messages import Message, msg


def has_marks(header: HeadingRow, body: dict[int, Cells]) -> bool:
    """Whether any row could be marked. A column that is not understood may have marks too."""
    return bool(header.all(*MARKS)) or any(
        is_internal_mark(cells.get(column.index, ""))
        or (column.role == "internal" and plain(cells.get(column.index, "")) in YES)
        for column in header.all("", "internal", "ignore")
        for cells in body.values()
    )


def unsplit_rows(sheet: Sheet, header: HeadingRow, body: dict[int, Cells]) -> dict[int, Message]:
    """Where nothing is private, a row may leave out its last cells, or end in empty ones."""
    if not sheet.widths:
        return {}
    is_marked = has_marks(header, body)
    is_private = is_marked or bool(header.all("internal", "ignore"))
    width = max([sheet.widths[header.number], *(tier.index + 1 for tier in header.all("tier"))])
    widths = {number: sheet.widths[number] for number in body}
    usual = Counter(widths.values()).most_common(1)[0][0] if body else width
    has_run_on = is_private and usual > 1 and width == 2 * usual - 1 and width not in widths.values()
    if has_run_on or header.number in sheet.misquoted or (is_private and header.number in sheet.oddly_quoted):
        raise Unreadable(msg("headings-unsplit"), sheet.name, header.number)
    is_trimmed = sum(each < width for each in widths.values()) * 2 > len(body) > 2 and all(
        widths[number] - 1 in cells for number, cells in body.items()
    )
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


def _has_swallowed_rows(sheet: Sheet, number: int, width: int) -> bool:
    """Two stray quotation marks make one sound cell of all between them. Its first and last line look like rows."""
    counts = sheet.line_widths.get(number, ())
    return number in sheet.oddly_quoted or (
        bool(counts) and all(max(width - 1, 2) <= each <= width + 1 for each in counts)
    )
