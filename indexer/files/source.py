"""Opens files, folders and standard input, and reads each file or member as a Source."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path

from indexer.files.unpacking import CHUNK, Gauge, Stream, is_hidden
from indexer.formats.pica.recovery import recover_ppns
from indexer.shared.errors import TektonikError, WrongCall
from indexer.shared.findings import Place, Report
from indexer.shared.progress import Progress
from indexer.shared.settings import CONFIG_NAME

_DATA_FOLDER = ("editions", "CURRENT", "lock", "ledger")
MAX_IDLE_LINES = 1_000_000
LINES_PER_RECORD = 1000
LINES_PER_FINDING = 10


class Source:
    """One input, read once from start to end. `head` is its beginning, for detection."""

    def __init__(self, stream: Stream, encoding: str | None, report: Report, progress: Progress) -> None:
        self.name, self.encoding, self.report = stream.name, encoding, report
        self._stream, self._progress = stream, progress
        self.is_named = True
        """False if it was only found in a folder or an archive."""
        self.table_ids: dict[str, str] = {}
        """The ids that the tables of this run have given out, with their labels."""
        self.allowance = MAX_IDLE_LINES
        """How many more lines may be read. Each record adds to it."""
        self.ends_open = False
        """Whether the last line or record lacks its end mark. That alone is no fault."""
        self.is_cut = False
        self.broken_at = 0
        """The line of a broken record that no sound one has followed yet."""
        self.head = self._stream.read(CHUNK)

    def chunks(self) -> Iterator[bytes]:
        chunk = self.head
        while chunk:
            yield chunk
            self._progress(f"Reading {Path(self.name).name}", self._stream.gauge.counts[0], self._stream.gauge.size)
            chunk = self._stream.read(CHUNK)

    def note(self, code: str, line: int, message: str, id: str = "") -> None:
        self.report.add(code, Place(self.name, line, id), message)
        self.spend(LINES_PER_FINDING, line)

    def broken(self, line: int, message: str, text: str, id: str = "") -> None:
        """Reports a record that cannot be read. `text` is all that there is of it."""
        ids = list(dict.fromkeys(filter(None, [id, *recover_ppns(text)])))
        self.broken_at = line
        self.report.damage.add_record(ids, self.name, line, text)
        self.note("broken-record", line, message, ids[0] if ids else "")

    def spend(self, lines: int, line: int) -> None:
        self.allowance -= lines
        if self.allowance < 0:
            raise TektonikError(f"{self.name}:{line}: the file is over the limit for text that holds no record.")


def list_files(names: Sequence[str]) -> list[tuple[str, bool]]:
    """Each file to read, and whether it was found in a folder. Hidden files and data folders are left out."""
    files: list[tuple[str, bool]] = []
    for name in names:
        path = Path(name)
        if name != "-" and path.is_dir():
            files += [(str(file), True) for file in sorted(_files_in(path))]
        elif name == "-" or path.exists():
            files.append((name, False))
        else:
            raise WrongCall(f"{name}: there is no such file or folder.")
    return files


def _files_in(top: Path) -> Iterator[Path]:
    for folder, folders, names in os.walk(top):
        here = Path(folder)
        folders[:] = [name for name in folders if not is_hidden(name) and not _is_data_folder(here / name)]
        own = _DATA_FOLDER if _is_data_folder(here) else ()  # the input folder itself may be one
        folders[:] = [name for name in folders if name not in own]
        wanted = (here / name for name in names if not is_hidden(name) and name not in (CONFIG_NAME, *own))
        yield from filter(Path.is_file, wanted)


def _is_data_folder(path: Path) -> bool:
    return os.path.isdir(path / "editions") and any(os.path.exists(path / name) for name in _DATA_FOLDER[1:])


@contextmanager
def open_file(name: str) -> Iterator[Stream]:
    path = Path(name)
    try:
        opened = nullcontext(sys.stdin.buffer) if name == "-" else path.open("rb")
    except OSError as error:
        raise TektonikError(f"{name}: the file cannot be opened ({error.strerror}).") from error
    with opened as stream:
        size = None if name == "-" else path.stat().st_size or None
        shown = "standard input" if name == "-" else os.fsencode(name).decode(errors="replace")
        yield Stream(shown, stream, Gauge(shown, size))
