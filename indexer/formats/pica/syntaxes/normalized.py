"""PICA+ with control characters for marks: normalized, binary and import."""

from collections.abc import Iterable, Iterator

from indexer.files.source import BrokenRecord, Source
from indexer.files.text import check_size, lines, marked_records
from indexer.formats.pica.batches.outcome import Mapped
from indexer.formats.pica.batches.pool import BatchPool, read_numbered
from indexer.formats.pica.internal import check_bytes, safe_start
from indexer.formats.pica.record import Field, Record, checked_subfields, checked_tag
from indexer.shared.messages import msg


def read_normalized(source: Source, pool: BatchPool | None = None) -> Iterator[Record | Mapped]:
    return read_numbered(source, pool, _records, _texts(source, "\n"))


def read_binary(source: Source, pool: BatchPool | None = None) -> Iterator[Record | Mapped]:
    """The number of a record stands for its line."""
    return read_numbered(source, pool, _records, _texts(source, "\x1d"))


def read_import(source: Source) -> Iterator[Record]:
    """A line with 1D opens a record, and each field is a line."""
    block: list[tuple[int, str]] = []
    size, started, cut_at = 0, False, 0
    for number, line in lines(source):
        if "\x1d" in line:
            yield from _record(source, block)
            block, size, started, line = [], 0, True, line.rpartition("\x1d")[2]
        cut_at = number if source.ends_open and "\x1e" in line else 0
        if started and line.strip() and not line.lstrip().startswith("#"):
            block.append((number, line))
            size += len(line)
            check_size(source, size, block[0][0])
    if cut_at and not block:  # only the marks of the last record are there
        source.broken_at = cut_at
    yield from _record(source, block)


def _texts(source: Source, end: str) -> Iterator[tuple[int, str]]:
    started = False
    for number, text in marked_records(source, end):
        if not text.strip():
            continue
        if not started and "\x1f" not in text:
            source.note("skipped-line", number, msg("text-before-first-record", safe_start(text)))
            continue
        started = True
        yield number, text


def _records(source: Source, texts: Iterable[tuple[int, str]]) -> Iterator[Record]:
    return (record for numbered in texts for record in _record(source, [numbered]))


def _record(source: Source, texts: list[tuple[int, str]]) -> Iterator[Record]:
    fields: list[Field] = []
    try:
        for number, text in texts:
            _add_fields(fields, text, number)
    except BrokenRecord as error:
        source.broken(error.line, error.message, "\n".join(text for _, text in texts), Record(fields).id)
    else:
        if fields:
            yield Record(fields, source.name, texts[0][0])


def _add_fields(fields: list[Field], text: str, line: int) -> None:
    check_bytes(text, line)
    if "\x1f" not in text:
        # It is not quoted, as it may be the wrapped end of an internal field.
        raise BrokenRecord(msg("line-without-subfield-mark"), line)
    pieces = text.replace("\x1d", "").split("\x1e")
    if "\x1f" not in pieces[0]:  # a leader
        del pieces[0]
    for piece in filter(None, pieces):
        tag, *subfields = piece.replace("\n", " ").split("\x1f")
        tag = tag.strip()
        if tag or subfields:
            fields.append(Field(checked_tag(tag, line), checked_subfields(subfields, tag, line), line))
