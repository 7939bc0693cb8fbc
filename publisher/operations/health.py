"""For those who run the site."""

from flask import Blueprint, Response, current_app

from indexer.shared.errors import SearchUnavailable
from publisher.web.context import request_context
from publisher.web.responses import json_response

blueprint = Blueprint("operations", __name__)


@blueprint.get("/healthz")
def health() -> Response:
    edition = request_context().edition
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
