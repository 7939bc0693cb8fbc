"""A concept's labels, its neighbours, and its place in the tree."""

from collections import deque
from collections.abc import Callable, Iterable

from flask import Blueprint

from indexer.shared.model import Node
from publisher.apis.skosmos.protocol import Json, context, filled, link, number, text
from publisher.apis.skosmos.scope import Scope, is_in, json_route, tag_in

blueprint = Blueprint("hierarchy", __name__)

_TRANSITIVE_LIMIT = 1000


@blueprint.get("/label")
@blueprint.get("/<code>/label")
@json_route
def label(scope: Scope) -> Json:
    node = scope.concept()
    concept, language = scope.store.entry(node).concept, scope.language or Scope(scope.context, node.scheme).language
    tag = tag_in(concept.labels, language)
    labels = {
        "prefLabel": "" if tag is None else concept.labels[tag],
        "altLabel": [each.value for each in concept.synonyms if is_in(each.language, language)],
        "hiddenLabel": [each.value for each in concept.hidden if is_in(each.language, language)],
    }
    return {"@context": context(language), "uri": text("uri"), **filled(labels)}


@blueprint.get("/<code>/topConcepts")
@json_route
def top_concepts(scope: Scope) -> Json:
    scheme_uri = scope.edition.uris.scheme(scope.code)
    uri = text("scheme") or scheme_uri
    tops = _tops(scope, number("offset")) if uri == scheme_uri else []
    return scope.finished(
        {
            "@context": context(scope.language, topconcepts="skos:hasTopConcept", label="skos:prefLabel"),
            "uri": uri,
            "topconcepts": [scope.in_tree(node, "label") | {"topConceptOf": scheme_uri} for node in tops],
        }
    )


@blueprint.get("/<code>/broader")
@json_route
def broader(scope: Scope) -> Json:
    return _listed(scope, "broader", map(scope.named, scope.take(map(scope.store.parent, scope.concept().parents))))


@blueprint.get("/<code>/narrower")
@json_route
def narrower(scope: Scope) -> Json:
    return _listed(scope, "narrower", map(scope.named, scope.children(scope.concept(), number("offset"))))


@blueprint.get("/<code>/children")
@json_route
def children(scope: Scope) -> Json:
    return _listed(scope, "narrower", map(scope.in_tree, scope.children(scope.concept(), number("offset"))))


@blueprint.get("/<code>/related")
@json_route
def related(scope: Scope) -> Json:
    references = scope.store.entry(scope.concept()).references
    nodes = {each.node.id: each.node for each in references if each.kind == "related"}
    return _listed(scope, "related", map(scope.named, scope.take(nodes.values())))


@blueprint.get("/<code>/broaderTransitive")
@json_route
def broader_transitive(scope: Scope) -> Json:
    return _transitive(scope, "broader", scope.store.parents)


@blueprint.get("/<code>/narrowerTransitive")
@json_route
def narrower_transitive(scope: Scope) -> Json:
    return _transitive(scope, "narrower", scope.store.each_child)


@blueprint.get("/<code>/hierarchy")
@json_route
def hierarchy(scope: Scope) -> Json:
    """The concept and its ancestors with their children, and the other top concepts."""
    uris, items = scope.edition.uris, {}

    def as_top(node: Node) -> Json:
        others = {name for parent in scope.store.parents(node) for name in parent.schemes}
        codes = [name for name in node.schemes if (node.top if name == node.scheme else name not in others)]
        tops = [uris.scheme(name) for name in sorted(codes, key=lambda name: name != scope.code)]
        return {"top": tops[0], "tops": tops} if tops and not node.deprecated else {}

    for node, parents in _walk(scope, scope.store.parents, scope.room):
        below = [scope.in_tree(child, "label") for child in scope.children(node)]
        items[scope.uri(node)] = scope.in_tree(node) | as_top(node) | filled({"broader": parents, "narrower": below})
    for node in _tops(scope):
        items.setdefault(scope.uri(node), scope.in_tree(node) | as_top(node))
    terms = {name: link(f"skos:{name}") for name in ("broader", "narrower")}
    terms |= {name: link("skos:topConceptOf") for name in ("top", "tops")}
    return _keyed(scope, "broaderTransitive", items, terms | {"label": {"@id": "skos:prefLabel"}})


def _tops(scope: Scope, offset: int = 0) -> list[Node]:
    return [node for node in scope.children(scope.scheme, offset) if not node.deprecated]


def _listed(scope: Scope, name: str, items: Iterable[Json]) -> Json:
    terms = context(scope.language) | {name: f"skos:{name}"}
    return scope.finished({"@context": terms, "uri": text("uri"), name: list(items)})


def _keyed(scope: Scope, name: str, items: Json, terms: Json) -> Json:
    terms = context(scope.language) | terms | {name: {"@id": f"skos:{name}", "@container": "@index"}}
    if (asked := text("uri")) not in items:  # a merged record, or a former base URL: clients begin at this key
        items = {asked: items[scope.uri(scope.concept())] | {"uri": asked}} | items
    return scope.finished({"@context": terms, "uri": asked, name: items})


def _transitive(scope: Scope, name: str, step: Callable[[Node], Iterable[Node]]) -> Json:
    reached = _walk(scope, step, number("limit", _TRANSITIVE_LIMIT))
    items = {scope.uri(node): scope.named(node) | filled({name: links}) for node, links in reached}
    return _keyed(scope, f"{name}Transitive", items, {name: link(f"skos:{name}")})


def _walk(scope: Scope, step: Callable[[Node], Iterable[Node]], limit: int) -> list[tuple[Node, list[str]]]:
    """The concept and the nearest others, each with the URIs that it leads to. No link leads out of the list."""
    start = scope.concept()
    reached: dict[int, tuple[Node, list[str]]] = {start.rank: (start, [])}
    waiting = deque([start])
    while waiting:
        node = waiting.popleft()
        for other in step(node):
            is_new = other.rank not in reached
            if (is_new and len(reached) >= limit) or not scope.take([other]):
                return list(reached.values())
            if is_new:
                reached[other.rank] = other, []
                waiting.append(other)
            reached[node.rank][1].append(scope.uri(other))
    return list(reached.values())
