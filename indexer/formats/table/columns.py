"""Finds the row of headings, and what each column holds. The headings are in mappings/tables.toml."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import msgspec

from indexer.formats.table.sheet import Cells
from indexer.shared.errors import WrongCall
from indexer.shared.messages import msg
from indexer.shared.tables import CODES, MAPPINGS, Labels

HEADER_WITHIN = 50
"""Filled rows."""
MARKS = ("withheld", "public", "closure", "publication", "status")
"""The roles of the columns that can withhold a row."""
UNPUBLISHED = ("", "internal", "ignore")


class DefaultScheme(msgspec.Struct):
    code: str
    titles: Labels


class TableRules(msgspec.Struct, forbid_unknown_fields=True):
    internal: list[str]
    internal_notes: list[str]
    closure: list[str]
    yes: list[str]
    no: list[str]
    public: list[str]
    open: list[str]
    draft: list[str]
    telling: list[str]
    foreign: list[str]
    totals: list[str]
    call_numbers: list[str]
    numbered_levels: list[str]
    named_levels: list[str]
    groups: list[str]
    scheme: DefaultScheme
    languages: dict[str, list[str]]
    columns: dict[str, list[str]]
    notes: dict[str, list[str]]
    names: dict[str, list[str]]
    atom: dict[str, str]
    archivesspace: dict[str, str]


RULES = msgspec.toml.decode((MAPPINGS / "tables.toml").read_bytes(), type=TableRules)


def words(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFC", text[:500])).casefold()
    text = unicodedata.normalize("NFKD", text.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue"))
    return re.findall(r"\d+|[^\W\d_]+", "".join(letter for letter in text if not unicodedata.combining(letter)))


@lru_cache(maxsize=4000)
def plain(text: str) -> str:
    return "".join(words(text))


def plain_set(texts: Iterable[str]) -> set[str]:
    return set(map(plain, texts))


def _any_of(texts: Iterable[str]) -> str:
    return "|".join(" ?".join(words(text)) for text in texts)


def _by_heading(roles: dict[str, list[str]]) -> dict[str, tuple[str, int]]:
    return {plain(heading): (role, rank) for role, headings in roles.items() for rank, heading in enumerate(headings)}


_ROLES = _by_heading(RULES.columns | RULES.notes)
_NAMES = _by_heading({f"name {role}": headings for role, headings in RULES.names.items()})
_LANGUAGES = {plain(name): tag for tag, names in RULES.languages.items() for name in names}
_TELLING, _FOREIGN, _CALL_NUMBERS = plain_set(RULES.telling), plain_set(RULES.foreign), plain_set(RULES.call_numbers)
_NAMED_LEVELS, _GROUPS = plain_set(RULES.named_levels), plain_set(RULES.groups)
_NUMBERED = re.compile(
    rf"(?:{_any_of(RULES.numbered_levels)}) (\d\d?|[ivx]+)|(\d\d?) (?:{_any_of(RULES.numbered_levels)})"
)
_JOINED = "|".join([*(name for name in _ROLES if len(name) > 3), "vermerk", "feld", "info", "archiv", "haus", "dienst"])
_ENDING = "(?:e[mnrs]?|a|ly)?"
_INTERNAL = re.compile(
    rf"\b(?:{_JOINED})?(?:{_any_of(RULES.internal + RULES.internal_notes)}){_ENDING}(?:{_JOINED})?\b"
)
_FILLER = (
    r"nur|fuer|den|ist|streng|vs|is|for|use|only|ja|nein|yes|no|[xjny01]|flag|status|kennzeichen|markierung|datensatz"
)
_ONLY_INTERNAL = re.compile(rf"(?:(?:{_FILLER}) )*(?:{_any_of(RULES.internal)}){_ENDING}(?: (?:{_FILLER}))*")
_CLOSURE = re.compile("|".join(plain_set(RULES.closure)))
_LIKE_LABEL = re.compile(r"\w*(?:titel|title|bezeichnung|benennung)")
_NOTE_PROPERTIES = {role.partition(" ")[0] for role in RULES.notes} | {
    "dcterms:description",
    "dcterms:relation",
    "dcterms:extent",
}
_TAGGED = re.compile(r"(.+?) ?@([A-Za-z]{2,8}(?:-[A-Za-z0-9]{2,8})*)")
_IN_LANGUAGES = ("label", "synonyms", "hidden", "scheme_title")
_SINGLE = ("id", "uri", "first", "last", "scheme", "scheme_uri", "order", "type", "created", "modified", "counter")
_GUESSED = 100
"""The rank of a column whose heading leaves its role in doubt."""
_CONFIGURABLE = {"group": "tier", "ignore": "ignore", "internal": "internal", "withheld": "withheld"}


@dataclass
class Column:
    index: int
    heading: str
    role: str = ""  # a key of [columns] or [notes]; `name` and a key of [names]; `tier` for the column of one level
    language: str = "de"
    rank: int = 0  # among the columns of its role
    key: str = ""  # the plain heading that it is read as
    level: str = ""  # of description, of the groups that it names

    @property
    def is_note(self) -> bool:
        return ":" in self.role

    @property
    def is_guessed(self) -> bool:
        return self.rank >= _GUESSED

    @property
    def is_telling(self) -> bool:
        return self.key in _TELLING

    @property
    def is_foreign(self) -> bool:
        return self.key in _FOREIGN

    @property
    def is_call_number(self) -> bool:
        return self.role == "notation" and self.key in _CALL_NUMBERS

    @property
    def may_be_group(self) -> bool:
        return self.role == "tier" or (self.key in _NAMED_LEVELS | _GROUPS and (not self.role or self.is_guessed))

    @property
    def name_role(self) -> str:
        """What it holds in a table of holdings."""
        return _NAMES.get(self.key.rstrip("0123456789"), ("",))[0]


def is_internal_mark(text: str) -> bool:
    """Whether it says no more than that."""
    return len(text) < 50 and bool(_ONLY_INTERNAL.fullmatch(" ".join(words(text))))


def is_internal(text: str) -> bool:
    return bool(_INTERNAL.search(" ".join(words(text))))


@lru_cache(maxsize=4000)
def meaning(heading: str) -> tuple[str, str, int]:
    """Role, language and rank."""
    if is_internal_mark(heading):
        return "withheld", "", 0
    if _CLOSURE.search(plain(heading)):
        return "closure", "", 0
    if is_internal(heading):
        return "internal", "", 0
    tagged = _TAGGED.fullmatch(heading)
    name, language = (tagged[1], "" if tagged[2] == "none" else tagged[2]) if tagged else (heading, "de")
    property, _, kind = name.partition(" ")
    if property in _NOTE_PROPERTIES and (not kind or kind in CODES["notes"]):
        return name, language, 0
    parts = words(
        re.sub(r"^(?:skos|dct|dcterms|dc):|\((?:optional|Pflichtfeld|required|j\w*/n\w*|y\w*/n\w*)\)", "", name)
    )
    if numbered := _NUMBERED.fullmatch(" ".join(parts)):
        return "tier", language, int(numbered[2] or numbered[1]) if not parts[-1].isalpha() or numbered[2] else 0
    if found := _ROLES.get("".join(parts)):
        return found[0], language, found[1]
    for word, rest in ((parts[-1], parts[:-1]), (parts[0], parts[1:])) if parts else ():
        role, rank = _ROLES.get("".join(rest) or "label", ("", 0))
        if word in _LANGUAGES and (role in _IN_LANGUAGES or ":" in role):
            return role, _LANGUAGES[word], rank
        if word.isdecimal() and word == parts[-1] and (":" in role or role in ("former", "link", "periods")):
            return role, language, rank
    return "", language, 0


def check_roles(configured: Mapping[str, str]) -> None:
    for heading, role in configured.items():
        if not (_configured(0, heading, role).role or plain(role) in _NAMED_LEVELS | _GROUPS):
            firsts = (headings[0] for headings in (RULES.notes | RULES.names).values())
            roles = ["title", "call number", "dates", "id", "parent", "level", "closure", *_CONFIGURABLE, *firsts]
            raise WrongCall(msg("column-role-unknown", heading, role, dict.fromkeys(roles)))


def _configured(index: int, heading: str, role: str) -> Column:
    """A role is named by its key, or by any heading that has it."""
    column = Column(index, heading, *meaning(role)[:2], key=plain(role))
    column.role = _CONFIGURABLE.get(role) or column.role or (role if role in RULES.columns else column.name_role)
    column.rank = meaning(role)[2] if column.role == "tier" else -1
    return column


class HeadingRow:
    def __init__(self, number: int, cells: Cells, configured: Mapping[str, str] = {}) -> None:
        """`configured` has roles by plain heading."""
        self.number = number
        self.columns = [Column(index, text, *meaning(text[:500]), plain(text)) for index, text in sorted(cells.items())]
        keys = {column.key for column in self.columns}
        self.system, self.is_finding_aid = "", False
        if self.columns[0].key.startswith("archivesspacefieldcode"):
            self.system = "archivesspace"
        elif "title" in keys and keys & {"legacyid", "qubitparentslug", "publicationstatus"}:
            self.system = "atom"
        for column in self.columns if self.system else ():
            _read_as_system(column, self.system)
        self.columns = [
            _configured(each.index, each.heading, configured[each.key]) if each.key in configured else each
            for each in self.columns
        ]
        self._guess_labels()
        for role in _SINGLE:
            for column in self.all(role)[1:]:
                column.role = ""
        self.is_own = [column.heading for column in self.columns[:2]] == ["id", "uri"] and bool(self.all("parent"))
        """Whether Tektonik wrote the table."""

    def _guess_labels(self) -> None:
        named = [column for column in self.columns if not column.role and column.key in _NAMED_LEVELS]
        for column in named if len(named) > 1 else ():
            column.role = "tier"
        has_title = any(column.language == "de" for column in self.all("label"))
        for column in self.columns:
            is_short = len(column.heading) < 40 and "datei" not in column.key and "file" not in column.key
            if not (column.role or has_title) and is_short and any(map(_LIKE_LABEL.fullmatch, words(column.heading))):
                column.role, column.rank, has_title = "label", _GUESSED, True
        if len(named) == 1 and not self.all("label") and not self.all("tier"):
            named[0].role, named[0].rank = "label", _GUESSED
        for column in self.all("either"):
            has_label = any(other.language == "de" for other in self.all("label")) or self.all("tier")
            column.role, column.rank = "notation" if has_label or len(self.all("either")) > 1 else "label", _GUESSED

    def all(self, *roles: str) -> list[Column]:
        """The main one first."""
        return sorted((column for column in self.columns if column.role in roles), key=lambda column: column.rank)

    @property
    def score(self) -> int:
        """How many of its headings are known, or 0 if no column can give a label."""
        has_label = self.all("label") or len(self.all("tier")) > 1
        known = len({column.heading for column in self.columns if column.role}) if has_label else 0
        return known and known + 1000 * (self.system == "archivesspace")


def _read_as_system(column: Column, system: str) -> None:
    """The fields of ArchivesSpace that are not listed mean nothing, whatever they are called."""
    roles: dict[str, str] = getattr(RULES, system)
    name = column.key if system == "atom" else column.heading
    role = next((role for pattern, role in roles.items() if re.fullmatch(pattern, name, re.I)), None)
    if role is not None or system == "archivesspace":
        column.role, column.language, column.rank = role or "", "de", 0


def find_header(rows: Iterable[tuple[int, Cells]], configured: Mapping[str, str] = {}) -> HeadingRow | None:
    """The first of the rows with the most known headings."""
    by_plain = {plain(heading): role for heading, role in configured.items()}
    headers = (HeadingRow(number, cells, by_plain) for number, cells in islice(rows, HEADER_WITHIN))
    best = max(headers, key=lambda header: header.score, default=None)
    return best if best and best.score else None
