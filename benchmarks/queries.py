"""Queries derived by rule from a vocabulary. The rules know nothing of how Tektonik analyses text."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from benchmarks import footnotes

_LONG_WORD = re.compile(r"[^\W\d_]{6,}")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})
_PLURALS = {
    "ung|heit|keit|schaft|ion|tät|ur|ik|enz": "en",
    "ie|che|de|ge|se": "n",
    "recht|gebiet|system|werk|ment|stoff|bereich|dienst|verein|ort": "e",
    "nis": "se",
}

RANKS = {
    "exact": 1,
    "notation": 1,
    "umlaut": 1,
    "parent and label": 3,
    "plural": 3,
    "word beginning": 3,
    "swapped letters": 3,
    "split compound": 3,
    "old spelling": 3,
    "hyphen added": 3,
    "hyphen closed": 3,
}
"""How high the record must rank, for each kind of query."""
TITLE_RANKS = {
    "unique title": 3,
    "call number": 3,
    "call number retyped": 3,
    "former call number": 3,
    "holder and volume": 1,
}
FURTHER_RANKS = {"uri": 1, "title and decade": 10}
"""These are derived only where a class has its `uri`, and an item its `year`."""
FOOTNOTE_RANKS = {"footnote": 1, "footnote, former number": 1, "footnote, box and folder": 1}
_VOLUME = re.compile(r"(?:Bd\.|Band|Heft|Teil) ?\d+\b")
_HYPHEN = re.compile(r"(?<=[^\W\d])-([^\W\d])")
_OLD = {"graf": "graph", "Foto": "Photo", "^Ko": "Co", "^Ze": "Ce", "teil": "theil", "ierung": "irung", "ei$": "ey"}
_BOX = 500  # the characters that the search box takes


class Class(NamedTuple):
    id: str
    notation: str
    label: str
    parent_label: str
    uri: str = ""


class Item(NamedTuple):
    """A title."""

    id: str
    title: str
    call_number: str
    former: list[str]
    holder_label: str
    year: int | None = None
    box: tuple[str, ...] = ()  # and folder
    fonds: tuple[str, ...] = ()  # its title and call number


class Query(NamedTuple):
    kind: str
    text: str
    right: frozenset[str]  # the records or titles from which the rule gives this very text


def derive(classes: list[Class], per_kind: int, seed: int = 1) -> list[Query]:
    """Up to `per_kind` of each kind. All but two kinds start from labels that occur once."""
    chance = random.Random(seed)
    by_label = defaultdict(list)
    for each in classes:
        by_label[each.label.casefold()].append(each)
    known = {word.casefold() for each in classes for word in re.findall(r"[^\W\d_]{4,}", each.label)}
    changes: dict[str, Callable[[str], str | None]] = {
        "plural": _plural,
        "word beginning": lambda word: word[: max(6, round(len(word) * 0.7))] if len(word) >= 9 else None,
        "swapped letters": lambda word: _swapped(word, chance),
        "split compound": lambda word: _split(word, known),
        "old spelling": _old_spelling,
        "hyphen added": lambda word: (_split(word, known) or "").replace(" ", "-"),
    }

    def texts(each: Class) -> Iterator[tuple[str, str | None]]:
        yield "notation", each.notation
        yield "uri", each.uri
        if len(by_label[each.label.casefold()]) > 1:
            yield "parent and label", each.parent_label and f"{each.parent_label} {each.label}"
            return
        yield "exact", each.label
        if (spelled := each.label.translate(_UMLAUTS)) != each.label:
            yield "umlaut", spelled
        closed = _HYPHEN.sub(lambda found: found[1].lower(), each.label)
        if closed != each.label and " " in closed:
            yield "hyphen closed", " ".join(reversed(closed.split()))  # so that it is no whole label
        if word := max(_LONG_WORD.findall(each.label), key=len, default=None):
            for kind, change in changes.items():
                changed = change(word)
                yield kind, changed and each.label.replace(word, changed, 1)

    found: dict[str, dict[str, set[str]]] = {kind: defaultdict(set) for kind in RANKS | FURTHER_RANKS}
    for each in classes:
        for kind, text in texts(each):
            if text:
                found[kind][text].add(each.id)
    return _sample(found, per_kind, chance)


def derive_for_titles(items: list[Item], per_kind: int, seed: int = 1) -> list[Query]:
    chance = random.Random(seed)
    times = Counter(item.title.casefold() for item in items)
    found: dict[str, dict[str, set[str]]] = {kind: defaultdict(set) for kind in TITLE_RANKS | FURTHER_RANKS}
    for item in items:
        volume = _VOLUME.match(item.title)
        is_unique = times[item.title.casefold()] == 1
        texts = [
            ("unique title", item.title[:_BOX] if is_unique else ""),
            ("call number", item.call_number),
            ("call number retyped", _retyped(item.call_number, chance)),
            ("holder and volume", volume and f"{item.holder_label} {volume[0]}"[-_BOX:]),
            (
                "title and decade",
                f"{item.title} {item.year // 10}0er" if item.year and is_unique and len(item.title) < 80 else "",
            ),
            *(("former call number", number) for number in item.former),
        ]
        for kind, text in texts:
            if text:
                found[kind][text].add(item.id)
    return _sample(found, per_kind, chance)


def derive_footnotes(items: list[Item], per_kind: int, seed: int = 1) -> list[Query]:
    """Of a former number, only one with letters and two numbers is cited, and one that is no present call number."""
    chance = random.Random(seed)
    present = {item.call_number.removeprefix("BArch ") for item in items}
    cited: dict[str, dict[tuple[str, ...], set[str]]] = {kind: defaultdict(set) for kind in FOOTNOTE_RANKS}
    for item in items:
        if item.call_number:
            is_bare = re.fullmatch(r"\d{1,4}\w?", item.call_number) and item.fonds
            number = f"{item.fonds[-1]}, Nr. {item.call_number}" if is_bare else item.call_number
            cited["footnote"][number,].add(item.id)
        for number in item.former:
            if re.search(r"[A-Z]\D*\d+\D+\d", number) and number not in present:
                cited["footnote, former number"][number,].add(item.id)
        for fonds in item.fonds if len(item.box) == 2 else ():
            cited["footnote, box and folder"][fonds, *item.box].add(item.id)
    found = {
        kind: {
            footnotes.of_box(*each, chance) if len(each) == 3 else footnotes.of_call_number(each[0], chance): ids
            for each, ids in sorted(by_citation.items())
        }
        for kind, by_citation in cited.items()
    }
    return _sample(found, per_kind, chance)


def _retyped(call_number: str, chance: random.Random) -> str:
    """With other gaps, perhaps in lower case, and perhaps without a first word that stands before more letters."""
    text = re.sub(r"^[^\W\d]+ (?=[^\W\d])", "", call_number) if chance.random() < 0.7 else call_number
    text = re.sub(r"(?<=[^\W\d]) (?=\d)", chance.choice(["", " "]), text)
    text = re.sub(r"[/.-] ?", lambda _: chance.choice([" ", " / ", "-", "/", "."]), text)
    return text.lower() if chance.random() < 0.5 else text


def _sample(found: dict[str, dict[str, set[str]]], per_kind: int, chance: random.Random) -> list[Query]:
    return [
        Query(kind, text, frozenset(ids[text]))
        for kind, ids in found.items()
        for text in chance.sample(sorted(ids), min(per_kind, len(ids)))
    ]


def _plural(word: str) -> str | None:
    return next((word + suffix for ends, suffix in _PLURALS.items() if re.search(f"({ends})$", word)), None)


def _old_spelling(word: str) -> str | None:
    return next((re.sub(new, old, word) for new, old in _OLD.items() if re.search(new, word)), None)


def _swapped(word: str, chance: random.Random) -> str | None:
    at = chance.randrange(1, len(word) - 1)
    return word[:at] + word[at + 1] + word[at] + word[at + 2 :] if word[at] != word[at + 1] else None


def _split(word: str, known: set[str]) -> str | None:
    """Where both halves are words of the vocabulary. A joining s is dropped."""
    for at in range(4, len(word) - 3):
        for head in (word[:at], word[:at].removesuffix("s")):
            if head.casefold() in known and word[at:].casefold() in known:
                return f"{head} {word[at:].capitalize()}"
    return None
