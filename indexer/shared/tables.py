"""Loads the tables in `mappings/`."""

import csv
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple, TypeVar

import msgspec

MAPPINGS = Path(__file__).parents[2] / "mappings"

_Entry = TypeVar("_Entry")

Labels = dict[str, str]
"""One text for each language tag."""


class NoteRule(msgspec.Struct):
    property: str
    text: str


class RdfRules(msgspec.Struct):
    prefixes: dict[str, str]
    properties: dict[str, str]
    links: dict[str, str]
    entities: dict[str, str]
    classes: dict[str, str]
    notes: dict[str, NoteRule]


class AuthorityFile(msgspec.Struct, forbid_unknown_fields=True):
    label: str
    names: list[str]
    number: str
    uri: str
    addresses: list[str] = []


class DescriptionRules(msgspec.Struct, forbid_unknown_fields=True):
    levels: dict[str, list[str]]
    roles: dict[str, frozenset[str]]
    authorities: list[AuthorityFile]
    objects: dict[str, dict[Literal["role", "media_type", "address"], str]]


class FindingRule(msgspec.Struct, forbid_unknown_fields=True):
    severity: Literal["error", "warning", "info"]
    title: Labels
    advice: Labels


class Role(NamedTuple):
    labels: Labels
    property: str


def table_bytes(name: str) -> bytes:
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


CODES = msgspec.toml.decode(table_bytes("codes"), type=dict[str, dict[str, Labels]])
RDF = msgspec.toml.decode(table_bytes("rdf"), type=RdfRules)
DESCRIPTION = msgspec.toml.decode(table_bytes("description"), type=DescriptionRules)
FINDINGS = load_folder("findings", FindingRule)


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
