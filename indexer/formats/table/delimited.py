"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice

from indexer.files.source import Source
from indexer.files.text import MAX_RECORD_SIZE, UNDECODABLE, check_size, decoded, preview
from indexer.formats.table.columns import HEADER_WITHIN, HeadingRow, find_header
from indexer.formats.table.row import Row
from indexer.formats.table.rows import read_sheet
from indexer.formats.table.sheet import MAX_COLUMNS, Cells, Sheet, cell_text
from indexer.shared.errors import TektonikError, Unreadable
from indexer.shared.messages import msg
from indexer.shared.spreadsheet import unguarded

_DELIMITERS = ";\t,|"
_SNIFFED = 50_000
"""Characters."""
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t ]*\n', re.IGNORECASE)
_ERRORS = {"#REF!", "#BEZUG!", "#N/A", "#NV", "#NAME?", "#VALUE!", "#WERT!", "#DIV/0!", "#NUM!", "#ZAHL!", "#NULL!"}
_END = "\udcfe"
"""A last line that no file can have. Where it ends up inside a cell, a quotation mark was never closed."""


def _parsed(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD_SIZE))
    return enumerate(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1)


def _filled(values: list[str]) -> Cells:
    return {index: text for index, value in enumerate(values) if value and (text := cell_text(value))}


def sniff(text: str, configured: Mapping[str, str] = {}) -> tuple[str, HeadingRow] | None:
    """The delimiter under which the beginning of a file has the most known headings, and those."""
    declared = _DECLARED.match(text)
    found = []
    for delimiter in declared[1] if declared and declared[1] not in '" ' else _DELIMITERS:
        parsed = islice(_parsed(io.StringIO(text[:_SNIFFED].replace("\r", "\n")), delimiter), HEADER_WITHIN * 20)
        rows = ((number, cells) for number, values in parsed if (cells := _filled(values[:MAX_COLUMNS])))
        if header := find_header(rows, configured):
            found.append((delimiter, header))
    return max(found, key=lambda each: (each[1].score, len(each[1].columns)), default=None)


def _lines(source: Source) -> Iterator[str]:
    rest, count = "", 0
    for piece in decoded(source):
        *whole, rest = (rest + piece).split("\n")
        count += len(whole)
        check_size(source, len(rest), count + 1)
        yield from (f"{line}\n" for line in whole)
    if rest := rest.rstrip("\x1a"):
        source.ends_open = True
        yield f"{rest}\n"


def _note_quotes(sheet: Sheet, number: int, lines: list[str], delimiter: str) -> None:
    if sum(line.count('"') for line in lines) % 2:
        sheet.oddly_quoted.add(number)
    if len(lines) > 1:
        quoted = re.compile(rf'(?<![^{re.escape(delimiter)}])"(?:[^"]|"")*+"(?![^{re.escape(delimiter)}\n])')
        sheet.line_widths[number] = [quoted.sub("", line).count(delimiter) + 1 for line in lines]
        try:
            list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
        except csv.Error:
            sheet.misquoted.add(number)


def load_sheet(source: Source, delimiter: str, is_own: bool) -> Sheet:
    sheet, number = Sheet(source.name), 0
    lines: list[str] = []

    def noted() -> Iterator[str]:
        for line in _lines(source):
            lines.append(line)
            yield line

    try:
        for number, values in _parsed(chain(noted(), [_END]), delimiter):
            if values == [_END]:
                break
            if values and values[-1].endswith(_END):
                sheet.cut_row, values = number, values[:-1]
            _note_quotes(sheet, number, lines, delimiter)
            lines.clear()
            if any(UNDECODABLE in value for value in values):
                raise TektonikError(msg("file-undecodable"), source.name, number)
            is_declaration = number == 1 and values and values[0].lower().startswith("sep=")
            cells = {} if is_declaration else _filled(list(map(unguarded, values)) if is_own else values)
            for index in [] if is_own else [index for index, text in cells.items() if text in _ERRORS]:
                sheet.failed.add((number, index))
                del cells[index]
            sheet.add(number, cells, len(values))
            if cells:
                sheet.widths[number] = len(values)
    except csv.Error as error:
        raise TektonikError(msg("table-unreadable", str(error)), source.name, number + 1) from error
    return sheet


def read_csv(source: Source, taken: dict[str, str]) -> Iterator[Row]:
    text = preview(source)
    if len(text) > _SNIFFED and not text[:_SNIFFED].strip():
        raise Unreadable(msg("too-much-idle-text"), source.name)
    if not (found := sniff(text, source.settings.columns)):
        raise Unreadable(msg("headings-unknown"), source.name)
    delimiter, header = found
    try:
        sheet = load_sheet(source, delimiter, header.is_own)
    except TektonikError as error:
        if source.is_named or isinstance(error, Unreadable):
            raise
        raise Unreadable(error.reason, error.file, error.line) from error  # it may be no arrangement at all
    widths = [width for number, width in sheet.widths.items() if number >= header.number]
    if source.ends_open and len(widths) > 1 and widths[-1] < min(widths[:-1]):
        sheet.cut_row = sheet.cut_row or max(sheet.widths)
    yield from read_sheet(source, sheet, taken, source.is_named)
