"""The Reconciliation API 0.2, as OpenRefine uses it."""

from collections.abc import Callable
from typing import Any, TypeVar

import msgspec
from flask import Blueprint, Response, request
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge

from indexer.rdf.uris import GND
from indexer.search.analysis import literal_key
from indexer.shared.model import Entry
from indexer.shared.tables import RDF
from publisher.apis.matching import QueryBatch, ReconciliationQuery, scheme_type
from publisher.apis.sizes import SizeLimit
from publisher.reading.search.service import MAX_DEPTH, Search
from publisher.web import parameters
from publisher.web.context import RequestContext
from publisher.web.lookup import find_record
from publisher.web.rendering import POLICY, json_response, page

blueprint = Blueprint("reconciliation", __name__, url_prefix="/reconcile")

MAX_BATCH, MAX_EXTENDED, MAX_MEGABYTES = 100, 1000, 10

_Parsed = TypeVar("_Parsed")


class _RequestedProperty(msgspec.Struct):
    id: str


class _Extension(msgspec.Struct):
    ids: list[str]
    properties: list[_RequestedProperty]


def _strings(*texts: str) -> list[dict[str, str]]:
    return [{"str": text} for text in dict.fromkeys(texts) if text]


_PROPERTIES: dict[str, tuple[str, Callable[[RequestContext, Entry], list[dict[str, str]]]]] = {
    "notation": ("Notation", lambda v, e: _strings(e.node.notation)),
    "label": ("Label", lambda v, e: _strings(v.label(e.node))),
    "path": ("Path", lambda v, e: _strings(v.place(e.node, whole=True))),
    "uri": ("URI", lambda v, e: _strings(v.edition.uris.record(e.node))),
    "ancestor": ("Ancestor", lambda v, e: [{"id": n.id, "name": v.label(n)} for n in v.edition.store.path(e.node)]),
    "gnd": ("GND links", lambda v, e: _strings(*(GND + r.entity.gnd for r in e.relations if r.entity.gnd))),
    "names": ("Linked names", lambda v, e: _strings(*(r.entity.label for r in e.relations))),
}
_COLUMNS = {id: {"id": id, "name": name} for id, (name, _) in _PROPERTIES.items()}


@blueprint.route("", methods=["GET", "POST"])
@blueprint.route("/", methods=["GET", "POST"])
def endpoint(v: RequestContext) -> Response:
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
        rows[id] = size_limit.encode({name: _PROPERTIES[name][1](v, entry) if entry else [] for name in wanted})
    return {"meta": [_COLUMNS[id] for id in wanted], "rows": rows}


@blueprint.get("/properties")
def proposed_properties(v: RequestContext) -> Response:
    listed = list(_COLUMNS.values())
    limit = parameters.number("limit", 0, 10**9) or len(listed)
    return json_response({"type": parameters.text("type"), "limit": limit, "properties": listed[:limit]})


@blueprint.get("/suggest/<any(entity, type, property):kind>")
def suggest(v: RequestContext, kind: str) -> Response:
    prefix = parameters.text("prefix")
    cursor = parameters.number("cursor", 0, MAX_DEPTH - 1) or 0
    if kind == "entity":
        nodes = v.edition.search.search(Search(prefix, offset=cursor, limit=10, typing=True)).nodes if prefix else []
        found = [
            {"id": n.id, "name": v.name(n), "description": v.place(n), "notable": [scheme_type(v, n.scheme)]}
            for n in nodes
        ]
        return json_response({"result": found})
    offered = list(_COLUMNS.values()) if kind == "property" else [scheme_type(v, code) for code in v.edition.schemes]
    fitting = [each for each in offered if literal_key(prefix) in literal_key(" ".join(each.values()))]
    return json_response({"result": fitting[cursor:]})


@blueprint.get("/preview")
def preview(v: RequestContext) -> Response:
    id = parameters.text("id")
    node = v.edition.successor(id) or find_record(v, id)
    response = page(v, "preview.html", entry=v.edition.store.entry(node))
    response.headers["Content-Security-Policy"] = POLICY.replace("frame-ancestors 'self'", "frame-ancestors *")
    return response
