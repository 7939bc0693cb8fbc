"""Writes a corpus into the folder of a new edition."""

from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from tektonik.indexer.corpus import Corpus
from tektonik.indexer.editions.manifest import RECORDS, SEARCH, Manifest, write_manifest
from tektonik.indexer.editions.store_writer import StoreWriter
from tektonik.indexer.rdf.uris import Uris
from tektonik.indexer.search.document import Documents
from tektonik.indexer.search.embedded import EmbeddedWriter
from tektonik.indexer.search.lexicon import WordCounter


def build(folder: Path, corpus: Corpus, base_url: str) -> Manifest:
    documents, words = Documents(corpus, Uris(base_url)), WordCounter()
    index = EmbeddedWriter(folder / SEARCH)
    with closing(StoreWriter(folder / RECORDS)) as store:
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
        )
    write_manifest(folder, manifest)
    return manifest
