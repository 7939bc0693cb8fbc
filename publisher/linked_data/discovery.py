"""For crawlers and catalogues of datasets: VoID, sitemaps, robots.txt, shapes and the JSON-LD context."""

from flask import Blueprint, Response
from werkzeug.exceptions import NotFound

from indexer.rdf.uris import title_path
from indexer.shared.tables import MAPPINGS
from publisher.reading.description import describe_dataset
from publisher.web.context import RequestContext
from publisher.web.negotiation import RDF_FIRST, SUFFIX, accepted, content_type, negotiate
from publisher.web.rendering import json_response, page, xml

blueprint = Blueprint("discovery", __name__)

SITEMAP_SIZE = 50_000
_DISALLOWED = ["search", "suggest", "sparql?", "reconcile?", "jskos/", "tree/", "changes", "*lang=", "*dump."]
_DISALLOWED += ["list", "unapi", "*.ris$", "*titles.csv", "*/ead.xml"]


@blueprint.get("/.well-known/void")
@blueprint.get(f"/.well-known/void.{SUFFIX}")
def void(v: RequestContext, suffix: str = "") -> Response:
    return negotiate(
        v,
        ".well-known/void",
        suffix or accepted(RDF_FIRST),
        lambda: page(v, "data.html"),
        lambda: describe_dataset(v.edition.uris, v.edition.manifest, sparql=not v.exported),
    )


@blueprint.get("/robots.txt")
def robots(v: RequestContext) -> Response:
    rules = "".join(f"Disallow: {v.root}{path}\n" for path in _DISALLOWED)
    return Response(f"User-agent: *\n{rules}\nSitemap: {v.edition.uris.base}sitemap.xml\n", mimetype="text/plain")


@blueprint.get("/sitemap.xml")
@blueprint.get("/sitemap-<int(min=1, max=99999):number>.xml")
def sitemap(v: RequestContext, number: int = 0) -> Response:
    first = ["", *(f"scheme/{code}" for code in v.edition.schemes)]
    store, manifest = v.edition.store, v.edition.manifest
    before_titles = len(first) + manifest.records
    files = -(-(before_titles + manifest.titles * v.edition.has_title_pages) // SITEMAP_SIZE)
    if number > files:
        raise NotFound
    if not number and files > 1:
        return xml(v, "sitemap.xml", is_index=True, paths=[f"sitemap-{each + 1}.xml" for each in range(files)])
    start = max(number - 1, 0) * SITEMAP_SIZE
    end = start + SITEMAP_SIZE
    paths = first[start:end] + [f"record/{id}" for id in store.ids(start - len(first), end - len(first))]
    paths += map(title_path, store.titles.ids(start - before_titles, end - before_titles))
    return xml(v, "sitemap.xml", is_index=False, paths=paths)


@blueprint.get("/shapes.ttl")
def shapes(v: RequestContext) -> Response:
    """The file's IRIs are relative, and its `tk:` terms are this site's."""
    text = (MAPPINGS / "shapes.ttl").read_text(encoding="utf-8")
    return Response(f"@base <{v.edition.uris.base}> .\n{text}", content_type=content_type("ttl"))


@blueprint.get("/context.jsonld")
def context(v: RequestContext) -> Response:
    response = json_response({"@context": v.edition.writer.compactor.context})
    response.content_type = content_type("jsonld")
    return response
