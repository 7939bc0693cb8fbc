"""PND records as Aleph shows them and as the format's manual prints them: `815 a |a 1850-1920`."""

import re
from collections.abc import Iterator

from indexer.files.source import Source
from indexer.files.text import check_size
from indexer.formats.pica.internal import check_bytes, safe_start
from indexer.formats.pica.legacy.pnd import from_pnd
from indexer.formats.pica.record import Field, NumberedLines, Record, records_of
from indexer.formats.pica.syntaxes.pasted import RULE, bare, pasted_lines
from indexer.shared.messages import msg

NAME_LINE = re.compile(r"^[> \t]*800 ?[a-z_]?\s*\|a", re.MULTILINE)

_FIELD = re.compile(r"(\d{3})(?:\s*([a-z\d_])?\s*(?=\|\w)|([a-z_])?\s+)")
_MARK = re.compile(r"\|([0-9a-z])")


def read_printed(source: Source) -> Iterator[Record]:
    return records_of(source, _blocks(source), _record)


def _record(source: Source, block: NumberedLines) -> Record:
    return from_pnd(Record([_field(text, line) for line, text in block], source.name, block[0][0]), "p")


def _blocks(source: Source) -> Iterator[NumberedLines]:
    """Blank lines may stand between fields, so a record ends where its number or its name comes again."""
    block: NumberedLines = []
    seen: set[str] = set()
    size, gap = 0, False
    for number, raw in pasted_lines(source, any_line_end=True):
        text = bare(raw)
        if not text or RULE.match(text):
            gap = True
            continue
        if found := _FIELD.match(text):
            tag = found[1] + (found[2] or found[3] or "").strip("_")
            if tag in ("001", "800") and tag in seen:
                yield block
                block, seen, size = [], set(), 0
            seen.add(tag)
            block.append((number, text))
            gap = False
        elif block and not gap:
            source.note("wrapped-line", number, msg("line-joined"))
            block[-1] = (block[-1][0], f"{block[-1][1]} {text}")
        else:
            source.note("skipped-line", number, msg("not-a-field", safe_start(text)))
        size += len(text)
        check_size(source, size, number)
    yield block


def _field(text: str, line: int) -> Field:
    check_bytes(text, line)
    found = _FIELD.match(text)
    assert found
    start, *pieces = _MARK.split(text[found.end() :])
    subfields = [("a", start), *zip(pieces[::2], pieces[1::2], strict=True)]
    tag = found[1] + (found[2] or found[3] or "").strip("_")
    return Field(tag, [(code, value.strip()) for code, value in subfields if value.strip()], line)
