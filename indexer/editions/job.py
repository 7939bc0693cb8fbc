"""What an indexer is asked to do."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from indexer.editions.folder.redactions import Redaction
from indexer.loading import Input
from indexer.search.elastic.cluster import Cluster
from indexer.shared.settings import Settings


@dataclass(frozen=True)
class IndexJob:
    input: Input
    data: Path
    base_url: str | None = None  # if None: the live edition's
    served_at: str | None = None  # the base URL while no public one has been given
    settings: Settings | None = None  # if None: the live edition's
    cluster: Cluster | None = None
    strict: bool = False
    update: bool = False
    force: bool = False
    max_loss: float | None = None  # in percent
    model: str | None = None  # for search by meaning; if None: that of `settings`, else the live edition's
    redactions: Sequence[Redaction] = ()  # to add to those of the data folder
    purge: bool = False  # deletes the editions that have redacted or internal text

    @property
    def is_redaction(self) -> bool:
        return self.update and not self.input.files
