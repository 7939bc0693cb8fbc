"""From files to a live edition, and back to an earlier one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from indexer.editions.comparing.exposure import bar_redacted, editions_with_internal
from indexer.editions.comparing.forgetting import forget
from indexer.editions.comparing.prepare import examined
from indexer.editions.comparing.previous import PreviousEditions
from indexer.editions.comparing.sameness import build_fingerprint, says_the_same
from indexer.editions.directory_check import DirectoryCheck, checked_directory
from indexer.editions.folder.checksums import in_words, write_checksums
from indexer.editions.folder.directory import DataDirectory, Listing
from indexer.editions.folder.ledger import mend_ledgers, write_ledger
from indexer.editions.folder.models import chosen_model, edition_with_vectors, has_model, prune_models
from indexer.editions.folder.redactions import Redactions, read_redactions, write_redactions
from indexer.editions.job import IndexJob
from indexer.editions.manifest import Manifest, needed_cluster, read_manifest, write_manifest
from indexer.editions.writing.build import build
from indexer.files.source import list_files
from indexer.search.elastic.cluster import Cluster
from indexer.shared.errors import SearchUnavailable, TektonikError, WrongCall
from indexer.shared.findings import Report
from indexer.shared.progress import Progress, silent
from indexer.shared.settings import DEFAULT_BASE_URL, checked_base_url

if TYPE_CHECKING:
    from indexer.search.elastic.indices import Indices

Warn = Callable[[str], object]
"""Takes what the operator should know of the data folder."""


@dataclass(frozen=True)
class PublishOutcome:
    manifest: Manifest
    passed_over: Counter[str]
    changes: Counter[str]
    is_new: bool = True


def publish(job: IndexJob, report: Report, progress: Progress = silent, warn: Warn = str) -> PublishOutcome:
    """Builds an edition beside the live one and switches to it. On any failure the live one stays."""
    list_files(job.input.files)
    base_url = job.base_url and checked_base_url(job.base_url)
    directory, indices = DataDirectory(job.data), None
    with directory.locked() as listing:
        try:
            with checked_directory(directory, listing, job.update) as checked:
                live = checked.previous.manifest
                if live and live.elasticsearch_index and not job.force:  # its servers would lose their engine unnoticed
                    needed_cluster(live, job.cluster)
                for warning in checked.warnings:
                    warn(warning)
                mend_ledgers(directory)
                indices = _indices(directory, job.cluster)
                _prune(directory, indices)
                outcome = _next(job, directory, checked, base_url or _inherited(job, live), indices, report, progress)
                _bar_internal(directory, checked, report, outcome.manifest.name)
            purged = checked.previous.redactions.purged.intersection(directory.present())
            if outcome.is_new:
                earlier = [name for name in checked.earlier if name not in purged]
                directory.publish(outcome.manifest.name, earlier, purged.union(checked.discarded))
            elif purged:
                directory.discard(purged)
            if outcome.manifest.model and not outcome.manifest.used_model:
                warn("Search by meaning is off until the next `index`: the extra `model` or the model is missing.")
            if outcome.changes and listing.recalled and job.input.files:
                warn(
                    f"Edition {listing.recalled[-1]} had been rolled back. If this input has the same fault, "
                    "run `tektonik rollback` again, and mend the export before the next run."
                )
            if base_url and live and base_url != live.base_url:
                warn(
                    f"The base URL was {live.base_url} and is now {base_url}, so EVERY URI HAS CHANGED. Old addresses "
                    "work where they still reach this server. If this was not meant, run `tektonik rollback`."
                )
            _follow_with_alias(outcome.manifest, indices)
            return outcome
        finally:
            _prune(directory, indices)


def roll_back(
    data: Path, cluster: Cluster | None, to: str | None = None, warn: Warn = str, force: bool = False
) -> Manifest:
    """To the edition named, else to the newest sound one before the live one."""
    directory = DataDirectory(data)
    directory.live()
    with directory.locked() as listing:
        name = _checked(directory, listing, to) if to else _earlier(directory, listing, warn)
        _refuse_barred(read_redactions(data), name, force)
        manifest = read_manifest(directory.path(name))
        indices = _indices(directory, needed_cluster(manifest, cluster)) if manifest.elasticsearch_index else None
        if indices:
            indices.require(manifest.elasticsearch_index)
        mend_ledgers(directory)
        order = listing.newest_first + [name] * (name not in listing.newest_first)
        at = order.index(name)
        directory.switch(Listing(order[at:], order[:at][::-1]))
        _follow_with_alias(manifest, indices)
        return manifest


def _refuse_barred(redactions: Redactions, name: str, force: bool) -> None:
    if ids := redactions.shown_in(name):
        raise TektonikError(
            f"Edition {name} has the text of {', '.join(ids[:5])}, which is redacted, and so is not published again. "
            "Index an earlier export instead; the redaction holds for that too."
        )
    if name in redactions.internal and not force:
        raise TektonikError(
            f"Edition {name} shows text that a later input marked as internal, and so is not published again. "
            "Give --force if the mark was a mistake."
        )


def _checked(directory: DataDirectory, listing: Listing, name: str) -> str:
    if name not in (kept := listing.newest_first + directory.unlisted()):
        raise WrongCall(f"{directory.folder}: there is no edition {name!r}; it has {', '.join(kept)}.")
    if faults := directory.faults(name):
        raise TektonikError(f"Edition {name} is damaged, and is not published: {in_words(faults)}.")
    return name


def _earlier(directory: DataDirectory, listing: Listing, warn: Warn) -> str:
    for name in listing.names[1:]:
        if not (faults := directory.faults(name)):
            return name
        warn(f"Edition {name} is damaged, and is passed over: {in_words(faults)}.")
    raise TektonikError(f"{directory.folder}: there is no earlier edition to roll back to; see `tektonik status`.")


def _next(
    job: IndexJob,
    directory: DataDirectory,
    checked: DirectoryCheck,
    base_url: str,
    indices: Indices | None,
    report: Report,
    progress: Progress,
) -> PublishOutcome:
    """A whole edition that is not yet live, or the live one if nothing has changed."""
    previous, redactions = checked.previous, checked.previous.redactions
    model = chosen_model(job, previous.manifest, progress)
    for each in job.redactions:
        redactions.add(each)
    sizes = {id: len(each.below) for id, each in redactions.by_id.items()}
    with examined(job, previous, report, progress) as (corpus, history, refusal):
        if refusal:
            raise TektonikError(refusal)
        _note_redactions(job, directory, previous, sizes)
        is_due = forget(history, corpus, previous) or _awaits_an_edition(directory, redactions)
        passed_over, live = corpus.staging.passed_over, previous.manifest
        is_fit = (
            live and not is_due and checked.is_sound and base_url == live.base_url and _has_its_index(live, indices)
        )
        if (
            is_fit
            and live
            and has_model(live, model)
            and previous.live
            and says_the_same(corpus, history, live, previous.live)
        ):
            return PublishOutcome(live, passed_over, Counter(), is_new=False)
        folder, encoded = directory.new_edition(), edition_with_vectors(directory, checked.earlier, model)
        manifest = build(folder, corpus, history, base_url, indices, model, encoded)
    manifest.former_base_urls = [url for url in live.former_base_urls if url != base_url] if live else []
    manifest.build_fingerprint = build_fingerprint()
    write_manifest(folder, manifest)
    write_checksums(folder, model.relative_path if model and model.is_used else "")
    write_ledger(directory, folder.name)
    return PublishOutcome(manifest, passed_over, history.counts())


def _note_redactions(
    job: IndexJob, directory: DataDirectory, previous: PreviousEditions, sizes: dict[str, int]
) -> None:
    """From here on, any run finishes the work. `sizes` tells how much each covered before this input."""
    redactions = previous.redactions
    for id, each in redactions.by_id.items():
        if len(each.below) > sizes[id] or any(new.id == id for new in job.redactions):
            bar_redacted(directory, each, previous.live)
    if job.purge:
        redactions.purged |= redactions.barred
    write_redactions(directory.folder, redactions)


def _awaits_an_edition(directory: DataDirectory, redactions: Redactions) -> bool:
    """Only a new edition can replace the live one, or take over the URIs of one that is not before it."""
    listing = directory.listing()
    live, others = listing.names[:1], listing.recalled + directory.unlisted()
    return not (redactions.barred.isdisjoint(live) and redactions.purged.isdisjoint(others))


def _bar_internal(directory: DataDirectory, checked: DirectoryCheck, report: Report, newest: str) -> None:
    redactions = checked.previous.redactions
    redactions.internal &= set(directory.present())
    if report.withheld:
        kept = set(directory.present()) - redactions.internal - {newest}
        kept -= set(checked.discarded) if newest not in directory.names() else set()
        redactions.internal |= editions_with_internal(directory, report.withheld, newest, kept)
    write_redactions(directory.folder, redactions)


def _has_its_index(live: Manifest, indices: Indices | None) -> bool:
    """Whether its search index is where a new edition's would be."""
    if indices is None or live.elasticsearch_index != f"{indices.cluster.prefix}-{live.name}":
        return indices is None and not live.elasticsearch_index
    try:
        indices.require(live.elasticsearch_index)
    except SearchUnavailable:
        raise
    except TektonikError:
        return False
    return True


def _indices(directory: DataDirectory, cluster: Cluster | None) -> Indices | None:
    if cluster is None:
        return None
    from indexer.search.elastic.indices import Indices

    return Indices(cluster, directory.identity(), directory.folder)


def _follow_with_alias(manifest: Manifest, indices: Indices | None) -> None:
    """The alias is for other programs. Our servers ask an edition's own index, and so never mix two."""
    if indices:
        try:
            indices.point_alias(manifest.elasticsearch_index)
        except SearchUnavailable as error:
            raise TektonikError(f"Edition {manifest.name} is live, but the alias was not moved: {error}") from error


def _prune(directory: DataDirectory, indices: Indices | None) -> None:
    directory.prune()
    prune_models(directory)
    if indices:
        with suppress(SearchUnavailable):  # the next run tries again
            indices.prune(directory.listing().newest_first + directory.unlisted())


def _inherited(job: IndexJob, live: Manifest | None) -> str:
    """The base URL where none is given."""
    if live and not (job.served_at and live.base_url.startswith("http://127.0.0.1:")):
        return live.base_url
    return job.served_at or DEFAULT_BASE_URL
