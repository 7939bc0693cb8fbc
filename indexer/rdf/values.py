"""The plain structures that descriptions are made of."""

from collections.abc import Iterable
from typing import NamedTuple

from indexer.shared.model import Note, Text


class TypedLiteral(NamedTuple):
    value: str
    datatype: str  # a prefixed name or an IRI; if empty, the value is the label of a blank node


Value = str | Text | TypedLiteral
"""A string is an IRI. These plain values cost a tenth of what an RDF library's terms do."""

Statement = tuple[str, Value]
"""The prefixed name of a property, and its value."""


class Subject(NamedTuple):
    """The triples of one subject."""

    subject: str
    statements: list[Statement]


class Long(NamedTuple):
    """A description with more properties, whose IRIs are too many to hold at once."""

    description: Subject
    lists: dict[str, Iterable[str]]


def plain(value: str) -> Text:
    return Text(value, "")


def note_values(note: Note) -> list[Value]:
    return [*([Text(note.text, note.language)] if note.text else []), *note.links, *map(plain, note.unlinked)]


def about(subject: str, statements: Iterable[Statement]) -> Subject:
    """Each statement once, in the order given."""
    return Subject(subject, list(dict.fromkeys(statements)))
