"""SKOS as Turtle, N-Triples, RDF/XML or JSON-LD. A file is held in memory, since its triples have no order."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache

from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, parse

from indexer.files.blanking import whole_text
from indexer.files.json import end_of_value
from indexer.files.source import Source
from indexer.files.text import UNDECODABLE
from indexer.files.xml import check_well_formed, without_entities
from indexer.formats.skos.plain_entities import filled_in
from indexer.formats.skos.resource import Languages, Resource, with_stable_labels
from indexer.shared.errors import TektonikError, Unreadable
from indexer.shared.messages import msg
from indexer.shared.model import Triple
from indexer.shared.terms import SKOS, TYPE, XSD

MAX_SIZE = 500_000_000
"""In characters."""

_RELATIVE = "http://relative.invalid/"
_MAX_TRIPLE_TERMS = 1000


def read_turtle(source: Source) -> Iterator[Resource]:
    text = _whole(source)
    if text.count("<<") > _MAX_TRIPLE_TERMS:  # nested ones would overflow the parser's stack
        raise TektonikError(msg("too-many-quoted-triples", _MAX_TRIPLE_TERMS), source.name)
    return _resources(source, text.encode(), RdfFormat.TURTLE)


def read_rdfxml(source: Source) -> Iterator[Resource]:
    data = b"".join(without_entities(source, [filled_in(source, _whole(source))]))
    check_well_formed(source, data)
    return _resources(source, data, RdfFormat.RDF_XML)


def read_jsonld(source: Source) -> Iterator[Resource]:
    text = _whole(source)
    end_of_value(source, text, 0, 1)
    if remote := re.search(r'"@context"\s*:\s*\[?\s*"([^"]*)"', text):
        raise TektonikError(msg("remote-context"), source.name, text.count("\n", 0, remote.start()) + 1)
    return _resources(source, text.encode(), RdfFormat.JSON_LD)


def _whole(source: Source) -> str:
    if len(text := whole_text(source, MAX_SIZE)) > MAX_SIZE:
        raise TektonikError(msg("rdf-too-long", MAX_SIZE), source.name)
    if (at := text.find(UNDECODABLE)) >= 0:
        raise TektonikError(msg("file-undecodable"), source.name, text.count("\n", 0, at) + 1)
    return text


def _resources(source: Source, data: bytes, format: RdfFormat) -> Iterator[Resource]:
    described: dict[str, Resource] = {}
    languages, name = Languages(source), cache(_name)
    unusable: Counter[str] = Counter()
    # Strictly read, one malformed language tag would cost a whole file, or its text in silence.
    quads = parse(data, format, base_iri=_RELATIVE, lenient=format != RdfFormat.TURTLE)
    try:
        for subject, property, value, _ in quads:
            uri, iri = name(subject), name(property)
            if isinstance(value, Literal):
                is_text = bool(value.language) or value.datatype.value == XSD + "string"
                text, kind = value.value, languages[value.language or ""] if is_text else name(value.datatype)
                is_usable = bool(kind)
            else:
                text, kind = name(value), ""
                is_usable = bool(text)
            if uri and iri and is_usable:
                resource = described.get(uri) or described.setdefault(uri, Resource(uri, source.name, 0, []))
                resource.statements.append(Triple(uri, iri, text, kind))
            elif not uri and iri == TYPE and text.startswith(f"{SKOS}Concept"):
                source.note("missing-id", 0, msg("uri-not-absolute"))
            else:
                unusable[f"{subject} {property}".replace(_RELATIVE, "")] += 1
    except SyntaxError as error:
        raise TektonikError(
            msg("rdf-unreadable", format.name, error.msg[:300]), source.name, error.lineno or 0
        ) from error
    if unusable:
        source.note("left-out-statement", 0, msg("unusable-uris", unusable.total(), next(iter(unusable))))
    if not described:
        raise Unreadable(msg("rdf-without-concepts"), source.name)
    yield from with_stable_labels(list(described.values()))


def _name(term: object) -> str:
    """Empty for a relative or malformed IRI, one that runs a script, and a quoted triple."""
    if isinstance(term, BlankNode):
        return f"_:{term.value}"
    if not isinstance(term, NamedNode) or term.value.lower().startswith((_RELATIVE, "javascript:", "vbscript:")):
        return ""
    try:
        return NamedNode(term.value).value
    except ValueError:
        return ""
