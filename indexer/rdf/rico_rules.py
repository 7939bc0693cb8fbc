"""The table in mappings/rico.toml."""

from functools import cache

import msgspec

from indexer.shared.tables import CODES, DESCRIPTION, table_bytes


class PropertyRule(msgspec.Struct, forbid_unknown_fields=True):
    both: str = ""
    record: str = ""
    set: str = ""

    def of(self, is_set: bool) -> str:
        return self.both or (self.set if is_set else self.record)


class RoleRule(PropertyRule):
    kinds: list[str] = []
    codes: list[str] = []
    group: str = ""


class RicoRules(msgspec.Struct, forbid_unknown_fields=True):
    classes: dict[str, str]
    properties: dict[str, str]
    language: PropertyRule
    levels: dict[str, str]
    entities: dict[str, str]
    notes: dict[str, PropertyRule]
    roles: list[RoleRule]


RICO = msgspec.toml.decode(table_bytes("rico"), type=RicoRules)
LEVELS = {key: RICO.levels.get(key, f"tk:level-{key}") for key in CODES["levels"] if key != "item"}


@cache
def role_properties(kind: str, code: str, is_set: bool) -> list[str]:
    """For a link in that role to that kind of entity."""
    rules = [rule for rule in RICO.roles if kind in rule.kinds]
    fitting = [rule for rule in rules if code in rule.codes or code in DESCRIPTION.roles.get(rule.group, ())]
    chosen = fitting or [rule for rule in rules if not (rule.codes or rule.group)]
    return [property for rule in chosen if (property := rule.of(is_set))]


@cache
def note_property(kind: str, property: str, is_set: bool) -> str:
    """Empty if none has its sense."""
    if kind in CODES["notes"]:
        return RICO.notes[kind].of(is_set) if kind in RICO.notes else f"tk:{kind}"
    return RICO.notes[property].of(is_set) if property in RICO.notes else ""
