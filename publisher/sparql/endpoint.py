"""The SPARQL 1.1 Protocol, for queries only."""

from functools import partial

from flask import Blueprint, Response, request
from werkzeug.exceptions import BadRequest, Forbidden, NotAcceptable, RequestEntityTooLarge, UnsupportedMediaType

from indexer.rdf.formats import MEDIA_TYPES
from publisher.reading.description import describe_service
from publisher.sparql.protocol import Reply
from publisher.sparql.query_page import query_page
from publisher.sparql.running import JSON_RESULTS, run
from publisher.web.accept import Offers, best_format
from publisher.web.context import RequestContext
from publisher.web.downloads import attachment
from publisher.web.file_names import file_name
from publisher.web.negotiation import RDF_FIRST, accepted, content_type

blueprint = Blueprint("sparql", __name__)

MAX_QUERY = 100_000

_JSON, _XML = JSON_RESULTS, "application/sparql-results+xml"
_TSV, _TURTLE = "text/tab-separated-values", MEDIA_TYPES["ttl"]
# For `format=`, which links and some clients use in place of Accept.
_FORMAT_NAMES = {"json": "application/json", "xml": "application/xml", "csv": "text/csv", "tsv": _TSV, **MEDIA_TYPES}
_FORMAT_NAMES |= {"turtle": _TURTLE, "n3": _TURTLE}
_SUFFIXES = {_JSON: "json", _XML: "xml", "text/csv": "csv", _TSV: "tsv"} | {
    kind: name for name, kind in MEDIA_TYPES.items()
}
_TABLES: Offers = (
    *((kind, kind) for kind in (_JSON, _XML, "text/csv", _TSV)),
    (_JSON, "application/json"),
    (_XML, "application/xml"),
)
_GRAPHS: Offers = (
    *((kind, kind) for kind in MEDIA_TYPES.values()),
    (MEDIA_TYPES["jsonld"], "application/json"),
    (MEDIA_TYPES["rdf"], "application/xml"),
    (_TURTLE, "application/x-turtle"),
)


@blueprint.route("/sparql", methods=["GET", "POST"])
def endpoint(v: RequestContext) -> Response:
    query = _query()
    accept = _FORMAT_NAMES.get(request.values.get("format", "")) or request.headers.get("Accept", "")
    if best_format(accept, (*_TABLES, *_GRAPHS, ("html", "text/html"))) == "html":
        response = query_page(v, query, partial(_run, v, query))
    elif query:
        table_type, graph_type = best_format(accept, _TABLES), best_format(accept, _GRAPHS)
        if not (table_type or graph_type):
            raise NotAcceptable(f"Results are available as {', '.join(dict(_TABLES + _GRAPHS))}.")
        reply = _run(v, query, table_type, graph_type)
        kind = reply.media_type + ("; charset=utf-8" if reply.media_type.startswith("text/") else "")
        response = Response(reply.body + b"\n" * (reply.status != 200), reply.status, content_type=kind)
        if reply.status == 200:
            _name_download(v, response, _SUFFIXES[reply.media_type])
    elif request.method == "POST" or "query" in request.args:
        raise BadRequest("The query is missing.")
    else:
        suffix = accepted(tuple(offer for offer in RDF_FIRST if offer[0] != "html"))
        description = v.edition.writer.document(describe_service(v.edition.uris, v.edition.manifest), suffix)
        response = Response(description, content_type=content_type(suffix))
    response.vary.add("Accept")
    if response.status_code == 503:
        response.headers["Retry-After"] = "5"
    return response


def _query() -> str:
    if "update" in request.values or request.mimetype == "application/sparql-update":
        raise Forbidden("This endpoint answers queries only, and takes no update.")
    queries = request.values.getlist("query")
    if request.mimetype == "application/sparql-query":
        try:
            queries.append(request.get_data().decode("utf-8-sig"))
        except UnicodeDecodeError:
            raise BadRequest("The query is not UTF-8.") from None
    elif request.method == "POST" and not queries and "form" not in request.mimetype:
        raise UnsupportedMediaType("Send a form, or application/sparql-query.")
    if len(queries) > 1:
        raise BadRequest("A request may have only one query.")
    if len(query := "".join(queries)) > MAX_QUERY:
        raise RequestEntityTooLarge(f"The query is over the limit of {MAX_QUERY:,} characters.")
    return query if query.strip() else ""


def _is_download() -> bool:
    """It comes from the query page, or a browser has followed a link. Either way a spreadsheet will open it."""
    return "download" in request.values or request.headers.get("Sec-Fetch-Mode") == "navigate"


def _run(
    v: RequestContext, query: str, table_type: str | None, graph_type: str | None, max_bytes: int = 2**62
) -> Reply:
    graphs = {f"{kind}_graphs": request.values.getlist(f"{kind}-graph-uri") for kind in ("default", "named")}
    return run(v, query, table_type, graph_type, max_bytes, for_spreadsheet=_is_download(), **graphs)


def _name_download(v: RequestContext, response: Response, suffix: str) -> None:
    """A browser may show what is no spreadsheet, unless it asks for a download."""
    if suffix in ("csv", "tsv"):
        response.vary.add("Sec-Fetch-Mode")
    if "download" in request.values or (suffix in ("csv", "tsv") and _is_download()):
        name = file_name(v.text(v.edition.settings.title), "", f"-sparql-{v.edition.manifest.created[:10]}.{suffix}")
        response.headers["Content-Disposition"] = attachment(name)
