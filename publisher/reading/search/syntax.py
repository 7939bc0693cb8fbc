"""Reads what was typed into the search box. No text is a syntax error."""

import re
from dataclasses import dataclass, field

from indexer.search.analysis import WORD, Word, words

_QUOTES = '"„“”»«'
_PIECE = re.compile(rf"(?P<minus>(?<!\S)-)?(?:[{_QUOTES}](?P<phrase>[^{_QUOTES}]*)[{_QUOTES}]|(?P<plain>\S+))")
# In `Kulturgeschichte und -politik` the hyphen stands for the first half of a word, and excludes nothing.
_BEFORE_HALF_A_WORD = re.compile(r"(?:\b(?:und|oder|sowie|bzw\.|u\.)|[,;/&])\s+$")
_NOT = re.compile(r"(?<![^\s(])(?:NOT|NICHT)[\s(]")


@dataclass
class ParsedQuery:
    text: str
    words: list[Word] = field(default_factory=list)
    spans: list[tuple[int, int]] = field(default_factory=list)  # where each of `words` stands in `text`
    phrases: list[list[Word]] = field(default_factory=list)
    beginnings: list[str] = field(default_factory=list)  # what stood before a *
    excluded: list[str] = field(default_factory=list)  # each as a query of its own
    in_order: list[Word] = field(default_factory=list)  # the words, with those of the phrases

    @property
    def has_operators(self) -> bool:
        return bool(self.phrases or self.beginnings or self.excluded)

    def written(self, at: int) -> str:
        return self.text[slice(*self.spans[at])]


def unquoted(text: str) -> str:
    """The text without its quotation marks, but for those of an excluded phrase."""
    return _PIECE.sub(lambda piece: piece[0] if piece["minus"] else piece["phrase"] or piece[0], text)


def without_excluded(text: str) -> str:
    """With blanks for what a minus excludes, and up to any NOT."""
    return _PIECE.sub(lambda piece: " " * len(piece[0]) if _excludes(piece) else piece[0], _NOT.split(text)[0])


def _excludes(piece: re.Match[str]) -> bool:
    return bool(piece["minus"]) and not _BEFORE_HALF_A_WORD.search(piece.string, 0, piece.start())


def parse(text: str) -> ParsedQuery:
    typed = ParsedQuery(text)
    for piece in _PIECE.finditer(text):
        plain = piece["plain"] or ""
        found = words(piece["phrase"] or plain)
        if not found:
            continue
        if _excludes(piece):
            typed.excluded.append(piece[0].lstrip("-"))
        elif piece["phrase"]:
            typed.phrases.append(found)
            typed.in_order += found
        elif plain.endswith("*"):
            typed.beginnings.append(plain.strip("*"))
        else:
            typed.words += found
            typed.in_order += found
            typed.spans += [word.span() for word in WORD.finditer(text, *piece.span("plain"))]
    return typed
