"""The RDF of a concept with its neighbours, and its mappings."""

import msgspec
from flask import Blueprint, redirect, request
from werkzeug import Response
from werkzeug.exceptions import NotAcceptable

from indexer.editions.manifest import DUMP_SUFFIXES
from indexer.rdf.formats import MEDIA_TYPES
from indexer.rdf.triples import describe_collection, describe_scheme, texts
from indexer.rdf.values import Statement, Subject, Value, about, plain
from indexer.shared.model import Node, Scheme, Text, best_tag
from indexer.shared.tables import RDF
from indexer.shared.terms import DC, DCT, OWL, RDFS, SKOS
from publisher.apis.skosmos.groups import find_group
from publisher.apis.skosmos.label_index import CONCEPT
from publisher.apis.skosmos.protocol import Json, answer, filled, json_answer, text
from publisher.apis.skosmos.scope import MAX_ITEMS, Scope, json_route
from publisher.reading.graphs import Graphs
from publisher.web.accept import best_format
from publisher.web.context import RequestContext

blueprint = Blueprint("data", __name__)

_FORMATS = {MEDIA_TYPES[suffix]: suffix for suffix in ("rdf", "ttl", "jsonld", "nt")} | {"application/json": "jsonld"}
_MATCHES = ("exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch")
_BARE = ("prefLabel", "altLabel", "hiddenLabel", "broader", "narrower", "related", "inScheme", *_MATCHES)
_RICO = RDF.prefixes["rico"]
_ISOTHES = "http://purl.org/iso25964/skos-thes#"
_PREFIXES = {"skos": SKOS, "isothes": _ISOTHES, "rdfs": RDFS, "owl": OWL, "dct": DCT, "dc11": DC}
_TERMS = {name: f"skos:{name}" for name in _BARE} | {"label": "rdfs:label"}
_KEYS = {name: term for term, name in _TERMS.items()}
_KEYWORDS = {"uri": "@id", "type": "@type", "lang": "@language", "value": "@value", "graph": "@graph"}
_INVERSES = {"skos:broader": "skos:narrower", "skos:narrower": "skos:broader", "skos:related": "skos:related"}


@blueprint.get("/data")
@blueprint.get("/<code>/data")
def data(v: RequestContext, code: str = "") -> Response:
    scope, uri = Scope(v, code), text("uri", required=not code)
    edition = scope.edition
    if not uri:
        kind = _format([kind for kind, suffix in _FORMATS.items() if suffix in DUMP_SUFFIXES])
        return _see(scope, f"scheme/{code}/dump.{_FORMATS[kind]}")
    kind = _format(list(_FORMATS))
    suffix, group = _FORMATS[kind], find_group(edition, uri)
    scheme = next((each for each in edition.schemes.values() if edition.uris.scheme(each.code) == uri), None)
    subject = group or scheme or scope.concept()

    def graph() -> list[Subject]:
        if isinstance(subject, Node):
            return _concept_graph(scope, subject)
        if isinstance(subject, Scheme):
            return [describe_scheme(edition.uris, subject, scope.children(subject))]
        return list(describe_collection(subject, set()))

    if suffix == "jsonld":
        return json_answer(kind, lambda: _compact(scope, graph()))
    if isinstance(subject, Node | Scheme) and subject.children > MAX_ITEMS:  # there it is streamed whole
        path = f"record/{subject.id}" if isinstance(subject, Node) else f"scheme/{subject.code}"
        return _see(scope, f"{path}.{suffix}")
    return answer(kind, lambda: edition.writer.document(graph(), suffix))


@blueprint.get("/<code>/mappings")
@json_route
def mappings(scope: Scope) -> Json:
    """Only this site's own concepts have labels: no other server is asked."""
    edition, node = scope.edition, scope.concept()
    entry, source, items = scope.store.entry(node), scope.uri(node), []
    graph, match_labels = Graphs(edition).record(entry), {match.uri: match.label for match in entry.concept.matches}
    for property, uri in graph[0].statements:
        if not isinstance(uri, str) or property.removeprefix("skos:") not in (*_MATCHES, "owl:sameAs"):
            continue
        item: Json = {
            "uri": source,
            "type": [property],
            "typeLabel": property.partition(":")[2],
            "from": {"memberSet": [{"uri": source}]},
            "fromScheme": {"uri": edition.uris.scheme(scope.code)},
            "to": {"memberSet": [{"uri": uri}]},
            "prefLabel": match_labels.get(uri) or uri,
            "hrefLink": uri if uri.startswith(("http://", "https://")) else "",
            "vocabName": uri.partition("//")[2].partition("/")[0],
        }
        if target := edition.by_uri(uri):
            labels = scope.store.entry(target).concept.labels
            tag = best_tag(labels, text("clang") or scope.language)
            item |= {"prefLabel": labels.get(tag), "lang": tag, "notation": target.notation}
            item |= {"toScheme": {"uri": edition.uris.scheme(target.scheme)}}
            item |= {"vocabName": scope.title(edition.schemes[target.scheme])}
        items.append(filled(item))
    return {"mappings": items, "graph": msgspec.json.encode(_compact(scope, graph)).decode()}


