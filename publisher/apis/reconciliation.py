"""The Reconciliation API 0.2, as OpenRefine uses it."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import msgspec
from flask import Blueprint, Response, request
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge

from indexer.search.analysis import literal_key
from indexer.shared.model import Entry
from indexer.shared.tables import RDF
from publisher.apis.matching import QueryBatch, ReconciliationQuery, scheme_type
from publisher.apis.sizes import SizeLimit
from publisher.reading.search.service import MAX_DEPTH, Search
from publisher.web import parameters
from publisher.web.context import RequestContext, request_context
from publisher.web.lookup import find_record
from publisher.web.rendering import POLICY, page
from publisher.web.responses import json_response

blueprint = Blueprint("reconciliation", __name__, url_prefix="/reconcile")

MAX_BATCH, MAX_EXTENDED, MAX_MEGABYTES = 100, 1000, 10

_Parsed = TypeVar("_Parsed")


class _ExtensionProperty(NamedTuple):
    name: str
    values: Callable[[RequestContext, Entry], list[dict[str, str]]]


class _RequestedProperty(msgspec.Struct):
    id: str


class _Extension(msgspec.Struct):
    ids: list[str]
    properties: list[_RequestedProperty]


def _strings(*texts: str) -> list[dict[str, str]]:
    return [{"str": text} for text in dict.fromkeys(texts) if text]


_PROPERTIES = {
    "notation": _ExtensionProperty("Notation", lambda v, entry: _strings(entry.node.notation)),
    "label": _ExtensionProperty("Label", lambda v, entry: _strings(v.label(entry.node))),
    "path": _ExtensionProperty("Path", lambda v, entry: _strings(v.place(entry.node, whole=True))),
    "uri": _ExtensionProperty("URI", lambda v, entry: _strings(v.edition.uris.record(entry.node))),
    "ancestor": _ExtensionProperty(
        "Ancestor", lambda v, entry: [{"id": n.id, "name": v.label(n)} for n in v.edition.store.path(entry.node)]
    ),
    "gnd": _ExtensionProperty(
        "GND links",
        lambda v, entry: _strings(*(v.edition.uris.entity(r.entity) for r in entry.relations if r.entity.gnd)),
    ),
    "names": _ExtensionProperty("Linked names", lambda v, entry: _strings(*(r.entity.label for r in entry.relations))),
}


@blueprint.route("", methods=["GET", "POST"])
@blueprint.route("/", methods=["GET", "POST"])
def endpoint() -> Response:
    v = request_context()
    if "queries" in request.values:
        queries = _parsed("queries", dict[str, ReconciliationQuery])
        if len(queries) > MAX_BATCH:
            raise RequestEntityTooLarge(f"A batch may have {MAX_BATCH} queries.")
        batch = QueryBatch(v)
        return json_response({key: {"result": batch.candidates(query)} for key, query in queries.items()})
    if "extend" in request.values:
        return json_response(_extended(v, _parsed("extend", _Extension)))
    if request.method == "POST":
        raise BadRequest("Send a form with the field queries or extend.")
    return json_response(_manifest(v))


def _parsed(name: str, kind: type[_Parsed]) -> _Parsed:
    try:
        return msgspec.json.decode(request.values[name], type=kind)
    except (msgspec.MsgspecError, RecursionError) as error:
        raise BadRequest(f"The field {name} is not valid: {error}.") from None


def _manifest(v: RequestContext) -> dict[str, Any]:
    service = f"{v.address}reconcile"
    return {
        "versions": ["0.2"],
        "name": v.text(v.edition.settings.title),
        "identifierSpace": f"{v.edition.uris.base}record/",
        "schemaSpace": RDF.prefixes["skos"],
        "documentation": f"{v.address}developers",
        "defaultTypes": [scheme_type(v, code) for code in v.edition.schemes],
        "batchSize": MAX_BATCH // 2,
        "view": {"url": v.address + "record/{{id}}"},
        "preview": {"url": service + "/preview?id={{id}}", "width": 420, "height": 180},
        "suggest": {
            kind: {"service_url": service, "service_path": f"/suggest/{kind}"}
            for kind in ("entity", "type", "property")
        },
        "extend": {"propose_properties": {"service_url": service, "service_path": "/properties"}},
    }


def _extended(v: RequestContext, extension: _Extension) -> dict[str, Any]:
    if len(extension.ids) > MAX_EXTENDED:
        raise RequestEntityTooLarge(f"A request may have {MAX_EXTENDED:,} ids.")
    wanted = list(dict.fromkeys(each.id for each in extension.properties))
    if unknown := [id for id in wanted if id not in _PROPERTIES]:
        raise BadRequest(f"The property {unknown[0][:60]!r} is not one of {', '.join(_PROPERTIES)}.")
    rows, size_limit = {}, SizeLimit(MAX_MEGABYTES, RequestEntityTooLarge, "Send fewer ids at a time.")
    for id in dict.fromkeys(extension.ids):
        entry = v.edition.store.entry(node) if (node := v.edition.successor(id)) else None
        rows[id] = size_limit.encode({name: _PROPERTIES[name].values(v, entry) if entry else [] for name in wanted})
    return {"meta": [{"id": id, "name": _PROPERTIES[id].name} for id in wanted], "rows": rows}


@blueprint.get("/properties")
def proposed_properties() -> Response:
    listed = [{"id": id, "name": column.name} for id, column in _PROPERTIES.items()]
    limit = parameters.number("limit", 0, 10**9) or len(listed)
    return json_response({"type": parameters.text("type"), "limit": limit, "properties": listed[:limit]})


@blueprint.get("/suggest/<any(entity, type, property):kind>")
def suggest(kind: str) -> Response:
    v, prefix = request_context(), parameters.text("prefix")
    cursor = parameters.number("cursor", 0, MAX_DEPTH - 1) or 0
    if kind == "entity":
        nodes = v.edition.search.search(Search(prefix, offset=cursor, limit=10, typing=True)).nodes if prefix else []
        found = [
            {"id": n.id, "name": v.name(n), "description": v.place(n), "notable": [scheme_type(v, n.scheme)]}
            for n in nodes
        ]
        return json_response({"result": found})
    offered = [scheme_type(v, code) for code in v.edition.schemes]
    if kind == "property":
        offered = [{"id": id, "name": column.name} for id, column in _PROPERTIES.items()]
    fitting = [each for each in offered if literal_key(prefix) in literal_key(" ".join(each.values()))]
    return json_response({"result": fitting[cursor:]})


@blueprint.get("/preview")
def preview() -> Response:
    v, id = request_context(), parameters.text("id")
    node = v.edition.successor(id) or find_record(v, id)
    response = page(v, "preview.html", entry=v.edition.store.entry(node))
    response.headers["Content-Security-Policy"] = POLICY.replace("frame-ancestors 'self'", "frame-ancestors *")
    return response
