"""Asks either engine for the records and titles whose vectors are nearest, as far as they pass the filters."""

import json
from typing import Protocol, runtime_checkable

from indexer.editions.store import Store
from indexer.search.keys import Key
from indexer.search.semantic.encoder import Matrix
from indexer.search.semantic.vectors import Vectors
from publisher.reading.search.engine import All, Clause, Engine, Question, Tokens

_TRIED = 5
"""So many times the wanted number are tried against a filter, before all that pass it are listed."""
_IDS = """SELECT id FROM node WHERE rank IN (SELECT value FROM json_each(?1))
    UNION SELECT id FROM placed_title WHERE rank IN (SELECT value FROM json_each(?1))"""


@runtime_checkable
class VectorSearch(Protocol):
    def nearest(self, vector: list[int], filters: list[Clause], count: int) -> list[int]: ...


class Neighbours:
    def __init__(self, engine: Engine, store: Store, vectors: Vectors) -> None:
        self._engine, self._store, self._vectors = engine, store, vectors

    def of(self, query: Matrix, filters: list[Clause], count: int) -> list[int]:
        if isinstance(self._engine, VectorSearch):
            return self._engine.nearest(query.tolist(), filters, count)
        if not filters:
            return self._vectors.nearest(query, count)
        tried = self._vectors.nearest(query, count * _TRIED)
        keys = [Key.ID + id.lower() for (id,) in self._store.rows(_IDS, json.dumps(tried))]
        passing = set(self._passing([Tokens("terms_keys", keys), *filters]))
        found = [rank for rank in tried if rank in passing]
        return found[:count] if len(found) >= count else self._vectors.nearest(query, count, self._passing(filters))

    def _passing(self, filters: list[Clause]) -> list[int]:
        clause = All([], filters=filters)
        total = self._engine.ask(Question(clause, "rank", 0, 1)).total
        return self._engine.ask(Question(clause, "rank", 0, total)).ranks if total else []
