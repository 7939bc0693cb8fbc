"""Finds entities by the words of their names."""

import re
from collections.abc import Sequence

from indexer.editions.store import Store
from indexer.editions.writing.list_writer import NAME_WORDS
from indexer.search.roles import name_words
from indexer.shared.model import Entity

_MOST_WORDS, _MOST_WHILE_TYPING, _MOST_NAMESAKES = 12, 200, 5000
_INITIAL = re.compile(r"\b[^\W\d]{1,3}\.")
_WITH_WORD = "SELECT target FROM register WHERE register = ? AND letter = '' AND key BETWEEN ? AND ?"


class NameIndex:
    def __init__(self, store: Store) -> None:
        self._store = store

    def with_words(self, text: str) -> list[Entity]:
        """Those with every word in one form of their name."""
        wanted = name_words(text)
        found = self._candidates(wanted)
        return [each for each in found if any(set(wanted) <= set(name_words(name)) for name in _forms(each))]

    def called(self, text: str) -> list[Entity]:
        """As `with_words`, but of a person the words must include the surname. `Th.` may stand for `Thomas`."""
        wanted, initials = name_words(_INITIAL.sub(" ", text)), name_words(" ".join(_INITIAL.findall(text)))

        def fits(entity: Entity, name: str) -> bool:
            return _calls(wanted, entity, name) and all(_begins([initial], name) for initial in initials)

        return [each for each in self._candidates(wanted) if any(fits(each, name) for name in _forms(each))]

    def suggested(self, text: str, limit: int, typing: bool) -> list[tuple[Entity, str]]:
        """The most used first, each with the form of its name that matches. While `typing`, the last word may go on."""
        wanted = name_words(text)
        if typing and len("".join(wanted)) < 2:
            return []
        found = []
        for entity in self._candidates(wanted, typing):
            forms = _forms(entity)
            fitting = (name for name in forms if (_begins(wanted, name) if typing else _is_name(wanted, entity, name)))
            if name := next(fitting, ""):
                found.append((entity, name))
        found.sort(key=lambda each: (each[1] != each[0].label, -self.uses(each[0]), each[0].label))
        return found[:limit]

    def uses(self, entity: Entity) -> int:
        return self._store.relation_count(entity) + self._store.titles.count_naming(entity)

    def _candidates(self, wanted: Sequence[str], typing: bool = False) -> list[Entity]:
        if not 0 < len(wanted) <= _MOST_WORDS:
            return []
        ranges = [(word, word) for word in wanted[:-1]] + [(wanted[-1], wanted[-1] + "\U0010ffff" * typing)]
        sql = " INTERSECT ".join([_WITH_WORD] * len(ranges)) + " LIMIT ?"
        limit = _MOST_WHILE_TYPING if typing else _MOST_NAMESAKES
        rows = self._store.rows(sql, *[value for each in ranges for value in (NAME_WORDS, *each)], limit)
        return [entity for id in sorted({id for (id,) in rows}) if (entity := self._store.entity(id))]


def _forms(entity: Entity) -> list[str]:
    return [entity.label, *entity.variants]


def _begins(wanted: Sequence[str], name: str) -> bool:
    found = name_words(name)
    return set(wanted[:-1]) <= set(found) and any(word.startswith(wanted[-1]) for word in found)


def _calls(wanted: Sequence[str], entity: Entity, name: str) -> bool:
    if not set(wanted) <= set(name_words(name)):
        return False
    if entity.kind != "person":
        return True
    surname = name_words(name.partition(",")[0])
    return not set(wanted).isdisjoint(surname if "," in name or name == entity.label else surname[-1:])


def _is_name(wanted: Sequence[str], entity: Entity, name: str) -> bool:
    """A surname will do for a person. Others need their whole name, less what is in brackets."""
    is_whole = entity.kind == "person" or set(name_words(name.partition("(")[0])) <= set(wanted)
    return is_whole and _calls(wanted, entity, name)
