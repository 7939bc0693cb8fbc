"""The SPARQL 1.1 Protocol, for queries only, and the query page."""

from typing import Any

from flask import Blueprint, Response, current_app, request
from pyoxigraph import Literal, NamedNode, QueryBoolean, QueryResultsFormat, RdfFormat, parse, parse_query_results
from werkzeug.exceptions import BadRequest, Forbidden, NotAcceptable, RequestEntityTooLarge, UnsupportedMediaType

from indexer.editions.manifest import GRAPH
from indexer.rdf.formats import MEDIA_TYPES
from publisher.reading.description import describe_service
from publisher.sparql.pool import Pool
from publisher.sparql.protocol import Reply, Task
from publisher.web.accept import Offers, best_format
from publisher.web.context import RequestContext
from publisher.web.negotiation import RDF_FIRST, accepted, content_type
from publisher.web.rendering import page

blueprint = Blueprint("sparql", __name__)

MAX_QUERY = 100_000
_MAX_ON_PAGE = 2_000_000
_LONGEST_LINK = 2000

_JSON, _XML = "application/sparql-results+json", "application/sparql-results+xml"
_TSV, _TURTLE = "text/tab-separated-values", MEDIA_TYPES["ttl"]
# For `format=`, which links and some clients use in place of Accept.
_FORMAT_NAMES = {"json": "application/json", "xml": "application/xml", "csv": "text/csv", "tsv": _TSV, **MEDIA_TYPES}
_FORMAT_NAMES |= {"turtle": _TURTLE, "n3": _TURTLE}
_SPREADSHEETS = {"text/csv": "csv", _TSV: "tsv"}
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
        response = _query_page(v, query)
    elif query:
        table_type, graph_type = best_format(accept, _TABLES), best_format(accept, _GRAPHS)
        if not (table_type or graph_type):
            raise NotAcceptable(f"Results are available as {', '.join(dict(_TABLES + _GRAPHS))}.")
        reply = _run(v, query, table_type, graph_type)
        kind = reply.media_type + ("; charset=utf-8" if reply.media_type.startswith("text/") else "")
        response = Response(reply.body + b"\n" * (reply.status != 200), reply.status, content_type=kind)
        if suffix := _SPREADSHEETS.get(reply.media_type):
            response.vary.add("Sec-Fetch-Mode")
            if _is_download():
                response.headers["Content-Disposition"] = f'attachment; filename="result.{suffix}"'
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


def _pool() -> Pool:
    pool: Pool = current_app.extensions["sparql"]
    return pool


def _run(
    v: RequestContext, query: str, table_type: str | None, graph_type: str | None, max_bytes: int = 2**62
) -> Reply:
    pool, uris = _pool(), v.edition.uris
    task = Task(
        str(v.edition.folder / GRAPH),
        query,
        uris.base,
        uris.prefixes,
        table_type,
        graph_type,
        min(max_bytes, pool.limits.result * 1_000_000),
        pool.limits.seconds,
        request.values.getlist("default-graph-uri"),
        request.values.getlist("named-graph-uri"),
        _is_download(),
    )
    # There is one graph. Some forms send an empty name for it, and the service description gives it a name.
    if not task.named_graphs and set(task.default_graphs) <= {"", uris.base, f"{uris.base}#dataset"}:
        task.default_graphs = []
    if (reply := pool.run(task)).is_fault:
        raise OSError(reply.body.decode())
    return reply


def _query_page(v: RequestContext, query: str) -> Response:
    values: dict[str, Any] = {"query": query, "limits": _pool().limits, "problem": "", "columns": None}
    if not query:
        return page(v, "sparql.html", **values)
    reply = _run(v, query, _JSON, MEDIA_TYPES["nt"], _MAX_ON_PAGE)
    if reply.status != 200:
        return page(v, "sparql.html", reply.status, **values | {"problem": reply.body.decode()})
    rows: list[Any]
    if reply.media_type != _JSON:
        columns, rows = ["subject", "predicate", "object"], [q.triple for q in parse(reply.body, RdfFormat.N_TRIPLES)]
    elif isinstance(result := parse_query_results(reply.body, QueryResultsFormat.JSON), QueryBoolean):
        columns, rows = ["ASK"], [[Literal(bool(result))]]
    else:
        columns, rows = [variable.value for variable in result.variables], list(result)
    formats = ["csv", "tsv", "json", "xml"] if reply.media_type == _JSON else list(MEDIA_TYPES)
    cells = [[_cell(v, term) for term in row] for row in rows]
    values["fits_a_link"] = len(v.link("sparql", query=query)) <= _LONGEST_LINK
    return page(v, "sparql.html", **values | {"columns": columns, "rows": cells, "formats": formats})


def _cell(v: RequestContext, term: object) -> tuple[str, str, str]:
    """Its text, its language, and where it links to."""
    if isinstance(term, Literal):
        return term.value, term.language or "", ""
    if not isinstance(term, NamedNode):
        return str(term or ""), "", ""
    iri, uris = term.value, v.edition.uris
    short = next((f"{name}:{iri[len(start) :]}" for name, start in uris.prefixes.items() if iri.startswith(start)), iri)
    if iri.startswith(uris.base) and not (path := iri[len(uris.base) :]).startswith("/"):
        return short.removeprefix(uris.base), "", v.root + path
    return short, "", iri if iri.startswith(("http://", "https://")) else ""
