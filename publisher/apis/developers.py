"""What describes the interfaces: OpenAPI, OpenSearch, and the page for developers."""

from copy import deepcopy
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from flask import Blueprint, Response

from indexer.search.schema import VALUE_FACETS, Facet
from publisher.reading.edition import Edition
from publisher.web.context import RequestContext
from publisher.web.rendering import json_response, page, xml

blueprint = Blueprint("developers", __name__)

_SHORT_TEXT = "#/components/schemas/Short"


@blueprint.get("/developers")
def developers(v: RequestContext) -> Response:
    return page(v, "data.html")


@blueprint.get("/opensearch.xml")
def opensearch(v: RequestContext) -> Response:
    return xml(v, "opensearch.xml", "application/opensearchdescription+xml")


@blueprint.get("/openapi.json")
def openapi(v: RequestContext) -> Response:
    document = deepcopy(_document())
    document["info"] = {"title": v.text(v.edition.settings.title), "version": version("tektonik")}
    document["servers"] = [{"url": v.address.rstrip("/")}]
    for name, example in _examples(v.edition).items():
        document["components"]["parameters"][name]["example"] = example
    return json_response(document)


@cache
def _document() -> Any:
    import yaml  # loading it takes time

    document = yaml.safe_load(Path(__file__).with_name("openapi.yaml").read_bytes())
    document["paths"]["/search.json"]["get"]["parameters"] += [  # the other searches have the same list
        {"name": name, "in": "query", "description": facet.description, "schema": _schema(facet)}
        for name, facet in VALUE_FACETS.items()
    ]
    for item in document["paths"].values():
        for method in {"get", "post"} & item.keys():  # the HTTP server says this before it looks at the route
            item[method]["responses"]["414"] = {"description": "The address is too long."}
    return document


def _schema(facet: Facet) -> dict[str, Any]:
    value = {"$ref": _SHORT_TEXT}
    return {"type": "array", "items": value} if facet.repeats else value


def _examples(edition: Edition) -> dict[str, str]:
    """Values for parameters that find something on this site."""
    first = edition.store.first()
    uri = edition.uris.record(first)
    examples = {"id": first.id, "preview_id": first.id, "code": first.scheme, "label": first.label[:200]}
    examples |= dict.fromkeys(("uri", "concept_uri", "resource_uri"), uri)
    if linked := edition.store.rows("SELECT id FROM entity LIMIT 1"):
        examples["entity_id"] = linked[0][0]
    if titles := edition.store.titles.ids(0, 1):
        examples["title_id"] = titles[0]
    return examples
