"""CSV that a spreadsheet opens as UTF-8, and in which no text becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from numbers import Number

_CHUNK = 100_000
# With German settings Excel divides at semicolons, so a cell may also begin after one.
_CELL_START = re.compile(r"^|(?<=[;\t\r\n])")
_GUARD = re.compile(r"(?<=[;\t\r\n])'")
# An apostrophe of the text counts as a blank here, so that it is never mistaken for a guard.
_BLANKS_AND_SIGN = re.compile(r"""(?:[;\t\r\n]|^)[\s"']*([=+\-@])?""")
_SUSPECT = re.compile(r"""(?:^|[\s;"'])[=+\-@]""")


def guarded(text: str) -> str:
    """With an apostrophe wherever a spreadsheet could begin a formula."""

    def guard(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        marked = _CELL_START.sub("'", found[0])
        return marked if found.start() == 0 and found[0][0] != ";" else marked[1:]

    return _BLANKS_AND_SIGN.sub(guard, text) if _SUSPECT.search(text) else text


def unguarded(text: str) -> str:
    def unguard(found: re.Match[str]) -> str:
        return _GUARD.sub("", found[0]).removeprefix("'") if found[1] else found[0]

    return _BLANKS_AND_SIGN.sub(unguard, text) if "'" in text else text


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
