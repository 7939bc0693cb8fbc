"""Follows the live edition of a data folder."""

import logging
import os
import threading
import time
from pathlib import Path

from indexer.editions.folder.checksums import Faults, Inspector, in_words, spares_the_records
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.folder.ledger import remembered
from indexer.editions.folder.redactions import read_redactions
from indexer.editions.manifest import NewerFormat
from indexer.search.elastic.cluster import Cluster
from indexer.shared.errors import TektonikError
from publisher.reading.edition import Edition

_READ_AT_ONCE = 64_000_000
"""Bytes whose checksums a request waits for. The rest is read in the background."""

_log = logging.getLogger("tektonik")


class NoEdition(TektonikError):
    """The live edition cannot be opened, and the one before has text that must not be public."""


class LiveEdition:
    def __init__(self, folder: Path, cluster: Cluster | None = None) -> None:
        self._cluster = cluster
        self._folder = folder.absolute()  # it may be a link that is pointed elsewhere later
        self._pointer = DataDirectory(self._folder).pointer
        self._shelf = DataDirectory(folder.resolve())
        self._lock, self._reading = threading.Lock(), threading.Lock()
        self._seen, self._next_try = self._stamp(), 0.0
        self._behind = ""  # why the edition that is served is not the live one
        self._is_barred = False
        self._open_any()

    def current(self) -> Edition:
        """The live edition. While that cannot be opened, the old one goes on serving, and it is tried again."""
        if self._is_due():
            with self._lock:
                if self._is_due():
                    self._follow()
        if self._is_barred:
            raise NoEdition(self._behind)
        return self._edition

    def problem(self) -> str:
        """What is wrong with the files that should be served, if anything."""
        inspector = self._inspector
        try:
            faults = inspector.faults(_READ_AT_ONCE)
        except NewerFormat:
            return "The live edition has a newer format."
        if inspector.unread and self._reading.acquire(blocking=False):
            threading.Thread(target=self._read_all, args=(inspector,), daemon=True).start()
        return self._behind or (_damaged(self._edition.manifest.name, faults) if faults else "")

    def _read_all(self, inspector: Inspector) -> None:
        try:
            inspector.faults()
        finally:
            self._reading.release()

    def _is_due(self) -> bool:
        return self._stamp() != self._seen or (bool(self._behind) and time.monotonic() >= self._next_try)

    def _follow(self) -> None:
        stamp, started = self._stamp(), time.monotonic()
        self._shelf = DataDirectory(Path(os.path.realpath(self._folder)))
        try:
            self._open(self._shelf.live().name, whole=True)
            self._behind, self._is_barred = "", False
        except (TektonikError, OSError) as error:
            self._is_barred = not self._may_stand_in(self._edition.manifest.name)
            self._fall_behind(error, self._edition.manifest.name)
        self._seen = stamp
        self._next_try = started + (time.monotonic() - started) * 20  # trying takes a twentieth of the time at most

    def _open_any(self) -> None:
        """At the start, the newest edition whose records are sound is better than none."""
        errors: list[TektonikError] = []
        for name in self._shelf.names() or [self._shelf.live().name]:
            if errors and not self._may_stand_in(name):
                continue
            try:
                self._open(name, whole=False)
            except NewerFormat:
                raise
            except TektonikError as error:
                errors.append(error)
            else:
                return self._fall_behind(errors[0], name) if errors else None
        raise TektonikError(f"{errors[0]} Restore it from a backup, or index a full export.")

    def _may_stand_in(self, name: str) -> bool:
        """No answer is better than one with text that was taken down."""
        try:
            return name not in read_redactions(self._shelf.folder).barred
        except TektonikError:
            return False

    def _fall_behind(self, error: Exception, serving: str) -> None:
        reason = str(error).replace(str(self._shelf.folder), self._shelf.folder.name)
        if reason != self._behind:
            _log.error("Serving edition %s, which is not the live one: %s", serving, reason)
        self._behind = reason

    def _open(self, name: str, whole: bool) -> None:
        directory, inspector = self._shelf, Inspector(self._shelf.path(name))
        faults = inspector.faults(_READ_AT_ONCE)
        if faults and (whole or not spares_the_records(faults)):
            raise TektonikError(_damaged(name, faults))
        order = directory.listing().newest_first
        others = order[: order.index(name) if name in order else 0] + directory.unlisted()
        recalled = [found for other in others if (found := remembered(directory, other))]
        self._edition, self._inspector = Edition(directory.path(name), self._cluster, recalled), inspector

    def _stamp(self) -> tuple[int, ...] | None:
        try:
            status = self._pointer.stat()
        except OSError:
            return None
        return status.st_dev, status.st_ino, status.st_mtime_ns


def _damaged(name: str, faults: Faults) -> str:
    return f"Edition {name} is damaged or not fully copied: {in_words(faults)}."
