"""Gives facets and filters their labels and links."""

from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

from indexer.search.eras import FIRST_DECADE, era_end
from indexer.search.roles import ROLE_FIELDS
from indexer.search.schema import FACETS, Facet
from indexer.shared.tables import CODES
from publisher.reading.search.filters import NAME_FILTERS
from publisher.reading.search.service import Result, Search
from publisher.web.context import RequestContext

Values = list[dict[str, Any]]


class Filter(NamedTuple):
    name: str  # of its facet
    label: str
    link: str  # to the search without it
    lifted: Search  # that search


def facets(v: RequestContext, search: Search, result: Result) -> dict[str, Values]:
    """By the name of the parameter that takes a facet's value. Years have `from` and `to`."""
    found = {name: _values(v, facet, result) for name, facet in FACETS.items()} if result.facets else {}
    for name, values in found.items():
        for value in values:
            value["link"] = _narrowed(v, result, _choice(search, name, value))
    return found


def cut_facets(v: RequestContext, search: Search, result: Result) -> dict[str, str | None]:
    """Those that have further values, each with the link that opens it, unless it is open."""
    return {name: None if name == search.opened else v.relink(more=name) for name in result.cut}


def worth_offering(found: dict[str, Values], search: Search, total: int) -> dict[str, Values]:
    """Without the values that change nothing, and without what a facet above has already."""
    offered = {name: [each for each in values if each["count"] != total] for name, values in found.items()}
    if not found:
        return offered
    fonds = {(each["value"], each["count"]) for each in offered["fonds"]}
    in_roles = {(each["value"], each["count"]) for name in ROLE_FIELDS for each in found[name]}
    is_dated = search.first_year is not None or search.last_year is not None
    years = [each for each in found["years"] if (each["from"], each["to"]) != (search.first_year, search.last_year)]
    return offered | {
        "under": [each for each in found["under"] if (each["value"], each["count"]) not in fonds],
        "entity": [each for each in offered["entity"] if (each["value"], each["count"]) not in in_roles],
        "years": years if is_dated or offered["years"] else [],  # a gap would say that a decade has no hits
    }


def _choice(search: Search, name: str, value: dict[str, Any]) -> dict[str, object]:
    if name == "years":
        return {"from": value["from"], "to": value["to"]}
    kept = search.values(name) if FACETS[name].repeats else []
    return {name: list(dict.fromkeys([*kept, value["value"]]))}


def _narrowed(v: RequestContext, result: Result, change: dict[str, object]) -> str:
    """It names a corrected query, since other filters might lead to another correction."""
    return v.relink(page=None, more=None, **change, **({"q": result.typed.text} if result.corrected else {}))


def _values(v: RequestContext, facet: Facet, result: Result) -> Values:
    if facet.values == "record":
        return [{"value": node.id, "label": v.name(node), "count": count} for node, count in result.branches]
    counts = result.facets[facet.field]
    if facet.values == "years":
        eras = sorted((int(start), era_end(int(start)), count) for start, count in counts)
        return [
            {"value": str(start), "label": years_label(start, end), "count": count, "from": start, "to": end}
            for start, end, count in eras
        ]
    if facet.values == "kind":
        counts = [(f"{kind}s", count) for kind, count in sorted(counts)]
    return [{"value": value, "label": value_label(v, facet, value), "count": count} for value, count in counts]


def by_century(years: Values) -> list[tuple[str, Values]]:
    """The values of the years facet under a few headings: one for the early centuries, and one for each later."""
    groups = groupby(years, lambda era: max(era["from"], FIRST_DECADE - 1) // 100 * 100)
    headed = []
    for start, group in groups:
        eras = list(group)
        headed.append((years_label(start if start >= FIRST_DECADE else None, max(start + 99, eras[-1]["to"])), eras))
    return headed


def active_filters(v: RequestContext, search: Search) -> list[Filter]:
    filters = []
    if search.kind != "all":
        label = value_label(v, FACETS["kind"], search.kind)
        filters.append(Filter("kind", label, v.relink(page=None, kind=None), replace(search, kind="all")))
    for name, value in search.chosen:
        lifted = replace(search, chosen=tuple(each for each in search.chosen if each != (name, value)))
        label = v.short(value) if name in NAME_FILTERS else value_label(v, FACETS[name], value)
        link = v.relink(page=None, **{name: lifted.values(name)})
        filters.append(Filter(NAME_FILTERS.get(name, name), label, link, lifted))
    first, last = search.first_year, search.last_year
    if first is not None or last is not None:
        link = v.relink(page=None, **dict.fromkeys(("from", "to")))
        filters.append(Filter("years", years_label(first, last), link, search.undated))
    return filters


def years_label(first: int | None, last: int | None) -> str:
    return "–".join("…" if year is None else str(year).replace("-", "v") for year in (first, last))


def value_label(v: RequestContext, facet: Facet, value: str) -> str:
    edition = v.edition
    if value in facet.labels:
        return v.translate(facet.labels[value])
    if facet.values == "scheme" and (scheme := edition.schemes.get(value)):
        return v.text(scheme.titles)
    if facet.values in ("record", "fonds") and (node := edition.store.find(value)):
        return v.name(node)
    if facet.values == "entity" and (entity := edition.store.entity(value)):
        return v.short(entity.full_label)
    return v.text(CODES.get(facet.codes, {}).get(value, value))
