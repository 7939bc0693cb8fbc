"""For those who run the site."""

from flask import Blueprint, Response, current_app

from indexer.shared.errors import SearchUnavailable
from publisher.web.context import RequestContext
from publisher.web.rendering import json_response

blueprint = Blueprint("operations", __name__)


@blueprint.get("/healthz")
def health(v: RequestContext) -> Response:
    edition = v.edition
    manifest = edition.manifest
    try:
        edition.search.engine.check()
        status, search = "ok", "ok"
    except SearchUnavailable:
        status, search = "degraded", "unavailable"
    problem = current_app.extensions["live"].problem()
    state = {
        "status": "damaged" if problem else status,
        "search": search,
        "engine": "elasticsearch" if manifest.elasticsearch_index else "embedded",
        "edition": manifest.name,
        "created": manifest.created,
        "records": manifest.records,
    }
    response = json_response(state | ({"problem": problem} if problem else {}), 200 if state["status"] == "ok" else 503)
    response.headers["Cache-Control"] = "no-store"
    return response
