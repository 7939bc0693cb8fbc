"""Looks inside the words of an edition, for what the index has no tokens for.

Notes and ancestors are indexed without the tails of their words, and nothing is indexed in a second spelling. Scanning
each distinct word once for a query is far cheaper than either, and works on an edition of any format.
"""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, islice
from typing import NamedTuple

from indexer.search.analysis import TAIL, Word, analyse, stem
from indexer.search.orthography import is_unspaced, modern
from indexer.shared.memo import MEGABYTE, Memo
from publisher.reading.search.parts import part_tokens

MOST_WORDS = 2000
_SHORTEST_HEAD = 3
# Folding has taken the e by which the stemmer knows these plurals: Steuern, Bauern, Frauen.
_FOLDED_PLURAL = re.compile("(?:[ae]ur|frau|schau)n$")
_REMEMBERED = 4 * MEGABYTE


class Relatives(NamedTuple):
    """Stems of known words."""

    respelled: list[str]  # the same word
    containing: list[str]  # all that have it as a part
    unindexed: list[str]  # those of them that no token of a label would find


class _Lines:
    """Words in one string, which takes a fraction of the memory of a list and is scanned at once."""

    def __init__(self, text: str) -> None:
        self._text = text + "\n"
        self._starts = array("L", accumulate((len(line) + 1 for line in text.split("\n")), initial=0))

    def __getitem__(self, line: int) -> str:
        return self._text[self._starts[line] : self._starts[line + 1] - 1]

    def having(self, part: str) -> Iterator[int]:
        at = self._text.find(part)
        while at >= 0:
            after = bisect_right(self._starts, at)
            yield after - 1
            at = self._text.find(part, self._starts[after])


class Vocabulary:
    def __init__(self, folded_words: list[str]) -> None:
        text = "\n".join(folded_words)
        self._written, self._modern = _Lines(text), _Lines(modern(text))
        self._known: Memo[Relatives] = Memo(_REMEMBERED, lambda pair: 1000 + 80 * sum(map(len, pair[1])))

    def relatives(self, word: Word) -> Relatives:
        return self._known.get(word) or self._known.put(word, self._relatives(word))

    def _relatives(self, word: Word) -> Relatives:
        plain = analyse(modern(word.folded))
        lines = [] if word.folded.isdigit() else list(islice(self._lines(plain), MOST_WORDS))
        found = [(self._written[line], self._modern[line]) for line in lines]
        stems = [stem(written) for written, _ in found]
        is_indexed = plain == word and not is_unspaced(word.folded)
        others = [(each, new) for each, (old, new) in zip(stems, found, strict=True) if old != new or not is_indexed]
        same = {plain.stem} | {each for each, new in others if stem(new) == plain.stem}
        if _FOLDED_PLURAL.search(word.folded):
            same.add(stem(word.folded[:-1]))
        return Relatives(sorted(same - {word.stem}), sorted(set(stems)), sorted({each for each, _ in others}))

    def _lines(self, word: Word) -> Iterator[int]:
        """The words that `part_tokens` would find, if all were spelled alike and had tails."""
        if is_unspaced(word.folded):
            yield from self._modern.having(word.folded)
            return
        exact, prefixes = part_tokens(word)
        endings = tuple(token.removeprefix(TAIL) for token in exact)
        beginnings = tuple(prefix for prefix in prefixes if not prefix.startswith(TAIL))
        inner = [prefix.removeprefix(TAIL) for prefix in prefixes if prefix.startswith(TAIL)]
        # Folding has taken the e of Bau-element.
        inner += [vowel + part[1:] for part in inner if part.startswith("e") for vowel in "aou"]
        root = word.stem if word.folded.startswith(word.stem) else word.stem[:-1]
        if len(root) < _SHORTEST_HEAD:
            yield from (line for line in self._modern.having(word.folded + "\n") if self._modern[line] == word.folded)
            return
        for line in self._modern.having(root.removeprefix("e") if inner else root):
            known = self._modern[line]
            rest = known[_SHORTEST_HEAD - 1 :]
            if (
                known.startswith(beginnings)
                or rest[1:].endswith(endings)
                or any(part in (rest if part[0] != root[0] else rest[1:]) for part in inner)
                or (known.startswith(root) and stem(known) == word.stem)
            ):
                yield line
