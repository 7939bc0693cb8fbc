"""Answers that are not 200: a helpful page for a browser, JSON or plain text for a program."""

import logging
import sqlite3
import zlib
from urllib.parse import quote, unquote, urlsplit

import msgspec
from flask import Blueprint, Response, current_app, request
from werkzeug.exceptions import BadRequest, HTTPException, NotFound, ServiceUnavailable

from indexer.rdf.formats import MEDIA_TYPES
from indexer.shared.errors import BadQuery, SearchUnavailable
from indexer.shared.model import Tombstone
from publisher.reading.description import describe_tombstone
from publisher.web.accept import best_format
from publisher.web.context import request_context
from publisher.web.negotiation import OFFERS, content_type
from publisher.web.rendering import json_response, page

blueprint = Blueprint("errors", __name__)

_log = logging.getLogger("tektonik")

# Unless told otherwise, a browser keeps 301 and 410 for ever. A rollback or the next edition may undo them.
_ASK_AGAIN = "no-cache"
_JSON_ROUTES = ("search.json", "suggest", "reconcile", "jskos")
_DATA_SUFFIXES = ("ttl", "nt", "rdf", "jsonld", "pica", "csv", "ris", "xml")


class Moved(Exception):
    def __init__(self, path: str) -> None:
        self.path = path


class Withdrawn(Exception):
    def __init__(self, tombstone: Tombstone, path: str) -> None:
        self.tombstone, self.path = tombstone, path


@blueprint.app_errorhandler(Withdrawn)
def withdrawn(error: Withdrawn) -> Response:
    v, tombstone, wanted = request_context(), error.tombstone, _wanted_format()
    if wanted == "html":
        response = page(v, "gone.html", 410, tombstone=tombstone)
    elif wanted in MEDIA_TYPES:
        body = v.edition.writer.document(describe_tombstone(v.edition.uris, tombstone, error.path), wanted)
        response = Response(body, 410, content_type=content_type(wanted))
    else:
        place = " > ".join([*(label for _, label in tombstone.path), tombstone.label])
        response = Response(f"410 Gone: {place}\n", 410, mimetype="text/plain")
    response.vary.add("Accept")
    response.headers["Cache-Control"] = _ASK_AGAIN
    if successors := [f'<{v.root}record/{id}>; rel="successor-version"' for id in tombstone.successors[:50]]:
        response.headers["Link"] = ", ".join(successors)
    return response


@blueprint.app_errorhandler(Moved)
def moved(error: Moved) -> Response:
    location = request_context().relink(error.path)
    headers = {"Location": location, "Vary": "Accept", "Cache-Control": _ASK_AGAIN}
    return Response(f"Moved to {location}\n", 301, headers, mimetype="text/plain")


@blueprint.app_errorhandler(BadQuery)
def bad_query(error: BadQuery) -> Response:
    return failure(BadRequest(request_context().translate(error.message) % {"limit": error.limit}))


@blueprint.app_errorhandler(SearchUnavailable)
def search_unavailable(error: SearchUnavailable) -> Response:
    message = request_context().translate("The search engine does not answer. Records can still be browsed.")
    return failure(ServiceUnavailable(message, retry_after=10))


@blueprint.app_errorhandler(sqlite3.DatabaseError)
@blueprint.app_errorhandler(msgspec.DecodeError)
@blueprint.app_errorhandler(zlib.error)
@blueprint.app_errorhandler(EOFError)
@blueprint.app_errorhandler(OSError)
def unreadable(error: Exception) -> Response:
    v, cause = request_context(), " ".join(str(error).split())
    _log.error("Edition %s cannot be read for %r: %s", v.edition.manifest.name, request.path[:200], cause)
    return failure(ServiceUnavailable(v.translate("The data cannot be read at the moment."), retry_after=60))


@blueprint.app_errorhandler(HTTPException)
def failure(error: HTTPException) -> Response:
    v, status, wanted = request_context(), error.code or 500, _wanted_format()
    message = error.description or error.name
    if wanted == "html":
        is_our_own = error.description != type(error).description
        response = page(v, "error.html", status, code=status, detail=message if is_our_own else "")
    elif wanted in ("json", "jsonld"):
        response = json_response({"error": error.name, "status": status, "message": message}, status)
    else:
        response = Response(f"{status} {error.name}: {message}\n", status, mimetype="text/plain")
    response.headers.extend(header for header in error.get_headers() if header[0] != "Content-Type")
    response.headers["Vary"] = "Accept, Accept-Language"
    response.headers["Cache-Control"] = _ASK_AGAIN
    return response


def _wanted_format() -> str | None:
    path = request_context().path
    if path.partition("/")[0] in _JSON_ROUTES:
        return "json"
    if path == "sparql" and "text/html" not in request.environ.get("HTTP_ACCEPT", ""):
        return None
    suffix = path.rpartition(".")[2]
    if "." in path and suffix in (*_DATA_SUFFIXES, "html"):
        return suffix
    return best_format(request.environ.get("HTTP_ACCEPT", ""), OFFERS)


@blueprint.before_app_request
def lead_on() -> None:
    """Keeps the addresses under a former base URL working. Under another host, the same path answers as it is."""
    if not isinstance(request.routing_exception, NotFound):
        return
    v, routes = request_context(), current_app.url_map.bind("")
    roots = {unquote(urlsplit(base).path, "latin-1") for base in v.edition.former_base_urls} - {"/"}
    for root in sorted(roots, key=len, reverse=True):
        for path in (f"/{v.path}", unquote(v.root, "latin-1") + v.path):
            rest = path[len(root) :].lstrip("/")
            if f"{path}/".startswith(root) and routes.test(f"/{rest}", request.method):
                raise Moved(quote(rest, encoding="latin-1", errors="replace"))
