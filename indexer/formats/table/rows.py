"""From the cells of a sheet to its rows. Nothing is reported until the sheet has turned out to be an arrangement."""

import re
from collections.abc import Iterator

from indexer.files.source import Source
from indexer.formats.table.columns import RULES, Column, HeadingRow, find_header, is_internal, is_internal_mark
from indexer.formats.table.dialect import divided
from indexer.formats.table.hierarchy import Arrangement
from indexer.formats.table.ids import identify
from indexer.formats.table.notation import restore_dates, restore_zeros
from indexer.formats.table.row import Row
from indexer.formats.table.sheet import Cells, Sheet, column_name, whole_number
from indexer.shared.errors import EmptyFile, Unreadable
from indexer.shared.findings import Place
from indexer.shared.messages import Message, msg
from indexer.shared.model import Text

_LISTS = ("synonyms", "hidden", "former", "related", "also", "see")
_SINGLE = ("id", "uri", "label", "level", "scheme", "scheme_title", "scheme_uri")
_STRUCTURE = ("parent", "level", "order", "counter", "public", "internal")
"""These are used even if they are hidden, since their text is not published."""
_RULE = re.compile(r"[-–—=_*`. ]+")
"""A line that is drawn with characters."""
_POSITION = re.compile(r"\d{1,9}(?:[.,]0+)?")
_COMPUTED = ("path", "titles")
"""In the site's downloads."""


def read_sheet(source: Source, sheet: Sheet, taken: dict[str, str], is_meant: bool) -> Iterator[Row]:
    """Unless it `is_meant` to be read, a table must show that it is an arrangement. See `identify` for `taken`."""
    if not (header := find_header(sheet.rows.items())):
        raise Unreadable(msg("headings-unknown"), sheet.name)
    table = Table(sheet, header)
    arrangement = Arrangement(list(table.rows()), header, table.note)
    is_telling = header.is_own or any(column.is_telling for column in header.columns)
    is_evident = arrangement.is_evident and not any(column.is_foreign for column in header.columns)
    if not (is_meant or is_telling or is_evident):
        raise Unreadable(msg("not-an-arrangement"), sheet.name)
    rows = identify(arrangement.rows, taken, table.note)
    if not rows and not table.broken and not any(code == "missing-label" for code, _, _ in table.notes):
        raise EmptyFile(msg("table-empty"), sheet.name)
    for code, line, message in sorted(table.notes, key=lambda note: note[1]):
        source.report.add(code, Place(sheet.name, line), message)
    for group, name, count in table.passed_over:
        source.report.passed_over[group][name] += count
    yield from rows
    for line, message, id in table.broken:
        source.broken(line, message, "\n".join(sheet.rows.get(line, {}).values()), id)
    source.broken_at, source.is_cut = sheet.cut_row, bool(sheet.cut_row)


