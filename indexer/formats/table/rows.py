"""From the cells of a sheet to its rows. Nothing is reported until the sheet has turned out to be an arrangement."""

import re
from collections.abc import Iterator
from itertools import islice

from indexer.dates.reading import range_text
from indexer.files.source import Source
from indexer.formats.table import layout, systems
from indexer.formats.table.columns import (
    MARKS,
    UNPUBLISHED,
    Column,
    HeadingRow,
    find_header,
    is_internal,
    meaning,
    plain,
)
from indexer.formats.table.dialect import divided
from indexer.formats.table.hierarchy import Arrangement
from indexer.formats.table.ids import identify
from indexer.formats.table.marks import Marks
from indexer.formats.table.notation import restore_dates, restore_zeros
from indexer.formats.table.roles import STRUCTURE, settle_roles
from indexer.formats.table.row import Row
from indexer.formats.table.sheet import Cells, Sheet, column_name, whole_number
from indexer.formats.table.splitting import has_marks, unsplit_rows
from indexer.formats.table.withholding import report_withheld, summary
from indexer.shared.errors import EmptyFile, Unreadable
from indexer.shared.findings import Place
from indexer.shared.levels import level_key
from indexer.shared.messages import Message, msg
from indexer.shared.model import Text
from indexer.shared.settings import Settings

_LISTS = ("synonyms", "hidden", "former", "related", "also", "see", "link", "language")
_SINGLE = ("id", "uri", "label", "level", "stage", "scheme", "scheme_title", "scheme_uri")
_RULE = re.compile(r"[-–—=_*`. ]+")
"""A line that is drawn with characters."""
_NAMED_IN_TEXT = ("darin", "karton", "kasten", "schachtel", "mappe", "box", "folder")
"""The headings without which a cell would say too little."""
_COMPUTED = ("path", "titles")
"""In the site's downloads."""
_ABOUT_WITHHOLDING = ("internal-content", "withheld-row", "unclear-mark", "closed-row", "draft-row")


def read_sheet(source: Source, sheet: Sheet, taken: dict[str, str], is_meant: bool) -> Iterator[Row]:
    """Unless it `is_meant` to be read, a table must show that it is an arrangement. See `identify` for `taken`."""
    table = Table(sheet, source.settings)
    header = table.header
    arrangement = Arrangement(table.rows(), header, table.note, table.has_marks)
    is_telling = (
        header.is_own or header.system or any(column.is_telling or column.rank < 0 for column in header.columns)
    )
    is_evident = arrangement.is_evident and not any(column.is_foreign for column in header.columns)
    if not (is_meant or is_telling or is_evident):
        raise Unreadable(msg("not-an-arrangement"), sheet.name)
    report_withheld(source.report, table.sheet, arrangement, table.internal_texts, taken)
    rows = identify(arrangement.rows, taken, table.note)
    withheld = {row.line for row in arrangement.withheld if not row.is_implied}
    notes = [note for note in table.notes if note[1] not in withheld or note[0] in _ABOUT_WITHHOLDING]
    if not (rows or withheld or table.broken or any(code == "missing-label" for code, _, _ in notes)):
        raise (
            Unreadable(msg("table-without-labels"), sheet.name)
            if table.body
            else EmptyFile(msg("table-empty"), sheet.name)
        )
    source.report.rows.add(sheet.name, [(row.id, row.line, row.name) for row in rows])
    for code, line, message in sorted(notes, key=lambda note: note[1]):
        source.report.add(code, Place(sheet.name, line), message)
    for group, name, count in table.passed_over:
        source.report.passed_over[group][name] += count
    if withheld:
        source.withheld.append(summary(sheet.name, arrangement.withheld))
    yield from rows
    for line, message in table.broken.items():
        if table.has_marks:  # its published version is not kept, since the row may be marked by now
            source.report.add("broken-record", Place(sheet.name, line), message)
        else:
            source.broken(line, message, "\n".join(sheet.rows.get(line, {}).values()), table.id_in(line))
    source.broken_at, source.is_cut = sheet.cut_row, bool(sheet.cut_row)


