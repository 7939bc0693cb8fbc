"""Looks up in an edition what a query may cite."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from indexer.editions.store import Store
from indexer.search.analysis import STEM, Word, stem_key, words
from indexer.search.call_numbers import call_key, is_lettered, key_beginning, without_zeros
from indexer.search.keys import Key, number_keys
from indexer.shared.model import Node
from indexer.shared.model.description import Description
from publisher.reading.search.citations.boxes import CitedBox, cited_box
from publisher.reading.search.citations.numbers import Stretch, file_numbers, shaped_like_one, stretches, without_pages
from publisher.reading.search.engine import All, Best, Clause, Engine, Question, Scored, Tokens
from publisher.reading.search.parts import is_stop_word
from publisher.reading.search.plan import phrase_clause
from publisher.reading.search.syntax import without_excluded

# Above any sum of words, and below a name that is the whole query.
_FILE, _FORMER, _BOX, _FONDS = 2090, 2070, 2030, 2020
_PRESENT = (Key.CALL_NUMBER, Key.SHORT_CALL_NUMBER)
_MOST_CITED, _LOOKED_AT, _MOST_WORDS = 8, 40, 12
_FONDS_LEVELS = ("fonds", "collection", "recordgrp", "subfonds")
_BEFORE_A_NUMBER = ("", "Nr", "Bü", "No")
_ANY_BOX = Tokens("terms_keys", [Key.CONTAINER])
_PAPERS_OF = re.compile(r"\b(?:NL|Nachla(?:ss|ß))\.? ((?:(?!Nr\b)[^\W\d][\w.-]* ?)+)", re.I)
_SEGMENT = re.compile(r"[^,;:()]+")


class Missing(NamedTuple):
    """A call number or a box that the edition does not have."""

    text: str
    fonds: Node | None
    is_sure: bool  # else it is told only if there is no hit


@dataclass
class Cited:
    winners: list[Clause] = field(default_factory=list)
    written: list[Clause] = field(default_factory=list)  # any other hit must have one: B 152/160 is not B 160/152
    missing: Missing | None = None

    @property
    def is_decisive(self) -> bool:
        """More than a fonds is cited, so the other words do not matter."""
        return bool(self.written) or not all(isinstance(each, Scored) and each.score <= _FONDS for each in self.winners)


class _CitedNumber(NamedTuple):
    stretch: Stretch
    is_present: bool
    record: Node | None  # if files can be within it
    clause: Clause


class Citations:
    def __init__(self, engine: Engine, store: Store, below: Callable[[Sequence[Node]], Clause]) -> None:
        self._engine, self._store, self._below = engine, store, below

    def of(self, query: str) -> Cited:
        cited = Cited()
        wanted = without_excluded(query)
        if not any(map(str.isdigit, wanted)) or wanted.isdigit():
            return cited
        text, box = without_pages(wanted), cited_box(wanted)
        matches = self._matches(text)
        if box and not any(each.stretch.start <= box.start and box.end <= each.stretch.end for each in matches):
            matches = [each for each in matches if not box.start <= each.stretch.start < box.end]
            records = [each.record for each in matches if each.record]
            fonds = next(filter(self._is_fonds, records), None) or self._named_fonds(text)
            self._add_box(cited, wanted, box, fonds)
        has_box = bool(cited.winners or cited.missing)
        for at, match in enumerate(matches[:_MOST_CITED]):
            others = [each.stretch for each in matches if each is not match]
            self._add(cited, _without(text, others), match, at, has_box)
        if not (cited.winners or cited.missing):
            if file_number := next(file_numbers(text, 0, 0), None):
                fonds = self._named_fonds(text)
                if fonds and self._exists(file := self._file_in(fonds, file_number.number)):
                    cited.winners.append(Scored(_FILE, file))
            if not cited.winners and (shaped := shaped_like_one(text)):
                cited.missing = Missing(shaped, None, False)
        return cited

    def _add(self, cited: Cited, text: str, match: _CitedNumber, at: int, has_box: bool) -> None:
        stretch, fonds = match.stretch, match.record
        numbers = [] if has_box else list(file_numbers(text, stretch.start, stretch.end))
        for number in numbers if fonds else ():
            if fonds and self._exists(file := self._file_in(fonds, number.number)):
                cited.winners.append(Scored(_FILE - at, file))
                return
        written = text[stretch.start : stretch.end]
        # A class has no files that are cited by their numbers.
        if numbers and (not stretch.is_whole or (fonds and self._is_fonds(fonds))):
            number = numbers[0]
            written = text[number.start : number.end]
            is_sure = number.is_sure and (stretch.is_telling or stretch.is_whole)
            if is_sure or (stretch.is_telling and stretch.is_whole):
                cited.missing = cited.missing or Missing(written, fonds or self._fonds_of(match.clause), is_sure)
            if is_sure:
                cited.written.append(_as_written(written))
                return
        if stretch.is_whole and stretch.is_telling:
            worth = _FONDS if fonds else _FILE if match.is_present else _FORMER
            cited.winners.append(Scored(worth - at, match.clause))
            if not fonds and is_lettered(stretch.keys[0]) and stretch.keys[0].count(".") > 1:
                cited.written.append(_as_written(written))

    def _add_box(self, cited: Cited, text: str, box: CitedBox, fonds: Node | None) -> None:
        """Many collections have a box 1, so the other words decide among them."""
        within = [self._below([fonds])] if fonds else []
        inside = All([], filters=[box.clause(self._has_boxes), *within])
        if self._exists(inside):
            others = [word for word in words(f"{text[: box.start]} {text[box.end :]}") if not is_stop_word(word)]
            fields = ("terms_context", "terms_label")
            named = [Best([Tokens(name, [STEM + word.stem]) for name in fields]) for word in others[:_MOST_WORDS]]
            cited.winners.append(All([Scored(_BOX, inside)], [Scored(2, each) for each in named]))
        elif self._has_boxes and self._exists(All([_ANY_BOX], filters=within)):
            cited.missing = Missing(text[box.start : box.end], fonds or self._only_fonds(), len(box.parts) > 1)
        else:
            return
        if len(box.parts) > 1:
            cited.written.append(All([phrase_clause(words(text[box.start : box.end]))], filters=within))

    @cached_property
    def _has_boxes(self) -> bool:
        return self._exists(_ANY_BOX)

    def _matches(self, text: str) -> list[_CitedNumber]:
        """The longest stretches that are call numbers, in the order of the text."""
        possible = list(stretches(text))
        by_worth: dict[int, list[str]] = {}
        for stretch in possible:
            length = min(len(stretch.keys[-1]) // 2, 15)
            by_worth.setdefault((200 if stretch.is_telling else 1) + length, []).extend(_keys(stretch, _PRESENT))
            by_worth.setdefault(100 + length, []).extend(_former_keys(stretch))
        any_of_them = Best([Scored(worth, Tokens("terms_keys", keys)) for worth, keys in by_worth.items() if keys])
        owners: dict[str, Node | None] = {}
        for rank in self._engine.ask(Question(any_of_them, "score", 0, _LOOKED_AT)).ranks if possible else ():
            node, unit = self._at(rank)
            holder = node if node and (node.children or node.titles) else None
            for key in number_keys([node.notation if node else "", *unit.call_numbers], unit.numbers):
                owners.setdefault(key, holder)
        matches: list[_CitedNumber] = []
        for stretch in sorted(possible, key=lambda each: each.start - each.end):
            present = [key for key in _keys(stretch, _PRESENT) if key in owners]
            known = present or [key for key in _former_keys(stretch) if key in owners]
            if known and not any(_overlap(stretch, each.stretch) for each in matches):
                record = owners[known[0]] if present else None
                if stretch.is_telling or (record and self._is_fonds(record)):
                    matches.append(_CitedNumber(stretch, bool(present), record, Tokens("terms_keys", known)))
        return sorted(matches, key=lambda each: each.stretch.start)

    def _at(self, rank: int) -> tuple[Node | None, Description]:
        if not self._store.is_record(rank):
            return None, self._store.titles.at(rank).title
        entry = self._store.entry_at(rank)
        return entry.node, entry.concept

    def _file_in(self, fonds: Node, number: str) -> Clause:
        """Its call number may repeat that of the fonds, or be the number alone."""
        forms = dict.fromkeys([call_key(number), without_zeros(call_key(number))])
        starts = ["", *([call_key(fonds.notation)] if fonds.notation else [])]
        keys = [start + call_key(word) + form for start in starts for word in _BEFORE_A_NUMBER for form in forms]
        numbered = Tokens("terms_keys", [kind + key for kind in _PRESENT for key in keys])
        return All([numbered], filters=[self._below([fonds])])

    def _named_fonds(self, text: str) -> Node | None:
        """The fonds whose title stands between two commas, or before a number."""
        names = [stem_key(found) for part in _SEGMENT.findall(text) for found in _beginnings(part)]
        labelled = Tokens("terms_keys", [Key.STEMMED_LABEL + name for name in names])
        found = self._fonds_with(labelled) if names else []
        return max(found, key=lambda node: len(node.label), default=None) or self._papers_of(text)

    def _papers_of(self, text: str) -> Node | None:
        """`NL Koch` is the one fonds that has this name in its title."""
        found = _PAPERS_OF.search(text)
        written = words(found[1])[:_MOST_WORDS] if found else []
        name = [Tokens("terms_label", [word.folded]) for word in written if len(word.folded) > 1]
        fonds = self._fonds_with(All(name, filters=[Tokens("level", _FONDS_LEVELS)])) if name else []
        return fonds[0] if len(fonds) == 1 else None

    def _fonds_with(self, clause: Clause) -> list[Node]:
        ranks = self._engine.ask(Question(clause, "rank", 0, _LOOKED_AT)).ranks
        return list(filter(self._is_fonds, [self._store.node(rank) for rank in ranks if self._store.is_record(rank)]))

    def _is_fonds(self, node: Node) -> bool:
        return self._store.concept(node).level in _FONDS_LEVELS

    def _fonds_of(self, clause: Clause) -> Node | None:
        ranks = self._engine.ask(Question(clause, "rank", 0, 1)).ranks
        if not ranks:
            return None
        store, rank = self._store, ranks[0]
        node = store.node(rank if store.is_record(rank) else store.titles.at(rank).holders[0])
        return next(filter(self._is_fonds, [node, *reversed(store.path(node))]), None)

    def _only_fonds(self) -> Node | None:
        """The fonds that has all boxes of the edition."""
        fonds = self._fonds_of(_ANY_BOX)
        itself = Tokens("terms_keys", [Key.ID + fonds.id.lower()] if fonds else [])
        return fonds if fonds and not self._exists(All([_ANY_BOX], excluded=[self._below([fonds]), itself])) else None

    def _exists(self, clause: Clause) -> bool:
        return bool(self._engine.ask(Question(clause, "rank", 0, 1)).total)


def _keys(stretch: Stretch, kinds: Sequence[Key]) -> list[str]:
    return [kind + key for key in stretch.keys for kind in kinds]


def _former_keys(stretch: Stretch) -> list[str]:
    """A file reference such as `II 3` or `12-14` stands in too many queries by chance."""
    is_rare = is_lettered(stretch.keys[0]) and stretch.keys[0].count(".") > 1
    return _keys(stretch, [Key.OTHER_NUMBER]) if is_rare else []


def _without(text: str, stretches: list[Stretch]) -> str:
    for each in stretches:
        text = text[: each.start] + ";" * (each.end - each.start) + text[each.end :]
    return text


def _overlap(one: Stretch, other: Stretch) -> bool:
    return one.start < other.end and other.start < one.end


def _beginnings(segment: str) -> Iterator[list[Word]]:
    found = words(segment)
    yield from (found[:end] for end in range(1, len(found) + 1))


def _as_written(text: str) -> Clause:
    begins = Tokens("terms_keys", prefixes=[kind + key_beginning(text) for kind in _PRESENT])
    return Best([phrase_clause(words(text)), begins])