class Table:
    def __init__(self, sheet: Sheet, header: HeadingRow) -> None:
        self.sheet, self.header = sheet, header
        self.notes: list[tuple[str, int, Message]] = []
        self.passed_over: list[tuple[str, str, int]] = []
        """The group for the summary, the column, and the number of its filled cells."""
        self.broken: list[tuple[int, Message, str]] = []
        headings = sheet.rows[header.number]
        self._body = {
            number: cells for number, cells in sheet.rows.items() if number > header.number and cells != headings
        }
        self._filled = {index for cells in self._body.values() for index in cells}
        self._add_unheaded()
        self._settle_roles()
        self._unknown = header.all("")
        self._fill_merged()
        for column in () if header.is_own else (*header.all("notation")[:1], *header.all("parent")):
            restore_dates(sheet, column.index, header.number, self._note_if_shown)
            if column.role == "notation":
                restore_zeros(sheet, column.index, header.number, self._note_if_shown)
        self._report_passed_over()

    def note(self, code: str, line: int, message: Message) -> None:
        self.notes.append((code, line, message))

    def _note_if_shown(self, code: str, line: int, message: Message) -> None:
        if line not in self.sheet.hidden_rows:
            self.note(code, line, message)

    def _values(self, column: Column) -> list[str]:
        return [cells[column.index] for cells in self._body.values() if column.index in cells]

    def _add_unheaded(self) -> None:
        """Columns with no heading are the steps of a staircase, if they follow the label and no row fills two."""
        header, headed = self.header, {column.index for column in self.header.columns}
        for label in [] if header.all("tier") else header.all("label")[:1]:
            end = min([index for index in headed if index > label.index], default=max(self._filled, default=0) + 1)
            steps = self._filled.intersection(range(label.index, end))
            if len(steps) > 1 and all(len(steps.intersection(cells)) < 2 for cells in self._body.values()):
                label.role, label.rank = "tier", 0
                header.columns += [Column(index, "", "tier") for index in sorted(steps - headed)]
                headed |= steps
        header.columns += [Column(index, "") for index in sorted(self._filled - headed)]
        above = self.sheet.rows.get(header.number - 1, {})
        for left, top, right, _ in self.sheet.merged:  # a heading over several columns
            if top == header.number - 1 and len(above) > 1 and is_internal(above.get(left, "")):
                for column in header.columns:
                    column.role = "internal" if left <= column.index <= right else column.role

    def _settle_roles(self) -> None:
        """Some headings do not tell enough, and the values decide."""
        header, answers = self.header, {*RULES.yes, *RULES.no}
        for column in header.all("internal"):
            if {value.lower() for value in self._values(column)} <= answers:
                column.role = "withheld"
        for column in header.columns:
            if column.index in self.sheet.hidden_columns and column.role not in (*_STRUCTURE, "withheld"):
                column.role = "counter" if column.role == "id" else "internal"
        for column in header.all("type"):
            column.role = "type" if set(self._values(column)) <= {"Tq", "Tk"} else ""
        for column in header.all("order"):
            column.role = "order" if all(map(_POSITION.fullmatch, self._values(column))) else ""
        notations = header.all("notation")
        for column in notations:  # beside a notation, 1, 2, 3 and so on only count the rows
            values = self._values(column)
            if len(notations) > 1 and column is not notations[0] and all(value.isdecimal() for value in values):
                column.role = "counter"
        languages = set()
        for column in header.all("label"):
            column.role = "synonyms" if column.language in languages and header.is_own else column.role
            column.role = "" if column.role == "label" and column.language in languages else column.role
            languages.add(column.language)

    def _fill_merged(self) -> None:
        roles = ("tier", "scheme", "withheld", "periods", *_STRUCTURE)
        shared = {each.index for each in self.header.columns if each.role in roles or each.is_note}
        for left, top, _, bottom in self.sheet.merged:
            if left in shared and (text := self._body.get(top, {}).get(left)):
                for number in range(top + 1, bottom + 1):
                    self._body.get(number, {}).setdefault(left, text)

    def _report_passed_over(self) -> None:
        sheet, line = self.sheet, self.header.number
        for number, cells in sheet.rows.items():
            if number < line and (shown := [text for at, text in cells.items() if at not in sheet.hidden_columns]):
                self._note_if_shown("skipped-line", number, msg("text-above-headings", " ".join(shown)))
        for column in self.header.columns:
            name, heading = column_name(column.index), column.heading
            if column.index not in self._filled or (self.header.is_own and column.heading in _COMPUTED):
                continue
            if column.role in ("", "internal") or (column.role == "uri" and not self.header.is_own):
                group = "internal" if column.role == "internal" else "tables"
                self.passed_over.append((group, column.heading or name, len(self._values(column))))
            if column.role == "internal":
                self.note("internal-content", line, msg("column-internal", name, heading))
            elif not column.heading and not column.role:
                self.note("unknown-column", line, msg("column-without-heading", name))
            elif not column.role or (column.role == "uri" and not self.header.is_own):
                self.note("unknown-column", line, msg("column-unknown", name, heading))
        used = {column.index for column in self.header.columns if column.role not in ("", "internal")}
        for number, index in sorted(sheet.failed):
            if index in used:
                self._note_if_shown("unreadable-cell", number, msg("formula-without-result", column_name(index)))

    def rows(self) -> Iterator[Row]:
        header, sheet = self.header, self.sheet
        columns = sorted(
            (each for each in header.columns if each.role not in ("", "internal")),
            key=lambda each: (each.language != "de", each.rank),
        )
        tiers, width = header.all("tier"), sheet.widths.get(header.number, 0)
        # With a delimiter too many, an internal cell slides into the next column.
        width = max(width, *(tier.index + 1 for tier in tiers), 0) if header.all("internal") else 0
        for number, cells in self._body.items():
            row = Row(sheet.name, number, is_exact=header.is_own)
            for column in columns:
                if column.role != "tier" and column.index in cells:
                    texts = [Text(value, column.language) for value in self._divided(column, cells[column.index])]
                    row.values.setdefault(column.role, []).extend(texts)
            if tiers:
                row.values["tier"] = [Text(" ".join(cells.get(tier.index, "").split())) for tier in tiers]
            row.is_withheld = number in sheet.hidden_rows or self._is_marked(row, cells)
            if number == sheet.cut_row:
                self.broken.append((number, msg("row-cut"), row.first("id")))
            elif sheet.widths and width and sheet.widths[number] > width and not row.is_withheld:
                self.broken.append((number, msg("row-too-wide"), row.first("id")))
            elif not header.is_own and all(_RULE.fullmatch(cell) for cell in cells.values()):
                continue
            elif row.name or any(row.all("tier")):
                yield row
            elif row.values.keys() - {"tier", "counter", "withheld", "public"} and not row.is_withheld:
                self.note("missing-label", number, msg("row-without-label"))
        if sheet.cut_row and sheet.cut_row not in self._body:
            self.broken.append((sheet.cut_row, msg("row-cut"), ""))

    def _is_marked(self, row: Row, cells: Cells) -> bool:
        if any(value.lower() in RULES.yes for value in row.all("withheld")):
            return True
        if any(is_internal_mark(cells.get(column.index, "")) for column in self._unknown):  # as under Status
            return True
        asked = self._filled.intersection(column.index for column in self.header.all("public"))
        return any(cells.get(index, "").lower() not in RULES.yes for index in asked)

    def _divided(self, column: Column, cell: str) -> list[str]:
        if self.header.is_own:
            return [cell] if column.role in (*_SINGLE, "notation") and column.heading != "notations" else divided(cell)
        if column.is_note:
            return [cell]
        if column.role in ("id", "order", "counter"):
            return [whole_number(" ".join(cell.split()))]
        if column.role.endswith("Match"):
            return cell.split()
        pieces = re.split(r"[;|\n]", cell) if column.role in _LISTS else [cell]
        return [" ".join(piece.split()) for piece in pieces if piece.strip()]
