"""The site's own terms: `tk:see` and the roles that have no safe GND property."""

from collections.abc import Iterable
from typing import NamedTuple

from pyoxigraph import NamedNode, Triple

from tektonik.indexer.rdf.triples import about, texts
from tektonik.indexer.rdf.uris import Uris
from tektonik.indexer.tables import RDF, Labels, role, roles

TITLES = {"de": "Vokabular für Verweisungen und Rollen", "en": "Vocabulary of references and roles"}

# These codes have a label for each kind of target, and one property must serve them all.
_GENERAL = {
    "rela": {"de": "In Beziehung stehend", "en": "Related"},
    "bete": {"de": "Beteiligt", "en": "Contributor"},
    "feie": {"de": "Gefeiert", "en": "Celebrated"},
    "nach": {"de": "Nachfolger", "en": "Successor"},
    "vorg": {"de": "Vorgänger", "en": "Predecessor"},
}


class Term(NamedTuple):
    name: str
    labels: Labels
    parent: str


def terms(used: Iterable[tuple[str, str]]) -> list[Term]:
    """Every listed role, and those `used` in the data (as tag and code) that are not listed."""
    found = {"see": Term("see", {"de": "siehe", "en": "see"}, "rdfs:seeAlso")}
    for tag, code in sorted({*roles(), *used}, key=lambda pair: pair[::-1]):
        known = role(tag, code)
        if tag in RDF.entities and known.property.startswith("tk:"):
            found.setdefault(code, Term(code, _GENERAL.get(code, known.labels), RDF.properties["entity"]))
    return list(found.values())


def vocabulary_triples(uris: Uris, defined: list[Term]) -> list[Triple]:
    term, vocabulary = uris.term, f"{uris.base}vocab"
    ontology = NamedNode("http://www.w3.org/2002/07/owl#Ontology")
    triples = about(vocabulary, [(term("rdf:type"), ontology), *texts(term("rdfs:label"), TITLES)])
    for name, labels, parent in defined:
        triples += about(
            f"{vocabulary}#{name}",
            [
                (term("rdf:type"), term("rdf:Property")),
                *texts(term("rdfs:label"), labels),
                (term("rdfs:subPropertyOf"), term(parent)),
                (term("rdfs:isDefinedBy"), NamedNode(vocabulary)),
            ],
        )
    return triples
