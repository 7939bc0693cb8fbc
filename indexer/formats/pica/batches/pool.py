"""Keeps some batches under way, and gives out what came of them in the order of the input."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import AnyStr, Generic, NamedTuple, TypeVar

from msgspec.msgpack import Decoder

from indexer.files.source import Source
from indexer.formats.pica.batches.outcome import BatchOutcome, Broken, Mapped, PendingFinding
from indexer.formats.pica.batches.work import BatchWork, ReadBatch
from indexer.formats.pica.record import Record
from indexer.shared.errors import TektonikError
from indexer.shared.workers.jobs import cores
from indexer.shared.workers.worker import SubprocessWorker

_UNDER_WAY = 12
"""The same with any number of workers, since cutting has findings of its own. Fewer batches are not worth a worker."""
_MOST_WORKERS = 4  # more would wait for the staging store
_RECORDS, _CHARACTERS = 400, 250_000  # in a batch of numbered pieces

_decode = Decoder(BatchOutcome).decode
_Content = TypeVar("_Content")


class Batch(NamedTuple, Generic[_Content]):
    content: _Content
    lines_before: int = 0  # where its reader counts from 1


class BatchPool:
    """For all the files of a run."""

    def __init__(self) -> None:
        self._here = BatchWork()
        self._workers: deque[SubprocessWorker] = deque()

    def close(self) -> None:
        while self._workers:
            self._workers.pop().close()

    def read(
        self, source: Source, read: ReadBatch, batches: Iterable[Batch[_Content]]
    ) -> Iterator[tuple[Batch[_Content], Iterator[Record | Mapped] | None]]:
        """Each batch with its records, or with None if it cannot be read by itself."""
        waiting: deque[Batch[_Content]] = deque()
        begun: deque[Callable[[], bytes | None]] = deque()

        def oldest() -> tuple[Batch[_Content], Iterator[Record | Mapped] | None]:
            self._start(is_large=len(waiting) >= _UNDER_WAY)
            begun.extend([self._begin(source.name, read, batch) for batch in list(waiting)[len(begun) :]])
            outcome = begun.popleft()()
            return waiting.popleft(), _replayed(source, _decode(outcome)) if outcome else None

        coming, refusal = iter(batches), None
        while True:
            try:
                waiting.append(next(coming))
            except StopIteration:
                break
            except TektonikError as error:  # the records before it still count
                refusal = error
                break
            if len(waiting) >= _UNDER_WAY:
                yield oldest()
        while waiting:
            yield oldest()
        if refusal:
            raise refusal

    def _start(self, is_large: bool) -> None:
        if not self._workers and (count := min(cores(is_large), _MOST_WORKERS)) > 1:
            self._workers.extend(SubprocessWorker(BatchWork) for _ in range(count))

    def _begin(self, name: str, read: ReadBatch, batch: Batch[_Content]) -> Callable[[], bytes | None]:
        if not self._workers:
            return partial(self._here.outcome, name, read, *batch)
        self._workers.rotate()
        return self._workers[0].call("outcome", name, read, *batch).result


def read_numbered(
    source: Source, pool: BatchPool | None, read: ReadBatch, pieces: Iterable[tuple[int, AnyStr]]
) -> Iterator[Record | Mapped]:
    """For a format in which each record is one numbered piece."""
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


def _replayed(source: Source, outcome: BatchOutcome) -> Iterator[Record | Mapped]:
    line = 0
    for event in outcome.events:
        if isinstance(event, Mapped):
            yield event
        elif isinstance(event, PendingFinding):
            line = event.where.line
            source.report.add(event.code, event.where, event.message, event.tag, event.line)
        elif isinstance(event, Broken):
            source.broken(event.line, event.message, event.text, event.id)
        else:
            line = event.record.line
            yield event.record
    source.spend(outcome.spent, line)
    source.report.withheld.words |= outcome.internal_words
    for group, counts in outcome.passed_over.items():
        source.report.passed_over[group].update(counts)
