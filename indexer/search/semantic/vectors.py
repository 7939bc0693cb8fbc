"""The vectors of an edition: one for each different text, and which record or title has which."""

import hashlib
from array import array
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from usearch.index import search

from indexer.search.semantic.encoder import Matrix
from indexer.shared.progress import Progress

_VECTORS, _DIGESTS, _RANKS, _ROWS = "vectors.npy", "digests.npy", "ranks.npy", "rows.npy"
_AT_ONCE, _NAMES_EACH = 2000, 4

Numbers = NDArray[np.int64]


class Vectors:
    """The files are mapped into memory, so all workers share them."""

    def __init__(self, folder: Path) -> None:
        self.matrix: Matrix = np.asarray(np.load(folder / _VECTORS, mmap_mode="r"))
        self.digests, self._ranks, self._rows = (
            np.asarray(np.load(folder / name, mmap_mode="r")) for name in (_DIGESTS, _RANKS, _ROWS)
        )

    def rows_of(self, rank: int) -> Numbers:
        first, end = np.searchsorted(self._ranks, [rank, rank + 1])
        return self._rows[first:end]

    def of(self, rank: int) -> list[list[int]]:
        return self.matrix[self.rows_of(rank)].tolist()  # type: ignore[no-any-return]

    def nearest(self, query: Matrix, count: int, among: Sequence[int] | None = None) -> list[int]:
        """Ranks, by their nearest vector. The search is exact, so no index has to be built for each edition."""
        if among is None:
            ranks, rows, matrix = self._ranks, self._rows, self.matrix
        else:
            chosen = np.isin(self._ranks, among)
            distinct, rows = np.unique(self._rows[chosen], return_inverse=True)
            ranks, matrix = self._ranks[chosen], self.matrix[distinct]
        if not len(matrix):
            return []
        found = search(matrix, query, min(count * _NAMES_EACH, len(matrix)), "cos", exact=True, threads=1)
        distances = np.full(len(matrix), np.inf, np.float32)
        distances[found.keys] = found.distances
        near = np.flatnonzero(np.isfinite(distances)[rows])
        best_first = ranks[near[np.argsort(distances[rows[near]], kind="stable")]]
        return list(dict.fromkeys(best_first.tolist()))[:count]


def write_vectors(
    folder: Path,
    texts_by_rank: Iterable[tuple[int, list[str]]],
    encode: Callable[[list[str]], Matrix],
    dimensions: int,
    earlier: Vectors | None,
    progress: Progress,
) -> tuple[int, int]:
    """Returns the number of texts, and of those that were new. Of `earlier`, only what is still in use is taken."""
    row_by_text: dict[str, int] = {}
    ranks, rows = array("q"), array("q")
    for rank, own in texts_by_rank:
        ranks.extend([rank] * len(own))
        rows.extend([row_by_text.setdefault(text, len(row_by_text)) for text in own])
    texts = list(row_by_text)
    del row_by_text
    digests = np.frombuffer(b"".join(hashlib.blake2b(text.encode(), digest_size=8).digest() for text in texts), "<i8")
    folder.mkdir()
    order = np.argsort(ranks, kind="stable")
    for name, numbers in ((_DIGESTS, digests), (_RANKS, np.array(ranks)[order]), (_ROWS, np.array(rows)[order])):
        np.save(folder / name, numbers)

    known = np.full(len(texts), -1)
    if earlier:
        _, here, there = np.intersect1d(digests, earlier.digests, return_indices=True)
        known[here] = there
    done, new = 0, int((known < 0).sum())
    with (folder / _VECTORS).open("wb") as file:
        header = {"descr": "|i1", "fortran_order": False, "shape": (len(texts), dimensions)}
        np.lib.format.write_array_header_1_0(file, header)
        for first in range(0, len(texts), _AT_ONCE):
            progress("Encoding for search by meaning", done, new)
            sources = known[first : first + _AT_ONCE]
            block = np.empty((len(sources), dimensions), np.int8)
            if earlier:
                block[sources >= 0] = earlier.matrix[sources[sources >= 0]]
            if len(missing := np.flatnonzero(sources < 0)):
                block[missing] = encode([texts[first + at] for at in missing])
            file.write(block.tobytes())
            done += len(missing)
    return len(texts), new
