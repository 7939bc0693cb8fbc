"""Compact JSON-LD with its context inside, so that it is read with no network."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import msgspec

from indexer.rdf.uris import Uris
from indexer.rdf.values import Subject
from indexer.shared.model import Text
from indexer.shared.tables import MAPPINGS

_TERMS = json.loads((MAPPINGS / "context.jsonld").read_bytes())["@context"]
# By prefixed name: its term, and the type that the term implies for a bare string.
_SHORT = {
    (definition if isinstance(definition, str) else definition["@id"]): (
        term,
        "" if isinstance(definition, str) else definition["@type"],
    )
    for term, definition in _TERMS.items()
} | {"rdf:type": ("type", "@id")}


class Compactor:
    def __init__(self, uris: Uris) -> None:
        self.context: dict[str, Any] = uris.prefixes | _TERMS
        self.start = b'{"@context":%b,"@graph":[\n' % msgspec.json.encode(self.context)
        self._classes = {uris.expand(name): term for name, (term, _) in _SHORT.items() if term[0].isupper()}
        self._uris = uris

    def node(self, description: Subject) -> bytes:
        """A repeated property has a list."""
        node: dict[str, Any] = {"id": description.subject}
        compact: Any
        for property, value in description.statements:
            name, implied = _SHORT.get(property) or (self._uris.known_or_expanded(property), "")
            if name == "type" and not isinstance(value, str):
                name, implied = property, ""
            if isinstance(value, str):
                compact = (
                    self._classes.get(value, value) if name == "type" else value if implied == "@id" else {"id": value}
                )
            elif not isinstance(value, Text):
                if not value.datatype:
                    compact = {"id": value.value}
                elif value.datatype == implied:
                    compact = value.value
                else:
                    compact = {"@value": value.value, "type": self._uris.known_or_expanded(value.datatype)}
            elif value.language:
                compact = {"@value": value.value, "@language": value.language.lower()}
            else:
                compact = {"@value": value.value} if implied else value.value
            if name not in node:
                node[name] = compact
            elif isinstance(node[name], list):
                node[name].append(compact)
            else:
                node[name] = [node[name], compact]
        return msgspec.json.encode(node)

    def long_node(self, description: Subject, lists: Mapping[str, Iterable[list[str]]]) -> Iterator[bytes]:
        """The node in pieces, with batches of IRIs as the lists of properties that it does not have yet."""
        yield self.node(description)[:-1]
        for property, batches in lists.items():
            name, implied = _SHORT.get(property) or (self._uris.known_or_expanded(property), "")
            before = b",%b:[" % msgspec.json.encode(name)
            for iris in batches:
                yield before + msgspec.json.encode(iris if implied == "@id" else [{"id": iri} for iri in iris])[1:-1]
                before = b","
            if before == b",":
                yield b"]"
        yield b"}"
