"""From files to a live edition."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from tektonik.indexer.corpus import load_corpus
from tektonik.indexer.editions.build import build
from tektonik.indexer.editions.manifest import Manifest, read_manifest
from tektonik.indexer.editions.shelf import Shelf
from tektonik.indexer.findings import Report
from tektonik.indexer.progress import Progress, silent
from tektonik.indexer.readers import Input
from tektonik.indexer.readers.source import list_files
from tektonik.indexer.settings import DEFAULT_BASE_URL, Settings, checked_base_url


@dataclass(frozen=True)
class Job:
    input: Input
    data: Path
    base_url: str | None = None  # if None: the live edition's
    served_at: str | None = None  # the base URL while no public one has been given
    settings: Settings | None = None  # if None: the live edition's
    strict: bool = False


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
        shelf.prune()
        try:
            with load_corpus(job.input, settings, report, progress) as corpus:
                if job.strict:
                    report.refuse_errors()
                folder = shelf.new_edition()
                manifest = build(folder, corpus, base_url)
                shelf.publish(folder)
                return Outcome(manifest, corpus.intake.passed_over)
        finally:
            shelf.prune()


def _inherited_base_url(job: Job, live: Manifest | None) -> str:
    if live and not (job.served_at and live.base_url.startswith("http://127.0.0.1:")):
        return live.base_url
    return job.served_at or DEFAULT_BASE_URL
