"""`tektonik index`."""

from pathlib import Path

from indexer.editions.job import IndexJob
from indexer.editions.publish import publish
from indexer.search.elastic.cluster import Cluster
from tektonik.commands.arguments import Publishing, Reading
from tektonik.commands.console import counted, describe, say, warn, working
from tektonik.commands.loading import input_of, settings_of, without_collector
from tektonik.commands.passed_over import say_passed_over
from tektonik.commands.preview import preview


@without_collector()
def index(
    reading: Reading,
    data: Path,
    publishing: Publishing,
    cluster: Cluster | None,
    dry_run: bool = False,
    served_at: str | None = None,
) -> None:
    job = IndexJob(
        input_of(reading), data, served_at=served_at, settings=settings_of(reading), cluster=cluster, **vars(publishing)
    )
    if dry_run:
        return preview(job)
    warnings: list[str] = []
    try:
        with working() as (report, progress):
            outcome = publish(job, report, progress, warnings.append)
    finally:
        for warning in warnings:  # after the findings, where they stay in view
            warn(warning)
    manifest = outcome.manifest
    say_passed_over(report)
    if not outcome.is_new:
        say(f"Nothing has changed in {describe(manifest.schemes, outcome.passed_over, report)}")
        return say(f"Edition {manifest.name} is live in {data} as before, and no new one was made.")
    say(f"Published {describe(manifest.schemes, outcome.passed_over, report)}")
    if manifest.entities or manifest.titles:
        say(f"They link to {counted(manifest.entities, 'name')} and list {counted(manifest.titles, 'title')}.")
    if model := manifest.used_model:
        say(f"Search by meaning: {counted(model.encoded, 'text')} encoded, {model.texts - model.encoded:,} reused.")
    if outcome.changes:
        say(f"Changes: {', '.join(f'{count:,} {kind}' for kind, count in sorted(outcome.changes.items()))}.")
    say(f"Edition {manifest.name} is live in {data}, with the base URL {manifest.base_url}")
