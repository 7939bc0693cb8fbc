"""Opens files, folders and standard input, and reads each file or member as a Source."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Protocol, TypeVar

from indexer.files.unpacking import CHUNK, Gauge, Stream, is_hidden
from indexer.shared.errors import EmptyFile, TektonikError, Unreadable, WrongCall
from indexer.shared.findings import Place, Report
from indexer.shared.logo import logos_among
from indexer.shared.messages import Message, msg
from indexer.shared.progress import Progress
from indexer.shared.settings import CONFIG_NAME, Settings

EXPORT_MARK = ".tektonik-export"
_DATA_FOLDER = ("editions", "CURRENT", "lock", "ledger")
_NO_SETTINGS = Settings()
MAX_IDLE_LINES = 1_000_000
LINES_PER_RECORD = 1000
LINES_PER_FINDING = 10


class BrokenRecord(Exception):
    """One record cannot be read. The reader reports it and goes on."""

    def __init__(self, message: Message, line: int = 0) -> None:
        super().__init__(message)
        self.message, self.line = message, line


class _Lined(Protocol):
    @property
    def line(self) -> int: ...


_Record = TypeVar("_Record", bound=_Lined)


class Source:
    """One input, read once from start to end. `head` is its beginning, for detection."""

    def __init__(self, stream: Stream, encoding: str | None, report: Report, progress: Progress) -> None:
        self.name, self.encoding, self.report = stream.name, encoding, report
        self._stream, self._progress = stream, progress
        self.settings = _NO_SETTINGS
        self.withheld: list[Message] = []
        """What its reader has withheld, for the refusal of an input that has nothing else."""
        self.is_named = True
        """False if it was only found in a folder or an archive."""
        self.recover_ids: Callable[[str], list[str]] = lambda text: []
        """Finds ids in the text of a broken record."""
        self.allowance = MAX_IDLE_LINES
        """How many more lines may be read. Each record adds to it."""
        self.ends_open = False
        """Whether the last line or record lacks its end mark. That alone is no fault."""
        self.is_cut = False
        self.broken_at = 0
        """The line of a broken record that no sound one has followed yet."""
        self.head = self._stream.read(CHUNK)

    @property
    def is_zip(self) -> bool:
        """An Office document, since any other zip file has been unpacked or refused."""
        return self.head.startswith(b"PK\x03\x04")

    def chunks(self) -> Iterator[bytes]:
        chunk = self.head
        while chunk:
            yield chunk
            self._progress(f"Reading {Path(self.name).name}", self._stream.gauge.counts[0], self._stream.gauge.size)
            chunk = self._stream.read(CHUNK)

    def counted(
        self,
        records: Iterable[_Record],
        syntax: str,
        is_trifle: Callable[[_Record], bool] = lambda record: False,
        is_stump: Callable[[_Record], bool] = lambda record: False,
    ) -> Iterator[_Record]:
        """All the records of this file. After the last it notes whether the file is cut.

        A trifle is too small to count as a record. A stump is one that shows a cut, if the file ends in it.
        """
        errors, damage, last = self.report.count("error"), self.report.damage, None
        for last in records:
            self.broken_at = 0
            self.spend(LINES_PER_FINDING if is_trifle(last) else -LINES_PER_RECORD, last.line)
            yield last
        if last is None and self.report.count("error") == errors:
            raise Unreadable(msg("no-records-in-format", syntax), self.name)
        damage.files.add(self.name)
        if self.ends_open:
            damage.open_ended.add(self.name)
        if self.broken_at:  # that record has a finding of its own
            if self.ends_open or self.is_cut:
                damage.cut[self.name] = self.broken_at
        elif last and last.line and (self.is_cut or (self.ends_open and is_stump(last))):
            damage.cut[self.name] = last.line
            if self.is_cut:
                self.note("cut-file", last.line, msg("file-cut"))

    def note(self, code: str, line: int, message: Message, id: str = "") -> None:
        self.report.add(code, Place(self.name, line, id), message)
        self.spend(LINES_PER_FINDING, line)

    def broken(self, line: int, message: Message, text: str, id: str = "") -> None:
        """Reports a record that cannot be read. `text` is all that there is of it."""
        ids = list(dict.fromkeys(filter(None, [id, *self.recover_ids(text)])))
        self.broken_at = line
        self.report.damage.add_record(ids, self.name, line, text)
        self.note("broken-record", line, message, ids[0] if ids else "")

    def spend(self, lines: int, line: int) -> None:
        self.allowance -= lines
        if self.allowance < 0:
            raise TektonikError(msg("too-much-idle-text"), self.name, line)


def list_files(names: Sequence[str]) -> list[tuple[str, bool]]:
    """Each file to read, and whether it was found in a folder. Hidden files, data folders and exports are not."""
    files: list[tuple[str, bool]] = []
    for name in names:
        path = Path(name)
        if name != "-" and path.is_dir():
            files += [(str(file), True) for file in sorted(_files_in(path))]
        elif name == "-" or path.exists():
            files.append((name, False))
        else:
            raise WrongCall(msg("no-such-file"), name)
    return files


def _files_in(top: Path) -> Iterator[Path]:
    for folder, folders, names in os.walk(top):
        here = Path(folder)
        folders[:] = [name for name in folders if not is_hidden(name) and not _is_data_folder(here / name)]
        own = _DATA_FOLDER if _is_data_folder(here) else ()  # the input folder itself may be one
        folders[:] = [name for name in folders if name not in own and not os.path.isdir(here / name / EXPORT_MARK)]
        unwanted = {CONFIG_NAME, *own, *logos_among(here, names)}
        wanted = (here / name for name in names if not is_hidden(name) and name not in unwanted)
        yield from filter(Path.is_file, wanted)


def _is_data_folder(path: Path) -> bool:
    return os.path.isdir(path / "editions") and any(os.path.exists(path / name) for name in _DATA_FOLDER[1:])


@contextmanager
def open_file(name: str) -> Iterator[Stream]:
    path = Path(name)
    try:
        opened = nullcontext(sys.stdin.buffer) if name == "-" else path.open("rb")
    except OSError as error:
        raise TektonikError(msg("file-unopenable", str(error.strerror)), name) from error
    with opened as stream:
        size = None if name == "-" else path.stat().st_size or None
        shown = "standard input" if name == "-" else os.fsencode(name).decode(errors="replace")
        yield Stream(shown, stream, Gauge(shown, size))


def pass_over_file(name: str, error: Unreadable, report: Report) -> None:
    reason = report.damage.unreadable[name] = error.located(within=name)
    if isinstance(error, EmptyFile):
        report.damage.empty.add(name)
    report.add("skipped-file", Place(name), msg("file-passed-over", reason))
