"""The tree beside a record or a title: open along its path, with a window on each long list.

The upper levels are the same on many pages, so their markup is remembered.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from flask import Blueprint, Response
from markupsafe import Markup

from indexer.shared.model import Node, Scheme
from publisher.pages.holdings import Holdings
from publisher.reading.contents import Part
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
    """The parts on one side of a window."""

    size: int
    link: str  # to the page of the parent that lists the nearest
    source: str  # from which the script fetches the next


class Window(NamedTuple):
    """A piece of what a record or scheme holds, less the one that is opened."""

    earlier: Rest | None
    before: Sequence[Part]
    after: Sequence[Part]
    later: Rest | None


class _Subdivisions:
    """The subdivisions of a record or scheme, with its titles if these have pages."""

    def __init__(self, v: RequestContext, parent: Node | Scheme) -> None:
        self._v, self._parent = v, parent
        self._path = f"record/{parent.id}" if isinstance(parent, Node) else f"scheme/{parent.code}"
        self._holdings, self.size = None, parent.children
        if isinstance(parent, Node) and parent.titles and v.edition.has_title_pages:
            self._holdings = Holdings(v, parent)
            self.size = self._holdings.contents.size

    def closed(self, first: int, end: int) -> str:
        window, macros = self._window(first, end), _macros(self._v)
        return f"{macros.before(self._v, window)}{macros.after(self._v, window)}"

    def around_child(self, child: Node, is_current: bool = False) -> tuple[str, str]:
        number, children = child.row - self._parent.first_row, self._parent.children
        if number >= children:  # a deprecated record that stands apart from the tree is shown last
            return self.around(child, self.size, is_current)
        if self._holdings and self._holdings.contents.is_mixed:
            return self.around(child, self._holdings.contents.index_of_child(number), is_current)
        return self.around(child, number, is_current, children if self.size > _SHOWN_WHOLE else self.size)

    def around(self, opened: Part, index: int, is_current: bool, among: int | None = None) -> tuple[str, str]:
        """The list, cut in two where the parts of `opened` belong. Only the first `among` can be its neighbours."""
        first, end = 0, among or self.size
        if end > _SHOWN_WHOLE:
            first, end = max(0, index - _AROUND), min(end, index + _AROUND + 1)
        window, macros = self._window(first, end, index), _macros(self._v)
        return macros.before(self._v, window, opened, is_current), macros.after(self._v, window, opened)

    def _window(self, first: int, end: int, opened: int | None = None) -> Window:
        store, holdings = self._v.edition.store, self._holdings
        parts = holdings.contents.parts(first, end) if holdings else store.children(self._parent, first, end - first)
        cut = len(parts) if opened is None else opened - first
        return Window(
            self._rest(first, first - 1, max(0, first - LIST_SIZE), first) if first else None,
            parts[:cut],
            parts[cut + 1 :],
            self._rest(self.size - end, end, end, self.size) if end < self.size else None,
        )

    def _rest(self, size: int, nearest: int, first: int, end: int) -> Rest:
        v, page = self._v, nearest // LIST_SIZE + 1 if nearest >= LIST_SIZE else None
        link = self._holdings.link(nearest) if self._holdings else v.link(self._path, page=page) + "#parts"
        return Rest(size, link, v.link(f"tree/{self._path}", first=first, end=end))


def tree(v: RequestContext, path: list[Node], node: Node) -> Markup:
    own = _Subdivisions(v, node)
    shown = own.size if own.size <= _SHOWN_WHOLE else _SHOWN_WHOLE // 2
    return _enclosed(v, path, node, own.closed(0, shown) if shown else "", is_current=True)


def title_tree(v: RequestContext, path: list[Node], holder: Node, title: Part, index: int) -> Markup:
    """`index` is the place of the title in the contents of its holder."""
    inner = "".join(_Subdivisions(v, holder).around(title, index, is_current=True))
    return _enclosed(v, path, holder, inner, is_current=False)


def _enclosed(v: RequestContext, path: list[Node], node: Node, inner: str, is_current: bool) -> Markup:
    """The outermost list. Of a very deep path, only the last levels are shown."""
    steps: list[Node | Scheme] = [v.edition.schemes[(path[0] if path else node).scheme], *path]
    opened, fragments = node, v.theme.fragments
    for parent in steps[: -_LEVELS - 1 : -1]:
        if opened is node and is_current:
            before, after = _Subdivisions(v, parent).around_child(node, is_current=True)
        else:
            key = (v.key, opened.rank)
            before, after = fragments.get(key) or fragments.put(key, _Subdivisions(v, parent).around_child(opened))
        inner = f"{before}{inner}{after}"
        opened = parent if isinstance(parent, Node) else opened
    return Markup(_macros(v).below(v, opened, Markup(inner)) if len(steps) > _LEVELS else inner)


@blueprint.get("/tree/<any(record, scheme):kind>/<id>")
def branch(v: RequestContext, kind: str, id: str) -> Response:
    """More items for the script: a piece of a list. This is no public route."""
    parts = _Subdivisions(v, find_record(v, id) if kind == "record" else find_scheme(v, id))
    first = min(parameters.number("first", 0, 10**9) or 0, parts.size)
    end = min(parameters.number("end", 1, 10**9) or parts.size, first + LIST_SIZE, parts.size)
    html = parts.closed(first, max(first, end))
    response = conditional(v, v.language, lambda: Response(html, mimetype="text/html"))
    response.headers.update({"Content-Security-Policy": POLICY, "Vary": "Accept-Language"})
    return response


def _macros(v: RequestContext) -> Any:
    return v.theme.environment(v.language).get_template("tree.html").module
