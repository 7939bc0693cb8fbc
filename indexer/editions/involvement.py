"""What an entity has to do with a record or title, as its page sorts it: a row for each part that it plays."""

from collections.abc import Iterable

from indexer.shared.model import Description
from indexer.shared.tables import DESCRIPTION

CREATOR, ADDRESSEE, PROVENANCE, SUBJECT, OTHER = PARTS = ("creator", "addressee", "provenance", "subject", "other")
UNDATED = 10**9
"""Sorts after every day."""
_PART_OF_ROLE = {code: part for part in (CREATOR, ADDRESSEE, SUBJECT) for code in DESCRIPTION.roles[part]}
_PART_OF_ROLE["prov"] = PROVENANCE  # who kept a letter need not have written it

TABLES = """
    CREATE TABLE involvement (entity TEXT, part TEXT, day INTEGER, rank INTEGER, first INTEGER, last INTEGER,
        PRIMARY KEY (entity, part, day, rank)) WITHOUT ROWID;
    CREATE TEMP TABLE unsorted_involvement (entity, part, day, rank, first, last);
"""
INSERT = "INSERT INTO unsorted_involvement VALUES (?, ?, ?, ?, ?, ?)"
SORTED = f"""
    INSERT INTO involvement SELECT * FROM unsorted_involvement ORDER BY entity, part, day, rank;
    CREATE INDEX correspondent ON involvement (rank, part) WHERE part IN ('{CREATOR}', '{ADDRESSEE}');
"""

Involvement = tuple[str, str, int, int, int | None, int | None]


def part_of(role: str) -> str:
    return _PART_OF_ROLE.get(role, OTHER)


def involvements(unit: Description, rank: int, links: Iterable[tuple[str, list[str]]]) -> list[Involvement]:
    """`links` has the id of each entity, with its roles. The part `other` is only for one that plays none else."""
    parts: dict[str, set[str]] = {}
    for id, roles in links:
        parts.setdefault(id, set()).update(map(part_of, roles))
    if not parts:
        return []
    years = [year for span in unit.spans for year in span.years if year is not None]
    dated = (unit.first_day or UNDATED, rank, min(years, default=None), max(years, default=None))
    return [(id, part, *dated) for id, own in parts.items() for part in own - {OTHER} or {OTHER}]
