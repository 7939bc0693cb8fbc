"""One published edition, opened for reading."""

import sqlite3
from pathlib import Path

from pyoxigraph import Triple

from tektonik.indexer.editions.manifest import RECORDS, SEARCH, needed_cluster, read_manifest
from tektonik.indexer.editions.store import Store
from tektonik.indexer.errors import TektonikError
from tektonik.indexer.model import Entry
from tektonik.indexer.rdf.formats import Writer
from tektonik.indexer.rdf.triples import entity_triples, record_triples
from tektonik.indexer.rdf.uris import Uris
from tektonik.indexer.search.elastic.cluster import Cluster
from tektonik.indexer.search.embedded import EmbeddedEngine
from tektonik.indexer.search.engine import Engine
from tektonik.indexer.search.service import SearchService


class Edition:
    def __init__(self, folder: Path, cluster: Cluster | None = None) -> None:
        self.folder = folder
        self.manifest = read_manifest(folder)
        self.settings = self.manifest.settings
        self.schemes = {scheme.code: scheme for scheme in self.manifest.schemes}
        self.uris = Uris(self.manifest.base_url)
        self.writer = Writer(self.uris)
        try:
            self.store = Store(folder / RECORDS)
            engine = self._engine(cluster)
        except (sqlite3.Error, OSError, ValueError) as error:
            raise TektonikError(f"{folder}: the edition cannot be opened ({error}).") from error
        self.search = SearchService(engine, self.store, self.schemes)

    def _engine(self, cluster: Cluster | None) -> Engine:
        if not (index := self.manifest.elasticsearch_index):
            return EmbeddedEngine(self.folder / SEARCH)
        from tektonik.indexer.search.elastic.engine import ElasticEngine

        return ElasticEngine(needed_cluster(self.manifest, cluster), index)

    def record_triples(self, entry: Entry) -> list[Triple]:
        return record_triples(self.uris, entry, self.store.parents(entry.node), self.store.children(entry.node))

    def record_graph(self, entry: Entry) -> list[Triple]:
        """The record, and the names of the entities that it links to."""
        entities = {relation.entity.id: relation.entity for relation in entry.relations if relation.entity.id}
        names = [triple for entity in entities.values() for triple in entity_triples(self.uris, entity)]
        return self.record_triples(entry) + names
