"""What has been fetched so far, and where to go on. It is stored page by page, so that it outlives a kill."""

import hashlib
import sqlite3
import time
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import msgspec

from indexer.harvest.spans import TimeRange
from indexer.shared.errors import TektonikError

MAX_AGE = 48 * 3600
"""Seconds from the beginning of a harvest, after which it is not continued."""


class FetchedRecord(NamedTuple):
    key: str
    datestamp: str
    is_deleted: bool
    xml: bytes  # empty if the server named the record and sent nothing of it


class SpoolState(msgspec.Struct):
    request: str
    begun: float
    schema: str = ""
    announced: int | None = None  # the size of the present list
    response_date: str = ""  # this and the next two for OAI-PMH
    spans: list[TimeRange] = []  # still to be listed; the first is in work
    token: str = ""
    position: int = 1  # this and the next for SRU
    gaps: list[str] = []


class Spool:
    def __init__(self, path: Path, request: object) -> None:
        """Whatever is there from another request, or is too old or damaged, is given up."""
        self._path = path
        fresh = SpoolState(hashlib.sha256(repr(request).encode()).hexdigest(), time.time())
        try:
            stored = self._open()
        except (sqlite3.DatabaseError, msgspec.DecodeError) as error:
            if getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_BUSY:
                self._db.close()
                raise TektonikError(f"{path}: another harvest is writing to the same file.") from error
            if isinstance(error, sqlite3.OperationalError):
                raise
            self.remove()
            stored = self._open()
        is_current = stored and stored.request == fresh.request and fresh.begun - stored.begun < MAX_AGE
        self.state = stored if stored and is_current else fresh
        if not is_current:
            self.clear()
        self._recount()

    def _open(self) -> SpoolState | None:
        self._db = sqlite3.connect(self._path, timeout=0)
        self._db.executescript("""
            PRAGMA locking_mode = EXCLUSIVE;
            BEGIN EXCLUSIVE;
            CREATE TABLE IF NOT EXISTS record (key TEXT PRIMARY KEY, datestamp TEXT, is_deleted INTEGER, xml BLOB);
            CREATE TABLE IF NOT EXISTS listed (key TEXT PRIMARY KEY) WITHOUT ROWID;
            CREATE TABLE IF NOT EXISTS state (one INTEGER PRIMARY KEY, json BLOB);
            COMMIT;
        """)
        row = self._db.execute("SELECT json FROM state").fetchone()
        return msgspec.json.decode(row[0], type=SpoolState) if row else None

    def _recount(self) -> None:
        self.count: int = self._db.execute("SELECT count(*) FROM record").fetchone()[0]
        self.listed: int = self._db.execute("SELECT count(*) FROM listed").fetchone()[0]
        """How many different records the present list has given."""

    def add(self, records: Iterable[FetchedRecord]) -> int:
        """Returns how many are new to the present list. Of two versions of a record, the later stays."""
        before = self.listed
        for key, datestamp, is_deleted, xml in records:
            row = (key, datestamp, is_deleted, xml and zlib.compress(xml, 1))
            if self._db.execute("INSERT OR IGNORE INTO record VALUES (?, ?, ?, ?)", row).rowcount:
                self.count += 1
            else:
                sql = "UPDATE record SET datestamp = ?2, is_deleted = ?3, xml = ?4 WHERE key = ?1 AND datestamp <= ?2"
                self._db.execute(sql, row)
            self.listed += self._db.execute("INSERT OR IGNORE INTO listed VALUES (?)", (key,)).rowcount
        return self.listed - before

    @property
    def shortfall(self) -> str:
        announced = self.state.announced or 0
        return f"the server announced {announced:,} records and sent {self.listed:,}" if self.listed < announced else ""

    def begin_list(self) -> None:
        self._db.execute("DELETE FROM listed")
        self.listed, self.state.announced, self.state.token, self.state.position = 0, None, "", 1

    def clear(self) -> None:
        self._db.execute("DELETE FROM record")
        self.count, self.state.gaps = 0, []
        self.begin_list()

    def save(self) -> None:
        self._db.execute("REPLACE INTO state VALUES (1, ?)", (msgspec.json.encode(self.state),))
        self._db.commit()

    def drop_empty(self) -> list[str]:
        """Returns their keys. Unless this is saved, a run that continues this one finds them again."""
        keys = [key for (key,) in self._db.execute("SELECT key FROM record WHERE length(xml) = 0 ORDER BY rowid")]
        self.count -= self._db.execute("DELETE FROM record WHERE length(xml) = 0").rowcount
        return keys

    def deletions(self) -> int:
        return int(self._db.execute("SELECT count(*) FROM record WHERE is_deleted").fetchone()[0])

    def records(self) -> Iterator[bytes]:
        """Deletions come last, since a file's format is told from its beginning."""
        for is_deleted in (False, True):
            for (xml,) in self._db.execute("SELECT xml FROM record WHERE is_deleted = ? ORDER BY rowid", (is_deleted,)):
                yield zlib.decompress(xml)

    def close(self) -> None:
        self._db.close()

    def remove(self) -> None:
        self.close()
        self._path.unlink(missing_ok=True)
