"""Makes an answer: a filled template, or JSON."""

from typing import Any

import msgspec
from flask import Response
from markupsafe import Markup

from indexer.rdf.xml_text import legal_xml
from indexer.shared.image_hosts import sources
from publisher.web.context import RequestContext
from publisher.web.negotiation import conditional

POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; font-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'self'"
)


def _policy(v: RequestContext) -> str:
    """Pictures and IIIF manifests may come from the hosts that the configuration names."""
    if not (hosts := " ".join(sources(v.edition.settings.image_hosts))):
        return POLICY
    return POLICY.replace("img-src 'self'", f"img-src 'self' {hosts}").replace(
        "connect-src 'self'", f"connect-src 'self' {hosts}"
    )


def _fixed(v: RequestContext, template: str) -> Markup:
    key, fragments = (v.key, template), v.theme.fragments
    html: Markup = fragments.get(key) or fragments.put(key, Markup(render(v, template)))
    return html


def render(v: RequestContext, template: str, **values: Any) -> str:
    edition = v.edition
    page = v.theme.environment(v.language).get_template(template)
    # Jinja's own `render` would merge the globals in by a slow path.
    known = page.environment.globals | values | {"v": v, "site": edition.settings, "edition": edition}
    known["fixed"] = _fixed
    return "".join(page.root_render_func(page.new_context(known, shared=True)))


def _for_script(json: bytes) -> Markup:
    """With no `<`, no text can end the element."""
    return Markup(json.decode().replace("<", "\\u003c"))


def page(v: RequestContext, template: str, status: int = 200, /, **values: Any) -> Response:
    """A `graph` and a `schema_org` among the values are embedded as JSON-LD."""
    graph, thing = values.pop("graph", None), values.get("schema_org")
    values["embedded"] = _for_script(v.edition.writer.document(graph, "jsonld")) if graph else ""
    values["schema_org"] = thing and _for_script(msgspec.json.encode({"@context": "https://schema.org"} | thing))
    headers = {"Content-Security-Policy": _policy(v), "Content-Language": v.language, "Vary": "Accept-Language"}
    return Response(render(v, template, **values), status, headers, content_type="text/html; charset=utf-8")


def xml(v: RequestContext, template: str, media_type: str = "application/xml", **values: object) -> Response:
    def make() -> Response:
        return Response(legal_xml(render(v, template, **values).encode()), mimetype=media_type)

    response = conditional(v, v.language, make)
    response.headers["Vary"] = "Accept-Language"
    return response


def json_response(value: object, status: int = 200) -> Response:
    """Labels in it follow the language of the request."""
    return Response(msgspec.json.encode(value), status, {"Vary": "Accept-Language"}, content_type="application/json")
