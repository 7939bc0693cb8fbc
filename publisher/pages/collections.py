"""The page of a SKOS collection."""

from flask import Blueprint, Response
from werkzeug.exceptions import NotFound

from indexer.rdf.triples import describe_collection
from indexer.shared.ids import local_id
from indexer.shared.model import Collection, Node
from publisher.pages.foreign_facts import Facts
from publisher.web.context import RequestContext
from publisher.web.negotiation import negotiate, split_suffix
from publisher.web.parameters import LIST_SIZE, pager
from publisher.web.rendering import page

blueprint = Blueprint("collections", __name__)


@blueprint.get("/collection/<name>")
def collection(v: RequestContext, name: str) -> Response:
    edition, (id, suffix) = v.edition, split_suffix(name)
    if id not in edition.collections:
        raise NotFound
    found, scheme = edition.collections[id]

    def member(uri: str) -> tuple[str, Node | None, Collection | None]:
        inner = edition.collections.get(local_id(uri))
        return uri, edition.by_uri(uri), inner[0] if inner else None

    def html() -> Response:
        paging = pager(len(found.members), LIST_SIZE)
        members = list(map(member, found.members[paging.offset : paging.offset + LIST_SIZE]))
        if not found.is_ordered:
            members.sort(key=lambda each: each[1].rank if each[1] else -1)
        statements = Facts(v, found.uri, found.statements)
        return page(
            v, "collection.html", collection=found, scheme=scheme, members=members, paging=paging, statements=statements
        )

    return negotiate(v, f"collection/{id}", suffix, html, lambda: list(describe_collection(found, set())))
