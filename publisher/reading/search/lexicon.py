"""The words of an edition: they correct typing errors and tell where a compound divides."""

from collections.abc import Sequence
from functools import cached_property

from rapidfuzz import process
from rapidfuzz.distance import OSA

from indexer.editions.store import Store
from indexer.search.analysis import JOINTS, Word, analyse, stem
from indexer.search.spellings import Spelling
from publisher.reading.search.slips import is_slip, swaps
from publisher.reading.search.vocabulary import Relatives, Vocabulary

_LETTERS = "abcdefghijklmnopqrstuvwxyz"
_SHORTEST_TYPO, _SHORTEST_WITH_TWO_TYPOS, _SHORTEST_HALF = 3, 8, 4
_RARE, _SHORTEST_MISPRINT, _SHORT_STEM = 20, 5, 4
_ENDINGS = ("", "e", "en", "er", "ern", "es", "s")


class Lexicon:
    def __init__(self, store: Store) -> None:
        self._store = store

    @cached_property
    def _vocabulary(self) -> Vocabulary:
        return Vocabulary(self._store.words_beginning("", 2**31))

    def relatives(self, word: Word) -> Relatives:
        return self._vocabulary.relatives(word)

    def compound_parts(self, word: Word) -> list[tuple[str, ...]]:
        """The most even ways to cut a word into two or three known ones: `Ölpreise` may be `Öl Preis`."""
        forms = dict.fromkeys([word.folded, word.stem, *[word.stem + ending for ending in ("e", "en", "s")]])
        pairs = [(form[:at], form[at:]) for form in forms for at in range(1, len(word.stem)) if form.isalpha()]
        known = self._known(pairs)
        tails = [tail for _, tail in pairs if tail in known and len(tail) > 2]
        triples = [
            (head, rest.removesuffix(tail), tail)
            for head, rest in pairs
            if head in known and len(head) > 1
            for tail in tails
            if rest.endswith(tail) and len(rest) > len(tail) + 1
        ]
        known |= self._known(triples)
        fitting: list[tuple[str, ...]] = [cut for cut in (*pairs, *triples) if known.issuperset(cut)]
        return sorted(fitting, key=lambda cut: ("".join(cut) != word.folded, -min(map(len, cut))))[:3]

    def _known(self, cuts: Sequence[tuple[str, ...]]) -> set[str]:
        parts = list({part for cut in cuts for part in cut})
        return {folded for folded, _, _ in self._store.spellings(parts)} if parts else set()

    def knows(self, word: Word) -> bool:
        beginning = word.stem if len(word.stem) >= 5 else word.folded
        return bool(self._store.words_beginning(beginning, 1) or self.relatives(word).containing)

    def split(self, word: Word) -> list[tuple[Word, Word]]:
        """The two most even ways to read a word as two known ones, with or without a joining sound."""
        text = word.folded
        pairs = [
            (text[:at].removesuffix(joint), text[at:])
            for at in range(_SHORTEST_HALF, len(text) - _SHORTEST_HALF + 1)
            for joint in ("", *JOINTS)
            if text[:at].endswith(joint) and at - len(joint) >= _SHORTEST_HALF
        ]
        if not pairs or not text.isalpha():
            return []
        known = self._known(pairs)
        fitting = sorted((pair for pair in pairs if known.issuperset(pair)), key=lambda pair: -min(map(len, pair)))
        return [(analyse(head), analyse(tail)) for head, tail in fitting[:2]]

    def corrections(self, word: Word, typed: str, is_alone: bool) -> list[str]:
        """Known words that are one slip away, or two for a long word. The likeliest comes first.

        Beside other words, which lead to similar records, an ending does not count towards the length.
        """
        text = word.folded
        if len(typed) < _SHORTEST_TYPO or not text.isalpha():
            return []
        swapped, found = swaps(typed), self._neighbours(word, typed)
        if not found and len(text if is_alone else word.stem) >= _SHORTEST_WITH_TWO_TYPOS:
            alike = self._store.words_beginning(text[:2], 50_000)
            near = process.extract(text, alike, scorer=OSA.distance, score_cutoff=2, limit=10)
            found = self._store.spellings([folded for folded, distance, _ in near if distance])
        found.sort(key=lambda spelling: (spelling[0] not in swapped, -spelling[2], spelling[0]))
        return [written for _, written, _ in found]

    def usual_spelling(self, word: Word, typed: str) -> str:
        """Of a rare word: the far more frequent one that it may be a slip for."""
        count = sum(count for _, _, count in self._store.spellings([word.folded]))
        if count > _RARE or len(typed) < _SHORTEST_MISPRINT or not word.folded.isalpha():
            return ""
        same = {word.stem, *self.relatives(word).containing}
        usual = [
            (times, written)
            for folded, written, times in self._neighbours(word, typed)
            if times > count and stem(folded) not in same and is_slip(typed, written)
        ]
        return max(usual)[1] if usual else ""

    def _neighbours(self, word: Word, typed: str) -> list[Spelling]:
        text = word.folded
        others = {
            text[:at] + letter + text[at + dropped :]
            for at in range(len(text) + 1 if len(text) > _SHORTEST_TYPO else 0)
            for letter in ("", *_LETTERS)
            for dropped in (0, 1)
        }
        return self._store.spellings(list((swaps(typed) | others) - {text}))

    def has_rivals(self, word: Word) -> bool:
        """Whether the word occurs as typed, and its stem also in what may be another word: Kohl, Kohle and Kohler.

        A long stem with the ending of a plural is taken to be one word.
        """
        text = word.folded
        is_short = len(word.stem) <= _SHORT_STEM or len(text) <= _SHORT_STEM + 1
        if len(text) < _SHORTEST_TYPO or not text.isalpha():
            return False
        endings = _ENDINGS if is_short or text.endswith("er") else ("er",) if text == word.stem else ()
        others = {form for ending in endings if stem(form := word.stem + ending) == word.stem} - {text, text + "s"}
        known = self._known([(text, *others)]) if others else set()
        return text in known and len(known) > 1
