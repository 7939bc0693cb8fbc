"""Readers: from files of any known format to a stream of PICA records."""

import codecs
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from tektonik.indexer.errors import Unreadable, WrongCall
from tektonik.indexer.findings import Place, Report
from tektonik.indexer.progress import Progress, silent
from tektonik.indexer.readers.detect import detect
from tektonik.indexer.readers.normalized import read_normalized
from tektonik.indexer.readers.pica3 import read_pica3
from tektonik.indexer.readers.plain import read_plain
from tektonik.indexer.readers.record import Record
from tektonik.indexer.readers.source import Source, list_files, open_source

READERS: dict[str, Callable[[Source], Iterator[Record]]] = {
    "normalized": read_normalized,
    "plain": read_plain,
    "pica3": read_pica3,
}


@dataclass(frozen=True)
class Input:
    """Files, folders or `-`. Format and encoding are detected unless they are named."""

    files: Sequence[str]
    format: str | None = None
    encoding: str | None = None

    @property
    def name(self) -> str:
        return ", ".join(self.files[:3]) + (", …" if self.files[3:] else "")

    def __post_init__(self) -> None:
        if self.format and self.format not in READERS:
            raise WrongCall(f"The format {self.format!r} is not one of {', '.join(READERS)}.")
        try:
            if self.encoding:
                b"    ".decode(codecs.lookup(self.encoding).name, "tektonik")
        except (LookupError, UnicodeError) as error:
            raise WrongCall(f"The encoding {self.encoding!r} is unknown; try utf-8, cp1252 or cp850.") from error


def read(given: Input, report: Report, progress: Progress = silent) -> Iterator[Record]:
    """The records of all files. An unreadable file is refused if it was named, and reported if in a folder."""
    for name, in_folder in list_files(given.files):
        try:
            with open_source(name, given.encoding, report, progress) as source:
                yield from READERS[given.format or detect(source)](source)
        except Unreadable as error:
            if not in_folder:
                raise
            report.add("skipped-file", Place(name), "Passed over: " + str(error).removeprefix(f"{name}: "))
