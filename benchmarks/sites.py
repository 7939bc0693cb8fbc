"""Publishes files for a benchmark."""

from pathlib import Path

from indexer.editions.folder.directory import DataDirectory
from indexer.editions.job import IndexJob
from indexer.editions.publish import publish
from indexer.loading import Input
from indexer.search.elastic.cluster import Cluster
from indexer.shared.findings import Report
from publisher.reading.edition import Edition


def on_both_engines(file: Path, folder: Path, cluster: Cluster) -> dict[str, Edition]:
    return {
        engine: edition_of(file, folder / f"{file.name}-{engine}", given)
        for engine, given in (("embedded", None), ("elasticsearch", cluster))
    }


def edition_of(file: Path, data: Path, cluster: Cluster | None, model: str | None = None) -> Edition:
    publish(IndexJob(Input([str(file)]), data, cluster=cluster, model=model), Report(keep=0))
    return Edition(DataDirectory(data).live(), cluster)
