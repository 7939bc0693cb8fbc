"""The words of an edition, as they are stored for correcting queries."""

from collections import Counter
from collections.abc import Iterator

from indexer.search.analysis import MAX_WORD, fold, spelled

Spelling = tuple[str, str, int]
"""A folded word, its most frequent written form, and how often it occurs."""


def spellings(written_words: Counter[str]) -> Iterator[Spelling]:
    merged: dict[str, tuple[str, int]] = {}
    for written, count in written_words.most_common():
        folded = fold(spelled(written))[:MAX_WORD]
        first, total = merged.get(folded, (written, 0))
        merged[folded] = (first, total + count)
    return ((folded, *merged[folded]) for folded in sorted(merged))
