"""Who and what a document is linked to, and in which role."""

import re

from indexer.search.analysis import words
from indexer.shared.model import Entity, Relation
from indexer.shared.names import in_role

ROLE_FIELDS = {"creator": "creator", "addressee": "addressee", "genre": "genre", "place": "place_of_origin"}
HAS_ADDRESSEE = "addressed"
LETTERS = r"briefe?|schreiben|korrespondenz(?:en)?|letters?|correspondence"
KINDS_OF_LETTER = (
    r"\w+briefe?|(?:post|ansichts|brief|gruß)?karten?|telegramme?|e-?mails?|\w+schreiben|postcards?|telegrams?"
)

_FROM = re.compile(rf"\b(?:{LETTERS}|{KINDS_OF_LETTER}) (?:von|from) ", re.I)
_TO = re.compile(r"\b(?:[Aa]n|[Tt]o) ")
_END = re.compile(r"[;:]| und (?=an |von )| and (?=to |from )")
_LONGEST_LABEL, _MOST_WORDS = 300, 8


def name_words(text: str) -> list[str]:
    return list(dict.fromkeys(word.folded for word in words(text)))


def unit_key(field: str, id: str) -> str:
    """An office unit is kept out of the field, and so out of its facet. This key finds it."""
    return f"unit:{field}:{id}"


def word_key(role: str, word: str) -> str:
    """A word of a creator's or addressee's name that is only text."""
    return f"{role}:{word}"


def role_fields(relations: list[Relation], label: str) -> tuple[dict[str, list[str]], list[str]]:
    """The fields with the ids of entities, and the keys."""
    fields: dict[str, list[str]] = {"entity": []}
    keys: list[str] = []
    by_role = {role: [each.entity for each in in_role(relations, role)] for role in ROLE_FIELDS} if relations else {}
    linked: dict[str, list[Entity]] = {ROLE_FIELDS[role]: each for role, each in by_role.items() if each}
    for field, entities in {"entity": [each.entity for each in relations], **linked}.items():
        fields[field] = list(dict.fromkeys(each.id for each in entities if each.id and not each.within))
        keys += [unit_key(field, each.id) for each in entities if each.within]
    for role, stated in zip(("creator", "addressee"), _sides(label), strict=True):
        entities = by_role.get(role, [])
        texts = [each.label for each in entities if not each.id] if entities else [stated] * bool(stated)
        keys += [word_key(role, word) for text in texts for word in name_words(text)]
    return fields, keys + [HAS_ADDRESSEE] * ("addressee" in linked)


def _sides(label: str) -> tuple[str, str]:
    """The words that may name who wrote, and to whom, in `Brief von Mann an Zweig` or `Mann an Zweig`."""
    label = label[:_LONGEST_LABEL]
    to, by = _TO.search(label), _FROM.search(label)
    if not to:
        return _first(label[by.end() :]) if by else "", ""
    before = label[by.end() if by and by.end() <= to.start() else 0 : to.start()]
    return " ".join(before.split()[-_MOST_WORDS:]), _first(label[to.end() :])


def _first(text: str) -> str:
    return " ".join(_END.split(text)[0].split()[:_MOST_WORDS])
