"""Encodes the names of a corpus, before its search index is written."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from indexer.editions.manifest import VECTORS, EditionModel
from indexer.linking.corpus import Corpus
from indexer.search.semantic.encoder import Encoder
from indexer.search.semantic.nonsense import read_decoys
from indexer.search.semantic.texts import texts_by_rank
from indexer.search.semantic.vectors import Vectors, write_vectors
from indexer.shared.workers.jobs import cores


def add_vectors(
    folder: Path, corpus: Corpus, model: EditionModel, earlier: Path | None
) -> Callable[[int], list[list[int]]]:
    """`earlier` is a sound edition with the same model. Fills in the counts, and returns the vectors by rank."""
    encoder = cache(lambda: Encoder(model.path(folder), cores(is_large=True)))  # loaded only if a text is new
    corpus.progress("Collecting names", 0, None)
    model.dimensions = read_decoys(model.path(folder)).shape[1]
    model.texts, model.encoded = write_vectors(
        folder / VECTORS,
        texts_by_rank(corpus),
        lambda texts: encoder().encode(texts),
        model.dimensions,
        Vectors(earlier / VECTORS) if earlier else None,
        corpus.progress,
    )
    return Vectors(folder / VECTORS).of
