"""Entities from names, the roles in which they are linked, and their URIs in other authority files."""

import re
from collections.abc import Iterable
from functools import lru_cache
from urllib.parse import urlsplit

from indexer.shared.ids import derived_id
from indexer.shared.iris import web_iri
from indexer.shared.model import Entity, Relation
from indexer.shared.tables import DESCRIPTION

ONLY_A_NAME = "name-"
"""Begins the id of an entity that has no number in the GND or in a catalogue."""
_BEFORE_HOST = re.compile(r"^https?://(www\.)?", re.IGNORECASE)


@lru_cache(maxsize=20_000)
def name_id(kind: str, name: str, *within: str) -> str:
    return derived_id("name", kind, " ".join(re.findall(r"\w+", name.casefold())) or name, *within)


def named_entity(kind: str, name: str, gnd: str = "", within: Entity | None = None) -> Entity:
    """Office units of one name in different bodies are different entities."""
    body = [within.id or within.label] if within else []
    return Entity(kind, name, "" if gnd else name_id(kind, name, *body), gnd, within=within)


def genre(name: str | Entity) -> Relation:
    return Relation("550", _with_id("subject", genre_label(name) if isinstance(name, str) else name), ["gatt"])


def genre_label(name: str) -> str:
    """`Schriftgut,Akten` is the same genre as `Schriftgut, Akten`, and either may come first in the input."""
    return re.sub(r",(?=[^\W\d])", ", ", name)


def place(name: str | Entity) -> Relation:
    """The place of creation."""
    return Relation("551", _with_id("place", name), ["orth"])


def _with_id(kind: str, name: str | Entity) -> Entity:
    if isinstance(name, str):
        return named_entity(kind, name)
    return name if name.id else named_entity(kind, name.label)


def in_role(relations: Iterable[Relation], role: str) -> list[Relation]:
    """`role` is a key of [roles] in description.toml, such as `creator`."""
    codes = DESCRIPTION.roles[role]
    return [relation for relation in relations if not codes.isdisjoint(relation.roles)]


def authority_uri(source: str, number: str) -> str:
    """The URI for a number of that file, for `viaf:123` or for an address. Empty if it cannot be told."""
    address = web_iri(number)
    if not address and (prefixed := re.fullmatch(r"\(?([A-Za-z]+)[:)](.+)", number.strip())):
        source, number = prefixed[1], prefixed[2]
    bare = _BEFORE_HOST.sub("", number.replace(" ", "")).removesuffix("/").removesuffix(".html")
    for file in DESCRIPTION.authorities:
        starts = [_BEFORE_HOST.sub("", file.uri), *file.addresses]
        for start in starts + [""] * (source.strip().casefold() in file.names):
            if bare.startswith(start) and re.fullmatch(file.number, bare[len(start) :], re.ASCII):
                return file.uri + bare[len(start) :]
    return address or ""


def authority_label(uri: str) -> str:
    """The name of the file that has this URI, else its host."""
    known = (file.label for file in DESCRIPTION.authorities if uri.startswith(file.uri))
    return next(known, urlsplit(uri).netloc.removeprefix("www."))
