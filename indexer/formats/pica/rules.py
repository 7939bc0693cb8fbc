"""Loads the field directory and the other tables for PICA and MARC in `mappings/`."""

from functools import lru_cache

import msgspec

from indexer.shared.tables import table_bytes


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


class GndRule(msgspec.Struct):
    types: list[str]
    preferred: str
    variant: str
    dates: list[str]


class TitleNoteRule(msgspec.Struct):
    kind: str
    text: str
    property: str = "dcterms:description"
    unless: str = ""
    only_linked: bool = False


class NameRule(msgspec.Struct):
    kind: str
    role: str


class SubjectRule(msgspec.Struct):
    tags: list[str]
    also_as_text: list[str]
    role: str
    kinds: dict[str, str]


class CollectionRule(msgspec.Struct):
    tag: str
    types: list[str]


class AccessRule(msgspec.Struct):
    tag: str
    codes: dict[str, str]


class TitleRules(msgspec.Struct):
    holders: list[str]
    call_number: str
    no_places: list[str]
    collections: CollectionRule
    levels: dict[str, str]
    objects: dict[str, str]
    notes: dict[str, TitleNoteRule]
    extents: dict[str, TitleNoteRule]
    access: AccessRule
    features: dict[str, str]
    genres: dict[str, str]
    role_words: dict[str, str]
    subjects: SubjectRule
    names: dict[str, NameRule]
    roles: dict[str, str]


class MarcNoteRule(msgspec.Struct, forbid_unknown_fields=True):
    name: str
    to: str
    text: str = "it"
    numbers: str = ""
    aside: str = ""
    address: str = ""
    passed_over: str = ""
    joiner: str = " "
    successor: str = ""


class MarcRules(msgspec.Struct, forbid_unknown_fields=True):
    passed_over: list[str]
    control_subfields: str
    gnd_sources: list[str]
    headings: dict[str, str]
    schemes: dict[str, str]
    notes: dict[str, MarcNoteRule]
    terms: dict[str, str]
    relations: dict[str, str]
    thesauri: dict[str, str]
    uris: dict[str, str]


FIELDS = msgspec.toml.decode(table_bytes("fields"), type=dict[str, FieldRule])
GND = msgspec.toml.decode(table_bytes("gnd"), type=dict[str, GndRule])
TITLES = msgspec.toml.decode(table_bytes("titles"), type=TitleRules)
MARC = msgspec.toml.decode(table_bytes("marc"), type=MarcRules)

INDICATOR = "_"
"""The code under which a reader hands on the second indicator of MARC's 7XX, which names the term's thesaurus."""

PICA3_TAGS = {rule.pica: tag for tag, rule in FIELDS.items()}
WITH_LINK = {rule.pica for rule in FIELDS.values() if "9" in rule.subfields}
_INTERNAL = {rule.pica for rule in FIELDS.values() if rule.internal}


def is_internal(pica_tag: str) -> bool:
    """With any occurrence. Any 047A that has one is a mailbox; 070A and 070B are local."""
    return pica_tag[:4] in _INTERNAL or pica_tag.startswith(("047A/", "070A", "070B"))


@lru_cache(maxsize=2000)
def is_public(pica_tag: str) -> bool:
    """Whether a field may be published. One that the directory lacks may be a mistyped internal one."""
    return pica_tag in PICA3_TAGS and not is_internal(pica_tag)
