"""Finds the published finding aid or scheme that an arriving one continues. Its own name may have changed."""

import sqlite3
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

_MOST_SCOPES = 50


class _Root(NamedTuple):
    label: int
    number: int
    repository: int


class Overlap(NamedTuple):
    """Of an arriving scope with the published one of its name."""

    size: int  # of the smaller
    shared: int
    clashes: int  # ids that stand for something else there


class Scopes:
    """Compares the table `arrival` with the present rows of `identity`."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        sql = "SELECT scope, count(*), sum(whole) FROM {} GROUP BY scope"
        self._new, self._old = (
            {scope: (size, whole) for scope, size, whole in db.execute(sql.format(table))}
            for table in ("arrival", "identity WHERE is_present")
        )
        self.unchanged = {scope for scope, summary in self._new.items() if self._old.get(scope) == summary}
        self.changed = sorted(self._new.keys() - self.unchanged)
        self.published = self._old.keys()
        db.executescript("DROP TABLE IF EXISTS chosen; CREATE TABLE chosen (scope TEXT PRIMARY KEY)")

    def overlaps(self) -> dict[str, Overlap]:
        """Of each changed scope whose name is published."""
        scopes = [scope for scope in self.changed if scope in self._old]
        self._choose(scopes)
        old = "FROM identity WHERE is_present AND scope IN (SELECT scope FROM chosen)"
        # Outside a condition, IN would scan all rows for each miss, to tell false from NULL.
        sql = f"""SELECT scope, sum(is_shared), sum(is_known AND NOT is_shared) FROM (
            SELECT scope, CASE WHEN (scope, source) IN (SELECT scope, source {old}) THEN 1 ELSE 0 END AS is_known,
                CASE WHEN (scope, label) IN (SELECT scope, label {old})
                OR (is_unique AND NOT is_root AND (scope, source) IN (SELECT scope, source {old}))
                OR (number AND (dates OR is_root) AND (scope, number, dates) IN (SELECT scope, number, dates {old}))
                THEN 1 ELSE 0 END AS is_shared
            FROM arrival WHERE scope IN (SELECT scope FROM chosen)) GROUP BY scope"""
        return {
            scope: Overlap(min(self._new[scope][0], self._old[scope][0]), shared, clashes)
            for scope, shared, clashes in self._db.execute(sql)
        }

    def search(self, arriving: Collection[str], published: Collection[str], replaces: bool = False) -> dict[str, str]:
        """The published scope for each arriving one that has most of its content, or names the same fonds.

        With `replaces`, the published one would else stay, so both must hold.
        """
        if not (arriving and published):
            return {}
        self._choose(arriving)
        new_roots, old_roots = self._roots("arrival WHERE"), self._roots("identity WHERE is_present AND")
        shared, same_ids = self._shared("label, dates", "1"), self._shared("source", "is_unique")
        by_root: dict[int, list[str]] = {}
        for scope, root in old_roots.items():
            for mark in filter(None, root[:2]):
                by_root.setdefault(mark, []).append(scope)
        named = {
            (new, old)
            for new in arriving
            for mark in new_roots.get(new, ())[:2]
            for old in by_root.get(mark, ())[:_MOST_SCOPES]
        }
        offers = []
        for new, old in {*shared, *same_ids, *named}:
            if old not in published or (new in new_roots) != (old in old_roots):
                continue
            one, other = new_roots.get(new), old_roots.get(old)
            sizes = self._new[new][0] - bool(one), self._old[old][0] - bool(other)
            count = max(shared[new, old], same_ids[new, old])
            holds_the_same = count * 2 > min(sizes)
            is_named = (new, old) in named
            if one and other and one.number and other.number and one.number != other.number:
                is_named, holds_the_same = False, holds_the_same and is_named and not replaces
            if replaces and one and other:
                has_its_number = one.number == other.number != 0
                fits = is_named and one.repository == other.repository
                fits = fits and (holds_the_same or (has_its_number and one.label == other.label and not min(sizes)))
                fits = fits or same_ids[new, old] * 2 > sizes[1]
            else:
                fits = holds_the_same or (is_named and bool(one and other and one.repository == other.repository))
            if fits:
                offers.append((-count / max(*sizes, 1), not is_named, new != old, new, old))
        found: dict[str, str] = {}
        taken: set[str] = set()
        for *_, new, old in sorted(offers):
            if new not in found and old not in taken:
                found[new] = old
                taken.add(old)
        return found

    def _choose(self, scopes: Collection[str]) -> None:
        self._db.execute("DELETE FROM chosen")
        self._db.executemany("INSERT INTO chosen (scope) VALUES (?)", [(scope,) for scope in scopes])

    def _roots(self, table: str) -> dict[str, _Root]:
        sql = f"SELECT scope, label, number, container FROM {table} is_root"
        return {scope: _Root(*marks) for scope, *marks in self._db.execute(sql)}

    def _shared(self, columns: str, condition: str) -> Counter[tuple[str, str]]:
        """What very many scopes have tells nothing, and is left out."""
        new = f"FROM arrival WHERE NOT is_root AND {condition} AND scope IN (SELECT scope FROM chosen)"
        sql = f"""WITH n AS (SELECT scope, {columns}, count(*) AS count {new} GROUP BY scope, {columns}),
            o AS (SELECT scope, {columns}, count(*) AS count, count(*) OVER (PARTITION BY {columns}) AS scopes
                FROM identity WHERE is_present AND NOT is_root AND ({columns}) IN (SELECT {columns} FROM n)
                GROUP BY scope, {columns})
            SELECT n.scope, o.scope, sum(min(n.count, o.count)) FROM n JOIN o USING ({columns})
            WHERE scopes <= {_MOST_SCOPES} GROUP BY 1, 2"""
        return Counter({(new, old): count for new, old, count in self._db.execute(sql)})
