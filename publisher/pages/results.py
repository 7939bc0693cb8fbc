"""Search, as a page and as JSON."""

from typing import Any

from flask import Blueprint, Response

from indexer.dates.iso import as_text
from indexer.linking.hierarchy.order import label_key
from indexer.search.schema import FACETS
from publisher.pages.facets import (
    active_filters,
    by_century,
    cut_facets,
    facets,
    value_label,
    worth_offering,
    years_label,
)
from publisher.pages.hit_lists import MOST_LISTED
from publisher.pages.hits import as_json, by_series, listed
from publisher.pages.relaxed_queries import relaxed_queries
from publisher.pages.search_request import requested_search
from publisher.pages.searched_names import direction, names
from publisher.reading.search.highlight import Highlighter
from publisher.reading.search.meaning import understand
from publisher.reading.search.periods import QueryPeriod
from publisher.reading.search.service import MAX_DEPTH, Result, Search
from publisher.web.context import RequestContext
from publisher.web.parameters import Pager
from publisher.web.rendering import json_response, page

blueprint = Blueprint("results", __name__)


@blueprint.get("/search")
def search_page(v: RequestContext) -> Response:
    search = requested_search(v, kind="all")
    result = v.edition.search.search(search)
    highlighter = Highlighter(result.typed)
    found, hits = facets(v, search, result), [listed(v, hit, highlighter) for hit in result.hits]
    return page(
        v,
        "search.html",
        search=search,
        result=result,
        hits=by_series(hits) if search.sort == "relevance" else hits,
        similar=[listed(v, hit, highlighter) for hit in result.similar],
        near_in_meaning=[hit.rank in result.by_meaning for hit in result.similar],
        reading=_reading(v, search, result),
        suggestion=_suggestion(v, result),
        missing=_missing(v, result),
        years=years_label,
        facets=found,
        offered=worth_offering(found, search, result.total),
        cut=cut_facets(v, search, result),
        options={name: _options(v, search, name) for name in ("level", "genre")},
        names=names(v, search, result),
        direction=direction(v, search, result),
        headings={name: v.translate(facet.heading) for name, facet in FACETS.items()},
        by_century=by_century,
        alternatives=[] if result.total else relaxed_queries(v, search, result),
        filters=active_filters(v, search),
        paging=_pager(search, result),
        most_listed=MOST_LISTED,
    )


@blueprint.get("/search.json")
def search_json(v: RequestContext) -> Response:
    search = requested_search(v)
    return _as_json(v, search, v.edition.search.search(search))


@blueprint.get("/suggest")
def suggest(v: RequestContext) -> Response:
    search = requested_search(v, typing=True)
    result = v.edition.search.search(search)
    return _as_json(v, search, result if search.text else Result(0, [], result.typed))


def _options(v: RequestContext, search: Search, name: str) -> dict[str, str]:
    """What the form offers: the values of the whole edition, and the chosen one."""
    values = [*search.values(name)[:1], *v.edition.search.all_values[name]]
    return dict(
        sorted(((value, value_label(v, FACETS[name], value)) for value in values), key=lambda each: label_key(each[1]))
    )


def _pager(search: Search, result: Result) -> Pager:
    return Pager(min(result.total, MAX_DEPTH), search.limit, search.offset // search.limit + 1)


def _reading(v: RequestContext, search: Search, result: Result) -> dict[str, Any] | None:
    """How numbers that may be dates were read, with a link to the other reading."""
    periods = result.periods if search.periods else understand(result.typed.text).periods
    if not periods:
        return None
    return {
        "numbers": "dates" if search.periods else "words",
        "periods": list(map(_period, periods)),
        "other": v.relink(numbers="words" if search.periods else None, page=None),
    }


def _suggestion(v: RequestContext, result: Result) -> dict[str, Any] | None:
    if not result.suggestion:
        return None
    text, total = result.suggestion
    return {"text": text, "total": total, "link": v.relink(q=text, page=None)}


def _missing(v: RequestContext, result: Result) -> dict[str, Any] | None:
    """A cited call number or box that does not exist, and the fonds that it would be in."""
    if not result.missing:
        return None
    fonds = result.missing.fonds
    return {
        "text": result.missing.text,
        "fonds": fonds
        and {"id": fonds.id, "label": v.name(fonds), "notation": fonds.notation, "link": v.link(f"record/{fonds.id}")},
    }


def _period(period: QueryPeriod) -> dict[str, Any]:
    """With `days` where its first and last year do not say it all."""
    days = {"days": as_text(list(period.spans))} if period.has_days or len(period.spans) > 1 else {}
    return {"text": period.text, "from": period.first, "to": period.last, **days}


def _as_json(v: RequestContext, search: Search, result: Result) -> Response:
    paging = _pager(search, result)
    highlighter = Highlighter(result.typed, search.typing)
    answer: dict[str, Any] = {
        "total": result.total,
        "hits": [as_json(v, hit, highlighter, search.typing) for hit in result.hits],
        "similar": [
            as_json(v, hit, highlighter) | ({"near_in_meaning": True} if hit.rank in result.by_meaning else {})
            for hit in result.similar
        ],
        "facets": facets(v, search, result),
        "cut": cut_facets(v, search, result),
        "names": names(v, search, result),
        "direction": direction(v, search, result),
        "corrected": result.typed.text if result.corrected else None,
        "suggestion": _suggestion(v, result),
        "missing": _missing(v, result),
        "reading": _reading(v, search, result),
        "next": v.relink(page=paging.page + 1) if paging.page < paging.last else None,
    }
    return json_response(answer)
