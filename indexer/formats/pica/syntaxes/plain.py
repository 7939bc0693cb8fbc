"""Plain PICA+: one field a line, with `$` or WinIBW's `ƒ` before each subfield."""

import re
from collections.abc import Iterable, Iterator

from indexer.files.source import BrokenRecord, Source
from indexer.formats.pica.record import TAG, Field, Record, checked_subfields, checked_tag
from indexer.formats.pica.syntaxes.blocks import read_blocks
from indexer.formats.pica.syntaxes.field_lines import Syntax
from indexer.shared.messages import msg

# An annotation may stand before the tag. Ÿ is byte 9F, which old downloads have for ƒ.
STARTS_FIELD = re.compile(rf"(?:[+\-?!] )?({TAG})[ \t\xa0]*(?=[$ƒŸ])", re.ASCII)


def read_plain(source: Source) -> Iterator[Record]:
    return read_blocks(source, Syntax(STARTS_FIELD, _field, "PICA+"))


def _field(text: str, line: int) -> Field:
    start = STARTS_FIELD.match(text)
    assert start
    tag, content = start[1], text[start.end() :]
    if content[0] != "$":
        pieces = content.split(content[0])
    elif "$$" in content:
        pieces = [piece.replace("\x1f", "$") for piece in content.replace("$$", "\x1f").split("$")]
    else:
        pieces = content.split("$")
    if pieces[0]:
        raise BrokenRecord(msg("text-before-first-subfield", tag), line)
    return Field(checked_tag(tag, line), checked_subfields(pieces[1:], tag, line), line)


def write_plain(fields: Iterable[Field]) -> str:
    pieces = []
    for field in fields:
        pieces.append(field.tag + " ")
        for code, value in field.subfields:
            pieces.append(f"${code}{value.replace('$', '$$')}")
        pieces.append("\n")
    return "".join(pieces)
