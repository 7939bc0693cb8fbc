"""SKOS collections, which Skosmos calls groups."""

from flask import Blueprint
from werkzeug.exceptions import NotFound

from indexer.shared.ids import local_id
from indexer.shared.model import Collection
from publisher.apis.skosmos.protocol import Json, context, filled, link, number, text
from publisher.apis.skosmos.scope import Scope, json_route
from publisher.reading.edition import Edition

blueprint = Blueprint("groups", __name__)


def find_group(edition: Edition, uri: str) -> Collection | None:
    found = edition.collections.get(local_id(uri))
    found = found or edition.collections.get(uri.removeprefix(f"{edition.uris.base}collection/"))
    return found[0] if found else None


@blueprint.get("/<code>/groups")
@json_route
def groups(scope: Scope) -> Json:
    edition, items = scope.edition, []
    known = {each.uri: each for each, _ in edition.collections.values()}
    for group in scope.take(scope.scheme.collections[number("offset") :]):
        inner = [_uri(edition, known[uri]) for uri in group.members if uri in known]
        items.append(_described(scope, group) | filled({"childGroups": inner}))
    terms = context(
        scope.language, groups="onki:hasGroup", childGroups=link("skos:member"), hasMembers="onki:hasMembers"
    )
    items.sort(key=lambda item: item["prefLabel"].casefold())
    return scope.finished({"@context": terms, "uri": "", "groups": items})


@blueprint.get("/<code>/groupMembers")
@json_route
def members(scope: Scope) -> Json:
    uri, items = text("uri", required=True), []
    if not (group := find_group(scope.edition, uri)):
        raise NotFound(f"Could not find group <{uri}>")
    for member in scope.take(group.members[number("offset") :]):
        if node := scope.edition.by_uri(member):
            more = {"type": ["skos:Concept"], "isSuper": False, "hasMembers": False, "notation": node.notation}
            items.append(scope.named(node) | filled(more))
        elif inner := find_group(scope.edition, member):
            items.append(_described(scope, inner) | {"type": ["skos:Collection"], "isSuper": False})
    if not group.is_ordered:
        items.sort(key=lambda item: item["prefLabel"].casefold())
    return scope.finished({"@context": context(scope.language, members="skos:member"), "uri": uri, "members": items})


def _uri(edition: Edition, group: Collection) -> str:
    """A client must be able to ask for a blank node too, so that goes by the address of its page."""
    return f"{edition.uris.base}collection/{group.id}" if group.uri.startswith("_:") else group.uri


def _described(scope: Scope, group: Collection) -> Json:
    return {"uri": _uri(scope.edition, group), "prefLabel": scope.name(group.labels), "hasMembers": bool(group.members)}
