"""Arranges notes and names for a page."""

from collections.abc import Callable, Iterator
from itertools import groupby

from indexer.shared.model import LIST_ITEM, Description, Note, Relation
from indexer.shared.tables import CODES

_EXTENT = {"", *CODES["notes"]["extent"].values()}


def by_heading(notes: list[Note]) -> list[list[Note]]:
    """Those that share a heading. Notes of a kind keep the input's order; the others go by property, sources last."""
    groups: dict[tuple[str, str], list[Note]] = {}
    for note in sorted(notes, key=_order):
        groups.setdefault((note.heading, "" if note.heading else note.kind or note.property), []).append(note)
    return list(groups.values())


def by_role(relations: list[Relation], heading: Callable[[Relation], str]) -> dict[str, list[Relation]]:
    """Those that share a heading, in the order in which the headings first occur."""
    groups: dict[str, list[Relation]] = {}
    for relation in relations:
        groups.setdefault(heading(relation), []).append(relation)
    return groups


def is_extent(note: Note) -> bool:
    """Whether it is a line that would stand under a second heading "Extent"."""
    is_headed_so = note.heading in _EXTENT and bool(note.heading or note.kind == "extent")
    return is_headed_so and not (note.links or note.targets or "\n" in note.text)


def extents(unit: Description, usual_heading: str) -> dict[str, list[str]]:
    """The texts by their heading."""
    groups: dict[str, list[str]] = {}
    noted = [("", note.text) for note in unit.notes if is_extent(note)]
    for label, text in [(each.label, each.text) for each in unit.extents] + noted:
        groups.setdefault(usual_heading if label in _EXTENT else label, []).append(text)
    return groups


def _order(note: Note) -> tuple[bool, str]:
    return (False, "") if note.kind or note.heading else (note.property == "dcterms:source", note.property)


def blocks(note: Note) -> Iterator[tuple[bool, list[str]]]:
    """Runs of paragraphs and of list items, each with whether it is a list. Lines that repeat a link are left out."""
    links = set(note.links)
    statements = (line for line in note.text.split("\n") if line and line not in links)
    for is_list, lines in groupby(statements, key=lambda line: line.startswith(LIST_ITEM)):
        yield is_list, [line.removeprefix(LIST_ITEM) for line in lines]
