"""The bytes that `convert` writes."""

from collections.abc import Callable, Iterator

import msgspec

from indexer.convert.table import export_table
from indexer.linking.corpus import Corpus
from indexer.rdf.formats import RdfWriter
from indexer.rdf.graph import describe_corpus
from indexer.rdf.jskos import concept_item
from indexer.rdf.uris import Uris

_SUFFIXES = {"turtle": "ttl", "ntriples": "nt", "jsonld": "jsonld"}


def export(
    corpus: Corpus,
    base_url: str,
    format: str,
    branch: str | None = None,
    warn: Callable[[str], None] = lambda text: None,
) -> Iterator[bytes]:
    uris = Uris(base_url, corpus.schemes.values())
    if format.startswith("ead"):
        from indexer.convert.ead.choice import export_ead  # loading it takes time

        yield from export_ead(corpus, uris, format == "ead-tektonik", branch, warn)
    elif format == "csv":
        yield from export_table(corpus, uris)
    elif format in _SUFFIXES:
        yield from RdfWriter(uris).stream(describe_corpus(uris, corpus, corpus.entries()), _SUFFIXES[format])
    else:
        for entry in corpus.entries():
            item = concept_item(uris, entry, corpus.hierarchy.parents(entry.node), corpus.schemes[entry.node.scheme])
            yield msgspec.json.encode(item) + b"\n"
