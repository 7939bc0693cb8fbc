"""The bytes that `convert` writes."""

from collections.abc import Callable, Iterator

import msgspec

from indexer.convert.table import export_table
from indexer.formats.ead.component import Component
from indexer.formats.pica.record import Record
from indexer.formats.pica.syntaxes.plain import write_plain
from indexer.formats.skos.resource import Resource
from indexer.formats.table.row import Row
from indexer.linking.corpus import Corpus
from indexer.loading import Input, read
from indexer.rdf.formats import RdfWriter
from indexer.rdf.jskos import concept_item
from indexer.rdf.triples import describe_corpus
from indexer.rdf.uris import Uris
from indexer.shared.errors import TektonikError, WrongCall
from indexer.shared.findings import Report
from indexer.shared.progress import Progress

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
        return
    if format == "csv":
        yield from export_table(corpus, uris)
        return
    if format in _SUFFIXES:
        yield from RdfWriter(uris).stream(describe_corpus(uris, corpus, corpus.entries()), _SUFFIXES[format])
        return
    for entry in corpus.entries():
        item = concept_item(uris, entry, corpus.hierarchy.parents(entry.node), corpus.schemes[entry.node.scheme])
        yield msgspec.json.encode(item) + b"\n"


def export_pica(inputs: Input, report: Report, progress: Progress) -> Iterator[bytes]:
    """Each record of any type, with its internal fields: this is the cataloguer's own copy."""
    separator = ""
    for record in read(inputs, report, progress):
        if isinstance(record, Row):
            raise WrongCall(f"{record.file}: a table cannot be written as PICA.")
        if isinstance(record, (Component, Resource)):
            kind = "EAD" if isinstance(record, Component) else "SKOS"
            raise WrongCall(f"{record.file}: {kind} cannot be written as PICA.")
        assert isinstance(record, Record)
        for field in record.fields:
            if len(field.tag) == 3:
                report.add(
                    "unknown-field", record, "It has no known PICA+ tag, and is left out.", field.tag, field.line
                )
        yield (separator + write_plain(field for field in record.fields if len(field.tag) > 3)).encode()
        separator = "\n"
    if not separator:
        raise TektonikError(f"{inputs.name}: no record could be read.")
