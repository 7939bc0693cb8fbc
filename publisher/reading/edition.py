"""One published edition, opened for reading."""

import sqlite3
from collections.abc import Sequence
from functools import cached_property, lru_cache
from pathlib import Path

from msgspec.structs import replace

from indexer.editions.folder.ledger import Remembered
from indexer.editions.manifest import RECORDS, SEARCH, needed_cluster, read_manifest
from indexer.editions.store import Store
from indexer.rdf.formats import RdfWriter
from indexer.rdf.uris import Uris, title_path
from indexer.search.elastic.cluster import Cluster
from indexer.search.fonds import is_fonds
from indexer.shared.errors import TektonikError
from indexer.shared.ids import local_id
from indexer.shared.model import Collection, Node, Relation, Scheme, Title, Tombstone
from indexer.shared.withheld import NAMELESS, nameless
from publisher.reading.lists import Lists
from publisher.reading.search.embedded import EmbeddedEngine
from publisher.reading.search.engine import Engine
from publisher.reading.search.service import SearchService
from publisher.reading.search.similar.fusion import open_by_meaning

_SUCCESSORS_NAMED = 20


class Edition:
    def __init__(self, folder: Path, cluster: Cluster | None = None, recalled: Sequence[Remembered] = ()) -> None:
        self.folder = folder
        self.manifest = read_manifest(folder)
        self.settings = self.manifest.settings
        self.schemes = {scheme.code: scheme for scheme in self.manifest.schemes}
        self.uris = Uris(self.manifest.base_url, self.manifest.schemes)
        self.former_base_urls = {*self.manifest.former_base_urls, *(each.manifest.base_url for each in recalled)}
        self.recalled = recalled
        self.writer = RdfWriter(self.uris)
        try:
            self.store = Store(folder / RECORDS)
            engine = self._engine(cluster)
        except (sqlite3.Error, OSError, ValueError) as error:
            raise TektonikError(f"{folder}: the edition cannot be opened ({error}).") from error
        self.has_title_pages = self.manifest.features.title_pages
        self.lists = Lists(self.store)
        store = self.store
        self.is_fonds = lru_cache(20_000)(lambda rank: is_fonds(store.entry_at(rank).concept))
        by_meaning = open_by_meaning(folder, self.manifest.used_model, engine, store)
        self.search = SearchService(engine, self.store, self.schemes, self.has_title_pages, by_meaning)

    def _engine(self, cluster: Cluster | None) -> Engine:
        if not (index := self.manifest.elasticsearch_index):
            return EmbeddedEngine(self.folder / SEARCH)
        from publisher.reading.search.elastic import ElasticEngine

        return ElasticEngine(needed_cluster(self.manifest, cluster), index)

    def tombstone(self, id: str) -> Tombstone | None:
        """What is known of a record that was once published, perhaps in an edition that was rolled back."""
        if tombstone := self.store.tombstone(id):
            return tombstone
        for manifest, store in self.recalled:
            if node := store.find(id):
                return self._nameless(store.as_tombstone(node, manifest.created))
        return self._nameless(next(filter(None, (store.tombstone(id) for _, store in self.recalled)), None))

    def title_tombstone(self, id: str) -> Tombstone | None:
        recalled = (
            store.titles.as_tombstone(id, each.created) or store.titles.tombstone(id) for each, store in self.recalled
        )
        return self.store.titles.tombstone(id) or self._nameless(next(filter(None, recalled), None))

    def _nameless(self, recalled: Tombstone | None) -> Tombstone | None:
        """An edition that was rolled back may have been a mistake, so none of its text is repeated."""
        if recalled is None:
            return None
        path = [(id, node.label if (node := self.store.find(id)) else NAMELESS) for id, _ in recalled.path]
        return replace(nameless(recalled), path=path)

    def names(self, title: Title) -> list[Relation]:
        """Its relations, with each entity as the whole edition knows it."""
        known = (
            self.store.entity(each.entity.ppn or each.entity.gnd) if each.entity.id else None
            for each in title.relations
        )
        return [
            replace(each, entity=entity or each.entity) for each, entity in zip(title.relations, known, strict=True)
        ]

    def had_scheme(self, code: str) -> bool:
        recalled = (scheme.code for each in self.recalled for scheme in each.manifest.schemes)
        return self.store.had_scheme(code) or code in recalled

    def successor(self, id: str) -> Node | None:
        """The record, or the one that it was merged into."""
        tombstone = self.store.tombstone(id)
        return self.store.find(tombstone.successors[0] if tombstone and tombstone.status == "merged" else id)

    def successors(self, ids: list[str]) -> list[Node]:
        """Those of the first few that still lead to a record."""
        return [node for id in ids[:_SUCCESSORS_NAMED] if (node := self.successor(id))]

    @cached_property
    def predecessors(self) -> dict[str, list[Tombstone]]:
        """By the id of a record, those that were merged or split into it."""
        found: dict[str, list[Tombstone]] = {}
        for tombstone in self.store.tombstones():
            for id in tombstone.successors:
                found.setdefault(id, []).append(tombstone)
        return found

    def path_of(self, id: str, is_title: bool) -> str:
        """Of the page of a record or title. Empty if it has none."""
        if is_title:
            return title_path(id) if self.store.titles.find(id) else ""
        return f"record/{id}" if self.store.find(id) else ""

    def by_uri(self, uri: str) -> Node | None:
        start, _, id = uri.rpartition("record/")
        is_ours = start == self.uris.base or start in self.former_base_urls
        return self.store.find(local_id(uri)) or (self.successor(id) if is_ours else None)

    @cached_property
    def collections(self) -> dict[str, tuple[Collection, Scheme]]:
        """By id."""
        return {each.id: (each, scheme) for scheme in self.schemes.values() for each in scheme.collections}

    @cached_property
    def collections_with(self) -> dict[str, list[Collection]]:
        """By the URI of a member."""
        found: dict[str, list[Collection]] = {}
        for collection, _ in self.collections.values():
            for member in collection.members:
                found.setdefault(member, []).append(collection)
        return found
