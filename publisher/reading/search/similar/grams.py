"""Cuts words into runs of four letters, and weighs each run by how rare it is in an edition."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from math import log

from indexer.search.analysis import Word, words
from publisher.reading.search.parts import STOP_WORDS

Grams = frozenset[str]

LENGTH = 4
START, END = "<", ">"

_LONGEST_TEXT = 300
_WORDS_IN_A_RECORD = 6
_INNER_START = 0.7
_NO_CHANCE = 5
_FILLERS = STOP_WORDS | {word.folded for word in words("einem einen als durch gegen zwischen unter for")}


def telling(found: Iterable[Word]) -> list[Word]:
    """Without articles, prepositions and numbers, in which nothing is similar."""
    return [word for word in found if word.folded not in _FILLERS and not word.folded.isdigit()]


@lru_cache(maxsize=5000)
def runs(word: str) -> Grams:
    marked = START + word + END
    return frozenset([marked[at : at + LENGTH] for at in range(max(1, len(marked) - LENGTH + 1))])


def _unmarked(word: str) -> Grams:
    return frozenset(run for run in runs(word) if START not in run and END not in run)


def of_stems(found: Iterable[Word]) -> Grams:
    return frozenset().union(*[runs(word.stem) for word in found])


def of_text(text: str, longest: int = _LONGEST_TEXT) -> Grams:
    return of_stems(telling(words(text[:longest])))


class Weights(dict[str, int]):
    """Whole numbers, so that no sum depends on the order of a set. An unknown run is as rare as can be."""

    def __init__(self, counts: Iterable[tuple[str, int]]) -> None:
        found: Counter[str] = Counter()
        total = 0
        for word, count in counts:
            total += count
            for run in runs.__wrapped__(word):
                found[run] += count
        records = total / _WORDS_IN_A_RECORD + 1
        super().__init__({run: _weight(records / count) for run, count in found.items()})
        self._rarest = _weight(records)

    def __missing__(self, run: str) -> int:
        return self._rarest

    def mass(self, grams: Iterable[str]) -> int:
        return sum(map(self.__getitem__, grams))


def _weight(rarity: float) -> int:
    return round(100 * log(1 + rarity)) + 10


class GramQuery:
    """The runs that a query has. Inside a long word another may begin, as `Wahl` does in `Regionalwahl`."""

    def __init__(self, found: list[Word], parts: list[Word], weights: Weights) -> None:
        """`parts` are the known words with which those of the query begin or end."""
        self.own = of_stems(found)
        self._words = [runs(word.stem) for word in found]
        long = [word for word in found + parts if len(word.folded) >= _NO_CHANCE]
        self._long_words = [runs(word.stem) for word in long] + [_unmarked(word.folded) for word in long]
        self.mass = weights.mass(self.own)
        # Squared, so that the telling half of a compound decides.
        self._squares = {run: weights[run] ** 2 for run in self.own}
        self._all_squares = sum(self._squares.values())
        inner = {START + word.folded[at : at + LENGTH - 1] for word in found for at in range(3, len(word.folded) - 2)}
        self._worth = {run: round(_INNER_START * weights[run]) for run in inner | of_stems(parts)}
        self._typed = self.own.union(*[runs(word.folded) for word in found])
        self._worth |= {run: weights[run] for run in self._typed}
        self._all = frozenset(self._worth)

    def shared_with(self, name: Grams) -> int:
        return sum(map(self._worth.__getitem__, self._all & name))

    def meets(self, name: Grams) -> bool:
        """Whether they share more than chance gives: three runs, or a whole short word."""
        return len(self._all & name) >= 3 or any(word <= name for word in self._words)

    def has_word_of(self, name: Grams) -> bool:
        """Whether they share a whole word, or as many letters, of a length that chance does not give."""
        return len(self._typed & name) >= _NO_CHANCE - 1 or any(word <= name for word in self._long_words)

    def share_in(self, grams: Grams) -> float:
        return sum(map(self._squares.__getitem__, self.own & grams)) / self._all_squares
