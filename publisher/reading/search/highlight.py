"""Marks the words of a text that a query matches."""

from functools import lru_cache

from indexer.search.analysis import STEM, WORD, analyse, words
from indexer.search.call_numbers import call_key
from indexer.search.orthography import is_unspaced, modern
from publisher.reading.search.parts import is_stop_word, part_tokens
from publisher.reading.search.syntax import ParsedQuery

Pieces = list[tuple[str, bool]]
"""A text in pieces, each with whether it matches."""

# Characters: read for the passages of one answer, read of one text, and shown.
_READ_IN_ALL, _READ_OF_ONE, _LONGEST_PASSAGE = 1_000_000, 100_000, 1000


@lru_cache(maxsize=5000)
def _tokens(written: str) -> list[str]:
    forms = dict.fromkeys([analyse(written), analyse(modern(analyse(written).folded))])
    return [token for word in forms for token in (word.folded, STEM + word.stem, *word.tails.split())]


class Highlighter:
    def __init__(self, typed: ParsedQuery, typing: bool = False) -> None:
        self._exact = {word.folded for phrase in typed.phrases for word in phrase}
        prefixes = [words(text)[-1].folded for text in typed.beginnings]
        for word in [word for word in typed.words if not is_stop_word(word)] or typed.words:
            exact, starts = part_tokens(word, 1 if typing and word is typed.words[-1] else 3)
            self._exact.update([STEM + word.stem, *exact])
            plain = analyse(modern(word.folded))
            self._exact.add(STEM + plain.stem)
            prefixes += starts + part_tokens(plain)[1]
        self._inner = [word.folded for word in typed.words if is_unspaced(word.folded)]
        self._prefixes = tuple(prefixes)
        self.is_idle = not (self._exact or prefixes)
        self.size = len({word for word in typed.in_order if not is_stop_word(word)}) or 1
        """How many words a text needs to have all of the query."""
        self._unread = _READ_IN_ALL
        self._number = call_key(typed.text)

    @property
    def is_spent(self) -> bool:
        """It looks for no more passages."""
        return self._unread <= 0

    def is_in_number(self, number: str) -> bool:
        """The whole query is this call number, or a part of it."""
        return "." in self._number and self._number in call_key(number)

    def pieces(self, text: str) -> Pieces:
        pieces, at = [], 0
        for found in WORD.finditer(text):
            tokens = _tokens(found[0])
            if any(token in self._exact or token.startswith(self._prefixes) for token in tokens) or any(
                part in tokens[0] for part in self._inner
            ):
                pieces += [(text[at : found.start()], False), (found[0], True)]
                at = found.end()
        return [piece for piece in [*pieces, (text[at:], False)] if piece[0]]

    def passage(self, texts: list[str], length: int = 160) -> Pieces:
        """The surroundings of the first match in any of the texts."""
        for whole in texts:
            if self.is_spent:
                break
            text = whole[:_READ_OF_ONE]
            self._unread -= len(text)
            pieces = self.pieces(text)
            if any(matches for _, matches in pieces):
                start = 0 if pieces[0][1] else text.rfind(" ", 0, max(0, len(pieces[0][0]) - length // 3)) + 1
                end = text.find(" ", start + length)
                shown = text[start:] if end < 0 else text[start:end] + " …"
                shown = shown if len(shown) <= _LONGEST_PASSAGE else shown[:_LONGEST_PASSAGE] + " …"
                return self.pieces("… " + shown if start else shown)
        return []
