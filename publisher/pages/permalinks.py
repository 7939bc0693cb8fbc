"""Leads on from a permalink that was copied with the punctuation after it."""

import re

from flask import Blueprint, Response, request

from indexer.rdf.uris import title_path
from publisher.reading.edition import Edition
from publisher.web.context import request_context
from publisher.web.failures import Moved, moved

blueprint = Blueprint("permalinks", __name__)

_PERMALINK = re.compile(r"/(record|title|entity|scheme|collection)/(.+)")
_PUNCTUATION, _MOST_MARKS = "./,;:)]>", 3


@blueprint.after_app_request
def without_punctuation(response: Response) -> Response:
    """The id of a title may itself end in such a mark, so they are taken off one by one."""
    if response.status_code == 404 and (found := _PERMALINK.fullmatch(request.path)):
        kind, id = found.groups()
        for _ in range(min(_MOST_MARKS, len(id) - len(id.rstrip(_PUNCTUATION)))):
            id = id[:-1]
            if _is_known(request_context().edition, kind, id):
                return moved(Moved(title_path(id) if kind == "title" else f"{kind}/{id}"))
    return response


def _is_known(edition: Edition, kind: str, id: str) -> bool:
    match kind:
        case "record":
            return bool(edition.store.find(id) or edition.tombstone(id))
        case "title":
            return bool(edition.store.titles.find(id) or edition.title_tombstone(id))
        case "entity":
            return bool(edition.store.entity(id))
        case "scheme":
            return id in edition.schemes or edition.had_scheme(id)
    return id in edition.collections
