"""Tells random letters from words. A model gives them a vector too, and some name is always near it."""

import random
import string
from pathlib import Path

import numpy as np

from indexer.search.semantic.encoder import Encoder, Matrix

_DECOYS, _COUNT = "decoys.npy", 1000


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
