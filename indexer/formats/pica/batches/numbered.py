"""Batches of a format in which each record is one numbered piece."""

from collections.abc import Iterable, Iterator
from typing import AnyStr

from indexer.files.source import Source
from indexer.formats.pica.batches.outcome import Mapped
from indexer.formats.pica.batches.pool import Batch, BatchPool
from indexer.formats.pica.batches.work import ReadBatch
from indexer.formats.pica.record import Record
from indexer.shared.errors import TektonikError

_RECORDS, _CHARACTERS = 400, 250_000


def read_numbered(
    source: Source, pool: BatchPool | None, read: ReadBatch, pieces: Iterable[tuple[int, AnyStr]]
) -> Iterator[Record | Mapped]:
    if not pool:
        yield from read(source, pieces)
        return
    for batch, records in pool.read(source, read, _batches(pieces)):
        yield from records or read(source, batch.content)


def _batches(pieces: Iterable[tuple[int, AnyStr]]) -> Iterator[Batch[list[tuple[int, AnyStr]]]]:
    batch, size = [], 0
    try:
        for piece in pieces:
            batch.append(piece)
            size += len(piece[1])
            if len(batch) >= _RECORDS or size >= _CHARACTERS:
                yield Batch(batch)
                batch, size = [], 0
    except TektonikError:
        yield Batch(batch)
        raise
    yield Batch(batch)
