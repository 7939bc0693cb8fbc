"""Batches of an XML `collection`. Each is a document of its own: some of the records, within a copy of the root.

A cut is made after what looks like the end of a record. If that stands in a comment, say, the batch is not well-formed,
and from there on the file is read as one stream.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from indexer.files.oai import OAI
from indexer.files.source import Source
from indexer.formats.pica.batches.outcome import Mapped
from indexer.formats.pica.batches.pool import Batch, BatchPool
from indexer.formats.pica.record import Record
from indexer.shared.errors import MalformedXml, TektonikError

ReadXml = Callable[[Source, Iterable[bytes]], Iterator[Record]]

_ROOT = re.compile(
    rb"""(?:\s|<!--(?:(?!--).)*+-->|<\?[^>]*+>)*+"""
    rb"""(?P<tag><(?P<name>(?P<prefix>[\w.-]+:|)collection)(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*+"|'[^']*+'))*+\s*>)""",
    re.DOTALL,
)
_SMALLEST, _LARGEST = 100_000, 1_000_000  # in bytes
_END_OF_BLANK = b"--><record/>"


class _Cutter:
    def __init__(self, pieces: Iterator[bytes], root: re.Match[bytes]) -> None:
        self._pieces, self._end_of_record = pieces, b"</%brecord>" % root["prefix"]
        self._start, self._end = root["tag"].replace(b"\n", b" "), b"</%b>" % root["name"]
        self.uncut = root.string[root.end() :]
        self.lines = root[0].count(b"\n")
        """Before the text that is not cut yet."""
        self.is_stopped = False
        self._refusal: TektonikError | None = None

    def batches(self) -> Iterator[Batch[list[bytes]]]:
        """What an OAI-PMH response means depends on all of it, so it is never cut."""
        for piece in chain([b""], self._until_refused()):
            self.uncut += piece
            if self.is_stopped or len(self.uncut) > _LARGEST or OAI[1:-1].encode() in self._start + self.uncut:
                return
            body, found, rest = self.uncut.rpartition(self._end_of_record)
            if len(body) >= _SMALLEST:
                batch = Batch([self._start, body + found, self._end], self.lines)
                self.uncut, self.lines = rest, self.lines + body.count(b"\n")
                yield batch

    def rest(self) -> Iterator[bytes]:
        """A refusal comes only after the text before it, which may have findings or an earlier fault."""
        yield self.uncut
        if self._refusal:
            raise self._refusal
        yield from self._pieces

    def _until_refused(self) -> Iterator[bytes]:
        try:
            while (piece := next(self._pieces, None)) is not None:  # `yield from` would close them with this
                yield piece
        except TektonikError as error:
            self._refusal = error


def read_collection(
    source: Source, pool: BatchPool | None, read: ReadXml, pieces: Iterator[bytes]
) -> Iterator[Record | Mapped]:
    head = next(pieces, b"")
    if not pool or not (root := _ROOT.match(head)):
        yield from read(source, chain([head], pieces))
        return
    cutter, unread = _Cutter(pieces, root), list[Batch[list[bytes]]]()
    columns = 0
    for batch, records in pool.read(source, read, cutter.batches()):
        if records and not unread:
            yield from records
            columns = _columns_after(batch.content[1], columns)
        else:
            cutter.is_stopped = True
            unread.append(batch)
    done = (unread[0].lines_before if unread else cutter.lines) - root[0].count(b"\n")
    rest = chain([batch.content[1] for batch in unread], cutter.rest())
    try:
        yield from read(source, chain([root[0]], _blank(done), rest))
    except MalformedXml as error:
        if error.line != root[0].count(b"\n") + done + 1:
            raise
        # The parser has not seen the start of the line in which it took over, and that may be the file's only line.
        column = error.column + columns - (len(_END_OF_BLANK) if done else 0)
        raise MalformedXml(error.cause, error.file, error.line, column) from error


def _columns_after(text: bytes, columns: int) -> int:
    _, line_end, last = text.rpartition(b"\n")
    return len(last.decode()) + (0 if line_end else columns)


def _blank(lines: int) -> Iterator[bytes]:
    """Stands for the records that have been read, so that the parser counts lines as the file does."""
    for done in range(0, lines, _SMALLEST):
        yield b"<!--" + b"\n" * min(_SMALLEST, lines - done) + _END_OF_BLANK
