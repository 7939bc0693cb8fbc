"""Keeps the addresses under a former base URL working, where they still reach this server."""

from urllib.parse import quote, unquote, urlsplit

from flask import Blueprint, current_app, request
from werkzeug.exceptions import NotFound

from publisher.web.context import request_context
from publisher.web.failures import Moved

blueprint = Blueprint("former", __name__)


@blueprint.before_app_request
def lead_on() -> None:
    """Only another path needs this. Under another host, the same path answers as it is."""
    if not isinstance(request.routing_exception, NotFound):
        return
    v, routes = request_context(), current_app.url_map.bind("")
    roots = {unquote(urlsplit(base).path, "latin-1") for base in v.edition.former_base_urls} - {"/"}
    for root in sorted(roots, key=len, reverse=True):
        for path in (f"/{v.path}", unquote(v.root, "latin-1") + v.path):
            rest = path[len(root) :].lstrip("/")
            if f"{path}/".startswith(root) and routes.test(f"/{rest}", request.method):
                raise Moved(quote(rest, encoding="latin-1", errors="replace"))
