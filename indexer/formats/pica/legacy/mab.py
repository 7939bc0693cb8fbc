"""MAB2, as on tape (with control characters) and as on diskette (one field a line)."""

import re
import unicodedata
from collections.abc import Iterator

from indexer.files.source import BrokenRecord, Source
from indexer.files.text import UNDECODABLE, check_size, is_utf8, lines, marked_records
from indexer.formats.pica.internal import check_bytes, safe_start
from indexer.formats.pica.legacy.pnd import from_pnd
from indexer.formats.pica.record import Field, NumberedLines, Record, records_of
from indexer.shared.cleaning import clean_value
from indexer.shared.messages import msg

LEADER = re.compile(r"^(?:### )?.{5}[a-z]M2\.0.{13}(.)", re.MULTILINE)

# ISO 5426. An accent stands before its letter.
_ACCENTS = dict(
    zip(
        [*range(0xC0, 0xCB), 0xCD, 0xCE, 0xCF, 0xD0, 0xD2, 0xD3, 0xD6, 0xD7, 0xD8, 0xD9],
        "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u030b\u031b\u030c"
        "\u0327\u0326\u0328\u0323\u0324\u0332\u0333",
        strict=True,
    )
)
_LETTERS = dict(
    zip(b"\xe1\xe2\xe6\xe8\xe9\xea\xec\xf1\xf2\xf3\xf5\xf6\xf8\xf9\xfa\xfb\xfc", "ÆĐĲŁØŒÞæđðıĳłøœßþ", strict=True)
)
_SIGNS = {0x88: "\x98", 0x89: "\x9c", 0xA2: "„", 0xA9: "‘", 0xAA: "“", 0xAB: "«", 0xB0: "ʿ", 0xB1: "ʾ", 0xB6: "‡"}
_SIGNS |= {0xB9: "’", 0xBA: "”", 0xBB: "»", 0xBD: "ʹ", 0xBE: "ʺ"}
_ISO_5426 = dict.fromkeys(range(0x80, 0x100), UNDECODABLE) | _ACCENTS | _LETTERS | _SIGNS
_ACCENT_FIRST = re.compile("([\u0300-\u036f]+)([^\x1d-\x1f\n])")
_ISO_ACCENT = re.compile(rb"[\xc1-\xca\xcd\xcf\xd0\xd3][A-Za-z]|\xfb")


def read_mab(source: Source) -> Iterator[Record]:
    return records_of(source, _blocks(source), _record)


def _blocks(source: Source) -> Iterator[NumberedLines]:
    """Each begins with the type from its leader."""
    block: NumberedLines = []
    size = 0
    for number, text in _field_texts(source):
        if leader := LEADER.match(text):
            yield block
            block, size = [(number, leader[1])], 0
            text = text[leader.end() :]
        if text.strip() and block:
            block.append((number, text))
            size += len(text)
            check_size(source, size, block[0][0])
        elif text.strip():
            source.note("skipped-line", number, msg("text-before-first-record", safe_start(text)))
    yield block


def _field_texts(source: Source) -> Iterator[tuple[int, str]]:
    """On tape, the number of a record stands for its line."""
    own_set = not source.encoding and not is_utf8(source.head) and bool(_ISO_ACCENT.search(source.head))
    source.encoding = "latin-1" if own_set else source.encoding
    for number, text in marked_records(source, "\x1d") if b"\x1d" in source.head else lines(source):
        if own_set:
            text = unicodedata.normalize("NFC", _ACCENT_FIRST.sub(r"\2\1", text.translate(_ISO_5426)))
        yield from ((number, piece.lstrip()) for piece in re.split("[\x1e\n]+", text))


def _record(source: Source, block: NumberedLines) -> Record:
    (line, kind), *texts = block
    return from_pnd(Record([_field(text, number) for number, text in texts], source.name, line), kind)


def _field(text: str, line: int) -> Field:
    check_bytes(text, line)
    if not re.match(r"[0-9A-Z]{3}", text):
        raise BrokenRecord(msg("not-a-mab-tag", safe_start(text)), line)
    content = text[4:]
    start, *pieces = content.split("$" if content.startswith("$") else "\x1f")
    subfields = [(piece[0], clean_value(piece[1:])) for piece in ["a" + start] * bool(start) + pieces if piece]
    return Field(text[:4].strip(), subfields, line)
