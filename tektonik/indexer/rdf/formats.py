"""Writes triples as Turtle, N-Triples, JSON-LD or RDF/XML."""

from collections.abc import Iterable, Iterator

import msgspec
from pyoxigraph import RdfFormat, Triple, serialize

from tektonik.indexer.rdf.jsonld import Compactor
from tektonik.indexer.rdf.uris import Uris

MEDIA_TYPES = {
    "ttl": "text/turtle",
    "jsonld": "application/ld+json",
    "nt": "application/n-triples",
    "rdf": "application/rdf+xml",
}
"""By suffix."""

_FORMATS = {"ttl": RdfFormat.TURTLE, "nt": RdfFormat.N_TRIPLES, "rdf": RdfFormat.RDF_XML}
_BATCH = 20_000


def batches(subjects: Iterable[list[Triple]]) -> Iterator[list[Triple]]:
    """Joins small lists of triples into large ones, without dividing any."""
    batch: list[Triple] = []
    for triples in subjects:
        batch += triples
        if len(batch) >= _BATCH:
            yield batch
            batch = []
    if batch:
        yield batch


class Writer:
    def __init__(self, uris: Uris) -> None:
        self._prefixes = uris.prefixes
        self.compactor = Compactor(uris)

    def document(self, triples: list[Triple], suffix: str) -> bytes:
        if suffix != "jsonld":
            return serialize(triples, format=_FORMATS[suffix], prefixes=self._prefixes) or b""
        nodes = self.compactor.nodes(triples)
        return msgspec.json.encode({"@context": self.compactor.context, "@graph": nodes})

    def stream(self, subjects: Iterable[list[Triple]], suffix: str) -> Iterator[bytes]:
        """A document of any size in Turtle, N-Triples or JSON-LD."""
        for number, batch in enumerate(batches(subjects)):
            yield self.piece(batch, suffix, first=number == 0)
        yield self.ending(suffix)

    def piece(self, batch: list[Triple], suffix: str, first: bool) -> bytes:
        if suffix == "jsonld":
            start = b'{"@context":%b,"@graph":[\n' % msgspec.json.encode(self.compactor.context)
            return (start if first else b",\n") + b",\n".join(map(msgspec.json.encode, self.compactor.nodes(batch)))
        data = self.document(batch, suffix)
        return data if first or suffix == "nt" else data.split(b"\n", len(self._prefixes))[-1]

    def ending(self, suffix: str) -> bytes:
        return b"\n]}\n" if suffix == "jsonld" else b""
