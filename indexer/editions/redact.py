"""Takes records and titles off the site without a change to the input, and ends that again."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote

import msgspec

from indexer.editions.comparing.exposure import texts_in, things
from indexer.editions.comparing.take_down import label_of
from indexer.editions.directory_check import checked_directory
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.folder.redactions import Redaction, read_redactions, write_redactions
from indexer.editions.job import IndexJob
from indexer.editions.manifest import Manifest, needed_cluster, read_manifest
from indexer.editions.publish import Warn, publish
from indexer.editions.store import Store
from indexer.loading import Input
from indexer.search.elastic.cluster import Cluster
from indexer.shared.errors import TektonikError, WrongCall
from indexer.shared.findings import Report
from indexer.shared.ids import local_id, normal_id
from indexer.shared.model import Title
from indexer.shared.progress import Progress

_SHORTEST_NAME = 6


@dataclass(frozen=True)
class RedactionPlan:
    redactions: list[Redaction]
    published: list[tuple[str, str, str]]  # `record` or `title`, id and label of all that they cover
    mentions: list[tuple[str, str]]  # kind and id of what stays, and has the label of one of those named


def plan_redactions(data: Path, names: Sequence[str], past: bool) -> RedactionPlan:
    """Changes nothing. Raises unless every name is of something that is or was published."""
    directory = DataDirectory(data)
    directory.live()
    with checked_directory(directory, directory.listing(), for_update=True) as checked:
        previous, now = checked.previous, f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
        assert previous.live and previous.manifest
        live, titles = previous.live, {title.id: title.classes for title, _, _ in previous.live.known_titles()}
        known = {*titles, *previous.redactions.ids}
        for store in (live, *previous.recalled):
            known.update(store.ids(), store.titles.published())
            known.update(each.id for each in (*store.tombstones(), *store.titles.tombstones()))
        redactions = []
        for id in dict.fromkeys(_id_among(name, known, "is not a record or title of this site") for name in names):
            below = {each.id for each in live.walk(node)} if (node := live.find(id)) else set()
            below |= {title for title, holders in titles.items() if not below.isdisjoint(holders)}
            redactions.append(Redaction(id, now, past, below - {id}))
        plan = _described(redactions, live)
        if not past and sum(kind == "record" for kind, _, _ in plan.published) == previous.manifest.records:
            raise TektonikError(
                "This would take down every record, and a site cannot be empty. Nothing was changed. "
                f"Stop the server instead, and delete {data} and any export."
            )
        return plan


def _described(redactions: list[Redaction], live: Store) -> RedactionPlan:
    ids, named = {id for each in redactions for id in each.ids}, {each.id for each in redactions if not each.past}
    published = [(_kind(each), each.id, label_of(each)) for each in things(live) if each.id in ids]
    labels = [label for _, id, label in published if id in named and len(label) >= _SHORTEST_NAME]
    mentions = [
        (_kind(each), each.id)
        for each in (things(live) if labels else ())
        if each.id not in ids
        and any(
            label in text for text in texts_in(msgspec.to_builtins([label_of(each), each.notes])) for label in labels
        )
    ]
    return RedactionPlan(redactions, published, mentions)


def _kind(thing: object) -> str:
    return "title" if isinstance(thing, Title) else "record"


def redact(
    data: Path, redactions: list[Redaction], purge: bool, cluster: Cluster | None, progress: Progress, warn: Warn
) -> Manifest:
    """An update with no input. To repeat it does no harm, and finishes what a kill has cut short."""
    directory = DataDirectory(data)
    live = read_manifest(directory.live())
    indexed = {each.name: each for each in _manifests(directory) if each.elasticsearch_index}
    if purge and indexed:
        needed_cluster(next(iter(indexed.values())), cluster)
    own = _cluster_of(live, needed_cluster(live, cluster)) if live.elasticsearch_index else None
    job = IndexJob(Input(()), data, cluster=own, update=True, max_loss=100, redactions=redactions, purge=purge)
    manifest = publish(job, Report(keep=0), progress, warn).manifest
    if purge:
        _finish_purge(
            directory, {_cluster_of(each, cluster) for each in indexed.values()} | {cluster} if cluster else set()
        )
    return manifest


def _finish_purge(directory: DataDirectory, clusters: set[Cluster]) -> None:
    """`publish` leaves to its next run what it cannot delete. Here that is a failure."""
    with directory.locked() as listing:
        purged = read_redactions(directory.folder).purged
        if left := purged.intersection(directory.present()):
            raise TektonikError(f"Edition {min(left)} could not be deleted. Stop the server, and repeat the command.")
        for cluster in clusters:
            from indexer.search.elastic.indices import Indices

            indices = Indices(cluster, directory.identity(), directory.folder)
            indices.prune(listing.newest_first + directory.unlisted())
            if others := list(filter(indices.exists, (f"{cluster.prefix}-{name}" for name in sorted(purged)))):
                raise TektonikError(
                    f"The editions are deleted, but Elasticsearch still has {', '.join(others)}. A copy of this folder "
                    "may use these indices, so redact there too, or delete them yourself."
                )


def _manifests(directory: DataDirectory) -> Iterator[Manifest]:
    for name in directory.present():
        try:
            yield read_manifest(directory.path(name))
        except TektonikError:
            continue


def _cluster_of(manifest: Manifest, cluster: Cluster) -> Cluster:
    """With the prefix that the edition was indexed under, even if the option was forgotten."""
    return replace(cluster, prefix=manifest.elasticsearch_index.removesuffix(f"-{manifest.name}"))


def lift(data: Path, names: Sequence[str], dry_run: bool) -> list[str]:
    """Makes no edition: the text is gone, and only an import or a rollback brings it back."""
    directory = DataDirectory(data)
    directory.live()
    with directory.locked():
        redactions = read_redactions(data)
        ids = list(dict.fromkeys(_id_among(name, redactions.ids, "is not redacted") for name in names))
        for id in ids:
            if id not in redactions.by_id:
                above = next(each.id for each in redactions.by_id.values() if id in each.below)
                raise WrongCall(f"{id} is redacted as a part of {above}; lift that. Nothing was changed.")
        redactions.by_id = {id: each for id, each in redactions.by_id.items() if id not in ids}
        redactions.purged &= redactions.barred
        if not dry_run:
            write_redactions(data, redactions)
    return ids


def _id_among(name: str, ids: set[str], problem: str) -> str:
    if found := next((id for each in _readings(name.strip()) for id in (each, normal_id(each)) if id in ids), None):
        return found
    raise WrongCall(f"{name!r} {problem}. Give its id, its URI or the address of its page. Nothing was changed.")


def _readings(name: str) -> Iterator[str]:
    """As an id, a foreign URI, or the address of a page or a file, also in an export."""
    yield from (name, local_id(name))
    steps = name.partition("#")[0].partition("?")[0].split("/")
    for kind, id in pairwise(steps):
        if kind in ("record", "title"):
            yield from (unquote(id), unquote(id.rpartition(".")[0]))
