"""The titles of the input, on disk."""

import sqlite3
from collections.abc import Iterator

import msgspec

from indexer.shared.dates import is_older
from indexer.shared.model import Title

_encode = msgspec.msgpack.Encoder().encode
_decode = msgspec.msgpack.Decoder(Title).decode


class StagedTitles:
    def __init__(self, db: sqlite3.Connection) -> None:
        self.taken = 0
        self.has_collections = False
        self.db = db
        db.execute("CREATE TABLE title (id TEXT PRIMARY KEY, modified TEXT, file TEXT, data BLOB)")

    def add(self, title: Title, modified: str = "", file: str = "") -> None:
        """Of two with one id, the one changed later stays, else this one."""
        self.taken += 1
        self.has_collections |= bool(title.collections)
        row = (title.id, modified, file, _encode(title))
        is_new = self.db.execute("INSERT OR IGNORE INTO title VALUES (?, ?, ?, ?)", row).rowcount
        if not is_new and not is_older(modified, self.modified(title.id) or ""):
            self.db.execute("REPLACE INTO title VALUES (?, ?, ?, ?)", row)

    def restore(self, title: Title, modified: str, file: str) -> None:
        """Takes a title of the live edition, in place of any that the input has."""
        self.taken += 1
        self.has_collections |= bool(title.collections)
        self.db.execute("REPLACE INTO title VALUES (?, ?, ?, ?)", (title.id, modified, file, _encode(title)))

    def remove(self, ids: list[str]) -> None:
        self.db.executemany("DELETE FROM title WHERE id = ?", zip(ids))

    def modified(self, id: str) -> str | None:
        """None if there is no such title."""
        row = self.db.execute("SELECT modified FROM title WHERE id = ?", (id,)).fetchone()
        return str(row[0]) if row else None

    def find(self, id: str) -> tuple[Title, str, str] | None:
        """With its date of change and its file."""
        row = self.db.execute("SELECT data, modified, file FROM title WHERE id = ?", (id,)).fetchone()
        return (_decode(row[0]), row[1], row[2]) if row else None

    def rewrite(self, title: Title) -> None:
        self.db.execute("UPDATE title SET data = ? WHERE id = ?", (_encode(title), title.id))

    def in_collections(self) -> Iterator[tuple[Title, str, str]]:
        """Those that name one, as `find` gives them, in the order of their ids."""
        for data, modified, file in self.db.execute("SELECT data, modified, file FROM title ORDER BY id"):
            if (title := _decode(data)).collections:
                yield title, modified, file

    def by_id(self) -> Iterator[tuple[int, Title]]:
        """Each title with the number of its row."""
        for row, data in self.db.execute("SELECT rowid, data FROM title ORDER BY id"):
            yield row, _decode(data)

    def remove_finding_aids(self, ids: set[str]) -> None:
        rows = [(row,) for row, title in self.by_id() if title.finding_aid_id in ids]
        self.db.executemany("DELETE FROM title WHERE rowid = ?", rows)
