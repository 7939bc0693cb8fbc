"""Where in which file a record stood. It is stored apart, since one new line in a file moves all that follow."""

from collections.abc import Iterator

from indexer.shared.model import Concept, Entry, Link, Relation

SourceLines = tuple[list[str], list[int]]
"""The file of a record and of each that it was merged from, and the lines of these and of their links."""


def take_lines(entry: Entry) -> SourceLines:
    """Takes them out of the entry."""
    concepts = list(_versions(entry.concept))
    parts = _parts(concepts)
    taken = [concept.file for concept in concepts], [part.line for part in parts]
    for concept in concepts:
        concept.file = ""
    parts += entry.relations
    parts += entry.unresolved
    for part in parts:
        part.line = 0
    return taken


def put_lines(concept: Concept, taken: SourceLines) -> None:
    concepts = list(_versions(concept))
    for version, file in zip(concepts, taken[0], strict=True):
        version.file = file
    for part, line in zip(_parts(concepts), taken[1], strict=True):
        part.line = line


def _versions(concept: Concept) -> Iterator[Concept]:
    yield concept
    for version in concept.fonds.merged_from if concept.fonds else ():
        yield from _versions(version)


def _parts(concepts: list[Concept]) -> list[Concept | Link | Relation]:
    parts: list[Concept | Link | Relation] = [*concepts]
    for concept in concepts:
        parts += concept.links
        parts += concept.relations
    return parts
