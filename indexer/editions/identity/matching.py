"""Pairs what arrives with what was published. A rule counts only where it fits one thing on each side.

The tables `new` and `old` have what is not paired yet, and `pair` the rest. In `new`, `parent` is a source id, and
`home` the published id of that parent once it is known. In `old`, both are the published id.
`may_move` is false of what an update merely does not mention.
"""

import sqlite3
from typing import NamedTuple

_DETAILS = "dates, container, content"
_HAS_DETAILS = "(dates OR container OR content)"


def _differs(*columns: str) -> str:
    """How many of these both have, and have otherwise."""
    return "(" + " + ".join(f"(n.{name} AND o.{name} AND n.{name} != o.{name})" for name in columns) + ")"


# Two records that hold things, and nothing alike, are not the same.
_HOLDS_OTHER_THINGS = """(
    EXISTS (SELECT 1 FROM held_new WHERE parent = n.source) AND EXISTS (SELECT 1 FROM held_old WHERE parent = o.id)
    AND NOT EXISTS (SELECT 1 FROM held_new JOIN held_old USING (label)
        WHERE held_new.parent = n.source AND held_old.parent = o.id)
    AND NOT EXISTS (SELECT 1 FROM pair WHERE new_parent = n.source AND old_parent = o.id))"""
# A call number or an id is not enough where title and description differ: one may have taken the other's place.
# What is redacted must differ in everything, or a new wording would bring it back.
_IS_ANOTHER = f"""(n.label != o.label
    AND NOT (n.dates AND n.dates = o.dates) AND NOT (n.content AND n.content = o.content)
    AND (n.dates != o.dates AND n.content != o.content
        OR {_differs("dates", "content")} AND o.id NOT IN (SELECT id FROM redacted))
    AND NOT EXISTS (SELECT 1 FROM pair WHERE new_parent = n.source AND old_parent = o.id))"""
_RENUMBERED = "SELECT {} FROM pair WHERE is_renumbered"
_AMONG_RENUMBERED = f"o.parent IN ({_RENUMBERED.format('old_parent')})"
_NOT_SHIFTED = "n.scope NOT IN (SELECT scope FROM pair WHERE is_shifted)"


class _Rule(NamedTuple):
    equal: str  # columns
    each: str = "1"  # a condition on either side
    both: str = "1"  # on the pair, as n and o
    of_gone: bool = False

    def sql(self) -> str:
        old = f"is_present = {int(not self.of_gone)} AND ({self.equal}) IN (SELECT {self.equal} FROM n)"
        return f"""WITH n AS (SELECT * FROM new WHERE {self.each} GROUP BY {self.equal} HAVING count(*) = 1),
            o AS (SELECT * FROM old WHERE {old} AND {self.each} GROUP BY {self.equal} HAVING count(*) = 1)
            SELECT n.source, o.id FROM n JOIN o USING ({self.equal}) WHERE ({self.both})"""


def _under_one_parent(equal: str, each: str = "1", both: str = "1", of_gone: bool = False) -> str:
    return _Rule(f"scope, home, {equal}", f"home IS NOT NULL AND {each}", both, of_gone).sql()


def _in_one_scope(equal: str, each: str = "1", both: str = "1", of_gone: bool = False) -> str:
    return _Rule(f"scope, {equal}", each, both, of_gone).sql()


# Each of the two holds more than half of what the other holds. A thing counts if it is paired, or if its marks stand
# under only one unpaired record on each side.
_BY_WHAT_IT_HOLDS = f"""
    WITH n AS (SELECT scope, label, {_DETAILS}, parent, count(*) AS count FROM new WHERE home IS NULL
            GROUP BY scope, label, {_DETAILS} HAVING min(parent) = max(parent)),
        o AS (SELECT scope, label, {_DETAILS}, parent, count(*) AS count FROM old
            WHERE is_present AND parent IN (SELECT id FROM old)
            GROUP BY scope, label, {_DETAILS} HAVING min(parent) = max(parent)),
        vote (source, id, count) AS (
            SELECT n.parent, o.parent, min(n.count, o.count) FROM n JOIN o USING (scope, label, {_DETAILS})
            UNION ALL SELECT new_parent, old_parent, 1 FROM pair WHERE new_parent IN (SELECT source FROM new)),
        votes AS (SELECT source, id, sum(count) AS count FROM vote GROUP BY source, id)
    SELECT n.source, o.id FROM votes JOIN new AS n USING (source) JOIN old AS o USING (id)
    WHERE o.is_present AND o.may_move AND n.scope = o.scope AND n.is_root = o.is_root
        AND (n.label = o.label OR {_differs("dates")} = 0 OR EXISTS (
            SELECT 1 FROM pair WHERE new_parent = n.source AND old_parent = o.id))
        AND votes.count * 2 > (SELECT count(*) FROM held_old WHERE parent = o.id)
        AND votes.count * 2 >= (SELECT count(*) FROM held_new WHERE parent = n.source)"""


