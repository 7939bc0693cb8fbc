"""Writes a corpus into the folder of a new edition, in one pass over its records.

This process has the tree and writes the record store. The graph and the search index are written beside it.
"""

from __future__ import annotations

from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.msgpack import decode, encode

from indexer.editions.comparing.history import History
from indexer.editions.manifest import RECORDS, SEARCH, EditionModel, Manifest
from indexer.editions.source_lines import take_lines
from indexer.editions.writing.graph_part import GraphPart
from indexer.editions.writing.search_part import SearchPart
from indexer.editions.writing.store_writer import StoreWriter
from indexer.linking.corpus import Corpus
from indexer.rdf.formats import batches
from indexer.rdf.graph import refuse_own_records
from indexer.rdf.uris import Uris
from indexer.search.context import Contexts
from indexer.search.embedded_writer import EmbeddedWriter
from indexer.shared.workers.jobs import cores
from indexer.shared.workers.worker import InProcessWorker, SubprocessWorker, Worker

if TYPE_CHECKING:
    from indexer.search.elastic.indices import Indices

_LARGE, _BATCH = 5000, 250  # records and titles


def build(
    folder: Path,
    corpus: Corpus,
    history: History,
    base_url: str,
    indices: Indices | None,
    model: EditionModel | None = None,
    earlier: Path | None = None,
) -> Manifest:
    """`earlier` is an edition whose vectors can be used again."""
    uris = Uris(base_url, corpus.schemes.values())
    refuse_own_records(uris, corpus)
    is_large = len(corpus.hierarchy.nodes) + corpus.placement.count >= _LARGE
    start = SubprocessWorker if cores(is_large) > 1 else InProcessWorker
    vectors_of = None
    if model and model.is_used:
        from indexer.editions.writing.vector_part import add_vectors

        vectors_of = add_vectors(folder, corpus, model, earlier)
    remote = indices.create(folder.name, model.dimensions if model else 0) if indices else ""
    search: Worker = (
        InProcessWorker(SearchPart, partial(indices.writer, remote, vectors_of), uris)  # its secrets stay here
        if indices
        else start(SearchPart, partial(EmbeddedWriter, folder / SEARCH), uris)
    )
    with (
        closing(search),
        closing(start(GraphPart, folder, uris)) as graph,
        closing(StoreWriter(folder / RECORDS, corpus)) as store,
    ):
        _feed(corpus, store, graph, search)
        corpus.progress("Finishing", 0, None)
        for change in history.new_changes:
            change.edition = folder.name
        size, spellings, indexed = graph.call("finish"), search.call("spellings"), search.call("finish")
        store.finish(history, lambda: (each for batch in spellings.result() for each in decode(batch)))
        indexed.result()
        return Manifest(
            name=folder.name,
            created=history.created,
            base_url=base_url,
            settings=corpus.settings,
            schemes=list(corpus.schemes.values()),
            records=len(corpus.hierarchy.nodes),
            entities=len(corpus.entities.by_id),
            titles=corpus.placement.count,
            triples=size.result().triples,
            subjects=size.result().subjects,
            classes=size.result().classes,
            roles=store.roles(),
            elasticsearch_index=remote,
            model=model,
        )


def _feed(corpus: Corpus, store: StoreWriter, graph: Worker, search: Worker) -> None:
    """Each batch goes with what it needs of the tree, so that no worker has a copy of that."""
    tree, entities, contexts = corpus.hierarchy, corpus.entities, Contexts(corpus)
    graph.call("schemes", encode([(scheme, tree.tops[code]) for code, scheme in corpus.schemes.items()]))
    for entries in batches(corpus.entries(), _BATCH):
        lines = list(map(take_lines, entries))
        packed = list(map(encode, entries))
        search.call("records", packed, list(map(contexts.of_record, entries)))
        nodes, held_by = [each.node for each in entries], corpus.placement.ids_held_by
        graph.call("records", packed, encode([(tree.parents(n), tree.children(n), held_by(n)) for n in nodes]))
        store.add(entries, packed, lines)
    for titles in batches(corpus.placed_titles(), _BATCH):
        packed = list(map(encode, titles))
        relations = encode([entities.resolved(placed.title.relations) for placed in titles])
        search.call("titles", packed, relations, [contexts.of_holders(placed.holders) for placed in titles])
        graph.call(
            "titles", packed, encode([[tree.by_rank[rank] for rank in placed.holders] for placed in titles]), relations
        )
        store.titles.add(titles, packed)
    for ids in batches(sorted(entities.by_id)):
        graph.call("entities", encode([entities.by_id[id] for id in ids]))