class Table:
    def __init__(self, sheet: Sheet, settings: Settings) -> None:
        if not (header := find_header(sheet.rows.items(), settings.columns)):
            raise Unreadable(msg("headings-unknown"), sheet.name)
        self.sheet, self.header = sheet, header
        self.notes: list[tuple[str, int, Message]] = []
        self.passed_over: list[tuple[str, str, int]] = []
        """The group for the summary, the column, and the number of its filled cells."""
        headings, start = sheet.rows[header.number], self._last_heading_row()
        self.body = {number: cells for number, cells in sheet.rows.items() if number > start and cells != headings}
        self._filled = {index for cells in self.body.values() for index in cells}
        self._add_unheaded()
        self.broken = unsplit_rows(sheet, header, self.body)
        self.broken |= {sheet.cut_row: msg("row-cut")} if sheet.cut_row else {}
        self._sound = {number: cells for number, cells in self.body.items() if number not in self.broken}
        self.has_marks = has_marks(header, self.body)
        self._fonds_row: int | None = None
        if not (header.is_own or header.system):
            self._read_layout()
        self._filled = {index for cells in self._sound.values() for index in cells}
        settle_roles(header, self._values, sheet.hidden_columns)
        if not header.all("label", "tier"):
            unknown = [column_name(column.index) for column in header.all("")]
            raise Unreadable(msg("label-column-unclear", unknown), sheet.name, header.number)
        self._fill_merged()
        # A column of marks is in use even if only a broken row or a broken formula has one.
        in_use = self._filled | {at for _, at in sheet.failed}
        self._marks = Marks(
            header, in_use | ({c.index for c in header.all(*MARKS)} if self.broken else set()), settings.publish_drafts
        )
        self._in_use = {column.heading for column in header.columns if column.index in in_use}
        self.internal_texts = [text for column in header.all("internal") for text in self._values(column)]
        for column in () if header.is_own else (*header.all("notation")[:1], *header.all("parent")):
            restore_dates(sheet, column.index, start, self.note)
            if column.role == "notation":
                restore_zeros(sheet, column.index, start, self.note)
        self._report_passed_over(start)

    def note(self, code: str, line: int, message: Message) -> None:
        self.notes.append((code, line, message))

    def id_in(self, line: int) -> str:
        """Of a broken row. Only in the first column can it be no other cell."""
        return self.sheet.rows.get(line, {}).get(0, "") if any(not each.index for each in self.header.all("id")) else ""

    def _values(self, column: Column) -> list[str]:
        return [cells[column.index] for cells in self._sound.values() if column.index in cells]

    def _last_heading_row(self) -> int:
        """A template may have its headings twice, for people and for a program, with a row of help between them."""
        header, last = self.header, self.header.number
        for number in islice((number for number in self.sheet.rows if number > header.number), 2):
            other = HeadingRow(number, self.sheet.rows[number])
            labels = {column.index for column in other.all("label") if not column.is_guessed}
            is_again = other.score > 2 and any(column.index in labels for column in header.all("label"))
            if (is_again and number == last + 1) or (is_again and number in self.sheet.hidden_rows):
                last = number if self.sheet.rows[number] != self.sheet.rows[header.number] else last
            elif header.system == "archivesspace" and other.columns[0].key.startswith("fieldname"):
                last = number
        return last

    def _add_unheaded(self) -> None:
        """Columns with no heading are the steps of a staircase, if they follow the label and no row fills two."""
        header, headed = self.header, {column.index for column in self.header.columns}
        for label in [] if header.all("tier") else header.all("label")[:1]:
            end = min([index for index in headed if index > label.index], default=max(self._filled, default=0) + 1)
            if self.sheet.widths and header.all("internal", *MARKS):  # beyond the headings, a cell may have slid
                end = min(end, self.sheet.widths[header.number])
            steps = self._filled.intersection(range(label.index, end))
            if len(steps) > 1 and all(len(steps.intersection(cells)) < 2 for cells in self.body.values()):
                label.role, label.rank = "tier", 0
                header.columns += [Column(index, "", "tier") for index in sorted(steps - headed)]
                headed |= steps
        header.columns += [Column(index, "") for index in sorted(self._filled - headed)]
        above = self.sheet.rows.get(header.number - 1, {})
        for left, top, right, _ in self.sheet.merged:  # a heading over several columns
            if top == header.number - 1 and len(above) > 1 and is_internal(above.get(left, "")):
                for column in header.columns:
                    if left <= column.index <= right and column.role not in MARKS:
                        column.role = "internal"
        for column in header.all("") if len(above) > 1 and not header.system else ():  # a heading in two rows
            if len(text := above.get(column.index, "")) < 40 and meaning(text)[0] in ("withheld", "closure"):
                column.role = meaning(text)[0]

    def _read_layout(self) -> None:
        sheet, header = self.sheet, self.header
        passed = dict.fromkeys(layout.total_rows(sheet, header, self._sound), msg("row-of-totals"))
        units = {number: cells for number, cells in self._sound.items() if number not in passed}
        groups = layout.group_rows(sheet, header, units)
        last = max(self.body.keys() - groups.keys() - passed.keys(), default=0)
        if any(number < last for number in groups):
            for number in [number for number in groups if number > last and not groups[number][0].isdigit()]:
                passed[number] = msg("text-below-rows")
                del groups[number]
            self._fonds_row = layout.fonds_row(sheet, header)
            fonds = "".join(sheet.rows.get(self._fonds_row or 0, {}).values())
            moved = layout.as_columns(header, units, groups, fonds)
            self.body |= moved
            self._sound |= moved
        for number, message in passed.items():
            del self.body[number], self._sound[number]
            self.note("skipped-line", number, message)

    def _fill_merged(self) -> None:
        roles = ("tier", "scheme", "periods", *STRUCTURE)
        shared = {each.index for each in self.header.columns if each.role in roles or each.is_note}
        marks = {each.index for each in self.header.all(*MARKS)}
        labels, notations = ({each.index for each in self.header.all(role)} for role in ("label", "notation"))
        for left, top, right, bottom in self.sheet.merged:
            if text := self.body.get(top, {}).get(left):
                for index in shared & {left} | {at for at in marks if left < at <= right and bottom > top}:
                    for number in range(top + 1, bottom + 1):
                        self.body.get(number, {}).setdefault(index, text)
                for number in range(top + 1, bottom + 1) if left in labels else ():  # volumes under one title
                    if notations & self.body.get(number, {}).keys():
                        self.body[number].setdefault(left, text)

    def _report_passed_over(self, start: int) -> None:
        sheet, line = self.sheet, self.header.number
        for number in sheet.rows:
            is_head = number <= start and number not in (line, self._fonds_row)
            if is_head and number not in sheet.hidden_rows and not self.header.system:
                self.note("skipped-line", number, msg("text-above-headings"))
        for column in self.header.columns:
            name, heading = column_name(column.index), column.heading
            if column.role in ("public", "publication") and heading not in self._in_use and not self.broken:
                self.note("unused-mark", line, msg("mark-column-empty", name, heading))
            if column.index not in self._filled or (self.header.is_own and column.heading in _COMPUTED):
                continue
            is_unknown = not column.role or (column.role == "uri" and not self.header.is_own)
            if is_unknown or column.role in UNPUBLISHED:
                group = "internal" if column.role == "internal" else "tables"
                self.passed_over.append((group, column.heading or name, len(self._values(column))))
            if column.role == "internal":
                self.note("internal-content", line, msg("column-internal", name, heading))
            elif is_unknown:
                message = msg("column-unknown", name, heading) if heading else msg("column-without-heading", name)
                self.note("unknown-column", line, message)
        used = {column.index for column in self.header.columns if column.role not in UNPUBLISHED}
        for number, index in sorted(sheet.failed):
            if index in used and number not in sheet.hidden_rows:
                self.note("unreadable-cell", number, msg("formula-without-result", column_name(index)))

    def rows(self) -> list[Row]:
        """Also those that are withheld, since others may be below them."""
        header, rows = self.header, []
        columns = [each for each in header.columns if each.role not in (*UNPUBLISHED, *MARKS, "tier", "part")]
        columns.sort(key=lambda each: (each.language != "de", each.rank))
        tiers, failed = header.all("tier"), dict[int, set[int]]()
        for number, index in self.sheet.failed:
            failed.setdefault(number, set()).add(index)
        for number, cells in self.body.items():
            row = Row(self.sheet.name, number, is_exact=header.is_own)
            if number in self.broken:
                row.reason, row.is_withheld = "broken", True
                row.unsplit = [cells.get(index, "") for index in range(max(cells) + 1)]
                row.is_single = abs(self.sheet.widths[number] - self.sheet.widths[header.number]) == 1 and not (
                    number in self.sheet.line_widths or number in self.sheet.misquoted
                )
                rows.append(row)
            elif header.is_own or not all(_RULE.fullmatch(cell) for cell in cells.values()):
                self._fill(row, cells, columns, tiers)
                self._mark(row, cells, failed.get(number, set()))
                if row.name or any(row.all("tier")) or (row.is_withheld and row.values.keys() - {"tier"}):
                    rows.append(row)
                elif row.values.keys() - {"tier", "counter"}:
                    self.note("missing-label", number, msg("row-without-label"))
        return systems.join_atom(rows) if header.system == "atom" else rows

    def _fill(self, row: Row, cells: Cells, columns: list[Column], tiers: list[Column]) -> None:
        system, private = self.header.system, set[str]()
        fields = {each.heading: cells[each.index] for each in self.header.columns if system and each.index in cells}
        if system == "archivesspace":
            private = systems.private_fields(fields, self._in_use)
            self.internal_texts += [fields[name] for name in private if name.startswith("n_")]
        for column in columns:
            if column.index in cells and column.heading not in private:
                texts = [Text(value, column.language) for value in self._divided(column, cells[column.index])]
                row.values.setdefault(column.role, []).extend(texts)
                row.columns.setdefault(column.role, column_name(column.index))
        if tiers:
            row.values["tier"] = [Text(" ".join(cells.get(tier.index, "").split())) for tier in tiers]
        row.dates = [(text, "") for text in row.all("periods")]
        if row.first("first") or row.first("last"):
            is_file = self.header.is_finding_aid and row.first("notation")  # a closed one, with no open end
            last = row.first("last") or (row.first("first") if is_file else "")
            row.dates.append((range_text(row.first("first"), last), ""))
        row.level = level_key(row.first("stage"))
        if system:
            parts = {each.heading for each in self.header.all("part") if each.index not in self.sheet.hidden_columns}
            complete = systems.complete_atom if system == "atom" else systems.complete_archivesspace
            complete(row, {name: text for name, text in fields.items() if name in parts - private})
        if row.dates and not row.name and system:  # both allow a date in place of a title
            row.add("label", row.dates[0][0] or row.dates[0][1])

    def _mark(self, row: Row, cells: Cells, failed: set[int]) -> None:
        if row.line in self.sheet.hidden_rows:
            row.reason = "internal"
            self.note("internal-content", row.line, msg("row-internal"))
        elif found := self._marks.of(row, cells, failed):
            row.reason, column = found
            letter, heading = column_name(column.index), column.heading
            code, message = {
                "internal": ("internal-content", msg("row-marked", letter, heading)),
                "unclear": ("unclear-mark", msg("row-mark-unclear", letter, heading)),
                "closed": ("closed-row", msg("row-closed", letter, heading)),
                "draft": ("draft-row", msg("row-draft", letter, heading)),
            }[row.reason]
            self.note(code, row.line, message)
        elif self._marks.is_draft(cells):
            self.note("draft-row", row.line, msg("row-draft-published"))
        row.is_withheld = bool(row.reason)

    def _divided(self, column: Column, cell: str) -> list[str]:
        if self.header.is_own:
            return [cell] if column.role in (*_SINGLE, "notation") and column.heading != "notations" else divided(cell)
        if column.is_note:
            pieces = cell.split("|") if self.header.system == "atom" else [cell]
            is_named = column.key in _NAMED_IN_TEXT and not plain(cell).startswith(column.key[:4])
            heading = f"{column.heading}{': ' if column.key == 'darin' else ' '}" if is_named else ""
            return [heading + piece.strip() for piece in pieces if piece.strip() not in ("", "NULL")]
        if column.role in ("id", "order", "counter"):
            return [whole_number(" ".join(cell.split()))]
        if column.role.endswith("Match"):
            return cell.split()
        is_list = column.role in _LISTS or column.role.startswith("name ")
        delimiters = r"\|" if self.header.system else r"[|\n]|;(?=\s|https?:)" if column.role == "link" else r"[;|\n]"
        pieces = re.split(delimiters, cell) if is_list else [cell]
        empty = ("", "NULL") if self.header.system == "atom" else ("",)
        return [" ".join(piece.split()) for piece in pieces if piece.strip() not in empty]