def _twins(of_gone: bool) -> str:
    """Siblings that agree in everything, while they are as many as they were, go by their order."""
    equal = f"scope, home, number, label, {_DETAILS}"
    side = f"""SELECT *, row_number() OVER (twins ORDER BY position, source) AS nth, count(*) OVER twins AS count
        FROM {{}} WINDOW twins AS (PARTITION BY {equal})"""
    new, old = side.format("new WHERE home IS NOT NULL"), side.format(f"old WHERE is_present = {int(not of_gone)}")
    return f"""SELECT n.source, o.id FROM ({new}) AS n JOIN ({old}) AS o USING ({equal}, nth, count)
        WHERE NOT {_HOLDS_OTHER_THINGS}"""


_BY_LASTING_ID = [
    _Rule("source", both="n.is_unique AND NOT n.is_root", of_gone=of_gone).sql() for of_gone in (False, True)
]
# The surest first. After each that has found something, they are tried from the top again.
_RULES = [
    _under_one_parent(f"number, label, {_DETAILS}"),
    # renumbered
    _under_one_parent(f"label, {_DETAILS}", both=f"o.may_move OR NOT (n.is_title AND {_differs('number')})"),
    _under_one_parent(f"label, {_DETAILS}", _HAS_DETAILS, _AMONG_RENUMBERED),
    # moved, or described anew
    _in_one_scope(f"number, label, {_DETAILS}", f"number AND {_HAS_DETAILS}"),
    _under_one_parent("number, label", "number"),
    _under_one_parent("label, dates", "dates", f"NOT (n.is_title AND {_differs('number')})"),
    _under_one_parent(
        "label",
        "NOT has_namesake",
        f"""{_differs("number", "dates", "container")} <= (o.may_move OR NOT n.is_title)
            AND NOT (n.is_title AND {_differs("number")})""",
    ),
    _BY_WHAT_IT_HOLDS,
    _in_one_scope("number, label", "number", f"n.is_title OR o.parent NOT IN ({_RENUMBERED.format('id')})"),
    _twins(of_gone=False),
    # back again
    _under_one_parent(f"number, label, {_DETAILS}", of_gone=True),
    _under_one_parent("number, label", "number", of_gone=True),
    _in_one_scope(f"number, label, {_DETAILS}", f"number AND (is_title OR {_HAS_DETAILS})", of_gone=True),
    _under_one_parent(f"label, {_DETAILS}", "NOT is_title", of_gone=True),
    _twins(of_gone=True),
    # moved, and without a call number that stays
    _in_one_scope(
        f"label, {_DETAILS}",
        both=f"""o.may_move AND (n.content OR NOT (n.is_title AND {_differs("number")})) AND NOT {_HOLDS_OTHER_THINGS}
            AND (n.dates OR n.container OR n.content OR o.parent NOT IN (SELECT id FROM old))""",
    ),
    # a fonds and its entry in a Tektonik, a row in another scheme, and what is known only from its tombstone
    *(
        _Rule(
            "source",
            both=f"""n.scope != o.scope AND NOT o.is_foreign
                AND (n.is_root != o.is_root OR (n.label = o.label AND NOT {_differs("number")}))""",
            of_gone=of_gone,
        ).sql()
        for of_gone in (False, True)
    ),
    # renamed
    _in_one_scope(f"number, {_DETAILS}", "number AND (dates OR content)", f"NOT {_HOLDS_OTHER_THINGS}"),
    _in_one_scope(
        "number",
        "number AND is_title",
        f"""NOT {_AMONG_RENUMBERED} AND NOT {_IS_ANOTHER}
            AND (n.home = o.home OR n.scope NOT IN ({_RENUMBERED.format("scope")}))""",
    ),
    _in_one_scope(
        "number",
        "number",
        f"""NOT {_AMONG_RENUMBERED} AND NOT {_IS_ANOTHER} AND NOT {_HOLDS_OTHER_THINGS} AND (n.home = o.home OR (
            n.scope NOT IN ({_RENUMBERED.format("scope")}) AND o.parent NOT IN (SELECT id FROM old)))""",
    ),
    _under_one_parent(
        _DETAILS,
        "has_own_details AND (container OR content) AND NOT is_root",
        f"""o.may_move AND NOT {_differs("number")} AND NOT {_HOLDS_OTHER_THINGS}
            AND (n.dates OR n.content OR o.parent NOT IN (SELECT old_parent FROM pair WHERE is_reboxed))""",
    ),
    _under_one_parent(
        _DETAILS, "has_own_details AND dates AND content", f"{_AMONG_RENUMBERED} AND NOT {_HOLDS_OTHER_THINGS}"
    ),
    _in_one_scope(
        "source",
        both=f"""{_NOT_SHIFTED} AND {_differs("number", "label", "dates")} < 2 AND NOT {_IS_ANOTHER}
            AND (n.is_root OR n.label = o.label OR NOT {_HOLDS_OTHER_THINGS})
            AND (n.label = o.label OR NOT n.number OR NOT {_AMONG_RENUMBERED})
            AND (n.home = o.home OR o.parent NOT IN (SELECT id FROM old))""",
    ),
]

