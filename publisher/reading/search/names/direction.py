"""Reads who wrote to whom from a query such as `Briefe von Thomas Mann an Stefan Zweig 1933-1935`."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from indexer.search.analysis import STEM, analyse
from indexer.search.roles import HAS_ADDRESSEE, KINDS_OF_LETTER, LETTERS, name_words
from publisher.reading.search.engine import All, Best, Clause, Tokens
from publisher.reading.search.filters import linked_to, named_in_words
from publisher.reading.search.names.index import NameIndex
from publisher.reading.search.parts import is_stop_word
from publisher.reading.search.periods import find_period
from publisher.reading.search.questions import without_asking

_LETTERS, _KIND = re.compile(LETTERS, re.I), re.compile(KINDS_OF_LETTER, re.I)
_FROM, _TO = ("von", "vom", "from", "by"), ("an", "ans", "to")
_ARTICLES = {"der", "die", "das", "den", "dem", "des", "the", "alle", "all"}
_TOO_INVOLVED = re.compile(r'["„“”»«()*]|\b(?:OR|ODER)\b')
_EXCLUSION = re.compile(r" (?:(?:AND |UND )?(?:NOT|NICHT) |-\w)")
_EXCHANGE = re.compile(
    r"\b(?:(?:brief|schrift)wechsel|korrespondenz|correspondence|(?:briefe|letters)(?= (?:zwischen|between) ))\b", re.I
)
_JOINING = {"zwischen", "between", "und", "and", "mit", "with"}
_MOST_WORDS, _LONGEST_NAME = 14, 4
_LETTER_STEMS = [STEM + analyse(word).stem for word in ("Brief", "Korrespondenz", "Schreiben", "letter")]
_EXCHANGE_STEMS = [*_LETTER_STEMS, *(STEM + analyse(word).stem for word in ("Briefwechsel", "Schriftwechsel"))]
_NAMING_FIELDS = ("terms_label", "terms_name", "terms_context", "terms_note")
_IS_LETTER = Best(
    [Tokens("terms_keys", [HAS_ADDRESSEE]), Tokens("terms_label", _LETTER_STEMS), Tokens("terms_name", _LETTER_STEMS)]
)


class Party(NamedTuple):
    role: str
    text: str  # as typed
    ids: tuple[str, ...]  # of the persons and bodies that are called so

    @property
    def linked(self) -> Clause:
        return linked_to(self.role, self.ids)

    @property
    def clause(self) -> Clause:
        return Best([self.linked, named_in_words(self.role, self.text)])


@dataclass(frozen=True)
class Direction:
    parties: tuple[Party, ...]
    rest: str  # the other words, and the date
    is_mutual: bool = False  # letters count both ways

    @property
    def both_ways(self) -> Clause:
        one, other = self.parties
        back = [one._replace(role=other.role).clause, other._replace(role=one.role).clause]
        return Best([All([one.clause, other.clause]), All(back)])

    @property
    def clause(self) -> Clause:
        if self.is_mutual:  # a file of letters often has the names in no role
            stems = [STEM + analyse(word).stem for party in self.parties for word in name_words(party.text)]
            names = [Best([Tokens(field, [stem]) for field in _NAMING_FIELDS]) for stem in stems]
            says_so = Best([Tokens(field, _EXCHANGE_STEMS) for field in _NAMING_FIELDS])
            in_words = All([says_so, *names], excluded=[Tokens("terms_keys", [HAS_ADDRESSEE])])
            return All([], filters=[Best([self.both_ways, in_words])])
        only_letters = [] if self.parties[-1].role == "addressee" else [_IS_LETTER]
        return All([], filters=[*(party.clause for party in self.parties), *only_letters])


class _Split(NamedTuple):
    creator: list[str]
    addressee: list[str]
    rest: list[str]


class Directions:
    """The reading depends on the query and the edition, and never on a filter."""

    def __init__(self, names: NameIndex, exists: Callable[[Clause], bool]) -> None:
        self._names, self._exists = names, exists

    def of(self, text: str) -> Direction | None:
        is_one_way = not {*_FROM, *_TO}.isdisjoint(text.lower().split())
        if _TOO_INVOLVED.search(text) or not (is_one_way or _EXCHANGE.search(text)):
            return None
        end = found.start() if (found := _EXCLUSION.search(text)) else len(text)
        period, head = find_period(text[:end], with_names=False) or (None, text[:end])
        words = _without_question(head)
        if len(words) > _MOST_WORDS:
            return None
        at = next((at for at, word in enumerate(words) if _is_letter(word)), None)
        tail = [period.text if period else "", text[end:].strip()]
        if _EXCHANGE.search(head) and (exchange := self._exchange(words, tail)):
            return exchange
        readings = [self._direction(split, tail) for split in _splits(words, at)]
        for reading in readings:
            if all(party.ids for party in reading.parties) and self._is_meant(reading, at is not None):
                return reading
        return next((each for each in readings if self._is_stated(each, at is not None)), None)

    def _exchange(self, words: list[str], tail: list[str]) -> Direction | None:
        """`Briefwechsel zwischen Mann und Zweig`, `Manns Briefwechsel mit Zweig` or `Briefwechsel Mann Zweig`."""
        if not set(_TO).isdisjoint(word.lower() for word in words):
            return None
        names = [word for word in words if word.lower() not in _JOINING | _ARTICLES]
        names = [word for word in names if not (_LETTERS.fullmatch(word) or _EXCHANGE.fullmatch(word))]
        names = names[1:] if names and names[0].lower() in _FROM else names
        for cut in range(min(len(names), _LONGEST_NAME), 0, -1):
            if (one := self._party("creator", names[:cut])).ids:  # the longest, so that `Thomas Mann` is not two
                for end in range(min(len(names), cut + _LONGEST_NAME), cut, -1):
                    other = self._party("addressee", names[cut:end])
                    reading = Direction((one, other), " ".join(filter(None, [*names[end:], *tail])), is_mutual=True)
                    if other.ids and self._exists(reading.both_ways):
                        return reading
                break
        return None

    def _is_stated(self, reading: Direction, says_letters: bool) -> bool:
        """Titles may say what no link does. Without a word for letters, it takes one each way: `Mangel an Geld`."""
        if reading.parties[-1].role != "addressee" or not self._exists(reading.clause):
            return False
        back = zip(("addressee", "creator"), reading.parties, strict=False)
        return says_letters or self._exists(All([named_in_words(role, party.text) for role, party in back]))

    def _direction(self, split: _Split, tail: list[str]) -> Direction:
        sides = {"creator": split.creator, "addressee": split.addressee}
        parties = tuple(self._party(role, words) for role, words in sides.items() if words)
        return Direction(parties, " ".join(filter(None, [*split.rest, *tail])))

    def _party(self, role: str, words: list[str]) -> Party:
        text = " ".join(words)
        for name in (text, text.removesuffix("s").rstrip("'’")) if role == "creator" else (text,):  # Thomas Manns
            if ids := tuple(each.id for each in self._names.called(name) if each.kind in ("person", "body")):
                return Party(role, name, ids)
        return Party(role, text, ())

    def _is_meant(self, reading: Direction, says_letters: bool) -> bool:
        """Two known names mean a direction even if all their letters went the other way."""
        if len(reading.parties) == 1:
            return self._exists(All([reading.clause, reading.parties[0].linked]))
        creator, addressee = reading.parties
        if says_letters:
            back = All([linked_to("creator", addressee.ids), linked_to("addressee", creator.ids)])
            each = [creator.linked, addressee.linked]
            return self._exists(Best([reading.clause, back])) or all(map(self._exists, each))
        both = creator.ids + addressee.ids
        return creator.ids != addressee.ids and self._exists(
            All([linked_to(role, both) for role in _Split._fields[:2]])
        )


def _is_letter(word: str) -> bool:
    return bool(_LETTERS.fullmatch(word) or _KIND.fullmatch(word))


def _without_question(text: str) -> list[str]:
    """`from`, `to` and `an` are among the words that only ask in English, and are needed here."""
    kept = set(without_asking(text).split())
    words = [word for word in text.rstrip("?!. ").split() if word in kept or word.lower() in (*_FROM, *_TO)]
    return [bare for word in words if (bare := word.strip(",;:")) and name_words(bare)]


def _splits(words: list[str], letter: int | None) -> Iterator[_Split]:
    """The ways to read the words, with the longest names first. `letter` is the place of the word for letters."""
    before, after = ([], words) if letter is None else (words[:letter], words[letter + 1 :])
    before = [word for word in before if word.lower() not in _ARTICLES]
    kind = [] if letter is None or _LETTERS.fullmatch(words[letter]) else [words[letter]]
    small = [word.lower() for word in after]
    is_from = bool(small) and small[0] in _FROM
    tos = [at for at, word in enumerate(small) if word in _TO][:2]
    for to in tos:
        creator = _name(after[is_from:to])
        if creator or (letter is not None and not is_from):
            for end in range(len(after), to + 1, -1):
                if not (addressee := _name(after[to + 1 : end])):
                    continue
                rest = [*kind, *after[end:]]
                if not creator and after[end:] and small[end] in _FROM and (sender := _name(after[end + 1 :])):
                    yield _Split(sender, addressee, before + kind)  # Briefe an Zweig von Mann
                if not creator and before:
                    yield _Split(before, addressee, rest)  # Thomas Manns Briefe an Zweig
                yield _Split(creator, addressee, before + rest)
    if letter is not None and is_from and not tos:
        for end in range(len(after), 1, -1):
            if creator := _name(after[1:end]):
                yield _Split(creator, [], [*before, *kind, *after[end:]])


def _name(words: list[str]) -> list[str]:
    """Without its article. Empty if it ends in a small word."""
    words = words[1:] if words and words[0].lower() in _ARTICLES else words
    return words if words and words[-1].lower() not in (*_FROM, *_TO) and not is_stop_word(analyse(words[-1])) else []
