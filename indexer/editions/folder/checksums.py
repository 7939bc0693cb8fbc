"""Tells whether the files of an edition are as they were written."""

import gzip
import hashlib
import sqlite3
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import msgspec

from indexer.editions.disk import read_only_uri
from indexer.editions.manifest import (
    DUMP_SUFFIXES,
    GRAPH,
    MANIFEST,
    RECORDS,
    SEARCH,
    Manifest,
    NewerFormat,
    dump_path,
    read_manifest,
)
from indexer.shared.errors import TektonikError

CHECKSUMS = "checksums.json"

Faults = dict[str, str]
"""What is wrong, by the name of the file."""


class Sum(msgspec.Struct):
    size: int
    sha256: str


def write_checksums(folder: Path, shared: str = "") -> None:
    """Lock files and the graph store's log are left out, since a copy may do without them.

    `shared` is the relative path of a folder with checksums of its own, whose files are needed too.
    """
    files = [file for file in sorted(folder.rglob("*")) if file.is_file()]
    files = [file for file in files if file.suffix != ".lock" and file.name not in ("LOCK", "LOG")]
    with ThreadPoolExecutor(4) as threads:
        sums = {
            file.relative_to(folder).as_posix(): Sum(file.stat().st_size, digest)
            for file, digest in zip(files, threads.map(_digest, files), strict=True)
        }
    if shared:
        sums |= {f"{shared}/{name}": each for name, each in _read_sums(folder / shared).items()}
    (folder / CHECKSUMS).write_bytes(msgspec.json.format(msgspec.json.encode(sums)))


def _read_sums(folder: Path) -> dict[str, Sum]:
    return msgspec.json.decode((folder / CHECKSUMS).read_bytes(), type=dict[str, Sum])


def is_intact(folder: Path) -> bool:
    """Of a folder that editions share."""
    try:
        return not any(_fault_of(folder / name, expected) for name, expected in _read_sums(folder).items())
    except (OSError, msgspec.MsgspecError):
        return False


def own_faults(faults: Faults) -> Faults:
    """Without those of shared files, which `index` makes anew."""
    return {name: fault for name, fault in faults.items() if not name.startswith("../")}


def spares_the_records(faults: Faults) -> bool:
    """Whether the edition can still tell what it published."""
    return faults.keys().isdisjoint({RECORDS, MANIFEST, CHECKSUMS})


class Inspector:
    """Reads a file again only if its size or time has changed."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._verdicts: dict[str, tuple[tuple[int, ...], str]] = {}
        self.unread = 0
        """Bytes that the last look left unread."""

    def faults(self, budget: int = 2**62) -> Faults:
        """Sizes are always compared. Contents are read as far as `budget` bytes go."""
        folder, faults, unread = self._folder, {}, 0
        try:
            manifest = read_manifest(folder)
        except NewerFormat:
            raise
        except TektonikError:
            return {MANIFEST: "cannot be read" if (folder / MANIFEST).exists() else "is missing"}
        try:
            sums = self._sums(manifest)
        except (OSError, msgspec.MsgspecError):
            return {CHECKSUMS: "cannot be read" if (folder / CHECKSUMS).exists() else "is missing"}
        for name, expected in sums.items():
            try:
                status = (folder / name).stat()
                stamp = (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
                seen, fault = self._verdicts.get(name, ((), ""))
                if expected and status.st_size != expected.size:
                    fault = f"has {status.st_size:,} bytes instead of {expected.size:,}"
                elif stamp != seen and status.st_size > budget:
                    unread += status.st_size
                elif stamp != seen:
                    budget -= status.st_size
                    fault = _fault_of(folder / name, expected)
                    self._verdicts[name] = (stamp, fault)
            except OSError as error:
                fault = "is missing" if isinstance(error, FileNotFoundError) else f"cannot be read ({error.strerror})"
            if fault:
                faults[name] = fault
        self.unread = unread
        return faults

    def _sums(self, manifest: Manifest) -> dict[str, Sum | None]:
        if not manifest.features.checksums:
            return dict.fromkeys(_main_files(self._folder, manifest))
        return dict(_read_sums(self._folder))


def _digest(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _fault_of(file: Path, expected: Sum | None) -> str:
    if expected:
        return "" if _digest(file) == expected.sha256 else "does not match its checksum"
    return "" if _holds_together(file) else "is damaged"


def _main_files(folder: Path, manifest: Manifest) -> Iterator[str]:
    yield from (RECORDS, f"{GRAPH}/CURRENT", *(dump_path(folder, suffix).name for suffix in DUMP_SUFFIXES))
    if not manifest.elasticsearch_index:
        yield f"{SEARCH}/meta.json"


def _holds_together(file: Path) -> bool:
    """Without a checksum, a file is tried with its own reader."""
    import pyoxigraph
    import tantivy

    try:
        if file.name == RECORDS:
            return is_sound_database(file)
        if file.parent.name == GRAPH:
            return len(pyoxigraph.Store.read_only(str(file.parent))) > 0
        if file.parent.name == SEARCH:
            segments = msgspec.json.decode(file.read_bytes())["segments"]
            parts = (f"{each['segment_id'].replace('-', '')}.{end}" for each in segments for end in ("idx", "term"))
            return tantivy.Index.exists(str(file.parent)) and all((file.parent / part).stat().st_size for part in parts)
        with gzip.open(file) as stream:
            while stream.read(2**20):
                pass
        return file.stat().st_size > 0
    except (OSError, EOFError, zlib.error, RuntimeError, ValueError, KeyError, msgspec.MsgspecError):
        return False


def is_sound_database(file: Path) -> bool:
    try:
        with closing(sqlite3.connect(read_only_uri(file.resolve()), uri=True)) as db:
            db.execute("SELECT 1 FROM node LIMIT 1")
            return bool(db.execute("PRAGMA quick_check(1)").fetchone() == ("ok",))
    except sqlite3.Error:
        return False


def in_words(faults: Faults) -> str:
    listed = [f"{name} {fault}" for name, fault in faults.items()]
    return "; ".join(listed[:3]) + (f"; and {len(listed) - 3} more" if listed[3:] else "")
