"""PICA+ with control characters for marks: one record a line."""

from collections.abc import Iterator

from tektonik.indexer.findings import excerpt
from tektonik.indexer.readers.record import BrokenRecord, Field, Record, checked_subfields, checked_tag
from tektonik.indexer.readers.source import Source
from tektonik.indexer.readers.text import check_decoded, lines


def read_normalized(source: Source) -> Iterator[Record]:
    started = False
    for number, line in lines(source):
        if not line.strip():
            continue
        if not started and "\x1f" not in line:
            source.note("skipped-line", number, f"{excerpt(line)} stands before the first record.")
            continue
        started = True
        try:
            yield Record(_fields(line, number), source.name, number)
        except BrokenRecord as error:
            source.note("broken-record", number, str(error))


def _fields(text: str, line: int) -> list[Field]:
    check_decoded(text, line)
    if "\x1f" not in text:
        raise BrokenRecord(f"{excerpt(text)} is not a PICA+ record.")
    pieces = text.replace("\x1d", "").split("\x1e")
    if "\x1f" not in pieces[0]:  # a leader
        del pieces[0]
    fields = []
    for piece in pieces:
        tag, *subfields = piece.split("\x1f")
        tag = tag.strip()
        if tag or subfields:
            fields.append(Field(checked_tag(tag, line), checked_subfields(subfields, tag, line), line))
    return fields
