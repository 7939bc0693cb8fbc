"""Tells random letters from words. A model gives them a vector too, and some name is always near it."""

import random
import string
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from indexer.search.semantic.encoder import Encoder, Matrix, unit

_DECOYS, _COUNT, _NEAREST = "decoys.npy", 1000, 10
_UNRELATED = ("Eisenbahn", "Musik", "Briefe", "Hafen", "Flüchtlinge", "Fotos", "Steuer", "Wald", "Krankenhaus")


def write_decoys(folder: Path) -> None:
    """The vectors of random strings show where this model puts what it does not understand."""
    chance = random.Random(0)

    def word() -> str:
        if chance.random() < 0.4:
            return "".join(chance.choices(string.ascii_lowercase, k=chance.randint(4, 14)))
        syllables = range(chance.randint(3, 6))
        return "".join(chance.choice("bcdfghjklmnprstvwz") + chance.choice("aeiou") for _ in syllables)

    texts = [" ".join(word() for _ in range(chance.choice((1, 1, 1, 1, 2, 3)))) for _ in range(_COUNT)]
    np.save(folder / _DECOYS, Encoder(folder).encode(texts))


def read_decoys(folder: Path) -> Matrix:
    decoys: Matrix = np.load(folder / _DECOYS)
    return decoys


class Scale:
    """Says how near two vectors are, from 0 as for unrelated words to 1. Models differ widely in their cosines."""

    def __init__(self, folder: Path, encoder: Encoder) -> None:
        self._decoys, words = unit(read_decoys(folder)), unit(encoder.encode(_UNRELATED))
        self._zero = min(0.99, float(np.median((words @ words.T)[np.triu_indices(len(words), 1)])))

    def nearness(self, cosine: float | NDArray[np.float32]) -> float:
        return (float(cosine) - self._zero) / (1 - self._zero)

    def of_nonsense(self, direction: NDArray[np.float32]) -> float:
        """How near random strings come. A query means something if a name comes clearly nearer."""
        return self.nearness(float(np.sort(self._decoys @ direction)[-_NEAREST:].mean()))
