"""What a family of formats does. Only records, titles, authorities, schemes and deletions leave it."""

from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import ClassVar

from indexer.files.excerpts import Excerpts
from indexer.files.source import Source
from indexer.shared.findings import CodedFinding
from indexer.shared.model import Concept, Title
from indexer.staging.store import StagingStore


class Likelihood(IntEnum):
    POSSIBLE = 1
    LIKELY = 2
    VERY_LIKELY = 3


class Unquotable(Exception):
    """No excerpt may be shown of any file of this family."""


class Reader:
    """Puts one run's files of its family into the staging store. The methods are called in this order."""

    syntaxes: ClassVar[tuple[str, ...]]
    """The names that `--from` takes."""

    def __init__(self, staging: StagingStore, is_check: bool = False) -> None:
        """With `is_check` it also reports what does not matter for publishing."""
        self.staging, self.report, self.is_check = staging, staging.report, is_check

    @staticmethod
    def recognise(source: Source, text: str) -> str | None:
        """The syntax, if the file's beginning has a sure mark of it."""
        raise NotImplementedError

    @staticmethod
    def guess(source: Source, text: str) -> tuple[Likelihood, str] | None:
        """Asked only if no family has recognised the file."""
        return None

    def read(self, source: Source, syntax: str) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        """After the last file."""

    def unresolved(self) -> Iterator[Concept | Title]:
        """What waits for `resolve` in each finding aid, by which an update tells which published one it replaces."""
        return iter(())

    def resolve(self) -> None:
        """Once the store also has what an update keeps."""

    def find_cuts(self) -> None:
        """Compares the end of each file with what is published. In an update this comes before `resolve`."""

    def close(self) -> None:
        """Stops all work, finished or not."""

    @staticmethod
    def excerpts(
        name: str, reopen: Callable[[], Source], syntax: str, by_file: dict[str, list[CodedFinding]]
    ) -> Excerpts:
        """The lines around the findings of one file, with all blanked that may be internal."""
        return {}
