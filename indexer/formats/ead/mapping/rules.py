"""Loads `mappings/ead.toml`."""

import re
from functools import lru_cache

import msgspec

from indexer.shared.tables import MAPPINGS


class EadNoteRule(msgspec.Struct, forbid_unknown_fields=True):
    property: str
    kind: str


class EadRules(msgspec.Struct, forbid_unknown_fields=True):
    published: list[str]
    control_dates: list[str]
    office_units: list[str]
    other_elements: list[str]
    notes: dict[str, EadNoteRule]
    names: dict[str, str]
    roles: dict[str, str]
    unitids: dict[str, list[str]]
    unitid_patterns: dict[str, str]


EAD = msgspec.toml.decode((MAPPINGS / "ead.toml").read_bytes(), type=EadRules)
GROUPS = ("did", "dsc", "descgrp", "admininfo", "add")


@lru_cache(maxsize=2000)
def word(text: str) -> str:
    """The text as the tables have it."""
    return re.sub(r"[\W_]+", "", text.lower())
