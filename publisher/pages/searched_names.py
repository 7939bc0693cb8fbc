"""The names that a query is or begins, and how it was read as who wrote to whom."""

from dataclasses import replace
from typing import Any

from indexer.shared.model import Entity
from indexer.shared.tables import CODES
from publisher.reading.search.service import Result, Search
from publisher.web.context import RequestContext

_MOST_NAMES, _MOST_SUGGESTED = 5, 3


def names(v: RequestContext, search: Search, result: Result) -> list[dict[str, Any]]:
    """Their pages are of the whole site, so a suggestion inside a part of it has none."""
    if search.offset or result.direction or (search.typing and search.chosen):
        return []
    index, limit = v.edition.search.names, _MOST_SUGGESTED if search.typing else _MOST_NAMES
    return [
        _name(v, entity) | {"variant": None if form == entity.label else v.short(form), "count": index.uses(entity)}
        for entity, form in index.suggested(result.typed.text, limit, search.typing)
    ]


def direction(v: RequestContext, search: Search, result: Result) -> dict[str, Any] | None:
    """With a link to the other reading, and its total."""
    service = v.edition.search
    if not (read := result.direction if search.roles or search.typing else service.direction(search)):
        return None
    other = replace(search, roles=not search.roles, sort="relevance", offset=0, limit=1, facets=False, similar=False)
    parties = {
        party.role: {
            "text": party.text,
            "entities": [_name(v, each) for each in service.named(party)[:_MOST_NAMES]],
        }
        for party in read.parties
    }
    return {
        "names": "roles" if search.roles else "words",
        "creator": parties.get("creator"),
        "addressee": parties.get("addressee"),
        "both_ways": read.is_mutual,
        "other": v.relink(names="words" if search.roles else None, page=None),
        "other_total": service.search(other).total,
    }


def _name(v: RequestContext, entity: Entity) -> dict[str, Any]:
    return {
        "id": entity.id,
        "kind": entity.kind,
        "kind_label": v.text(CODES["entities"][entity.kind]),
        "label": v.short(entity.label),
        "dates": v.short(entity.dates),
        "link": v.link(f"entity/{entity.id}"),
    }