_PREPARE = """
    DROP TABLE IF EXISTS held_new; DROP TABLE IF EXISTS held_old; DROP TABLE IF EXISTS known; DROP TABLE IF EXISTS pair;
    DROP TABLE IF EXISTS found; CREATE TABLE found (source TEXT UNIQUE, id TEXT UNIQUE);
    CREATE TABLE pair (source TEXT PRIMARY KEY, id TEXT, scope TEXT, new_parent TEXT, old_parent TEXT,
        is_shifted INTEGER, is_renumbered INTEGER, is_reboxed INTEGER) WITHOUT ROWID;
    CREATE INDEX pair_parents ON pair (new_parent, old_parent);
    CREATE INDEX pair_shifted ON pair (scope) WHERE is_shifted;
    CREATE INDEX pair_renumbered ON pair (scope) WHERE is_renumbered;
    CREATE TABLE held_new AS SELECT parent, label FROM new; CREATE INDEX new_holds ON held_new (parent, label);
    CREATE TABLE held_old AS SELECT parent, label FROM old WHERE is_present;
    CREATE INDEX old_holds ON held_old (parent, label);
    CREATE TABLE known (scope TEXT, source TEXT, PRIMARY KEY (scope, source)) WITHOUT ROWID;
    INSERT OR IGNORE INTO known SELECT scope, source FROM old WHERE is_present;
"""
# Ids have shifted if one that stood for one thing now stands for another, or has passed to a newcomer.
_ACCEPT = """
    INSERT INTO pair SELECT n.source, o.id, n.scope, n.parent, o.parent,
        o.is_present AND n.source != o.source AND (
            EXISTS (SELECT 1 FROM known WHERE scope = n.scope AND source = n.source)
            OR EXISTS (SELECT 1 FROM arrival WHERE source = o.source)),
        o.is_present AND n.number AND o.number AND n.number != o.number, n.container != o.container
        FROM found CROSS JOIN new AS n USING (source) CROSS JOIN old AS o USING (id);
    DELETE FROM new WHERE source IN (SELECT source FROM found);
    DELETE FROM old WHERE id IN (SELECT id FROM found);
    UPDATE new SET home = (SELECT id FROM found WHERE source = new.parent) WHERE parent IN (SELECT source FROM found);
    DELETE FROM found;
"""


def match(db: sqlite3.Connection) -> None:
    db.executescript(_PREPARE)
    for rule in _BY_LASTING_ID:
        _apply(db, rule)
    while _is_open(db) and any(_apply(db, rule) for rule in _RULES):
        pass


def _is_open(db: sqlite3.Connection) -> bool:
    return bool(db.execute("SELECT EXISTS (SELECT 1 FROM new) AND EXISTS (SELECT 1 FROM old)").fetchone()[0])


def _apply(db: sqlite3.Connection, rule: str) -> bool:
    if has_found := db.execute(f"INSERT OR IGNORE INTO found {rule}").rowcount > 0:
        db.executescript(_ACCEPT)
    return has_found
