"""A second copy of what an edition made public. It lies outside the edition, and so outlives any damage to it."""

import sqlite3
from contextlib import closing
from typing import NamedTuple

import msgspec

from indexer.editions import disk
from indexer.editions.earlier_formats import FORMER_LEDGER_TABLES
from indexer.editions.folder.checksums import is_sound_database, spares_the_records
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.manifest import MANIFEST, RECORDS, Manifest, decode_manifest, read_manifest
from indexer.editions.store import Store
from indexer.shared.errors import TektonikError

_TABLES = ("node", "tombstone", "title_key", "title_tombstone", "identity", *FORMER_LEDGER_TABLES)


class Remembered(NamedTuple):
    manifest: Manifest
    store: Store  # a ledger has only the tables above


def write_ledger(directory: DataDirectory, name: str) -> None:
    """The tables are copied as they are, so a ledger has the format of its edition."""
    folder, draft = directory.path(name), directory.ledger(name).with_suffix(".new")
    draft.unlink(missing_ok=True)
    with closing(sqlite3.connect(draft, uri=True)) as db:
        db.execute("ATTACH ? AS edition", (disk.read_only_uri((folder / RECORDS).resolve()),))
        (version,) = db.execute("PRAGMA edition.user_version").fetchone()
        db.executescript(f"""
            PRAGMA main.journal_mode = OFF; PRAGMA main.synchronous = OFF; PRAGMA main.user_version = {version};
            CREATE TABLE manifest (manifest BLOB);
        """)
        for kind, table, sql in db.execute("SELECT type, tbl_name, sql FROM edition.sqlite_master").fetchall():
            if sql and table in _TABLES:
                db.execute(sql)
                if kind == "table":
                    db.execute(f"INSERT INTO main.{table} SELECT * FROM edition.{table}")
        db.execute("INSERT INTO manifest VALUES (?)", ((folder / MANIFEST).read_bytes(),))
        db.commit()
    disk.put_in_place(draft, directory.ledger(name))


def mend_ledgers(directory: DataDirectory) -> None:
    """Writes those that are missing or damaged."""
    for name in directory.listing().newest_first:
        if not is_sound_database(directory.ledger(name)) and spares_the_records(directory.faults(name)):
            write_ledger(directory, name)


def remembered(directory: DataDirectory, name: str) -> Remembered | None:
    """What an edition made public, from its ledger or else from itself. None if neither can be read."""
    try:
        if is_sound_database(directory.ledger(name)):
            store = Store(directory.ledger(name))
            return Remembered(decode_manifest(store.rows("SELECT * FROM manifest")[0][0], directory.path(name)), store)
        if is_sound_database(records := directory.path(name) / RECORDS):
            return Remembered(read_manifest(directory.path(name)), Store(records))
    except (TektonikError, sqlite3.Error, msgspec.MsgspecError):
        pass
    return None
