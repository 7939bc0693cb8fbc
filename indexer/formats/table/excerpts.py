"""The rows of a table, under its headings. A cell is shown only if the reader uses its row and its column."""

from contextlib import suppress

from indexer.files.blanking import BLANK
from indexer.files.excerpts import ExcerptLine, cut, near
from indexer.files.source import Source
from indexer.files.text import preview
from indexer.formats.table.columns import UNPUBLISHED
from indexer.formats.table.delimited import load_sheet, sniff
from indexer.formats.table.rows import Table, read_sheet
from indexer.formats.table.sheet import Sheet
from indexer.formats.table.workbook import load_sheets
from indexer.shared.errors import Unreadable
from indexer.shared.findings import CodedFinding, Report

_MAX_COLUMNS, _WIDTH = 12, 100


def excerpts(
    source: Source, syntax: str, by_file: dict[str, list[CodedFinding]]
) -> dict[CodedFinding, list[ExcerptLine]]:
    if syntax == "xlsx":
        sheets = load_sheets(source)
    else:
        sniffed = sniff(preview(source), source.settings.columns)
        sheets = [load_sheet(source, sniffed[0], sniffed[1].is_own)] if sniffed else []
    found: dict[CodedFinding, list[ExcerptLine]] = {}
    for sheet in sheets:
        if sheet.name in by_file:
            with suppress(Unreadable):
                found |= _in_sheet(source, sheet, by_file[sheet.name])
    return found


def _in_sheet(source: Source, sheet: Sheet, findings: list[CodedFinding]) -> dict[CodedFinding, list[ExcerptLine]]:
    source.report = Report()
    public = {row.line for row in read_sheet(source, sheet, {}, True) if not row.is_implied}
    public |= {finding.line for finding in source.report.coded if finding.code == "missing-label"}
    public -= sheet.hidden_rows
    header = Table(sheet, source.settings).header
    # In ArchivesSpace, a switch in another column may make any note private.
    shown = [each for each in header.columns if not (header.system and (each.is_note or each.role == "part"))]
    used = {column.index for column in shown if column.role not in UNPUBLISHED} - sheet.hidden_columns
    indexes = sorted(column.index for column in header.columns)[:_MAX_COLUMNS]

    def row(number: int) -> ExcerptLine:
        cells = sheet.rows[number]
        shown = indexes if number == header.number else used if number in public else ()
        return ExcerptLine(
            number, [cut(cells.get(at, ""), _WIDTH) if at in shown or at not in cells else BLANK for at in indexes]
        )

    return {
        finding: [row(number) for number in sorted({header.number, *near(finding)}) if number in sheet.rows]
        for finding in findings
        if finding.line in sheet.rows
    }
