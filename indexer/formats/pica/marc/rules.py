"""Loads mappings/marc.toml."""

import msgspec

from indexer.shared.tables import MAPPINGS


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
    schemes: dict[str, str]
    notes: dict[str, MarcNoteRule]
    terms: dict[str, str]
    relations: dict[str, str]
    thesauri: dict[str, str]
    uris: dict[str, str]


RULES = msgspec.toml.decode((MAPPINGS / "marc.toml").read_bytes(), type=MarcRules)

INDICATOR = "_"
"""The code under which a reader hands on the second indicator of a 7XX, which names the term's thesaurus."""
