"""The cells of one table, whatever file they came from."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

from indexer.shared.cleaning import clean_value
from indexer.shared.errors import Unreadable
from indexer.shared.messages import Message, msg

MAX_ROWS = 1_048_576
MAX_COLUMNS = 1000
MAX_CELLS = 20_000_000

Cells = dict[int, str]
"""The filled cells of a row, by column from 0."""
Noting = Callable[[str, int, Message], None]
"""Takes a finding's code, row number and message."""


@dataclass
class Sheet:
    name: str
    rows: dict[int, Cells] = field(default_factory=dict)  # by number from 1, in order
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # first column and row, last column and row
    fractions: set[tuple[int, int]] = field(default_factory=set)  # row and column of numbers that drop a final 0
    days: dict[tuple[int, int], tuple[date, str]] = field(default_factory=dict)  # with the cell's number format
    failed: set[tuple[int, int]] = field(default_factory=set)  # formulas with no result
    widths: dict[int, int] = field(default_factory=dict)  # in CSV: how many cells a row has, also empty ones
    misquoted: set[int] = field(default_factory=set)  # rows that a stray quotation mark has joined with others
    oddly_quoted: set[int] = field(default_factory=set)  # rows with an odd number of quotation marks
    line_widths: dict[int, list[int]] = field(default_factory=dict)  # of a row of several lines, each taken for a row
    cut_row: int = 0
    size: int = 0
    hyperlinks: int = 0

    def add(self, number: int, cells: Cells, width: int) -> None:
        self.size += width
        if number > MAX_ROWS or self.size > MAX_CELLS or max(cells, default=0) >= MAX_COLUMNS:
            raise Unreadable(msg("table-too-large", MAX_ROWS, MAX_COLUMNS, MAX_CELLS), self.name)
        if cells:
            self.rows[number] = cells


def cell_text(text: str) -> str:
    """Trimmed and in NFC. Line breaks stay."""
    if text.isprintable():
        return unicodedata.normalize("NFC", text).strip()
    lines = text.replace("\r\n", "\n").replace("\r", "\n").replace("\x0b", "\n").split("\n")
    return "\n".join(map(clean_value, lines)).strip()


def column_name(index: int) -> str:
    """A, B, ... AA, as a spreadsheet has it."""
    return (column_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def whole_number(text: str) -> str:
    """Some programs write 7 as 7.0 in a column that has gaps."""
    return found[1] if (found := re.fullmatch(r"(\d+)[.,]0+", text)) else text
