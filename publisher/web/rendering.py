"""Fills a template for a visit."""

from typing import Any

from flask import Response
from markupsafe import Markup

from indexer.rdf.xml_text import legal_xml
from publisher.web.context import RequestContext
from publisher.web.negotiation import conditional

POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; font-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'self'"
)


def _fixed(visit: RequestContext, template: str) -> Markup:
    key, fragments = (visit.key, template), visit.theme.fragments
    html: Markup = fragments.get(key) or fragments.put(key, Markup(render(visit, template)))
    return html


def render(visit: RequestContext, template: str, **values: Any) -> str:
    edition = visit.edition
    page = visit.theme.environment(visit.language).get_template(template)
    # Jinja's own `render` would merge the globals in by a slow path.
    known = page.environment.globals | values | {"v": visit, "site": edition.settings, "edition": edition}
    known["fixed"] = _fixed
    return "".join(page.root_render_func(page.new_context(known, shared=True)))


def page(visit: RequestContext, template: str, status: int = 200, /, **values: Any) -> Response:
    """A `graph` among the values is embedded as JSON-LD."""
    graph = values.pop("graph", None)
    data = graph and visit.edition.writer.document(graph, "jsonld").decode().replace("<", "\\u003c")
    values["embedded"] = Markup(data or "")
    headers = {"Content-Security-Policy": POLICY, "Content-Language": visit.language, "Vary": "Accept-Language"}
    return Response(render(visit, template, **values), status, headers, content_type="text/html; charset=utf-8")


def xml(visit: RequestContext, template: str, media_type: str = "application/xml", **values: object) -> Response:
    def make() -> Response:
        return Response(legal_xml(render(visit, template, **values).encode()), mimetype=media_type)

    response = conditional(visit, visit.language, make)
    response.headers["Vary"] = "Accept-Language"
    return response
