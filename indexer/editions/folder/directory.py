"""The data folder. It holds the editions, and a file that names the live one and those before it.

A folder is deleted only if a mark beside it says so. The mark is set before an edition is begun and before one leaves
the list, and is taken off those that are on the list.
"""

import re
import secrets
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from indexer.editions import disk
from indexer.editions.folder.checksums import Faults, Inspector
from indexer.editions.manifest import MANIFEST
from indexer.shared.errors import TektonikError

KEPT = 3
"""The live edition and two to roll back to."""

EDITION_NAME = re.compile(r"\d{8}-\d{6}-[0-9a-f]{6}")
_RECALLED = "recalled:"
_MARK = ".discard"


class Listing(NamedTuple):
    names: list[str]
    """The published editions, with the live one first."""
    recalled: list[str]
    """Editions that were rolled back, the oldest first. They stay until the next, which notes their records as gone."""
    recovered_from: str = ""

    @property
    def newest_first(self) -> list[str]:
        return self.recalled[::-1] + self.names


class DataDirectory:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.pointer = folder / "CURRENT"
        self._editions, self._ledger = folder / "editions", folder / "ledger"
        self._copy = self._ledger / "CURRENT"

    def listing(self) -> Listing:
        """From CURRENT, else from its copy, else from the editions themselves."""
        if listing := _read(self.pointer):
            return listing
        if listing := _read(self._copy):
            return listing._replace(recovered_from="its copy in ledger/")
        whole = [name for name in self.present() if self._finished_at(name)]
        whole.sort(key=lambda name: (name[:15], self._finished_at(name)), reverse=True)
        return Listing(whole, [], "the dates of the editions" if whole else "")

    def names(self) -> list[str]:
        return self.listing().names

    def present(self) -> list[str]:
        """Every edition of which a folder or a ledger is here."""
        paths = [*self._editions.glob("*"), *self._ledger.glob("*.sqlite")]
        return sorted({name for path in paths if EDITION_NAME.fullmatch(name := path.name.removesuffix(".sqlite"))})

    def unlisted(self) -> list[str]:
        """Editions that are neither listed nor marked. They may have been public, and are never deleted."""
        listed = self.listing().newest_first
        return [name for name in self.present() if name not in listed and not self._mark(name).exists()]

    def path(self, name: str) -> Path:
        return self._editions / name

    def faults(self, name: str) -> Faults:
        return Inspector(self.path(name)).faults()

    def ledger(self, name: str) -> Path:
        return self._ledger / f"{name}.sqlite"

    def live(self) -> Path:
        if not (names := self.names()):
            raise TektonikError(f"{self.folder}: there is no edition here; run `tektonik index FILE` first.")
        return self.path(names[0])

    @contextmanager
    def locked(self) -> Iterator[Listing]:
        """Keeps other indexers out, and mends CURRENT. The system frees the lock if this process dies."""
        for folder in (self._editions, self._ledger):
            folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.folder / "lock")
        try:
            lock.acquire(blocking=False)
        except Timeout:
            raise TektonikError(f"{self.folder}: another indexer is at work here; wait until it ends.") from None
        try:
            listing = self.listing()
            if listing.recovered_from:
                self.switch(listing)
            elif not listing.names:
                self._copy.unlink(missing_ok=True)
            elif _read(self._copy) != listing:
                _write(self._copy, listing)
            yield listing
        finally:
            lock.release()

    def identity(self) -> str:
        """A random name that marks what belongs to this folder in a shared Elasticsearch."""
        path = self.folder / "identity"
        if not path.exists() or not path.stat().st_size:
            path.write_text(secrets.token_hex(8), encoding="ascii")
        return path.read_text(encoding="ascii", errors="replace").strip()

    def new_edition(self) -> Path:
        folder = self.path(f"{datetime.now(UTC):%Y%m%d-%H%M%S}-{secrets.token_hex(3)}")
        self._mark(folder.name).touch()
        folder.mkdir()
        return folder

    def publish(self, name: str, earlier: list[str], discarded: Collection[str]) -> None:
        folder = self.path(name)
        for each in discarded:
            self._mark(each).touch()
        for path in (*folder.rglob("*"), folder, self._editions):
            disk.flush(path)
        self.switch(Listing([name, *earlier], []))

    def discard(self, earlier: Collection[str]) -> None:
        listing = self.listing()
        for each in earlier:
            self._mark(each).touch()
        self.switch(listing._replace(names=[name for name in listing.names if name not in earlier]))

    def switch(self, listing: Listing) -> None:
        """The copy comes first, so that it never lacks an edition that was live."""
        _write(self._copy, listing)
        _write(self.pointer, listing)
        for name in listing.newest_first:
            self._mark(name).unlink(missing_ok=True)

    def prune(self) -> None:
        """Removes the editions that have left the list, and what a killed indexer left behind."""
        listed = self.listing().newest_first
        for mark in list(self._editions.glob(f"*{_MARK}")):
            if not EDITION_NAME.fullmatch(name := mark.stem):
                continue
            with suppress(OSError):  # Windows keeps a file that a server has open. The next run removes it.
                if name not in listed:
                    self.ledger(name).unlink(missing_ok=True)
                    (self.path(name) / MANIFEST).unlink(missing_ok=True)
                    if self.path(name).exists():
                        shutil.rmtree(self.path(name))
                mark.unlink()
        for draft in self._ledger.glob("*.new"):
            draft.unlink()

    def _mark(self, name: str) -> Path:
        return self._editions / f"{name}{_MARK}"

    def _finished_at(self, name: str) -> int:
        """Zero for an edition that was never finished."""
        files = (self.ledger(name), *([] if self._mark(name).exists() else [self.path(name) / MANIFEST]))
        return min((file.stat().st_mtime_ns for file in files if file.exists()), default=0)


def _read(path: Path) -> Listing | None:
    """None if the file is missing, empty or damaged."""
    try:
        lines = disk.with_retries(path.read_bytes).decode("utf-8-sig", "replace").split()
    except (FileNotFoundError, NotADirectoryError):
        return None
    names = [line for line in lines if not line.startswith(_RECALLED)]
    recalled = [line.removeprefix(_RECALLED) for line in lines if line.startswith(_RECALLED)]
    return Listing(names, recalled) if names and all(map(EDITION_NAME.fullmatch, names + recalled)) else None


def _write(path: Path, listing: Listing) -> None:
    lines = listing.names + [_RECALLED + name for name in listing.recalled]
    draft = path.with_suffix(".new")
    draft.write_text("".join(f"{line}\n" for line in lines), encoding="ascii")
    disk.put_in_place(draft, path)
