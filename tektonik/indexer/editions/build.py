"""Writes a corpus into the folder of a new edition."""

from __future__ import annotations

from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from tektonik.indexer.corpus import Corpus
from tektonik.indexer.editions.manifest import RECORDS, SEARCH, Manifest, write_manifest
from tektonik.indexer.editions.store_writer import StoreWriter
from tektonik.indexer.rdf.uris import Uris
from tektonik.indexer.search.document import Documents
from tektonik.indexer.search.embedded import EmbeddedWriter
from tektonik.indexer.search.engine import IndexWriter
from tektonik.indexer.search.lexicon import WordCounter

if TYPE_CHECKING:
    from tektonik.indexer.search.elastic.indices import Indices


def build(folder: Path, corpus: Corpus, base_url: str, indices: Indices | None) -> Manifest:
    documents, words = Documents(corpus, Uris(base_url)), WordCounter()
    remote = indices.create(folder.name) if indices else ""
    index: IndexWriter = indices.writer(remote) if indices else EmbeddedWriter(folder / SEARCH)
    with closing(index), closing(StoreWriter(folder / RECORDS)) as store:
        for entry in corpus.entries():
            document = documents.document(entry)
            store.add(entry)
            index.add(document)
            words.add(document)
        index.finish()
        store.finish(corpus, words.spellings())
        manifest = Manifest(
            name=folder.name,
            created=f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}",
            base_url=base_url,
            settings=corpus.settings,
            schemes=list(corpus.schemes.values()),
            records=len(corpus.hierarchy.nodes),
            entities=len(corpus.entities.by_id),
            roles=store.roles(),
            elasticsearch_index=remote,
        )
    write_manifest(folder, manifest)
    return manifest
