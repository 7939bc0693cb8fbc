"""The tree beside a record or a title: open along its path, with a window on each long list.

The upper levels are the same on many pages, so their markup is remembered.
"""

from typing import Any, NamedTuple

from flask import Blueprint, Response
from markupsafe import Markup

from indexer.shared.model import Node, Scheme
from publisher.pages.holdings import Holdings
from publisher.reading.contents import Contents, Part
from publisher.web import parameters
from publisher.web.context import RequestContext
from publisher.web.lookup import find_record, find_scheme
from publisher.web.negotiation import conditional
from publisher.web.parameters import LIST_SIZE
from publisher.web.rendering import POLICY

blueprint = Blueprint("tree", __name__)

_SHOWN_WHOLE, _AROUND = 20, 5
_LEVELS = 8


class Rest(NamedTuple):
    """The children on one side of a window."""

    parent: str  # its path
    size: int
    first: int  # of those that the script fetches next
    end: int
    page: int  # of the parent, where the nearest is listed


class Window(NamedTuple):
    """A part of a list of children, less the one that is opened."""

    earlier: Rest | None
    before: list[Node]
    after: list[Node]
    later: Rest | None


def tree(v: RequestContext, path: list[Node], node: Node) -> Markup:
    shown = node.children if node.children <= _SHOWN_WHOLE else _SHOWN_WHOLE // 2
    return _enclosed(v, path, node, _closed_list(v, node, 0, shown) if shown else "", is_current=True)


def title_tree(
    v: RequestContext, path: list[Node], holder: Node, holdings: Holdings, near: list[Part], first: int, current: int
) -> Markup:
    """Below the holder stand the `near` ones of its contents, which begin with the index `first`."""
    inner = _macros(v).contents(v, holdings, near, first, current)
    return _enclosed(v, path, holder, inner, is_current=False)


def _enclosed(v: RequestContext, path: list[Node], node: Node, inner: str, is_current: bool) -> Markup:
    """The outermost list. Of a very deep path, only the last levels are shown."""
    steps: list[Node | Scheme] = [v.edition.schemes[(path[0] if path else node).scheme], *path]
    opened, fragments = node, v.theme.fragments
    for parent in steps[: -_LEVELS - 1 : -1]:
        if opened is node and is_current:
            before, after = _around(v, parent, node, is_current=True)
        else:
            key = (v.key, opened.rank)
            before, after = fragments.get(key) or fragments.put(key, _around(v, parent, opened))
        inner = f"{before}{inner}{after}"
        opened = parent if isinstance(parent, Node) else opened
    return Markup(_macros(v).below(v, opened, Markup(inner)) if len(steps) > _LEVELS else inner)


@blueprint.get("/tree/<any(record, scheme):kind>/<id>")
def branch(v: RequestContext, kind: str, id: str) -> Response:
    """More items for the script: a part of a list of children. This is no public route."""
    parent = find_record(v, id) if kind == "record" else find_scheme(v, id)
    first = min(parameters.number("first", 0, 10**9) or 0, parent.children)
    end = min(parameters.number("end", 1, 10**9) or parent.children, first + LIST_SIZE, parent.children)
    html = _closed_list(v, parent, first, max(first, end))
    response = conditional(v, v.language, lambda: Response(html, mimetype="text/html"))
    response.headers.update({"Content-Security-Policy": POLICY, "Vary": "Accept-Language"})
    return response


def _macros(v: RequestContext) -> Any:
    return v.theme.environment(v.language).get_template("tree.html").module


def _closed_list(v: RequestContext, parent: Node | Scheme, first: int, end: int) -> str:
    window, macros = _window(v, parent, first, end), _macros(v)
    return f"{macros.before(v, window)}{macros.after(v, window)}"


def _around(v: RequestContext, parent: Node | Scheme, opened: Node, is_current: bool = False) -> tuple[str, str]:
    """The list of the parent's children, cut in two where those of `opened` belong."""
    first, end, position = 0, parent.children, opened.row - parent.first_row
    position = min(position, end)  # a deprecated record that stands apart from the tree is shown last
    if end > _SHOWN_WHOLE:
        first, end = max(0, position - _AROUND), min(end, position + _AROUND + 1)
    window, macros = _window(v, parent, first, end, position), _macros(v)
    return macros.before(v, window, opened, is_current), macros.after(v, window, opened)


def _window(v: RequestContext, parent: Node | Scheme, first: int, end: int, opened: int | None = None) -> Window:
    nodes = v.edition.store.children(parent, first, end - first)
    path = f"record/{parent.id}" if isinstance(parent, Node) else f"scheme/{parent.code}"
    cut, later = len(nodes) if opened is None else opened - first, parent.children - end

    def page(number: int) -> int:
        if isinstance(parent, Node) and parent.titles:
            number = Contents(v.edition.store, parent).index_of_child(number)
        return number // LIST_SIZE + 1

    return Window(
        Rest(path, first, max(0, first - LIST_SIZE), first, page(first - 1)) if first else None,
        nodes[:cut],
        nodes[cut + 1 :],
        Rest(path, later, end, parent.children, page(end)) if later else None,
    )
