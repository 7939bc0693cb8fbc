"""From the text of a query to the ranks of what is near in meaning. The numbers are fitted to the tuning half."""

import threading
from collections import Counter
from collections.abc import Collection
from functools import lru_cache
from pathlib import Path

import numpy as np

from indexer.editions.manifest import VECTORS, EditionModel
from indexer.editions.store import Store
from indexer.search.semantic.encoder import Encoder, unit
from indexer.search.semantic.nonsense import Scale
from indexer.search.semantic.vectors import Vectors
from publisher.reading.search.engine import Clause, Engine
from publisher.reading.search.similar.fusion import NOTHING, Ranking, say_it_is_off
from publisher.reading.search.similar.neighbours import Neighbours

_CANDIDATES, _SEEDS, _SAME_NAME = 100, 10, 3
_LEAST, _BEHIND_THE_BEST = 0.2, 0.45
_LEAST_LEAD, _SURELY_WORDS = 0.29, 0.2
_ALL_NAMES, _PARENT, _RELATED = 0.4, 0.15, 0.1
_WEIGHT_OF_LEAD, _LEAST_WEIGHT = 2.35, 0.7

_loading = threading.Lock()


@lru_cache(maxsize=1)
def _loaded(folder: Path) -> tuple[Encoder, Scale]:
    """It stays from one edition to the next."""
    encoder = Encoder(folder)
    return encoder, Scale(folder, encoder)


class SemanticSearch:
    def __init__(self, folder: Path, model: EditionModel, engine: Engine, store: Store) -> None:
        self._model, self._store = model.path(folder).resolve(), store
        self._vectors = Vectors(folder / VECTORS)
        self._neighbours = Neighbours(engine, store, self._vectors)

    def find(self, text: str, filters: list[Clause], hits: Collection[int], count: int) -> Ranking:
        try:
            with _loading:
                encoder, scale = _loaded(self._model)
        except Exception as error:  # each library has its own for a damaged file
            say_it_is_off(f"the model cannot be loaded ({error})")
            return NOTHING
        query = encoder.encode([text])[0]
        direction = unit(query)
        ranks = self._neighbours.of(query, filters, max(_CANDIDATES, len(hits) + count))
        names = {rank: unit(self._vectors.matrix[self._vectors.rows_of(rank)]) for rank in ranks}
        nearest = {rank: scale.nearness(np.max(own @ direction)) for rank, own in names.items()}
        best = max(nearest.values(), default=0)
        nonsense = scale.of_nonsense(direction)
        if (lead := best - nonsense) < _LEAST_LEAD and nonsense > _SURELY_WORDS:
            return NOTHING
        scores = {
            rank: (1 - _ALL_NAMES) * near + _ALL_NAMES * scale.nearness(unit(names[rank].sum(axis=0)) @ direction)
            for rank, near in nearest.items()
            if near >= max(_LEAST, best - _BEHIND_THE_BEST)
        }
        found = [rank for rank in self._ordered(scores) if rank not in hits]
        return Ranking(found[:count], max(_LEAST_WEIGHT, _WEIGHT_OF_LEAD * lead))

    def _ordered(self, scores: dict[int, float]) -> list[int]:
        """The neighbours of the best gain. Further volumes of a series, and then deprecated records, come last."""
        store = self._store

        def best_first() -> list[int]:
            return sorted(scores, key=lambda rank: (-scores[rank], rank))

        deprecated = {rank for rank in scores if store.is_record(rank) and store.node(rank).deprecated}
        seeds = [rank for rank in best_first() if rank not in deprecated][:_SEEDS]
        for place, entry in enumerate(map(store.entry_at, filter(store.is_record, seeds)), 3):
            gains = [(rank, _PARENT) for rank in entry.node.parents]
            for rank, gain in gains + [(each.node.rank, _RELATED) for each in entry.references]:
                if rank in scores:
                    scores[rank] += gain / place
        seen: Counter[bytes] = Counter()
        order = {}
        for rank in best_first():
            seen[names := self._vectors.rows_of(rank).tobytes()] += 1
            order[rank] = (rank in deprecated, seen[names] > _SAME_NAME)
        return sorted(order, key=order.__getitem__)
