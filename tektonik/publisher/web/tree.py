"""The tree beside a record: open along its path, with a window on each long list.

The upper levels are the same on many pages, so their markup is remembered.
"""

from html import escape

from flask import Blueprint, Response
from markupsafe import Markup

from tektonik.indexer.model import Node, Scheme
from tektonik.publisher.web import parameters
from tektonik.publisher.web.finding import find_record, find_scheme
from tektonik.publisher.web.markup import label_html, name_html
from tektonik.publisher.web.negotiation import conditional
from tektonik.publisher.web.parameters import LIST_SIZE
from tektonik.publisher.web.rendering import POLICY
from tektonik.publisher.web.visit import Visit, visit

blueprint = Blueprint("tree", __name__)

_SHOWN_WHOLE, _AROUND = 20, 5
_LEVELS = 8
_LONGEST_LABEL = 160


def tree(v: Visit, path: list[Node], node: Node) -> Markup:
    """The outermost list. Of a very deep path, only the last levels are shown."""
    steps: list[Node | Scheme] = [v.edition.schemes[node.scheme], *path]
    inner = "".join(_items(v, node, 0, node.children if node.children <= _SHOWN_WHOLE else _SHOWN_WHOLE // 2))
    opened, fragments = node, v.theme.fragments
    for parent in steps[: -_LEVELS - 1 : -1]:
        if opened is node:
            before, after = _around(v, parent, node, ' aria-current="page"')
        else:
            key = (v.key, opened.rank)
            before, after = fragments.get(key) or fragments.put(key, _around(v, parent, opened))
        inner = before + inner + after
        opened = parent if isinstance(parent, Node) else opened
    if len(steps) > _LEVELS:
        link = f'<a href="{v.root}record/{opened.id}{v.link_end}">… {label_html(v, opened, _LONGEST_LABEL)}</a>'
        inner = f'<ul><li class="rest">{link}{inner}</li></ul>'
    return Markup(inner)


def _around(v: Visit, parent: Node | Scheme, opened: Node, mark: str = "") -> tuple[str, str]:
    first, end = 0, parent.children
    if end > _SHOWN_WHOLE:
        position = opened.slots[0] - parent.first_slot
        first, end = max(0, position - _AROUND), min(end, position + _AROUND + 1)
    return _items(v, parent, first, end, opened.rank, mark)


@blueprint.get("/tree/<any(record, scheme):kind>/<id>")
def branch(kind: str, id: str) -> Response:
    """More items for the script: a part of a list of children. This is no public route."""
    v = visit()
    parent = find_record(v, id) if kind == "record" else find_scheme(v, id)
    first = min(parameters.number("first", 0, 10**9) or 0, parent.children)
    end = min(parameters.number("end", 1, 10**9) or parent.children, first + LIST_SIZE, parent.children)
    html = "".join(_items(v, parent, first, max(first, end))) or "<ul></ul>"
    response = conditional(v, v.language, lambda: Response(html, mimetype="text/html"))
    response.headers.update({"Content-Security-Policy": POLICY, "Vary": "Accept-Language"})
    return response


def _items(v: Visit, parent: Node | Scheme, first: int, end: int, opened: int = -1, mark: str = "") -> tuple[str, str]:
    """A list of the children from `first` to `end`, cut in two where those of the `opened` rank belong."""
    if not parent.children:
        return "", ""
    start, link_end, cut = f"{v.root}record/", v.link_end, 0
    items = ["<ul>", _more(v, parent, max(0, first - LIST_SIZE), first, first, "earlier") if first else ""]
    for node in v.edition.store.children(parent, first, end - first):
        text, state = name_html(v, node, _LONGEST_LABEL), ""
        if node.children:
            text, state = f'{text} <span class="count">{v.number(node.descendants)}</span>', ' class="closed"'
        if node.rank == opened:
            state = state and ' class="open"'
            items += [f'<li{state}><a href="{start}{node.id}{link_end}"{mark}>{text}</a>', "</li>"]
            cut = len(items) - 1
        else:
            items.append(f'<li{state}><a href="{start}{node.id}{link_end}">{text}</a></li>')
    if end < parent.children:
        items.append(_more(v, parent, end, parent.children, parent.children - end, "later"))
    return "".join(items[:cut]), "".join(items[cut:]) + "</ul>"


def _more(v: Visit, parent: Node | Scheme, first: int, end: int, count: int, side: str) -> str:
    """Without the script, this leads to the page of the parent that lists the nearest of the rest."""
    path = f"record/{parent.id}" if isinstance(parent, Node) else f"scheme/{parent.code}"
    page = (end - 1 if side == "earlier" else first) // LIST_SIZE + 1
    message = v.translate("%(count)s earlier") if side == "earlier" else v.translate("%(count)s more")
    query = f"{v.link_end}&amp;" if v.link_end else "?"
    link = f"{v.root}{path}{query}page={page}" if page > 1 else v.link(path)
    source = f"{v.root}tree/{path}{query}first={first}&amp;end={end}"
    text = escape(message % {"count": v.number(count)})
    return f'<li class="{side}"><a href="{link}#parts" data-source="{source}">{text}</a></li>'
