"""CSV that a spreadsheet opens as UTF-8, and in which no text becomes a formula."""

import csv
import io
from collections.abc import Iterable, Iterator
from numbers import Number

from indexer.formats.table.dialect import guarded

_CHUNK = 100_000


def _guarded(cell: object) -> str:
    return str(cell) if isinstance(cell, Number) else guarded(str(cell))


def csv_chunks(rows: Iterable[Iterable[object]], delimiter: str = ",") -> Iterator[bytes]:
    text = io.StringIO()
    text.write("\N{BYTE ORDER MARK}")
    writer = csv.writer(text, delimiter=delimiter)
    for row in rows:
        writer.writerow(map(_guarded, row))
        if text.tell() >= _CHUNK:
            yield text.getvalue().encode(errors="replace")
            text.seek(0)
            text.truncate()
    yield text.getvalue().encode(errors="replace")
