"""The tree beside a record: open along its path, with a window on each long list.

Its markup is written here and not in a template, since it is most of the work of a record page.
"""

from html import escape

from flask import Blueprint, Response
from markupsafe import Markup

from tektonik.indexer.model import Node, Scheme
from tektonik.publisher.web import parameters
from tektonik.publisher.web.finding import find_record, find_scheme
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
    inner = _items(v, node, 0, node.children if node.children <= _SHOWN_WHOLE else _SHOWN_WHOLE // 2)
    opened = node
    for parent in steps[: -_LEVELS - 1 : -1]:
        first, end = 0, parent.children
        if end > _SHOWN_WHOLE:
            position = opened.slots[0] - parent.first_slot
            first, end = max(0, position - _AROUND), min(end, position + _AROUND + 1)
        inner = _items(v, parent, first, end, opened, inner, is_current=opened is node)
        opened = parent if isinstance(parent, Node) else opened
    if len(steps) > _LEVELS:
        inner = (
            f'<li class="rest"><a href="{v.link(f"record/{opened.id}")}">… {escape(v.label(opened))}</a>{inner}</li>'
        )
        inner = f"<ul>{inner}</ul>"
    return Markup(inner)


@blueprint.get("/tree/<any(record, scheme):kind>/<id>")
def branch(kind: str, id: str) -> Response:
    """More items for the script: a part of a list of children. This is no public route."""
    v = visit()
    parent = find_record(v, id) if kind == "record" else find_scheme(v, id)
    first = min(parameters.number("first", 0, 10**9) or 0, parent.children)
    end = min(parameters.number("end", 1, 10**9) or parent.children, first + LIST_SIZE, parent.children)
    html = _items(v, parent, first, max(first, end)) or "<ul></ul>"
    response = conditional(v, v.language, lambda: Response(html, mimetype="text/html"))
    response.headers.update({"Content-Security-Policy": POLICY, "Vary": "Accept-Language"})
    return response


def _items(
    v: Visit,
    parent: Node | Scheme,
    first: int,
    end: int,
    opened: Node | None = None,
    inner: str = "",
    is_current: bool = False,
) -> str:
    """A list of the children from `first` to `end`, with `inner` below the one that is `opened`."""
    if not parent.children:
        return ""
    start, link_end, is_german = f"{v.root}record/", v.link_end, v.language == "de"
    items = [_more(v, parent, max(0, first - LIST_SIZE), first, first, "earlier")] if first else []
    for node in v.edition.store.children(parent, first, end - first):
        label = node.label if is_german else node.english or node.label
        text = escape(label if len(label) <= _LONGEST_LABEL else label[:_LONGEST_LABEL] + "…", False)
        if not (is_german or node.english):
            text = f'<span lang="de">{text}</span>'
        if node.shown_notation:
            text = f'<span class="notation">{escape(node.notation, False)}</span> {text}'
        state = current = below = ""
        if node.children:
            text, state = f'{text} <span class="count">{v.number(node.descendants)}</span>', ' class="closed"'
        if opened and node.rank == opened.rank:
            state, below, current = state and ' class="open"', inner, ' aria-current="page"' * is_current
        items.append(f'<li{state}><a href="{start}{node.id}{link_end}"{current}>{text}</a>{below}</li>')
    if end < parent.children:
        items.append(_more(v, parent, end, parent.children, parent.children - end, "later"))
    return f"<ul>{''.join(items)}</ul>"


def _more(v: Visit, parent: Node | Scheme, first: int, end: int, count: int, side: str) -> str:
    """Without the script, this leads to the page of the parent that lists the nearest of the rest."""
    path = f"record/{parent.id}" if isinstance(parent, Node) else f"scheme/{parent.code}"
    page = (end - 1 if side == "earlier" else first) // LIST_SIZE + 1
    text = (v.translate("%(count)s earlier") if side == "earlier" else v.translate("%(count)s more")) % {
        "count": v.number(count)
    }
    link, source = (
        escape(v.link(path, page=page if page > 1 else None)),
        escape(v.link(f"tree/{path}", first=first, end=end)),
    )
    return f'<li class="{side}"><a href="{link}#parts" data-source="{source}">{escape(text)}</a></li>'
