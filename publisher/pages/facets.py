"""Gives facets and filters their labels."""

from itertools import groupby
from typing import Any, NamedTuple

from indexer.search.years import FIRST_DECADE, era_end
from indexer.shared.tables import CODES
from publisher.reading.search.service import Result, Search
from publisher.web.context import RequestContext


class Filter(NamedTuple):
    name: str
    label: str
    parameters: dict[str, object]


def facets(v: RequestContext, result: Result) -> dict[str, list[dict[str, Any]]]:
    """By the name of the parameter that takes a facet's value. Years have `from` and `to`."""
    if not result.facets:
        return {}
    named = {
        name: [
            {"value": value, "label": _label(v, name, value), "count": count} for value, count in result.facets[name]
        ]
        for name in ("scheme", "type", "entity", "use")
    }
    kinds = [(f"{kind}s", count) for kind, count in sorted(result.facets["kind"])]
    named["kind"] = [{"value": kind, "label": _label(v, "kind", kind), "count": count} for kind, count in kinds]
    named["under"] = [{"value": node.id, "label": v.name(node), "count": count} for node, count in result.branches]
    eras = sorted((int(start), era_end(int(start)), count) for start, count in result.facets["era"])
    named["years"] = [
        {"value": str(start), "label": years_label(start, end), "count": count, "from": start, "to": end}
        for start, end, count in eras
    ]
    return named


def by_century(years: list[dict[str, Any]]) -> list[tuple[str, list[dict[str, Any]]]]:
    """The values of the years facet under a few headings: one for the early centuries, and one for each later."""
    groups = groupby(years, lambda era: max(era["from"], FIRST_DECADE - 1) // 100 * 100)
    return [(years_label(start if start >= FIRST_DECADE else None, start + 99), list(eras)) for start, eras in groups]


def active_filters(v: RequestContext, search: Search) -> list[Filter]:
    filters = [
        Filter(name, _label(v, name, value), {name: value})
        for name in ("kind", "scheme", "under", "type", "entity", "use")
        if (value := getattr(search, name)) and (name, value) != ("kind", "all")
    ]
    first, last = search.first_year, search.last_year
    if first is not None or last is not None:
        filters.append(Filter("years", years_label(first, last), {"from": first, "to": last}))
    return filters


def years_label(first: int | None, last: int | None) -> str:
    return "–".join("…" if year is None else str(year).replace("-", "v") for year in (first, last))


def _label(v: RequestContext, name: str, value: str) -> str:
    edition = v.edition
    if name == "kind":
        return v.translate("Titles") if value == "titles" else v.translate("Entries")
    if name == "scheme" and (scheme := edition.schemes.get(value)):
        return v.text(scheme.titles)
    if name == "under" and (node := edition.store.find(value)):
        return v.name(node)
    if name == "entity" and (entity := edition.store.entity(value)):
        return v.short(entity.label)
    return v.text(CODES.get(f"{name}s", {}).get(value, value))
