"""Further ways in: the A-Z registers, and the picture of a branch."""

import heapq
from typing import NamedTuple

import squarify
from flask import Blueprint, Response
from werkzeug.exceptions import NotFound

from indexer.editions.writing.list_writer import entity_register, scheme_register
from indexer.shared.model import Node, Scheme
from indexer.shared.tables import CODES
from publisher.web import parameters
from publisher.web.context import RequestContext
from publisher.web.lookup import find_record, find_scheme
from publisher.web.parameters import LIST_SIZE, Pager
from publisher.web.rendering import page

blueprint = Blueprint("browsing", __name__)

_SMALLEST_SHARE = 0.015
"""Smaller parts share one tile, so that each tile can be hit with a finger."""
_WIDTH, _HEIGHT = 120, 100


class Tile(NamedTuple):
    node: Node | str  # else "own" for the record's own titles, or "rest"
    size: int
    box: dict[str, str]


class Sizes(NamedTuple):
    """The children of a record or scheme, by one measure."""

    total: int
    largest: list[tuple[int, int]]  # rank and size


@blueprint.get("/scheme/<code>/register")
def register(v: RequestContext, code: str) -> Response:
    names = [name for language in ("de", "en") if v.edition.lists.letters(name := scheme_register(code, language))]
    own = scheme_register(code, v.language)
    name = own if own in names else scheme_register(code)
    return _register(v, name, "register.html", names, scheme=find_scheme(v, code))


@blueprint.get("/entities")
@blueprint.get(f"/entities/<any({', '.join(CODES['entities'])}):kind>")
def entities(v: RequestContext, kind: str = "") -> Response:
    sizes = {each: sum(map(len, v.edition.lists.letters(entity_register(each)).values())) for each in CODES["entities"]}
    kind = kind or next((each for each, size in sizes.items() if size), "person")
    return _register(v, entity_register(kind), "entities.html", [], kind=kind, sizes=sizes)


def _register(v: RequestContext, name: str, template: str, translations: list[str], **values: object) -> Response:
    """One letter of a register. A page that only one of its `translations` has gives the nearest of this one."""
    letters, asked, number = v.edition.lists.letters(name), parameters.text("letter"), parameters.page_number()
    if not any(_has_page(v.edition.lists.letters(each), asked, number) for each in {name, *translations}):
        raise NotFound
    if asked and asked not in letters:
        asked, number = next((each for each in letters if each > asked), max(letters, default="")), 1
    letter, numbers = _lines_under(letters, asked)
    paging = Pager(len(numbers), LIST_SIZE, min(number, Pager(len(numbers), LIST_SIZE, 1).last))
    numbers = numbers[paging.offset : paging.offset + LIST_SIZE]
    parts = {
        each: range(max(span.start, numbers.start), min(span.stop, numbers.stop)) for each, span in letters.items()
    }
    sections = {
        each: v.edition.lists.lines(name, each, part.start - letters[each].start, len(part))
        for each, part in parts.items()
        if part
    }
    return page(v, template, letters=letters, letter=letter, sections=sections, paging=paging, **values)


def _lines_under(letters: dict[str, range], letter: str) -> tuple[str, range]:
    """With no letter given, a short register is shown whole."""
    numbers = range(sum(map(len, letters.values())))
    if not letter and len(numbers) > LIST_SIZE:
        letter = "A" if "A" in letters else next(iter(letters))
    return letter, letters.get(letter, numbers)


def _has_page(letters: dict[str, range], letter: str, number: int) -> bool:
    return letter in ("", *letters) and number <= Pager(len(_lines_under(letters, letter)[1]), LIST_SIZE, 1).last


@blueprint.get("/scheme/<code>/map")
def scheme_map(v: RequestContext, code: str) -> Response:
    scheme = find_scheme(v, code)
    return _map(v, scheme, scheme=scheme, node=None)


@blueprint.get("/record/<id>/map")
def record_map(v: RequestContext, id: str) -> Response:
    node = find_record(v, id, "/map")
    return _map(v, node, scheme=v.edition.schemes[node.scheme], node=node)


def _map(v: RequestContext, parent: Node | Scheme, **values: object) -> Response:
    key, fragments = (v.edition.manifest.name, "map", parent.first_row, parent.children), v.theme.fragments
    entries, titles = fragments.get(key) or fragments.put(key, _measured(v, parent))
    own = parent.titles if isinstance(parent, Node) else 0
    has_titles = titles.total + own > 0
    by_titles = has_titles and parameters.text("by") == "titles"
    total, largest = titles if by_titles else entries
    parts = [(v.edition.store.node(rank), size) for rank, size in largest]
    tiles = _tiles(parts, total, own if by_titles else 0)
    return page(v, "map.html", tiles=tiles, largest=parts, has_titles=has_titles, by_titles=by_titles, **values)


def _measured(v: RequestContext, parent: Node | Scheme) -> list[Sizes]:
    """By entries, and by titles. This reads every child, so it is remembered."""
    entries, titles = [], []
    for child in v.edition.lists.children(parent):
        entries.append((child.rank, child.descendants + 1))
        if child.all_titles:
            titles.append((child.rank, child.all_titles))
    return [
        Sizes(sum(size for _, size in parts), heapq.nlargest(LIST_SIZE, parts, key=lambda part: part[1]))
        for parts in (entries, titles)
    ]


def _tiles(parts: list[tuple[Node, int]], total: int, own: int) -> list[Tile]:
    smallest = (total + own) * _SMALLEST_SHARE
    shown: list[tuple[Node | str, int]] = [part for part in parts if part[1] >= smallest]
    rest = total - sum(size for _, size in shown)
    shown = sorted([*shown, *[("own", own)] * bool(own)], key=lambda part: -part[1]) + [("rest", rest)] * bool(rest)
    areas = [max(size, smallest) for _, size in shown]
    boxes = squarify.squarify(squarify.normalize_sizes(areas, _WIDTH, _HEIGHT), 0, 0, _WIDTH, _HEIGHT) if areas else []
    sides = {"x": ("x", _WIDTH), "y": ("y", _HEIGHT), "width": ("dx", _WIDTH), "height": ("dy", _HEIGHT)}
    return [
        Tile(node, size, {name: f"{box[key] / whole:.3%}" for name, (key, whole) in sides.items()})
        for (node, size), box in zip(shown, boxes, strict=True)
    ]
