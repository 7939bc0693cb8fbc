"""Writes the graph of an edition: the store for SPARQL, and the dumps."""

import gzip
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from pyoxigraph import RdfFormat, Store, parse

from indexer.editions.manifest import DUMP_SUFFIXES, GRAPH, GraphSize, dump_path
from indexer.rdf.formats import RdfWriter, batches
from indexer.rdf.uris import Uris
from indexer.rdf.values import Subject
from indexer.shared.errors import TektonikError

_LOADED_AT_ONCE = 24_000_000
"""Bytes of N-Triples. Oxigraph's loader needs memory in proportion."""
_WRITTEN_AT_ONCE = 25
"""Descriptions. So few stay in the processor's cache from one format to the next."""


class GraphWriter:
    """Compression and loading leave the interpreter free, so each has a thread."""

    def __init__(self, folder: Path, uris: Uris) -> None:
        self.size = GraphSize()
        self._writer = RdfWriter(uris)
        self._described_once = f"{uris.base}record/", f"{uris.base}title/", f"{uris.base}entity/"
        self._other_subjects: set[int] = set()
        self._store = Store(folder / GRAPH)
        self._unloaded: list[bytes] = []
        self._open = ExitStack()
        self._dumps = {
            suffix: self._open.enter_context(gzip.GzipFile(dump_path(folder, suffix), "wb", 3, mtime=0))
            for suffix in DUMP_SUFFIXES
        }
        self._threads = self._open.enter_context(ThreadPoolExecutor(2))
        self._packing: Future[None] = self._threads.submit(lambda: None)
        self._loading: Future[None] = self._threads.submit(lambda: None)

    def add(self, descriptions: Iterable[Subject]) -> None:
        parts: dict[str, list[bytes]] = {suffix: [] for suffix in DUMP_SUFFIXES}
        for batch in batches(descriptions, _WRITTEN_AT_ONCE):
            for suffix, written in parts.items():
                written.append(self._writer.piece(batch, suffix, first=not self.size.triples))
            self._count(batch)
        pieces = {suffix: b"".join(written) for suffix, written in parts.items()}
        self._packing.result()
        self._packing = self._threads.submit(self._pack, pieces)
        self._unloaded.append(pieces["nt"])
        if sum(map(len, self._unloaded)) >= _LOADED_AT_ONCE:
            self._start_loading()

    def finish(self) -> None:
        self._start_loading()
        self._packing.result()
        self._pack({suffix: self._writer.ending(suffix) for suffix in DUMP_SUFFIXES})
        self._loading.result()
        self._store.flush()

    def close(self) -> None:
        try:
            self._open.close()
        finally:
            self.__dict__.pop("_store", None)  # the only way to close it

    def _count(self, batch: list[Subject]) -> None:
        size = self.size
        size.triples += sum([len(statements) for _, statements in batch])
        others = [hash(subject) for subject, _ in batch if not subject.startswith(self._described_once)]
        size.subjects += len(batch) - len(others) + len(set(others) - self._other_subjects)
        self._other_subjects.update(others)
        for name in [value for _, statements in batch for property, value in statements if property == "rdf:type"]:
            if isinstance(name, str):
                size.classes[name] = size.classes.get(name, 0) + 1

    def _pack(self, pieces: dict[str, bytes]) -> None:
        for suffix, piece in pieces.items():
            self._dumps[suffix].write(piece)

    def _start_loading(self) -> None:
        self._loading.result()
        self._loading, self._unloaded = self._threads.submit(self._load, b"".join(self._unloaded)), []

    def _load(self, data: bytes) -> None:
        try:
            # Each term was checked when it was made.
            if b" _:b" in data or b"\n_:b" in data or data.startswith(b"_:b"):  # `bulk_load` would rename blank nodes
                self._store.bulk_extend(parse(data, RdfFormat.N_TRIPLES, lenient=True))
            else:
                self._store.bulk_load(data, RdfFormat.N_TRIPLES, lenient=True)
        except RuntimeError as error:
            raise TektonikError(f"The graph could not be stored ({error}).") from error
