"""The GND records of the input, on disk. A whole GND dump passes through with flat memory."""

import sqlite3
from collections.abc import Iterator

import msgspec

from indexer.shared.dates import is_older
from indexer.shared.model import Authority, Entity

_encode = msgspec.msgpack.Encoder().encode
_decode = msgspec.msgpack.Decoder(Authority).decode

_LONGEST_CHAIN = 50


class StagedAuthorities:
    def __init__(self, db: sqlite3.Connection) -> None:
        self.count = 0
        self._db = db
        self._has_ended = False
        self._wanted: set[str] = set()
        db.executescript("""
            CREATE TABLE authority (key TEXT PRIMARY KEY, modified TEXT, data BLOB);
            CREATE TABLE number (number TEXT, is_former INTEGER, key TEXT, PRIMARY KEY (number, is_former, key))
                WITHOUT ROWID;
        """)

    def add(self, authority: Authority, replace: bool = True) -> bool:
        """False if its PPN was there already. Then the later change stays, or without `replace` the first."""
        entity, db = authority.entity, self._db
        key = entity.ppn or entity.gnd
        row = (key, authority.modified, _encode(authority))
        is_new = bool(db.execute("INSERT OR IGNORE INTO authority VALUES (?, ?, ?)", row).rowcount)
        if replace and not is_new:
            db.execute(
                "UPDATE authority SET modified = ?2, data = ?3 WHERE key = ?1 AND (modified <= ?2 OR ?2 = '')", row
            )
        numbers = [(entity.gnd, 0, key), *((number, 1, key) for number in authority.former)]
        db.executemany("INSERT OR IGNORE INTO number VALUES (?, ?, ?)", [row for row in numbers if row[0]])
        self.count += is_new
        self._has_ended |= bool(authority.status)
        return is_new

    def restore(self, published: Authority) -> bool:
        """Adds a record of the live edition, unless the input's is as new. True if it displaces an older one."""
        key = published.entity.ppn or published.entity.gnd
        row = self._db.execute("SELECT modified FROM authority WHERE key = ?", (key,)).fetchone()
        is_outdated = bool(row and is_older(row[0], published.modified))
        self.add(published, replace=is_outdated)
        self._wanted.add(key)
        return is_outdated

    def forget_unlinked(self) -> None:
        """Only those that a link leads to from now on will be remembered."""
        self._wanted.clear()

    def remembered(self) -> Iterator[Authority]:
        """The dated records that a link has led to or through. An edition keeps them for the next update."""
        for key in sorted(self._wanted):
            for (data,) in self._db.execute("SELECT data FROM authority WHERE key = ? AND modified != ''", (key,)):
                yield _decode(data)

    def resolve(self, linked: Entity) -> Entity | None:
        """The entity that a link means, at the end of any redirects. None if the input does not have it."""
        authority = self._find(linked) if self.count else None
        for _ in range(_LONGEST_CHAIN):
            if authority:
                self._wanted.add(authority.entity.ppn or authority.entity.gnd)
            if authority is None or authority.redirect is None:
                break
            old, target = authority.entity, authority.redirect
            if not (authority := self._find(target)):  # only the old record tells of the new one
                same_numbers = old.kind == "person" and old.ppn == old.gnd and target.ppn.rstrip("X").isdigit()
                gnd = target.gnd or (target.ppn if same_numbers else "")
                label = target.label or old.label
                return Entity(old.kind, label, target.ppn, gnd, old.dates, old.variants, from_record=True)
        return authority.entity if authority else None

    def endings(self, linked: Entity) -> list[Authority]:
        """The records that a link leads to or through, and that are deleted, split or redirected."""
        ended: list[Authority] = []
        authority = self._find(linked) if self._has_ended else None
        while authority and authority.status and authority not in ended and len(ended) < _LONGEST_CHAIN:
            ended.append(authority)
            authority = self._find(authority.redirect) if authority.redirect else None
        return ended

    def _find(self, linked: Entity) -> Authority | None:
        by_number = """SELECT data FROM number JOIN authority USING (key) WHERE number = ?
            ORDER BY is_former, modified DESC, key"""
        if linked.gnd and (row := self._db.execute(by_number, (linked.gnd,)).fetchone()):
            return _decode(row[0])
        for sql in ("SELECT data FROM authority WHERE key = ?", by_number):
            if row := self._db.execute(sql, (linked.ppn,)).fetchone():
                found = _decode(row[0])
                # Each library network counts its own PPNs, so the same number may be another's record.
                is_another = linked.gnd and found.entity.gnd
                if not is_another and (sql is not by_number or found.entity.kind == linked.kind):
                    return found
        return None
