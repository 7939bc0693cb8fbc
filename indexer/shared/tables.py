"""Loads the tables in `mappings/`."""

import csv
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal, NamedTuple, TypeVar

import msgspec

MAPPINGS = Path(__file__).parents[2] / "mappings"

_Entry = TypeVar("_Entry")

Labels = dict[str, str]
"""One text for each language tag."""


class FieldRule(msgspec.Struct, forbid_unknown_fields=True):
    pica: str
    name: str
    unmarked: str
    subfields: str = ""
    forbidden: str = ""
    split: str = ""
    formerly: str = ""
    repeatable: bool = False
    internal: bool = False
    gnd: bool = False


class NoteRule(msgspec.Struct):
    property: str
    text: str


class RdfRules(msgspec.Struct):
    prefixes: dict[str, str]
    properties: dict[str, str]
    links: dict[str, str]
    entities: dict[str, str]
    notes: dict[str, NoteRule]


class GndRule(msgspec.Struct):
    types: list[str]
    preferred: str
    variant: str
    dates: list[str]


class TitleNoteRule(msgspec.Struct):
    kind: str
    text: str
    property: str = "dcterms:description"


class NameRule(msgspec.Struct):
    kind: str
    role: str


class SubjectRule(msgspec.Struct):
    tags: list[str]
    role: str


class TitleRules(msgspec.Struct):
    holders: list[str]
    call_number: str
    objects: list[str]
    notes: dict[str, TitleNoteRule]
    subjects: SubjectRule
    names: dict[str, NameRule]
    roles: dict[str, str]


class FindingRule(msgspec.Struct, forbid_unknown_fields=True):
    severity: Literal["error", "warning", "info"]
    title: Labels
    advice: Labels


class Role(NamedTuple):
    labels: Labels
    property: str


def _toml(name: str) -> bytes:
    return (MAPPINGS / f"{name}.toml").read_bytes()


def load_folder(name: str, kind: type[_Entry]) -> dict[str, _Entry]:
    """The entries of all files in a folder, as one table."""
    table: dict[str, _Entry] = {}
    for path in sorted((MAPPINGS / name).glob("*.toml")):
        for code, entry in msgspec.toml.decode(path.read_bytes()).items():
            if code in table:
                raise ValueError(f"{path}: {code} stands in another file too.")
            table[code] = msgspec.convert(entry, kind)
    return table


FIELDS = msgspec.toml.decode(_toml("fields"), type=dict[str, FieldRule])
CODES = msgspec.toml.decode(_toml("codes"), type=dict[str, dict[str, Labels]])
RDF = msgspec.toml.decode(_toml("rdf"), type=RdfRules)
GND = msgspec.toml.decode(_toml("gnd"), type=dict[str, GndRule])
TITLES = msgspec.toml.decode(_toml("titles"), type=TitleRules)
FINDINGS = load_folder("findings", FindingRule)

PICA3_TAGS = {rule.pica: tag for tag, rule in FIELDS.items()}
_INTERNAL = {rule.pica for rule in FIELDS.values() if rule.internal}


def is_internal(pica_tag: str) -> bool:
    """With any occurrence. Any 047A that has one is a mailbox; 070A and 070B are local."""
    return pica_tag[:4] in _INTERNAL or pica_tag.startswith(("047A/", "070A", "070B"))


@lru_cache(maxsize=2000)
def is_public(pica_tag: str) -> bool:
    """Whether a field may be published. One that the directory lacks may be a mistyped internal one."""
    return pica_tag in PICA3_TAGS and not is_internal(pica_tag)


@cache
def roles() -> dict[tuple[str, str], Role]:
    """The listed roles, by PICA3 tag and code."""
    with (MAPPINGS / "roles.tsv").open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader((line for line in file if not line.startswith("#")), delimiter="\t")
        return {
            (row["field"], row["code"]): Role(
                {"de": row["de"], "en": row["en"]}, row["property"] if ":" in row["property"] else f"tk:{row['code']}"
            )
            for row in rows
        }


@cache
def role(tag: str, code: str) -> Role:
    """A listed role, or one that borrows its label from another field or from the code itself."""
    if listed := roles().get((tag, code)):
        return listed
    labels = next((other.labels for (_, known), other in roles().items() if known == code), {"de": code})
    return Role(labels, f"tk:{code}")
