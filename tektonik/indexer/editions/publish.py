"""From files to a live edition."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from tektonik.indexer.corpus import load_corpus
from tektonik.indexer.editions.build import build
from tektonik.indexer.editions.manifest import Manifest, read_manifest
from tektonik.indexer.editions.shelf import Shelf
from tektonik.indexer.errors import SearchUnavailable, TektonikError
from tektonik.indexer.findings import Report
from tektonik.indexer.progress import Progress, silent
from tektonik.indexer.readers import Input
from tektonik.indexer.readers.source import list_files
from tektonik.indexer.search.elastic.cluster import Cluster
from tektonik.indexer.settings import DEFAULT_BASE_URL, Settings, checked_base_url

if TYPE_CHECKING:
    from tektonik.indexer.search.elastic.indices import Indices


@dataclass(frozen=True)
class Job:
    input: Input
    data: Path
    base_url: str | None = None  # if None: the live edition's
    served_at: str | None = None  # the base URL while no public one has been given
    settings: Settings | None = None  # if None: the live edition's
    strict: bool = False
    cluster: Cluster | None = None


@dataclass(frozen=True)
class Outcome:
    manifest: Manifest
    passed_over: Counter[str]


def publish(job: Job, report: Report, progress: Progress = silent) -> Outcome:
    """Builds an edition beside the live one and switches to it. On any failure the live one stays."""
    list_files(job.input.files)
    base_url = job.base_url and checked_base_url(job.base_url)
    shelf = Shelf(job.data)
    with shelf.locked():
        live = read_manifest(shelf.live()) if shelf.names() else None
        base_url = base_url or _inherited_base_url(job, live)
        settings = job.settings or (live.settings if live else Settings())
        indices = _indices(shelf, job.cluster)
        _prune(shelf, indices)
        try:
            with load_corpus(job.input, settings, report, progress) as corpus:
                if job.strict:
                    report.refuse_errors()
                folder = shelf.new_edition()
                manifest = build(folder, corpus, base_url, indices)
                shelf.publish(folder)
                _follow_with_alias(manifest, indices)
                return Outcome(manifest, corpus.intake.passed_over)
        finally:
            _prune(shelf, indices)


def _indices(shelf: Shelf, cluster: Cluster | None) -> Indices | None:
    if cluster is None:
        return None
    from tektonik.indexer.search.elastic.indices import Indices

    return Indices(cluster, shelf.identity())


def _follow_with_alias(manifest: Manifest, indices: Indices | None) -> None:
    """The alias is for other programs. Our servers ask an edition's own index, and so never mix two."""
    if indices and manifest.elasticsearch_index:
        try:
            indices.point_alias(manifest.elasticsearch_index)
        except SearchUnavailable as error:
            raise TektonikError(f"Edition {manifest.name} is live, but the alias was not moved: {error}") from error


def _prune(shelf: Shelf, indices: Indices | None) -> None:
    shelf.prune()
    if indices:
        with suppress(SearchUnavailable):  # the next run tries again
            indices.prune(shelf.names())


def _inherited_base_url(job: Job, live: Manifest | None) -> str:
    if live and not (job.served_at and live.base_url.startswith("http://127.0.0.1:")):
        return live.base_url
    return job.served_at or DEFAULT_BASE_URL
