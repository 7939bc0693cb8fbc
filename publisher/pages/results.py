"""Search, as a page and as JSON."""

from typing import Any

from flask import Blueprint, Response, request
from werkzeug.exceptions import BadRequest

from indexer.dates.iso import as_text
from indexer.search.schema import FACETS, VALUE_FACETS
from indexer.shared.ids import normal_id
from publisher.pages.facets import active_filters, by_century, facets, years_label
from publisher.pages.hits import as_json, listed
from publisher.pages.relaxed_queries import relaxed_queries
from publisher.reading.search.addresses import addressed
from publisher.reading.search.highlight import Highlighter
from publisher.reading.search.meaning import understand
from publisher.reading.search.periods import QueryPeriod
from publisher.reading.search.service import KINDS, MAX_DEPTH, SORTS, Result, Search
from publisher.web import parameters
from publisher.web.context import RequestContext
from publisher.web.parameters import Pager
from publisher.web.rendering import json_response, page

blueprint = Blueprint("results", __name__)

MAX_SIZE = 1000
_IDS = ("record", "entity")


@blueprint.get("/search")
def search_page(v: RequestContext) -> Response:
    search = _requested(v, kind="all")
    result = v.edition.search.search(search)
    highlighter = Highlighter(result.typed)
    return page(
        v,
        "search.html",
        search=search,
        result=result,
        hits=[listed(v, hit, highlighter) for hit in result.hits],
        similar=[listed(v, hit, highlighter) for hit in result.similar],
        reading=_reading(v, search, result),
        suggestion=_suggestion(v, result),
        missing=_missing(v, result),
        years=years_label,
        facets=facets(v, result),
        headings={name: v.translate(facet.heading) for name, facet in FACETS.items()},
        by_century=by_century,
        alternatives=[] if result.total else relaxed_queries(v, search, result),
        filters=active_filters(v, search),
        paging=_pager(search, result),
    )


@blueprint.get("/search.json")
def search_json(v: RequestContext) -> Response:
    search = _requested(v)
    return _as_json(v, search, v.edition.search.search(search))


@blueprint.get("/suggest")
def suggest(v: RequestContext) -> Response:
    search = _requested(v, typing=True)
    result = v.edition.search.search(search)
    return _as_json(v, search, result if search.text else Result(0, [], result.typed))


def _requested(v: RequestContext, typing: bool = False, kind: str = "records") -> Search:
    kind = parameters.text("kind") or kind
    if kind not in KINDS:
        raise BadRequest(v.translate("The parameter kind must be records, titles or all."))
    size = parameters.number("size", 1, MAX_SIZE) or (10 if typing else 20)
    sort = parameters.text("sort") or "relevance"
    if sort not in SORTS:
        raise BadRequest(v.translate("The parameter sort must be relevance, notation or label."))
    chosen = [(name, parameters.text(name)) for name in VALUE_FACETS]
    return Search(
        text=parameters.text("q"),
        chosen={name: normal_id(value) if FACETS[name].values in _IDS else value for name, value in chosen if value},
        first_year=parameters.number("from", -9999, 9999),
        last_year=parameters.number("to", -9999, 9999),
        sort=sort,
        offset=(parameters.page_number() - 1) * size,
        limit=size,
        facets=not typing,
        typing=typing,
        kind=kind,
        similar=not typing,
        periods=parameters.text("numbers") != "words",
        addressed=addressed(v.edition, parameters.text("q"), request.url_root),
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
        "hits": [as_json(v, hit, highlighter) for hit in result.hits],
        "similar": [as_json(v, hit, highlighter) for hit in result.similar],
        "facets": facets(v, result),
        "corrected": result.typed.text if result.corrected else None,
        "suggestion": _suggestion(v, result),
        "missing": _missing(v, result),
        "reading": _reading(v, search, result),
        "next": v.relink(page=paging.page + 1) if paging.page < paging.last else None,
    }
    return json_response(answer)
