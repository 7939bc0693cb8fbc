"""Levels of description."""

import unicodedata
from functools import lru_cache

from indexer.shared.tables import CODES, DESCRIPTION


def _letters(word: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", word.casefold())))


_KEYS = {
    _letters(word): key
    for key, labels in CODES["levels"].items()
    for word in (key, *labels.values(), *DESCRIPTION.levels.get(key, ()))
}


@lru_cache(maxsize=1000)
def level_key(word: str) -> str:
    """`Teilbestand` and `sous-fonds` give `subfonds`. An unknown word stays; EAD's bare `otherlevel` says nothing."""
    letters = _letters(word)
    return "" if letters == "otherlevel" else _KEYS.get(letters, word.strip())


def is_level(word: str) -> bool:
    return level_key(word) in CODES["levels"]
