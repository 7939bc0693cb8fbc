"""Makes the triples of an edition from batches of MessagePack, perhaps in a worker process."""

from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from msgspec.msgpack import Decoder, decode

from indexer.editions.manifest import GraphSize
from indexer.editions.writing.graph_writer import GraphWriter
from indexer.rdf.graph import Describer
from indexer.rdf.uris import Uris
from indexer.rdf.values import Subject
from indexer.shared.model import Entity, Entry, Node, PlacedTitle, Relation, Scheme

_entry, _placed = Decoder(Entry).decode, Decoder(PlacedTitle).decode


class GraphPart:
    """Give it the schemes, records, titles and entities in that order, which is that of `describe_corpus`."""

    def __init__(self, folder: Path, uris: Uris) -> None:
        self._describer, self._graph = Describer(uris), GraphWriter(folder, uris)

    def schemes(self, with_tops: bytes) -> None:
        self._graph.add(self._describer.schemes(decode(with_tops, type=list[tuple[Scheme, list[Node]]])))

    def records(self, entries: list[bytes], parents_children_and_titles: bytes) -> None:
        around = decode(parents_children_and_titles, type=list[tuple[list[Node], list[Node], list[str]]])
        pairs = zip(entries, around, strict=True)
        self._add(self._describer.record(_entry(entry), *near) for entry, near in pairs)

    def titles(self, titles: list[bytes], holders: bytes, relations: bytes) -> None:
        each = zip(
            titles, decode(holders, type=list[list[Node]]), decode(relations, type=list[list[Relation]]), strict=True
        )
        self._add(self._describer.title(_placed(placed), above, to) for placed, above, to in each)

    def entities(self, entities: bytes) -> None:
        self._graph.add(map(self._describer.entity, decode(entities, type=list[Entity])))

    def _add(self, groups: Iterable[list[Subject]]) -> None:
        self._graph.add(chain.from_iterable(groups))

    def finish(self) -> GraphSize:
        self._graph.finish()
        self.close()
        return self._graph.size

    def close(self) -> None:
        self._graph.close()
