"""Joins what is near in meaning to what is similar in its letters. Nothing here needs the extra `model`."""

import logging
from collections import defaultdict
from collections.abc import Callable, Collection
from functools import cache
from pathlib import Path
from typing import NamedTuple

from indexer.editions.manifest import EditionModel
from indexer.editions.store import Store
from indexer.search.analysis import Word
from indexer.search.semantic import extra
from publisher.reading.search.engine import Clause, Engine
from publisher.reading.search.similar.grams import telling


class Ranking(NamedTuple):
    ranks: list[int]  # best first
    weight: float = 1


NOTHING = Ranking([])

ByMeaning = Callable[[str, list[Clause], Collection[int], int], Ranking]
"""Takes a text, filters, the hits and a count."""

_DAMPING = 4


def open_by_meaning(folder: Path, model: EditionModel | None, engine: Engine, store: Store) -> ByMeaning | None:
    if model is None:
        return None
    if not extra.is_installed():
        say_it_is_off(f"this server lacks the extra `model`; {extra.INSTALL}")
        return None
    try:
        from publisher.reading.search.similar.semantic import SemanticSearch

        return SemanticSearch(folder, model, engine, store).find
    except (ImportError, OSError, ValueError, EOFError) as error:
        say_it_is_off(str(error))
        return None


@cache
def say_it_is_off(reason: str) -> None:
    logging.getLogger("tektonik").warning("Search by meaning is off: %s. All else works.", reason.rstrip("."))


def has_words(found: list[Word]) -> bool:
    """Numbers, call numbers and articles mean nothing. Two characters are a word in some scripts."""
    return any(word.folded.isalpha() and (len(word.folded) > 2 or not word.folded.isascii()) for word in telling(found))


def fused(*rankings: Ranking) -> list[int]:
    """By reciprocal rank."""
    worth: dict[int, float] = defaultdict(float)
    for ranking in rankings:
        for place, rank in enumerate(ranking.ranks, 1):
            worth[rank] += ranking.weight / (_DAMPING + place)
    return sorted(worth, key=lambda rank: -worth[rank])
