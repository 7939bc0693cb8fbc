"""The lines around each finding, read a second time and with everything blanked that may be internal."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from tempfile import TemporaryFile
from typing import IO

from indexer.files import blanking as markup
from indexer.files.excerpts import ExcerptLine, ExcerptWindow
from indexer.files.source import Source, list_files, open_file
from indexer.files.unpacking import Gauge, Stream, parts
from indexer.formats.detect import detect
from indexer.formats.pica import excerpts as fields
from indexer.formats.pica.blanking import SUBFIELD_MARK
from indexer.formats.table import excerpts as rows
from indexer.loading import Input
from indexer.shared.errors import TektonikError
from indexer.shared.findings import Finding, Report
from indexer.shared.progress import silent

__all__ = ["SUBFIELD_MARK", "ExcerptLine", "contexts"]

_VOCABULARIES = ("turtle", "rdfxml", "jsonld", "jskos")
_TABLES = ("csv", "xlsx")


def contexts(inputs: Input, findings: Iterable[Finding]) -> dict[Finding, list[ExcerptLine]]:
    """A finding has none if it names no line, or if its file cannot be read again."""
    by_file: dict[str, list[Finding]] = {}
    for finding in findings:
        if finding.line:
            by_file.setdefault(finding.file, []).append(finding)
    found: dict[Finding, list[ExcerptLine]] = {}
    in_vocabularies: dict[Finding, list[ExcerptLine]] = {}
    has_editorial_notes = False
    for stream in _streams(inputs) if by_file else ():
        with suppress(TektonikError, OSError), TemporaryFile() as copy:
            first = Source(stream, inputs.encoding, Report(0), silent)
            format = inputs.format or detect(first)
            if not (stream.name in by_file or format in (*_VOCABULARIES, "xlsx")):
                continue
            copy.writelines(first.chunks())
            again = _opener(stream.name, copy, inputs.encoding)
            if format in _TABLES:
                found |= rows.contexts(again(), format, by_file)
                continue
            window = ExcerptWindow(by_file.get(stream.name, []))
            if format in _VOCABULARIES:
                has_editorial_notes |= markup.names_editorial_notes(again())
            with suppress(TektonikError):  # what came before the fault is still shown
                is_markup = format in markup.FORMATS
                window.fill(markup.lines(again(), format) if is_markup else fields.lines(again, format, window.last))
            (in_vocabularies if format in _VOCABULARIES else found).update(window.contexts())
    # An editorial note may be a subproperty's value or a node of its own, in any file. No line shows that.
    return found if has_editorial_notes else found | in_vocabularies


def _streams(inputs: Input) -> Iterator[Stream]:
    for name, _ in list_files([name for name in inputs.files if name == "-" or os.path.exists(name)]):
        if name == "-" or os.path.isfile(name):  # a named pipe would wait for ever
            with suppress(TektonikError), open_file(name) as stream:
                yield from (part.content for part in parts(stream) if isinstance(part.content, Stream))


def _opener(name: str, copy: IO[bytes], encoding: str | None) -> Callable[[], Source]:
    def from_the_start() -> Source:
        copy.seek(0)
        return Source(Stream(name, copy, Gauge(name, None)), encoding, Report(0), silent)

    return from_the_start
