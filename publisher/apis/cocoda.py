"""The JSKOS API, as Cocoda uses it. Each list also answers under the path that jskos-server gives it."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import TypeVar

from flask import Blueprint, Response, request
from werkzeug.exceptions import BadRequest

from indexer.editions.store import deprecated_tops
from indexer.rdf.jskos import Item, concept_item, scheme_item
from indexer.search.analysis import literal_key
from indexer.shared.cleaning import clean_value
from indexer.shared.model import Node, Scheme
from publisher.apis.sizes import SizeLimit
from publisher.reading.search.addresses import addressed
from publisher.reading.search.engine import Clause
from publisher.reading.search.service import MAX_DEPTH, Search, any_notation, in_schemes
from publisher.web import parameters
from publisher.web.context import RequestContext
from publisher.web.rendering import json_response

blueprint = Blueprint("jskos", __name__, url_prefix="/jskos")

MAX_LIMIT, MAX_URIS = 10_000, 1000
MAX_MEGABYTES = 25
_MAX_EXPANDED = 100
_ENDPOINTS = {
    "schemes": "voc",
    "top": "voc/top",
    "voc-concepts": "voc/concepts",
    "voc-search": "voc/search",
    "voc-suggest": "voc/suggest",
    **{name: name for name in ("concepts", "data", "narrower", "ancestors", "search", "suggest")},
}

_Found = TypeVar("_Found")


@blueprint.get("/")
@blueprint.get("/status")
def status(v: RequestContext) -> Response:
    base = f"{v.address}jskos/"
    config = {"title": v.text(v.edition.settings.title), "baseUrl": base, "version": "2.1"}
    absent = dict.fromkeys(("types", "mappings", "concordances", "annotations", "registries"))
    return json_response({"ok": 1, "config": config} | {key: base + path for key, path in _ENDPOINTS.items()} | absent)


@blueprint.get("/voc")
@blueprint.get("/voc/search")
def schemes(v: RequestContext) -> Response:
    return _page(v, _matching_schemes(v), lambda scheme: scheme_item(v.edition.uris, scheme))


@blueprint.get("/voc/suggest")
def suggest_schemes(v: RequestContext) -> Response:
    found = _matching_schemes(v)[_window()]
    uris = [v.edition.uris.scheme(scheme.code) for scheme in found]
    return json_response([_text(), [v.text(scheme.titles) for scheme in found], [""] * len(found), uris])


@blueprint.get("/voc/top")
def top(v: RequestContext) -> Response:
    return _children(v, _schemes(v, "uri"))


@blueprint.get("/voc/concepts")
def scheme_concepts(v: RequestContext) -> Response:
    return _of_schemes(v, _schemes(v, "uri")) if not (nodes := _nodes(v)) else _concepts(v, nodes)


@blueprint.get("/concepts")
def concepts(v: RequestContext) -> Response:
    if _values("uri"):
        return _concepts(v, _nodes(v))
    if notations := _values("notation"):
        return _hits(v, *_search(v, "", any_notation(notations)))
    return _of_schemes(v, _schemes(v, "voc"))


@blueprint.get("/data")
def data(v: RequestContext) -> Response:
    found: list[Node | Scheme] = [*(_schemes(v, "uri") if _values("uri") else ()), *_nodes(v)]
    return _page(v, found, lambda each: _item(v, each) if isinstance(each, Node) else scheme_item(v.edition.uris, each))


@blueprint.get("/narrower")
@blueprint.get("/concepts/narrower")
def narrower(v: RequestContext) -> Response:
    return _children(v, _nodes(v)[:1])


@blueprint.get("/ancestors")
@blueprint.get("/concepts/ancestors")
def ancestors(v: RequestContext) -> Response:
    """Along the main path, from the parent upwards."""
    return _concepts(v, [step for node in _nodes(v)[:1] for step in reversed(v.edition.store.path(node))])


@blueprint.get("/search")
@blueprint.get("/concepts/search")
def search(v: RequestContext) -> Response:
    return _hits(v, *_search(v, _text()))


@blueprint.get("/suggest")
@blueprint.get("/concepts/suggest")
def suggest(v: RequestContext) -> Response:
    """In the form of OpenSearch suggestions."""
    nodes, total = _search(v, _text())
    labels = [f"{v.short(node.shown_notation)} {v.name(node)}".lstrip() for node in nodes]
    response = json_response([_text(), labels, list(map(v.place, nodes)), list(map(v.edition.uris.record, nodes))])
    return _with_paging(v, response, total, min(total, MAX_DEPTH), len(nodes))


@blueprint.get("/types")
@blueprint.get("/registries")
def nothing(v: RequestContext) -> Response:
    return _page(v, [], dict)


def _text() -> str:
    return parameters.text("search") or parameters.text("query")


def _values(name: str) -> list[str]:
    values = list(dict.fromkeys(filter(None, map(clean_value, request.args.get(name, "").split("|")))))
    if len(values) > MAX_URIS:
        raise BadRequest(f"The parameter {name} has over {MAX_URIS:,} values, which is the limit.")
    return values


def _window() -> slice:
    offset = parameters.number("offset", 0, 10**9) or 0
    limit = parameters.number("limit", 0, 10**9) or parameters.number("count", 0, 10**9) or 100
    return slice(offset, offset + min(limit, MAX_LIMIT))


def _nodes(v: RequestContext) -> list[Node]:
    return [node for uri in _values("uri") if (node := v.edition.by_uri(uri))]


def _schemes(v: RequestContext, name: str) -> list[Scheme]:
    """Those that the parameter names, or all if it is absent."""
    uris = _values(name)
    return [scheme for scheme in v.edition.schemes.values() if not uris or v.edition.uris.scheme(scheme.code) in uris]


def _matching_schemes(v: RequestContext) -> list[Scheme]:
    text = literal_key(_text())
    codes = {literal_key(code) for code in parameters.text("notation").split("|") if code}
    schemes = [scheme for scheme in _schemes(v, "uri") if not codes or literal_key(scheme.code) in codes]
    return [s for s in schemes if any(text in literal_key(name) for name in (s.code, *s.titles.values()))]


def _search(v: RequestContext, text: str, *narrowing: Clause) -> tuple[list[Node], int]:
    if not (text or narrowing):
        return [], 0
    window = _window()
    filters = (*narrowing, in_schemes([scheme.code for scheme in _schemes(v, "voc")]))
    limit = min(window.stop - window.start, 1000)
    search = Search(
        text, offset=window.start, limit=limit, typing=True, filters=filters, addressed=addressed(v.edition, text)
    )
    result = v.edition.search.search(search)
    return result.nodes, result.total


def _item(v: RequestContext, node: Node) -> Item:
    edition, store = v.edition, v.edition.store
    return concept_item(edition.uris, store.entry(node), store.parents(node), edition.schemes[node.scheme])


def _size_limit() -> SizeLimit:
    return SizeLimit(MAX_MEGABYTES, BadRequest, "Ask for a lower limit, or for fewer properties.")


def _list(items: Iterable[Item]) -> Response:
    return json_response(list(map(_size_limit().encode, items)))


def _concepts(v: RequestContext, nodes: Sequence[Node]) -> Response:
    return _expanded(v, nodes[_window()], len(nodes))


def _children(v: RequestContext, parents: Sequence[Node | Scheme]) -> Response:
    window, nodes, before = _window(), [], 0
    for parent in parents:
        first = max(0, window.start - before)
        nodes += v.edition.store.children(parent, first, window.stop - before - first)
        before += parent.children
    return _expanded(v, nodes, before)


def _expanded(v: RequestContext, nodes: Sequence[Node], total: int) -> Response:
    """A page of a list. If the list is short, its concepts have the further `properties` that are asked for."""
    wanted = parameters.text("properties").lstrip("+").split(",") if total <= _MAX_EXPANDED else []
    inner, ancestors = _size_limit(), dict[int, Item]()

    def ancestor(node: Node) -> Item:
        return ancestors.get(node.rank) or ancestors.setdefault(node.rank, _item(v, node))

    def expanded(node: Node) -> Item:
        item = _item(v, node)
        if "ancestors" in wanted or "*" in wanted:
            steps = v.steps(node)  # in JSKOS, a last null says that there are more
            item["ancestors"] = [*(inner.encode(ancestor(step)) for step in reversed(steps)), *[None] * steps.is_cut]
        if ("narrower" in wanted or "*" in wanted) and node.children <= _MAX_EXPANDED:
            item["narrower"] = [inner.encode(_item(v, child)) for child in v.edition.store.children(node)]
        return item

    return _with_paging(v, _list(map(expanded, nodes)), total, total)


def _of_schemes(v: RequestContext, chosen: list[Scheme]) -> Response:
    """A scheme's records follow one another, so a page of them needs no search."""
    store, window = v.edition.store, _window()
    if any(scheme.secondary_members for scheme in v.edition.schemes.values()):  # then they do not
        found = ({node.rank: node for scheme in chosen for node in islice(store.walk(scheme), window.stop)}).values()
        total = min(sum(scheme.size + scheme.secondary_members for scheme in chosen), v.edition.manifest.records)
        return _with_paging(v, _list(_item(v, node) for node in list(found)[window]), total, total)
    nodes, before = [], 0
    for scheme in chosen:
        first = min(node.rank for part in (scheme, deprecated_tops(scheme)) for node in store.children(part, 0, 1))
        positions = range(scheme.size)[max(0, window.start - before) : max(0, window.stop - before)]
        nodes += store.following(first, positions.start, len(positions))
        before += scheme.size
    return _with_paging(v, _list(_item(v, node) for node in nodes), before, before)


def _hits(v: RequestContext, nodes: list[Node], total: int) -> Response:
    return _with_paging(v, _list(_item(v, node) for node in nodes), total, min(total, MAX_DEPTH), len(nodes))


def _page(v: RequestContext, found: Sequence[_Found], write: Callable[[_Found], Item]) -> Response:
    return _with_paging(v, _list(map(write, found[_window()])), len(found), len(found))


def _with_paging(v: RequestContext, response: Response, total: int, reachable: int, size: int = 0) -> Response:
    window = _window()
    size = size or window.stop - window.start
    offsets = {"first": 0} | ({"prev": max(0, window.start - size)} if window.start else {})
    offsets |= {"next": window.start + size} if window.start + size < reachable else {}
    response.headers["X-Total-Count"] = str(total)
    if len(request.query_string) < 1000:  # proxies refuse very long headers
        links = (f'<{v.address}{v.relink(offset=at)[len(v.root) :]}>; rel="{rel}"' for rel, at in offsets.items())
        response.headers["Link"] = ", ".join(links)
    return response
