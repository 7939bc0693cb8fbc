"""What has left, while something new may be the same. It reads what `matching` has left unpaired."""

import sqlite3
from collections.abc import Iterable

_NUMBERS_ALLOW = "NOT (n.number AND o.number)"
# What the two have in common, on what condition, and whether that is an id or a call number.
_SIGNS = [
    ("source", "NOT (n.number AND o.number AND n.number != o.number AND n.label != o.label)", True),
    ("scope, number", "n.number", True),
    ("scope, home, label", f"NOT n.is_title OR {_NUMBERS_ALLOW}", False),
    ("scope, home, is_title, dates", _NUMBERS_ALLOW, False),
    ("scope, dates, content", "n.content AND (n.dates OR n.home = o.home)", False),
    ("scope, label, dates, container, content", f"n.home IS NULL AND {_NUMBERS_ALLOW}", False),
    ("scope, label, dates", "n.scope IN (SELECT scope FROM pair WHERE is_renumbered)", False),
]
_BELOW = """INSERT OR IGNORE INTO doubt SELECT o.id, n.source, 0
    FROM doubt JOIN departed AS o ON o.parent = doubt.id
    JOIN (SELECT min(source) AS source, parent FROM new GROUP BY parent) AS n ON n.parent = doubt.source"""


def doubts(db: sqlite3.Connection) -> Iterable[tuple[str, str, bool]]:
    """The published id, the source id of the newcomer, and whether that has the other's id or call number."""
    db.executescript("""
        DROP TABLE IF EXISTS doubt; CREATE TABLE doubt (id TEXT PRIMARY KEY, source TEXT, is_reused INTEGER);
        DROP TABLE IF EXISTS departed;
        CREATE TABLE departed AS SELECT * FROM old WHERE is_present AND (may_move OR is_foreign);
    """)
    for equal, condition, is_reused in _SIGNS:
        db.execute(f"""INSERT OR IGNORE INTO doubt SELECT o.id, n.source, {int(is_reused)}
            FROM departed AS o JOIN (SELECT *, min(number != 0) FROM new GROUP BY {equal}) AS n USING ({equal})
            WHERE {condition}""")
    while db.execute(_BELOW).rowcount:
        pass
    return db.execute("SELECT * FROM doubt")
