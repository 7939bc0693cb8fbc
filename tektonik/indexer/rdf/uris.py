"""The URIs of one site."""

from collections.abc import Iterable

from pyoxigraph import NamedNode

from tektonik.indexer.model import Entity, Node, Scheme
from tektonik.indexer.tables import RDF

GND = "https://d-nb.info/gnd/"


class Uris:
    def __init__(self, base_url: str, schemes: Iterable[Scheme] = ()) -> None:
        self._own_uris = {scheme.code: scheme.uri for scheme in schemes}
        self.base = base_url
        self.prefixes = RDF.prefixes | {"tk": f"{base_url}vocab#"}
        self._terms: dict[str, NamedNode] = {}

    def record(self, node: Node) -> str:
        return node.uri or f"{self.base}record/{node.id}"

    def scheme(self, code: str) -> str:
        return self._own_uris.get(code) or f"{self.base}scheme/{code}"

    def entity(self, entity: Entity) -> str:
        return GND + entity.gnd if entity.gnd else f"{self.base}entity/{entity.ppn}"

    def term(self, name: str) -> NamedNode:
        """The term for a prefixed name such as `skos:note`."""
        if name not in self._terms:
            prefix, _, local = name.partition(":")
            self._terms[name] = NamedNode(self.prefixes[prefix] + local)
        return self._terms[name]
