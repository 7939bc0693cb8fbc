"""How Skosmos reads parameters, and how it writes answers and errors."""

import re
from collections.abc import Callable
from typing import Any

import msgspec
from flask import Response, request
from werkzeug.exceptions import BadRequest, HTTPException

from indexer.shared.cleaning import clean
from indexer.shared.terms import DCT, RDFS, SKOS
from publisher.web.context import request_context
from publisher.web.negotiation import conditional

PREFIX = "rest/v1/"

Json = dict[str, Any]

_LONGEST_VALUE = 2000
_CALLBACK = re.compile(r"[A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*|\[\d+\])*", re.ASCII)
_TERMS: Json = {
    "skos": SKOS,
    "rdfs": RDFS,
    "dct": DCT,
    "onki": "http://schema.onki.fi/onki#",
    "uri": "@id",
    "type": "@type",
    "prefLabel": "skos:prefLabel",
    "altLabel": "skos:altLabel",
    "hiddenLabel": "skos:hiddenLabel",
    "notation": "skos:notation",
    "hasChildren": "onki:hasChildren",
}


def text(name: str, required: bool = False) -> str:
    value = request.args.get(name, "")
    if len(value) > _LONGEST_VALUE:
        raise BadRequest(f"{name} parameter is longer than {_LONGEST_VALUE} characters")
    value = clean(value).strip()
    if required and not value:
        raise BadRequest(f"{name} parameter missing")
    return value


def number(name: str, default: int = 0) -> int:
    """As in Skosmos, 0 means the default."""
    if not re.fullmatch("[0-9]{0,18}", value := text(name)):
        raise BadRequest(f"{name} parameter is invalid")
    return int(value or 0) or default


def flag(name: str) -> bool:
    return text(name).lower() in ("1", "true", "on", "yes")


def context(language: str = "", base: str | None = None, **terms: object) -> Json:
    """`base` is the route that a relative `uri` in the answer starts from."""
    return _TERMS | terms | filled({"@language": language, "@base": base and request_context().address + PREFIX + base})


def link(property: str) -> Json:
    """A term whose strings are URIs."""
    return {"@id": property, "@type": "@id"}


def filled(values: Json) -> Json:
    return {key: value for key, value in values.items() if value or value is False}


def json_answer(kind: str, make: Callable[[], Json]) -> Response:
    """JSON of that media type, or JSONP."""
    if not (callback := text("callback")):
        return answer(kind, lambda: msgspec.json.encode(make()))
    if len(callback) > 128 or not _CALLBACK.fullmatch(callback):
        raise BadRequest("callback parameter is not the name of a function")
    return answer("application/javascript", lambda: b"%b(%b);" % (callback.encode(), msgspec.json.encode(make())))


def answer(kind: str, make: Callable[[], bytes]) -> Response:
    response = conditional(request_context(), kind, lambda: Response(make(), content_type=f"{kind}; charset=utf-8"))
    response.vary.add("Accept")
    return response


def plain_error(error: HTTPException) -> Response:
    headers = [header for header in error.get_headers() if header[0] != "Content-Type"]
    headers += [("Cache-Control", "no-cache"), ("Vary", "Accept")]
    return Response(f"{error.code} {error.name} : {error.description}", error.code, headers, mimetype="text/plain")
