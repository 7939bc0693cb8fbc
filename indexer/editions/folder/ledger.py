"""A second copy of what an edition made public. It lies outside the edition, and so outlives any damage to it."""

import sqlite3
from contextlib import closing
from typing import NamedTuple

import msgspec

from indexer.editions import disk
from indexer.editions.folder.checksums import Inspector, is_sound_database, spares_the_records
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.manifest import MANIFEST, RECORDS, Manifest, read_manifest
from indexer.editions.store import Store
from indexer.shared.errors import TektonikError

_COPY = """
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
    CREATE TABLE manifest (manifest BLOB);
    CREATE TABLE node (rank INTEGER PRIMARY KEY, id TEXT, node BLOB);
    CREATE TABLE gone (id TEXT PRIMARY KEY, scheme TEXT, gone BLOB) WITHOUT ROWID;
    INSERT INTO node SELECT rank, id, node FROM edition.node;
    INSERT INTO gone SELECT id, scheme, gone FROM edition.gone;
    CREATE UNIQUE INDEX main.node_id ON node (id);
"""
_COPY_TITLES = """
    CREATE TABLE title_key (id TEXT PRIMARY KEY, holder INTEGER, call_number TEXT, label TEXT) WITHOUT ROWID;
    CREATE TABLE gone_title (id TEXT PRIMARY KEY, gone BLOB) WITHOUT ROWID;
    INSERT INTO title_key SELECT id, holder, call_number, label FROM edition.title_key;
    INSERT INTO gone_title SELECT id, gone FROM edition.gone_title;
"""


class Remembered(NamedTuple):
    manifest: Manifest
    store: Store  # of a ledger, only the methods of `Memory` work


def write_ledger(directory: DataDirectory, name: str) -> None:
    folder, draft = directory.path(name), directory.ledger(name).with_suffix(".new")
    draft.unlink(missing_ok=True)
    with closing(sqlite3.connect(draft, uri=True)) as db:
        db.execute("ATTACH ? AS edition", (disk.read_only_uri((folder / RECORDS).resolve()),))
        db.executescript(_COPY + (_COPY_TITLES if read_manifest(folder).format > 1 else ""))
        db.execute("INSERT INTO manifest VALUES (?)", ((folder / MANIFEST).read_bytes(),))
        db.commit()
    disk.put_in_place(draft, directory.ledger(name))


def mend_ledgers(directory: DataDirectory) -> None:
    """Format 1 had none, and one may be lost or damaged itself."""
    for name in directory.listing().newest_first:
        if not is_sound_database(directory.ledger(name)) and spares_the_records(
            Inspector(directory.path(name)).faults()
        ):
            write_ledger(directory, name)


def remembered(directory: DataDirectory, name: str) -> Remembered | None:
    """What an edition made public, from its ledger or else from itself. None if neither can be read."""
    try:
        if is_sound_database(directory.ledger(name)):
            store = Store(directory.ledger(name))
            return Remembered(msgspec.json.decode(store.rows("SELECT * FROM manifest")[0][0], type=Manifest), store)
        if is_sound_database(records := directory.path(name) / RECORDS):
            return Remembered(read_manifest(directory.path(name)), Store(records))
    except (TektonikError, sqlite3.Error, msgspec.MsgspecError):
        pass
    return None
