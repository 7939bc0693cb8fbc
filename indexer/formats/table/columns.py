"""Finds the row of headings, and what each column holds. The headings are in mappings/tables.toml."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import msgspec

from indexer.formats.table.sheet import Cells
from indexer.shared.tables import CODES, MAPPINGS, Labels

HEADER_WITHIN = 50
"""Filled rows."""


class DefaultScheme(msgspec.Struct):
    code: str
    titles: Labels


class TableRules(msgspec.Struct, forbid_unknown_fields=True):
    internal: list[str]
    yes: list[str]
    no: list[str]
    telling: list[str]
    foreign: list[str]
    numbered_levels: list[str]
    named_levels: list[str]
    scheme: DefaultScheme
    languages: dict[str, list[str]]
    columns: dict[str, list[str]]
    notes: dict[str, list[str]]


RULES = msgspec.toml.decode((MAPPINGS / "tables.toml").read_bytes(), type=TableRules)


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFC", text)).casefold()
    text = unicodedata.normalize("NFKD", text.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue"))
    return re.findall(r"\d+|[^\W\d_]+", "".join(letter for letter in text if not unicodedata.combining(letter)))


@lru_cache(maxsize=4000)
def _plain(text: str) -> str:
    return "".join(_words(text))


def _any_of(texts: Iterable[str]) -> str:
    return "|".join(" ?".join(_words(text)) for text in texts)


_ROLES = {
    _plain(heading): (role, rank)
    for role, headings in (RULES.columns | RULES.notes).items()
    for rank, heading in enumerate(headings)
}
_LANGUAGES = {_plain(name): tag for tag, names in RULES.languages.items() for name in names}
_TELLING, _NAMED_LEVELS = ({_plain(each) for each in names} for names in (RULES.telling, RULES.named_levels))
_FOREIGN, _INTERNAL_MARKS = ({_plain(each) for each in names} for names in (RULES.foreign, RULES.internal))
_NUMBERED = re.compile(
    rf"(?:{_any_of(RULES.numbered_levels)}) (\d\d?|[ivx]+)|(\d\d?) (?:{_any_of(RULES.numbered_levels)})"
)
_JOINED = "|".join([*(name for name in _ROLES if len(name) > 3), "vermerk", "feld", "info", "archiv", "haus", "dienst"])
_INTERNAL = re.compile(rf"\b(?:{_JOINED})?(?:{_any_of(RULES.internal)})(?:e[mnrs]?|a|ly)?(?:{_JOINED})?\b")
_NOTE_PROPERTIES = {role.partition(" ")[0] for role in RULES.notes}
_TAGGED = re.compile(r"(.+?) ?@([A-Za-z]{2,8}(?:-[A-Za-z0-9]{2,8})*)")
_IN_LANGUAGES = ("label", "synonyms", "hidden", "scheme_title")
_REPEATABLE = (*_IN_LANGUAGES, "notation", "periods", "link", "tier", "internal", "parent", "public", "")


@dataclass
class Column:
    index: int
    heading: str
    role: str = ""  # a key of [columns] or [notes], `tier` for the column of one level, or `internal`
    language: str = "de"
    rank: int = 0  # among the columns of its role

    @property
    def is_note(self) -> bool:
        return ":" in self.role

    @property
    def is_telling(self) -> bool:
        return _plain(self.heading) in _TELLING

    @property
    def is_foreign(self) -> bool:
        return _plain(self.heading) in _FOREIGN


def is_internal_mark(cell: str) -> bool:
    return len(cell) < 30 and _plain(cell) in _INTERNAL_MARKS


def is_internal(heading: str) -> bool:
    return bool(_INTERNAL.search(" ".join(_words(heading[:500]))))


@lru_cache(maxsize=4000)
def _meaning(heading: str) -> tuple[str, str, int]:
    """Role, language and rank."""
    if is_internal(heading):
        return "internal", "", 0
    tagged = _TAGGED.fullmatch(heading)
    name, language = (tagged[1], "" if tagged[2] == "none" else tagged[2]) if tagged else (heading, "de")
    property, _, kind = name.partition(" ")
    if property in _NOTE_PROPERTIES and (not kind or kind in CODES["notes"]):
        return name, language, 0
    words = _words(re.sub(r"^(?:skos|dct|dcterms|dc):", "", name))
    if numbered := _NUMBERED.fullmatch(" ".join(words)):
        return "tier", language, int(numbered[2] or numbered[1]) if not words[-1].isalpha() or numbered[2] else 0
    if found := _ROLES.get("".join(words)):
        return found[0], language, found[1]
    for word, rest in ((words[-1], words[:-1]), (words[0], words[1:])) if words else ():
        role, rank = _ROLES.get("".join(rest) or "label", ("", 0))
        if word in _LANGUAGES and (role in _IN_LANGUAGES or ":" in role):
            return role, _LANGUAGES[word], rank
    return "", language, 0


class HeadingRow:
    def __init__(self, number: int, cells: Cells) -> None:
        self.number = number
        self.columns = [Column(index, text, *_meaning(text[:500])) for index, text in sorted(cells.items())]
        named = [column for column in self.columns if not column.role and _plain(column.heading[:500]) in _NAMED_LEVELS]
        for column in named:
            if len(named) > 1:
                column.role = "tier"
            elif not self.all("label") and not self.all("tier"):
                column.role = "label"
        for column in self.all("either"):
            has_label = any(other.language == "de" for other in self.all("label")) or self.all("tier")
            column.role, column.rank = "notation" if has_label or len(self.all("either")) > 1 else "label", 100
        for role in {column.role for column in self.columns if not column.is_note}.difference(_REPEATABLE):
            for column in self.all(role)[1:]:
                column.role = ""
        self.is_own = [column.heading for column in self.columns[:2]] == ["id", "uri"] and bool(self.all("parent"))
        """Whether Tektonik wrote the table."""

    def all(self, role: str) -> list[Column]:
        """The main one first."""
        return sorted((column for column in self.columns if column.role == role), key=lambda column: column.rank)

    @property
    def score(self) -> int:
        """How many of its headings are known, or 0 if no column can give a label."""
        has_label = self.all("label") or len(self.all("tier")) > 1
        return len({column.heading for column in self.columns if column.role}) if has_label else 0


def find_header(rows: Iterable[tuple[int, Cells]]) -> HeadingRow | None:
    """The first of the rows with the most known headings."""
    headers = (HeadingRow(number, cells) for number, cells in islice(rows, HEADER_WITHIN))
    best = max(headers, key=lambda header: header.score, default=None)
    return best if best and best.score else None
