"""Publishes files for a benchmark."""

from pathlib import Path

from tektonik.indexer.editions.edition import Edition
from tektonik.indexer.editions.publish import Job, publish
from tektonik.indexer.editions.shelf import Shelf
from tektonik.indexer.findings import Report
from tektonik.indexer.readers import Input
from tektonik.indexer.search.elastic.cluster import Cluster


def edition_of(file: Path, data: Path, cluster: Cluster | None) -> Edition:
    publish(Job(Input([str(file)]), data, cluster=cluster), Report(keep=0))
    return Edition(Shelf(data).live(), cluster)
