"""The words of an edition: they correct typing errors and tell where a compound divides."""

from collections.abc import Sequence
from functools import cached_property

from rapidfuzz import process
from rapidfuzz.distance import OSA

from indexer.editions.store import Store
from indexer.search.analysis import JOINTS, Word, analyse, fold, spelled
from publisher.reading.search.vocabulary import Relatives, Vocabulary

_LETTERS = "abcdefghijklmnopqrstuvwxyz"
_SHORTEST_TYPO, _SHORTEST_WITH_TWO_TYPOS, _SHORTEST_HALF = 3, 8, 4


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
        # Swapped as typed, since folding may have taken one of the two letters away.
        swaps = {
            fold(spelled(typed[:at] + typed[at + 1] + typed[at] + typed[at + 2 :])) for at in range(len(typed) - 1)
        }
        others = {
            text[:at] + letter + text[at + dropped :]
            for at in range(len(text) + 1 if len(text) > _SHORTEST_TYPO else 0)
            for letter in ("", *_LETTERS)
            for dropped in (0, 1)
        }
        found = self._store.spellings(list((swaps | others) - {text}))
        if not found and len(text if is_alone else word.stem) >= _SHORTEST_WITH_TWO_TYPOS:
            alike = self._store.words_beginning(text[:2], 50_000)
            near = process.extract(text, alike, scorer=OSA.distance, score_cutoff=2, limit=10)
            found = self._store.spellings([folded for folded, distance, _ in near if distance])
        found.sort(key=lambda spelling: (spelling[0] not in swaps, -spelling[2], spelling[0]))
        return [written for _, written, _ in found]
