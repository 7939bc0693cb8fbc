"""`tektonik init`."""

import csv
import io
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from indexer.shared.errors import TektonikError
from indexer.shared.settings import CONFIG_NAME
from tektonik.commands.console import say

STARTER = Path(__file__).parent.parent / "starter"
WORKBOOK = "findbuch.xlsx"


def init(folder: Path) -> None:
    files = {folder / WORKBOOK: _workbook(), folder / CONFIG_NAME: (STARTER / CONFIG_NAME).read_bytes()}
    if present := [str(path) for path in files if path.exists() or path.is_symlink()]:
        raise TektonikError(f"This would overwrite {' and '.join(present)}. Nothing was written; name a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for path, content in files.items():
        with path.open("xb") as file:
            file.write(content)
    say(f"Wrote {WORKBOOK}, an invented finding aid, and the settings in {CONFIG_NAME} to {folder}.")
    say(f'See it as a site, apart from what you will publish: tektonik serve "{folder}" --data probe --force')


def _workbook() -> bytes:
    """Its columns are formatted as text, so that a spreadsheet makes no date of the call number 1.10."""
    rows = list(csv.reader((STARTER / "findbuch.csv").read_text(encoding="utf-8").splitlines(), delimiter=";"))
    book, content = Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Findbuch", "A2"
    for number, texts in enumerate(zip(*rows, strict=True), 1):
        column = sheet.column_dimensions[get_column_letter(number)]
        column.width, column.number_format = max(map(len, texts)) + 3, "@"
        for row, text in enumerate(texts, 1):
            sheet.cell(row, number, text or None).number_format = "@"
        sheet.cell(1, number).font = Font(name="Calibri", size=11, bold=True)
    book.save(content)
    return content.getvalue()
