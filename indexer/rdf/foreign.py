"""Publishes the statements of a SKOS or JSKOS input unchanged."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby

from indexer.rdf.values import Statement, Subject, TypedLiteral, Value, about
from indexer.shared.cleaning import clean_value
from indexer.shared.model import Text, Triple
from indexer.shared.tables import RDF
from indexer.shared.terms import OWL

_ONLY_ONE = ("dcterms:created", "dcterms:modified", "owl:deprecated")


@lru_cache(maxsize=1000)
def _short(iri: str) -> str:
    for prefix, namespace in (*RDF.prefixes.items(), ("owl", OWL)):
        if iri.startswith(namespace) and re.fullmatch("[A-Za-z][A-Za-z0-9]*", iri[len(namespace) :]):
            return f"{prefix}:{iri[len(namespace) :]}"
    return iri


def _statement(triple: Triple) -> Statement:
    value: Value
    if triple.kind.startswith("@"):
        value = Text(triple.value, triple.kind[1:])
    else:
        value = TypedLiteral(triple.value, _short(triple.kind)) if triple.kind or triple.is_blank else triple.value
    return _short(triple.property), value


def _sense(statement: Statement) -> object:
    """Equal for two statements of which only one should be made."""
    property, value = statement
    if property in _ONLY_ONE:
        return property
    if isinstance(value, str) or (isinstance(value, TypedLiteral) and not value.datatype):  # a node, named or blank
        return statement
    language = value.language if isinstance(value, Text) and property != "skos:notation" else ""
    return property, language, "" if property == "skos:prefLabel" else clean_value(value.value)


def with_input_statements(subject: str, derived: list[Statement], statements: list[Triple]) -> list[Statement]:
    """A statement of the input takes the place of the tidier one that was derived from it."""
    original = [_statement(triple) for triple in statements if triple.subject == subject]
    senses, exact = set(map(_sense, original)), set(original)
    return [each for each in derived if each in exact or _sense(each) not in senses] + original


def describe_others(subject: str, statements: Iterable[Triple], seen: set[Triple]) -> Iterator[Subject]:
    """The other subjects among the sorted `statements`, such as blank nodes. Skips those in `seen`, and adds to it."""
    new = [triple for triple in statements if triple.subject != subject and triple not in seen]
    seen.update(new)
    for other, triples in groupby(new, key=lambda triple: triple.subject):
        yield about(other, map(_statement, triples))
