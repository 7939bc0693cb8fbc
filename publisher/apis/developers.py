"""What describes the interfaces: OpenAPI, OpenSearch, and the page for developers."""

import tomllib
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from flask import Blueprint, Response

from publisher.web.context import visit
from publisher.web.rendering import page, xml
from publisher.web.responses import json_response

blueprint = Blueprint("developers", __name__)

_ERRORS = {
    "400": "A parameter is malformed or past a limit.",
    "403": "Updates are refused.",
    "404": "Unknown.",
    "406": "No format is acceptable.",
    "410": "Withdrawn or split.",
    "413": "The request is too large.",
    "415": "The body has another media type.",
    "422": "The query was stopped at a limit.",
    "503": "Busy, or the search engine does not answer.",
}


@blueprint.get("/developers")
def developers() -> Response:
    return page(visit(), "data.html")


@blueprint.get("/opensearch.xml")
def opensearch() -> Response:
    return xml(visit(), "opensearch.xml", "application/opensearchdescription+xml")


@blueprint.get("/openapi.json")
def openapi() -> Response:
    v = visit()
    store = v.edition.store
    first, (described, paths) = store.node(0), _description()
    examples = {"id": first.id, "previewed": first.id, "code": first.scheme, "uri": v.edition.uris.record(first)}
    examples |= {"concept": examples["uri"], "described": examples["uri"], "label": first.label[:200]}
    if linked := store.rows("SELECT id FROM entity LIMIT 1"):
        examples["entity_id"] = linked[0][0]
    if titles := store.titles.ids(0, 1):
        examples["title_id"] = titles[0]
    parameters = {
        key: {"name": key, "in": "query"} | parameter | ({"example": examples[key]} if key in examples else {})
        for key, parameter in described["parameters"].items()
    }
    return json_response(
        {
            "openapi": "3.1.0",
            "info": {"title": v.text(v.edition.settings.title), "version": version("tektonik")},
            "servers": [{"url": v.address.rstrip("/")}],
            "paths": paths,
            "components": {"parameters": parameters, "schemas": described["schemas"]},
        }
    )


@cache
def _description() -> tuple[dict[str, Any], dict[str, Any]]:
    text = Path(__file__).with_name("openapi.toml").read_text(encoding="utf-8")
    described = tomllib.loads(text.replace('ref = "', '"$ref" = "#/components/schemas/'))
    paths: dict[str, Any] = {}
    for route in described["routes"]:
        for path in route["paths"]:
            paths.setdefault(path, {})[route.get("method", "get")] = _operation(path, route, described)
    return described, paths


def _operation(path: str, route: dict[str, Any], described: dict[str, Any]) -> dict[str, Any]:
    def content(types: list[str], schema: str = "") -> dict[str, Any]:
        return {kind: {"schema": {"$ref": f"#/components/schemas/{schema}"}} if schema else {} for kind in types}

    answer = (
        content(["application/json"], route["json"]) if "json" in route else content(described["types"][route["types"]])
    )
    responses = {"200": {"description": "The answer.", "content": answer}}
    if path.startswith("/record/"):
        responses["301"] = {"description": "Merged into the record in Location."}
    if route.get("types") == "skosmos_data":
        responses["302"] = {"description": "The dump, or the whole RDF of a very large concept, is at Location."}
    for status in route.get("errors", "").split():
        responses[status] = {"description": _ERRORS[status]}
        if "json" in route and path != "/healthz":
            responses[status]["content"] = content(["application/json"], "Error")
    names = [
        key
        for key, parameter in described["parameters"].items()
        if key in route.get("parameters", "").split()
        and (parameter.get("in") != "path" or f"{{{parameter.get('name', key)}}}" in path)
    ]
    operation = {
        "summary": route["summary"],
        "parameters": [{"$ref": f"#/components/parameters/{name}"} for name in names],
        "responses": responses,
    }
    if "form" in route:
        operation["requestBody"] = {
            "required": True,
            "content": content(["application/x-www-form-urlencoded"], route["form"]),
        }
    return operation
