"""Writes descriptions as Turtle, N-Triples, JSON-LD or RDF/XML."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from itertools import chain, islice
from json.encoder import encode_basestring  # JSON's escapes are all Turtle's too
from typing import TypeVar

from pyoxigraph import RdfFormat, parse, serialize

from indexer.rdf.jsonld import Compactor
from indexer.rdf.rico_rules import RICO
from indexer.rdf.uris import Uris
from indexer.rdf.values import Long, Subject, Value
from indexer.rdf.xml_text import legal_xml
from indexer.shared.model import Text
from indexer.shared.terms import SYNTAX

MEDIA_TYPES = {
    "ttl": "text/turtle",
    "jsonld": "application/ld+json",
    "nt": "application/n-triples",
    "rdf": "application/rdf+xml",
}
"""By suffix."""

_BATCH = 1000
_STREAMED = 100  # a stream holds one batch for as long as its reader pauses
_ENDINGS = {"jsonld": b"\n]}\n", "rdf": b"\n</rdf:RDF>"}
_XML_SYNTAX = {"RDF", "ID", "about", "parseType", "resource", "nodeID", "datatype", "Description", "li"}
_SHORT_CLASSES = ("skos:Concept", "skos:ConceptScheme", *RICO.classes.values(), *RICO.entities.values())
_Item = TypeVar("_Item")


def batches(items: Iterable[_Item], size: int = _BATCH) -> Iterator[list[_Item]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def _node(subject: str) -> str:
    return subject if subject[0] == "_" else f"<{subject}>"


@lru_cache(maxsize=1000)
def _has_xml_name(property: str) -> bool:
    """RDF/XML cannot write a property whose IRI does not end in a name, or ends in one of its own syntax."""
    return bool(re.match(r"[\w.-]*[^\W\d]", property[::-1])) and property.removeprefix(SYNTAX) not in _XML_SYNTAX


class RdfWriter:
    def __init__(self, uris: Uris) -> None:
        self.compactor = Compactor(uris)
        self._prefixes = uris.prefixes
        self._header = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in uris.prefixes.items())
        self._in_full = cache(lambda name: f"<{uris.expand(name)}>")
        self._in_short = cache(lambda name: name if name.partition(":")[0] in uris.prefixes else self._in_full(name))
        self._classes = {uris.expand(name): name for name in _SHORT_CLASSES}

    def document(self, descriptions: list[Subject], suffix: str) -> bytes:
        return self.piece(descriptions, suffix, first=True) + self.ending(suffix)

    def stream(self, descriptions: Iterable[Subject], suffix: str) -> Iterator[bytes]:
        """A document of any size."""
        for number, batch in enumerate(batches(descriptions, _STREAMED)):
            yield self.piece(batch, suffix, first=number == 0)
        yield self.ending(suffix)

    def stream_long(self, long: Long, others: Iterable[Subject], suffix: str) -> Iterator[bytes]:
        """A document that begins with a long description. In JSON-LD that is still one node."""
        subject, statements = long.description
        if suffix == "jsonld":
            lists = {
                property: batches(chain([o for p, o in statements if p == property and isinstance(o, str)], iris))
                for property, iris in long.lists.items()
            }
            rest = Subject(subject, [statement for statement in statements if statement[0] not in lists])
            yield self.compactor.start
            yield from self.compactor.long_node(rest, lists)
        else:
            yield self.piece([long.description], suffix, first=True)
            for property, iris in long.lists.items():
                for some in batches(iris):
                    yield self.piece([Subject(subject, [(property, iri) for iri in some])], suffix, first=False)
        for batch in batches(others):
            yield self.piece(batch, suffix, first=False)
        yield self.ending(suffix)

    def piece(self, batch: list[Subject], suffix: str, first: bool) -> bytes:
        if suffix == "rdf":
            parsed = parse(self.piece(batch, "nt", first), RdfFormat.N_TRIPLES)
            triples = (triple for triple in parsed if _has_xml_name(triple.predicate.value))
            whole = serialize(triples, format=RdfFormat.RDF_XML, prefixes=self._prefixes) or b""
            start = 0 if first else whole.index(b">", whole.index(b"<rdf:RDF")) + 1
            return legal_xml(whole[start : whole.rindex(b"</rdf:RDF>")].removesuffix(b"\n"))
        if suffix == "jsonld":
            return (self.compactor.start if first else b",\n") + b",\n".join(map(self.compactor.node, batch))
        if suffix == "ttl":
            return (self._header * first + "".join(map(self._turtle, batch))).encode()
        name, value = self._in_full, self._value
        named = [(_node(subject), statements) for subject, statements in batch]
        lines = [f"{subject} {name(p)} {value(o, name)} .\n" for subject, statements in named for p, o in statements]
        return "".join(lines).encode()

    def ending(self, suffix: str) -> bytes:
        return _ENDINGS.get(suffix, b"")

    def _turtle(self, description: Subject) -> str:
        name, value = self._in_short, self._value
        lines = [
            f"a {self._classes[o]}" if p == "rdf:type" and o in self._classes else f"{name(p)} {value(o, name)}"
            for p, o in description.statements
        ]
        return f"\n{_node(description.subject)}\n    " + " ;\n    ".join(lines) + " .\n"

    @staticmethod
    def _value(value: Value, name: Callable[[str], str]) -> str:
        if isinstance(value, str):
            return f"<{value}>"
        if not isinstance(value, Text):
            return f"{encode_basestring(value.value)}^^{name(value.datatype)}" if value.datatype else value.value
        # Oxigraph has tags in lower case, so that is how SPARQL gives and compares them.
        text = encode_basestring(value.value)
        return f"{text}@{value.language.lower()}" if value.language else text
