"""Turns texts into vectors with a converted model."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import ctranslate2
import numpy as np
from numpy.typing import NDArray
from tokenizers import Tokenizer, Truncation

Matrix = NDArray[np.int8]

_MOST_TOKENS, _BATCH = 64, 64


def unit(vectors: NDArray[Any]) -> NDArray[np.float32]:
    """A vector, or each row, with the length 1. The product of two is their cosine."""
    floats = vectors.astype(np.float32)
    floats /= np.linalg.norm(floats, axis=-1, keepdims=True)
    return floats


class Encoder:
    def __init__(self, folder: Path, threads: int = 1) -> None:
        self._model = ctranslate2.Encoder(str(folder), intra_threads=threads)
        self._tokenizer = Tokenizer.from_file(folder / "tokenizer.json").compile()

    def _tokens(self, text: str) -> list[int]:
        return self._tokenizer.encode(text, padding=None, truncation=Truncation(_MOST_TOKENS)).ids

    def encode(self, texts: Sequence[str]) -> Matrix:
        """A row for each text. Only its direction counts, so it is stretched to fill a byte."""
        tokens = list(map(self._tokens, texts))
        by_length = sorted(range(len(texts)), key=lambda at: len(tokens[at]))  # so that little is padding
        means = {}
        for first in range(0, len(texts), _BATCH):
            batch = by_length[first : first + _BATCH]
            output = self._model.forward_batch([tokens[at] for at in batch])
            for at, states in zip(batch, np.array(output.last_hidden_state), strict=True):
                means[at] = states[: len(tokens[at])].mean(axis=0)
        rows = np.array([means[at] for at in range(len(texts))])
        scaled: Matrix = np.rint(rows * (127 / np.abs(rows).max(axis=1, keepdims=True))).astype(np.int8)
        return scaled
