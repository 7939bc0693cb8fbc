"""Starts a run: hands each file of the input to the reader of its family."""

import codecs
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass

from indexer.files.source import Source, list_files, open_file, pass_over_file
from indexer.files.unpacking import parts
from indexer.formats.registry import FAMILIES, READERS, detect
from indexer.linking.corpus import Corpus
from indexer.shared.errors import EmptyFile, Unreadable, WrongCall
from indexer.shared.findings import Report
from indexer.shared.messages import msg
from indexer.shared.model import Concept, Title
from indexer.shared.progress import Progress, silent
from indexer.shared.settings import Settings
from indexer.staging.store import StagingStore

ReadSource = Callable[[Source, str], None]
"""Takes a file and the name of its syntax."""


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
            raise WrongCall(msg("format-unknown", self.format, READERS))
        try:
            if self.encoding:
                b"    ".decode(codecs.lookup(self.encoding).name, "tektonik")
        except (LookupError, UnicodeError) as error:
            raise WrongCall(msg("encoding-unknown", str(self.encoding))) from error


class Loader:
    def __init__(self, staging: StagingStore, is_check: bool = False) -> None:
        self._staging = staging
        self._readers = {family: family(staging, is_check) for family in FAMILIES}

    def read(self, inputs: Input, progress: Progress = silent) -> None:
        """An update is not resolved yet: that waits for what it keeps."""
        try:
            read_files(inputs, self._staging.report, progress, self._read_source)
        finally:
            for reader in self._readers.values():
                reader.close()
        for reader in self._readers.values():
            reader.finish()
        if not self._staging.is_update:
            self.resolve()

    def unresolved(self) -> Iterator[Concept | Title]:
        for reader in self._readers.values():
            yield from reader.unresolved()

    def resolve(self) -> None:
        for reader in self._readers.values():
            reader.resolve()
        self._staging.deletions.report_unused(self._staging.report)

    def find_cuts(self) -> None:
        for reader in self._readers.values():
            reader.find_cuts()

    def _read_source(self, source: Source, syntax: str) -> None:
        self._readers[READERS[syntax]].read(source, syntax)


@contextmanager
def load_corpus(inputs: Input, settings: Settings, report: Report, progress: Progress = silent) -> Iterator[Corpus]:
    with closing(StagingStore(report, settings=settings)) as staging:
        Loader(staging).read(inputs, progress)
        staging.require_concepts(inputs.name)
        yield Corpus(staging, settings, progress)


def read_files(inputs: Input, report: Report, progress: Progress, read: ReadSource) -> None:
    """An unreadable file is refused if it was named, and reported if it is in a folder."""
    for name, in_folder in list_files(inputs.files):
        try:
            _read_file(name, in_folder, inputs, report, progress, read)
        except Unreadable as error:
            if not in_folder:
                raise
            pass_over_file(name, error, report)


def _read_file(name: str, in_folder: bool, inputs: Input, report: Report, progress: Progress, read: ReadSource) -> None:
    """An archive is read like a folder, but is unreadable as a whole if none of its members can be read."""
    refused: list[tuple[str, Unreadable]] = []
    count = 0
    with open_file(name) as stream:
        for part in parts(stream):
            count += 1
            try:
                if isinstance(part.content, Unreadable):
                    raise part.content
                source = Source(part.content, inputs.encoding, report, progress)
                source.is_named = not (in_folder or part.is_member)
                read(source, inputs.format or detect(source))
            except Unreadable as error:
                if not part.is_member:
                    raise
                refused.append((part.name, error.with_traceback(None)))
    if not count:
        raise EmptyFile(msg("archive-empty"), stream.name)
    if len(refused) == count and not in_folder:
        raise refused[0][1]
    for member, refusal in refused:
        pass_over_file(member, refusal, report)
