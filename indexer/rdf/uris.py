"""The URIs of one site."""

from collections.abc import Collection
from urllib.parse import quote

from indexer.shared.model import Entity, Node, Scheme, Text
from indexer.shared.tables import RDF
from indexer.shared.terms import FOAF, OWL, VOID

GND = "https://d-nb.info/gnd/"
_W3 = "http://www.w3.org/ns/"

# Few documents need these, so they are written in full and declared in none.
_RARE = {"dcat": _W3 + "dcat#", "foaf": FOAF, "owl": OWL, "sd": _W3 + "sparql-service-description#", "void": VOID}


def title_path(id: str) -> str:
    """A title keeps any id that its catalogue gave it. A dot is encoded too, or its end might pass for a suffix."""
    return "title/" + (id if id.isascii() and id.isalnum() else quote(id, safe="").replace(".", "%2E"))


def page_path(kind: str, id: str) -> str:
    """Of a `title` or a `record`."""
    return title_path(id) if kind == "title" else f"record/{id}"


class Uris:
    def __init__(self, base_url: str, schemes: Collection[Scheme] = ()) -> None:
        self._own_uris = {scheme.code: scheme.uri for scheme in schemes}
        self.has_holdings = any(scheme.has_holdings for scheme in schemes)
        self.base = base_url
        self.prefixes = RDF.prefixes | {"tk": f"{base_url}vocab#"}
        self.query_prefixes = self.prefixes | {"owl": OWL}  # all that the graph has

    def record(self, node: Node) -> str:
        return node.uri or f"{self.base}record/{node.id}"

    def title(self, id: str) -> str:
        return self.base + title_path(id)

    def scheme(self, code: str) -> str:
        return self._own_uris.get(code) or f"{self.base}scheme/{code}"

    def entity(self, entity: Entity) -> str:
        return GND + entity.gnd if entity.gnd else f"{self.base}entity/{entity.ppn}"

    def name(self, entity: Entity) -> str | Text:
        """A name with no link is a literal."""
        return self.entity(entity) if entity.id else Text(entity.label)

    def expand(self, name: str) -> str:
        """The IRI for a prefixed name such as `skos:note`. An IRI stays as it is."""
        prefix, _, local = name.partition(":")
        namespace = self.prefixes.get(prefix) or _RARE.get(prefix)
        return namespace + local if namespace else name

    def known_or_expanded(self, name: str) -> str:
        """The name, if documents declare its prefix."""
        return name if name.partition(":")[0] in self.prefixes else self.expand(name)
