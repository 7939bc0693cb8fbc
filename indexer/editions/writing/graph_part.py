"""Makes the triples of an edition from batches of MessagePack, perhaps in a worker process."""

from pathlib import Path

from msgspec.msgpack import Decoder, decode

from indexer.editions.writing.graph_writer import GraphWriter
from indexer.rdf.formats import RdfWriter
from indexer.rdf.triples import (
    describe_entity,
    describe_title,
    describe_whole_record,
    describe_whole_scheme,
    statements_of_schemes,
)
from indexer.rdf.uris import Uris
from indexer.shared.model import Entity, Entry, Node, PlacedTitle, Relation, Scheme, Triple

_entry, _placed = Decoder(Entry).decode, Decoder(PlacedTitle).decode


class GraphPart:
    """Give it the schemes, records, titles and entities in that order, which is that of `describe_corpus`."""

    def __init__(self, folder: Path, uris: Uris) -> None:
        self._uris, self._graph = uris, GraphWriter(folder, RdfWriter(uris))
        self._seen: set[Triple] = set()

    def schemes(self, with_tops: bytes) -> None:
        schemes = decode(with_tops, type=list[tuple[Scheme, list[Node]]])
        self._seen = statements_of_schemes(scheme for scheme, _ in schemes)
        for scheme, tops in schemes:
            self._graph.add(describe_whole_scheme(self._uris, scheme, tops, self._seen))

    def records(self, entries: list[bytes], parents_and_children: bytes) -> None:
        around = decode(parents_and_children, type=list[tuple[list[Node], list[Node]]])
        self._graph.add(
            description
            for entry, (parents, children) in zip(entries, around, strict=True)
            for description in describe_whole_record(self._uris, _entry(entry), parents, children, self._seen)
        )

    def titles(self, titles: list[bytes], holders: bytes, relations: bytes) -> None:
        each = zip(
            titles, decode(holders, type=list[list[Node]]), decode(relations, type=list[list[Relation]]), strict=True
        )
        self._graph.add(describe_title(self._uris, _placed(placed).title, above, to) for placed, above, to in each)

    def entities(self, entities: bytes) -> None:
        self._graph.add(describe_entity(self._uris, entity) for entity in decode(entities, type=list[Entity]))

    def finish(self) -> int:
        """Returns the number of triples."""
        self._graph.finish()
        self.close()
        return self._graph.triples

    def close(self) -> None:
        self._graph.close()
