"""Days and names by role, for programs that read the documents in Elasticsearch. Tektonik does not search these."""

from functools import lru_cache
from typing import Any

from indexer.dates.days import EARLIEST, merged, parts
from indexer.shared.model import Relation, Span
from indexer.shared.tables import DESCRIPTION

_ROLES = ("creator", "addressee", "subject", "place", "genre")
_NAME_FIELDS = {code: f"{role}_names" for role in _ROLES for code in DESCRIPTION.roles[role]}


def readable_fields(spans: list[Span], relations: list[Relation]) -> dict[str, Any]:
    names: dict[str, dict[str, None]] = {}
    for relation in relations:
        for code in relation.roles:
            label = relation.entity.full_label
            names.setdefault("roles", {})[f"{code}:{label}"] = None
            if field := _NAME_FIELDS.get(code):
                names.setdefault(field, {})[label] = None
    fields: dict[str, Any] = {field: list(values) for field, values in names.items()}
    if days := [each for each in map(_date_range, merged(spans) if len(spans) > 1 else spans) if each]:
        ends = {"begin_date": days[0].get("gte"), "end_date": days[-1].get("lte")}
        fields |= {"days": days, **{name: day for name, day in ends.items() if day}}
    return fields


@lru_cache(maxsize=10_000)
def _date_range(span: Span) -> dict[str, str]:
    """An open end is left out."""
    return {name: _iso(day) for name, day in (("gte", span.start), ("lte", span.end)) if day}


def _iso(day: int) -> str:
    year, month, day_of_month = parts(max(day, EARLIEST))  # Elasticsearch reads no year of five digits
    return f"{'-' * (year < 0)}{abs(year):04}-{month:02}-{day_of_month:02}"
