"""One resource in five formats, chosen by a suffix or by Accept."""

from collections.abc import Callable, Iterator
from types import GeneratorType

from flask import Response, request
from werkzeug.exceptions import NotAcceptable

from indexer.rdf.formats import MEDIA_TYPES
from indexer.rdf.values import Subject
from publisher.web.accept import Offers, best_format
from publisher.web.context import RequestContext

FORMATS = {"html": "text/html", **MEDIA_TYPES}
OFFERS: Offers = (
    *FORMATS.items(),
    ("html", "application/xhtml+xml"),
    ("jsonld", "application/json"),
    ("ttl", "application/x-turtle"),
)
RDF_FIRST: Offers = (*OFFERS[1:5], OFFERS[0], *OFFERS[5:])
SUFFIX = f"<any({', '.join(FORMATS)}):suffix>"
CACHE_CONTROL = "max-age=0, s-maxage=60"

Graph = list[Subject] | Callable[[str], Iterator[bytes]]
"""A small graph, or what streams a large one in the format of a suffix."""


def content_type(suffix: str) -> str:
    media_type = FORMATS[suffix]
    return f"{media_type}; charset=utf-8" if media_type.startswith("text/") else media_type


def split_suffix(name: str) -> tuple[str, str]:
    stem, _, suffix = name.rpartition(".")
    return (stem, suffix) if stem and suffix in FORMATS else (name, "")


def accepted(offers: Offers = OFFERS) -> str:
    if found := best_format(request.environ.get("HTTP_ACCEPT", ""), offers):
        return found
    raise NotAcceptable(f"This is available as {', '.join(dict.fromkeys(kind for _, kind in offers))}.")


def entity_tag(v: RequestContext, variant: str) -> str:
    return f'"{v.edition.manifest.name}-{v.theme.version}-{variant}"'


def conditional(v: RequestContext, variant: str, make: Callable[[], Response]) -> Response:
    """The response, or 304 with no work done. Within an edition, a URL and a variant never change."""
    tag = entity_tag(v, variant)
    known = request.environ.get("HTTP_IF_NONE_MATCH", "")
    response = Response(status=304) if tag in known or known == "*" else _begun(make())
    response.headers.add("ETag", tag)
    response.headers.add("Cache-Control", CACHE_CONTROL)
    return response


def _begun(response: Response) -> Response:
    """Makes the first piece of a stream now, while a file that cannot be read can still change the status."""
    if isinstance(pieces := response.response, GeneratorType) and request.method != "HEAD":
        try:
            first = next(pieces, b"")
        except Exception:
            response.close()
            raise

        def resumed() -> Iterator[bytes]:
            yield first
            yield from pieces

        response.response = resumed()
    return response


def negotiate(
    v: RequestContext, path: str, suffix: str, page: Callable[[], Response], graph: Callable[[], Graph]
) -> Response:
    """Answers for the resource at `path` below the base URL."""
    suffix = suffix or accepted()
    if suffix == "html":
        response = conditional(v, f"html-{v.language}", page)
    else:
        response = conditional(v, suffix, lambda: _rdf(v, graph(), suffix))
    stem = v.root + path
    alternates = [
        f'<{stem}.{other}>; rel="alternate"; type="{kind}"' for other, kind in FORMATS.items() if other != suffix
    ]
    own_query = suffix == "html" and request.environ.get("QUERY_STRING")
    response.headers["Vary"] = "Accept, Accept-Language" if suffix == "html" else "Accept"
    response.headers.add("Content-Location", v.relink(f"{path}.html") if own_query else f"{stem}.{suffix}")
    response.headers.add("Link", ", ".join(alternates))
    return response


def _rdf(v: RequestContext, graph: Graph, suffix: str) -> Response:
    body = graph(suffix) if callable(graph) else v.edition.writer.document(graph, suffix)
    return Response(body, content_type=content_type(suffix))