def _format(kinds: list[str]) -> str:
    wanted = text("format").replace(" ", "+")  # a plus sign that was not encoded
    kind = wanted or best_format(request.headers.get("Accept", ""), tuple((kind, kind) for kind in kinds))
    if kind is None or kind not in kinds:
        raise NotAcceptable(f"Unsupported format. Supported MIME types are: {' '.join(kinds)}")
    return kind


def _see(scope: Scope, path: str) -> Response:
    response = redirect(scope.context.root + path)
    response.vary.add("Accept")
    return response


def _concept_graph(scope: Scope, node: Node) -> list[Subject]:
    edition, store, uri = scope.edition, scope.store, scope.uri(node)
    entry, children = store.entry(node), scope.children(node)
    graph = Graphs(edition).record(entry, children)
    if not node.uri:  # clients read a record's `type` as one value, so its classes in RiC-O are left out
        statements = graph[0].statements
        statements[:] = [(name, to) for name, to in statements if name != "rdf:type" or not str(to).startswith(_RICO)]
    linked = (*store.parents(node), *children, *(reference.node for reference in entry.references))
    nearby = {scope.uri(each): each for each in linked}
    inverses: dict[str, list[Statement]] = {}
    for property, value in graph[0].statements:
        if isinstance(value, str) and value != uri and (value in nearby or property in _INVERSES):
            inverses.setdefault(value, []).extend([(_INVERSES[property], uri)] if property in _INVERSES else [])
    # Cocoda fails on a link that has no node, so a concept from elsewhere gets one too.
    graph += [about(iri, (_names(scope, nearby[iri]) if iri in nearby else []) + inverses[iri]) for iri in inverses]
    for code in node.schemes:
        titles = texts("skos:prefLabel", edition.schemes[code].titles)
        graph.append(about(edition.uris.scheme(code), [("rdf:type", SKOS + "ConceptScheme"), *titles]))
    if (asked := text("uri")) != uri:  # a merged record, or a former base URL
        graph.append(about(asked, [*_names(scope, node), ("dcterms:isReplacedBy", uri)]))
    return graph


def _names(scope: Scope, node: Node) -> list[Statement]:
    labels = {tag: scope.context.short(label) for tag, label in scope.store.entry(node).concept.labels.items()}
    notation: list[Statement] = [("skos:notation", plain(node.notation))] if node.notation else []
    return [("rdf:type", CONCEPT), *texts("skos:prefLabel", labels), *notation]


def _compact(scope: Scope, graph: list[Subject]) -> Json:
    """JSON-LD with the keys of Skosmos. A single value is not in a list."""

    def short(name: str) -> str:
        iri = scope.edition.uris.expand(name)
        for prefix, namespace in _PREFIXES.items():
            if iri.startswith(namespace) and iri[len(namespace) :].isalnum():
                return f"{prefix}:{iri[len(namespace) :]}"
        return iri

    def compact(value: Value) -> object:
        if isinstance(value, str):
            return {"uri": value}
        if isinstance(value, Text):
            return {"lang": value.language.lower(), "value": value.value} if value.language else value.value
        if value == ("true", "xsd:boolean"):
            return True
        return {"type": short(value.datatype), "value": value.value} if value.datatype else {"uri": value.value}

    keys: dict[str, str] = {}
    nodes: dict[str, dict[str, list[object]]] = {}
    for subject, statements in graph:
        for property, value in statements:
            if property == "rdf:type" and isinstance(value, str):
                nodes.setdefault(subject, {}).setdefault("type", []).append(short(value))
            else:
                key = keys.get(property) or keys.setdefault(property, _KEYS.get(short(property), short(property)))
                nodes.setdefault(subject, {}).setdefault(key, []).append(compact(value))
    listed = [
        {"uri": subject} | {key: values[0] if len(values) == 1 else values for key, values in statements.items()}
        for subject, statements in nodes.items()
    ]
    return scope.finished({"@context": _PREFIXES | _KEYWORDS | _TERMS, "graph": listed})
