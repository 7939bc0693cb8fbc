"""Reads a search from the parameters of a request."""

from flask import request
from werkzeug.exceptions import BadRequest

from indexer.search.schema import FACETS, VALUE_FACETS
from indexer.shared.ids import normal_id
from indexer.shared.levels import level_key
from publisher.reading.search.addresses import addressed
from publisher.reading.search.filters import NAME_FILTERS
from publisher.reading.search.service import KINDS, SORTS, Search
from publisher.web import parameters
from publisher.web.context import RequestContext

MAX_SIZE = 1000
_MOST_FILTERS = 20
_ONCE = ("q", "kind", "from", "to", "numbers", "names", "sort", "page", "size", "more", "lang")


def requested_search(v: RequestContext, typing: bool = False, kind: str = "records") -> Search:
    once = [*_ONCE, *(name for name, facet in VALUE_FACETS.items() if not facet.repeats)]
    for name in once:
        if len(set(request.args.getlist(name))) > 1:
            raise BadRequest(v.translate("The parameter %(name)s may be given only once.") % {"name": name})
    kind = parameters.text("kind") or kind
    if kind not in KINDS:
        raise BadRequest(v.translate("The parameter kind must be records, titles or all."))
    size = parameters.number("size", 1, MAX_SIZE) or (10 if typing else 20)
    sort = parameters.text("sort") or "relevance"
    if sort not in SORTS:
        raise BadRequest(v.translate("The parameter sort must be relevance, notation, label, date or -date."))
    if parameters.text("online") not in ("", "1"):
        raise BadRequest(v.translate("The parameter online must be 1, or left out."))
    if (opened := parameters.text("more")) and opened not in VALUE_FACETS:
        raise BadRequest(v.translate("The parameter more must be the name of a facet."))
    first, last = parameters.number("from", -9999, 9999), parameters.number("to", -9999, 9999)
    if first is not None and last is not None and first > last:
        message = v.translate(
            "The period ends before it begins: from is %(first)s, and to is %(last)s. Swap the years."
        )
        raise BadRequest(message % {"first": first, "last": last})
    return Search(
        text=parameters.text("q"),
        chosen=_chosen(v),
        first_year=first,
        last_year=last,
        sort=sort,
        offset=(parameters.page_number() - 1) * size,
        limit=size,
        facets=not typing,
        opened=opened,
        typing=typing,
        kind=kind,
        similar=not typing,
        periods=parameters.text("numbers") != "words",
        roles=not typing and parameters.text("names") != "words",
        addressed=addressed(v.edition, parameters.text("q"), request.url_root),
    )


def _chosen(v: RequestContext) -> tuple[tuple[str, str], ...]:
    given = [(name, value) for name in (*VALUE_FACETS, *NAME_FILTERS) for value in parameters.texts(name)]
    if len(given) > _MOST_FILTERS:
        raise BadRequest(v.translate("A search may have up to %(limit)s filters.") % {"limit": _MOST_FILTERS})
    return tuple(dict.fromkeys((name, _as_indexed(v, name, value)) for name, value in given))


def _as_indexed(v: RequestContext, name: str, value: str) -> str:
    values = FACETS[name].values if name in FACETS else ""
    if values == "entity" and (entity := v.edition.store.entity(normal_id(value))):
        return entity.id  # it may have several numbers
    if values in ("record", "fonds", "entity"):
        return normal_id(value)
    return level_key(value) or value if name == "level" else value
