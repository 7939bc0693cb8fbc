"""The lines around each finding, read a second time and with everything blanked that may be internal."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from tempfile import TemporaryFile
from typing import IO

from indexer.files.excerpts import Excerpts
from indexer.files.source import Source, list_files, open_file
from indexer.files.unpacking import Gauge, Stream, parts
from indexer.formats.interface import Unquotable
from indexer.formats.registry import FAMILIES, READERS, detect
from indexer.loading import Input
from indexer.shared.errors import TektonikError
from indexer.shared.findings import CodedFinding, Report
from indexer.shared.progress import silent
from indexer.shared.settings import Settings


def excerpts(inputs: Input, findings: Iterable[CodedFinding], settings: Settings | None = None) -> Excerpts:
    """A finding has none if it names no line, or if its file cannot be read again."""
    by_file: dict[str, list[CodedFinding]] = {}
    for finding in findings:
        if finding.line:
            by_file.setdefault(finding.file, []).append(finding)
    found: dict[object, Excerpts] = {family: {} for family in FAMILIES}
    for stream in _streams(inputs) if by_file else ():
        with suppress(TektonikError, OSError), TemporaryFile() as copy:
            first = Source(stream, inputs.encoding, Report(0), silent)
            first.settings = settings or first.settings
            syntax = inputs.format or detect(first)
            if (family := READERS[syntax]) in found:
                try:
                    found[family] |= family.excerpts(stream.name, _opener(first, copy), syntax, by_file)
                except Unquotable:
                    del found[family]
    return {finding: lines for of_family in found.values() for finding, lines in of_family.items()}


def _streams(inputs: Input) -> Iterator[Stream]:
    for name, _ in list_files([name for name in inputs.files if name == "-" or os.path.exists(name)]):
        if name == "-" or os.path.isfile(name):  # a named pipe would wait for ever
            with suppress(TektonikError), open_file(name) as stream:
                yield from (part.content for part in parts(stream) if isinstance(part.content, Stream))


def _opener(first: Source, copy: IO[bytes]) -> Callable[[], Source]:
    """The file is copied when it is first asked for."""

    def from_the_start() -> Source:
        if not copy.seek(0, os.SEEK_END):
            copy.writelines(first.chunks())
        copy.seek(0)
        source = Source(Stream(first.name, copy, Gauge(first.name, None)), first.encoding, Report(0), silent)
        source.settings = first.settings
        return source

    return from_the_start
