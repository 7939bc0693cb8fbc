"""XLSX, through openpyxl."""

import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from tempfile import TemporaryFile
from typing import IO, Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import WorkSheetParser

from indexer.files.source import Source, pass_over_file
from indexer.files.unpacking import CHUNK, Gauge
from indexer.formats.table.columns import is_internal
from indexer.formats.table.row import Row
from indexer.formats.table.rows import read_sheet
from indexer.formats.table.sheet import MAX_CELLS, MAX_COLUMNS, Sheet, cell_text
from indexer.shared.errors import EmptyFile, TektonikError, Unreadable
from indexer.shared.messages import msg

MAX_SHEETS = 200
MAX_CELL_BYTES = 256 * 1024 * 1024
MAX_OTHER_BYTES = 16 * 1024 * 1024
"""Of styles and the like, which are parsed as a whole."""

_HAS_CELLS = re.compile("sheets/|sharedStrings|calcChain|pivotCache")
_PADDED = re.compile(r"(0+)(?:\.(0+))?")


class _Parser(WorkSheetParser):
    """The parser of openpyxl's read-only mode. Used directly, it also tells what is hidden or merged."""

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        has_formula = any(child.tag.endswith("}f") for child in element)
        if has_formula and cell["value"] is None and element.get("t") != "str":
            cell["data_type"] = "e"
        return cell


@contextmanager
def _telling_damage(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about features that only matter in writing
            yield
    except TektonikError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsing runs into
        raise Unreadable(msg("workbook-damaged", type(error).__name__), name) from error


def _copy_within_limits(source: Source, plain: IO[bytes]) -> None:
    """Stores its XML uncompressed. openpyxl would unpack a part in one piece, whatever size that turns out to have."""
    with TemporaryFile() as packed:
        packed.writelines(source.chunks())
        gauge = Gauge(source.name, None)
        gauge.add(0, packed.tell())
        with zipfile.ZipFile(packed) as original, zipfile.ZipFile(plain, "w") as copy:
            parts = [part for part in original.infolist() if part.filename.endswith((".xml", ".rels"))]
            cells = sum(part.file_size for part in parts if _HAS_CELLS.search(part.filename))
            total = sum(part.file_size for part in parts)
            gauge.add(1, total)
            if cells > MAX_CELL_BYTES or total - cells > MAX_OTHER_BYTES:
                raise Unreadable(msg("workbook-too-large"), source.name)
            for part in parts:
                if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise zipfile.BadZipFile
                with original.open(part) as old, copy.open(part.filename, "w") as new:
                    while chunk := old.read(CHUNK):
                        new.write(chunk)


def _text(sheet: Sheet, place: tuple[int, int], cell: ReadOnlyCell) -> str:
    """As the spreadsheet shows it, but a date in ISO form."""
    value: object = cell.value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, date):
        day = value.date() if isinstance(value, datetime) else value
        sheet.days[place] = day, cell.number_format or ""
        return day.isoformat()
    if isinstance(value, int | float):
        if padded := _PADDED.fullmatch(cell.number_format or ""):
            decimals = min(len(padded[2] or ""), 30)
            if round(value, decimals) == value:
                return f"{value:0{min(len(padded[0]), 60)}.{decimals}f}"
        if value % 1:
            sheet.fractions.add(place)
        return f"{value:.15g}"
    return cell_text(unescape(str(value)))


def _load(name: str, page: Any, size: int) -> Sheet:
    sheet, book = Sheet(name, size=size), page.parent
    with page._get_source() as xml:
        parser: Any = _Parser(xml, page._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        for number, raw_cells in parser.parse():
            cells = {}
            for cell in raw_cells:
                place = number, cell["column"] - 1
                if cell["data_type"] == "e":
                    sheet.failed.add(place)
                elif cell["value"] is not None and (text := _text(sheet, place, ReadOnlyCell(page, **cell))):
                    cells[place[1]] = text
                    sheet.size += len(text) // 100  # one shared string may stand in any number of cells
            sheet.add(number, cells, len(raw_cells) + 1)
            if _is_hidden(parser.row_dimensions.pop(str(number), {}), "ht"):
                sheet.hidden_rows.add(number)
    for columns in parser.column_dimensions.values():
        if _is_hidden(columns, "width"):
            last = min(int(columns.get("max", columns["min"])), MAX_COLUMNS)
            sheet.hidden_columns.update(range(max(int(columns["min"]) - 1, 0), last))
    sheet.hyperlinks = len(parser.hyperlinks.hyperlink)
    for span in parser.merged_cells.mergeCell if parser.merged_cells else ():
        sheet.merged.append((span.min_col - 1, span.min_row, span.max_col - 1, span.max_row))
    if sum(last - first for _, first, _, last in sheet.merged) > MAX_CELLS:
        raise Unreadable(msg("workbook-too-large"), name)
    return sheet


def _is_hidden(attributes: dict[str, str], extent: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or not float(attributes.get(extent, 1))


def _count_comments(plain: IO[bytes]) -> int:
    with zipfile.ZipFile(plain) as parts:
        names = [name for name in parts.namelist() if name.startswith("xl/comments")]
        return sum(len(re.findall(rb"<(?:\w+:)?comment\s", parts.read(name))) for name in names)


def load_sheets(source: Source) -> list[Sheet]:
    """The visible ones that are not empty. If there are several, each is named after the file and itself."""
    sheets, size = [], 0
    with TemporaryFile() as plain, _telling_damage(source.name):
        _copy_within_limits(source, plain)
        book = load_workbook(plain, read_only=True, data_only=True, keep_links=False)
        if len(book.worksheets) > MAX_SHEETS:
            raise Unreadable(msg("too-many-sheets", MAX_SHEETS), source.name)
        for page in book.worksheets:
            if page.sheet_state != "visible" or is_internal(page.title):
                source.note("internal-content", 0, msg("sheet-internal", page.title))
            else:
                sheets.append(_load(f"{source.name}/{cell_text(page.title)}", page, size))
                size = sheets[-1].size
        comments = _count_comments(plain)
    source.report.passed_over["internal"] += Counter({"XLSX comment": comments})
    source.report.passed_over["tables"] += Counter({"XLSX hyperlink": sum(sheet.hyperlinks for sheet in sheets)})
    sheets = [sheet for sheet in sheets if sheet.rows]
    if len(sheets) == 1:
        sheets[0].name = source.name
    return sheets


def read_xlsx(source: Source, taken: dict[str, str]) -> Iterator[Row]:
    if not (sheets := load_sheets(source)):
        raise EmptyFile(msg("file-empty"), source.name)
    refused: dict[str, Unreadable] = {}
    for is_meant in (source.is_named and len(sheets) == 1, True):
        for sheet in sheets:
            try:
                yield from read_sheet(source, sheet, taken, is_meant)
                refused.pop(sheet.name, None)
            except Unreadable as error:
                refused[sheet.name] = error
        if not (len(refused) == len(sheets) > 1 and source.is_named):  # else none has a hierarchy: a list is meant
            break
    if len(refused) == len(sheets):
        raise refused[sheets[0].name]
    for name, refusal in refused.items():
        pass_over_file(name, refusal, source.report)
