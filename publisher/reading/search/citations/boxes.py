"""A box and a folder, as a text cites them."""

import re
from itertools import product
from typing import NamedTuple

from indexer.search.analysis import spelled, words
from indexer.search.containers import KIND_OF, KINDS, container_key
from indexer.search.keys import Key
from publisher.reading.search.engine import Best, Clause, Phrase, Tokens

_MARK = r"[.:]? ?(?:#|n[ro]\.? ?)?"
_VALUE = r"(?:[a-z]{1,2}-)?\d+[a-z]?"
_FOLDERS = rf"{_VALUE}(?: ?[-–] ?\d+)?"
_NAMES = {kind: "|".join(names).replace("boite", "bo[iî]te") for kind, names in KINDS.items()}
_OUTER = re.compile(rf"\b(?P<kind>{_NAMES['box']}|{_NAMES['reel']}|b(?=\. ?\d+,? f)){_MARK}(?P<value>{_VALUE})\b", re.I)
_FOLDER = re.compile(rf"\b(?:{_NAMES['folder']}){_MARK}(?P<value>{_FOLDERS})\b", re.I)
# Only directly after a box are these a folder, and no leaf.
_SHORT_FOLDER = re.compile(rf"(?:[:/.]|,? (?:f|fol|fd|m|map){_MARK})(?P<value>{_FOLDERS})\b", re.I)


class CitedBox(NamedTuple):
    start: int
    end: int
    parts: list[tuple[str, str]]  # kinds and values, the outermost first

    def clause(self, has_keys: bool) -> Clause:
        """An earlier edition has its containers only as the words of a note."""
        if not has_keys:
            ways = [[f"{name} {value}" for name in KINDS[kind][:4]] for kind, value in self.parts]
            phrases = [[word.folded for word in words(" ".join(way))] for way in product(*ways)]
            return Best([Phrase("terms_note", phrase) for phrase in phrases])
        *outer, (kind, value) = self.parts
        inside = "".join(container_key(*each) for each in outer)
        values = dict.fromkeys([value, re.sub(r"(?<=\d) ?[-–].*", "", value)])  # a range is cited by its first
        return Tokens("terms_keys", [Key.CONTAINER + container_key(kind, each, inside) for each in values])


def cited_box(text: str) -> CitedBox | None:
    outer = _OUTER.search(text)
    folder = _FOLDER.search(text) or (_SHORT_FOLDER.match(text, outer.end()) if outer else None)
    parts = [(KIND_OF.get(spelled(outer["kind"]), "box"), outer["value"])] if outer else []
    parts += [("folder", folder["value"])] if folder else []
    found = [each for each in (outer, folder) if each]
    return CitedBox(min(each.start() for each in found), max(each.end() for each in found), parts) if found else None
