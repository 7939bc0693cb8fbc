"""Gives facets and filters their labels."""

from itertools import groupby
from typing import Any, NamedTuple

from indexer.search.eras import FIRST_DECADE, era_end
from indexer.search.schema import FACETS, Facet
from indexer.shared.tables import CODES
from publisher.reading.search.service import Result, Search
from publisher.web.context import RequestContext


class Filter(NamedTuple):
    name: str
    label: str
    parameters: dict[str, object]


def facets(v: RequestContext, result: Result) -> dict[str, list[dict[str, Any]]]:
    """By the name of the parameter that takes a facet's value. Years have `from` and `to`."""
    return {name: _values(v, facet, result) for name, facet in FACETS.items()} if result.facets else {}


def _values(v: RequestContext, facet: Facet, result: Result) -> list[dict[str, Any]]:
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
    return [{"value": value, "label": _label(v, facet, value), "count": count} for value, count in counts]


def by_century(years: list[dict[str, Any]]) -> list[tuple[str, list[dict[str, Any]]]]:
    """The values of the years facet under a few headings: one for the early centuries, and one for each later."""
    groups = groupby(years, lambda era: max(era["from"], FIRST_DECADE - 1) // 100 * 100)
    headed = []
    for start, group in groups:
        eras = list(group)
        headed.append((years_label(start if start >= FIRST_DECADE else None, max(start + 99, eras[-1]["to"])), eras))
    return headed


def active_filters(v: RequestContext, search: Search) -> list[Filter]:
    chosen = {**({} if search.kind == "all" else {"kind": search.kind}), **search.chosen}
    filters = [Filter(name, _label(v, FACETS[name], value), {name: value}) for name, value in chosen.items()]
    first, last = search.first_year, search.last_year
    if first is not None or last is not None:
        filters.append(Filter("years", years_label(first, last), {"from": first, "to": last}))
    return filters


def years_label(first: int | None, last: int | None) -> str:
    return "–".join("…" if year is None else str(year).replace("-", "v") for year in (first, last))


def _label(v: RequestContext, facet: Facet, value: str) -> str:
    edition = v.edition
    if value in facet.labels:
        return v.translate(facet.labels[value])
    if facet.values == "scheme" and (scheme := edition.schemes.get(value)):
        return v.text(scheme.titles)
    if facet.values == "record" and (node := edition.store.find(value)):
        return v.name(node)
    if facet.values == "entity" and (entity := edition.store.entity(value)):
        return v.short(entity.full_label)
    return v.text(CODES.get(facet.codes, {}).get(value, value))
