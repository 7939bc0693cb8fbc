"""The site's own terms: `tk:see`, `tk:number` and the roles that have no safe GND property."""

from collections.abc import Iterable
from typing import NamedTuple

from indexer.rdf.triples import texts
from indexer.rdf.uris import Uris
from indexer.rdf.values import Subject, about
from indexer.shared.tables import RDF, Labels, role, roles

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
    found["number"] = Term("number", {"de": "Weitere Nummer", "en": "Other number"}, "dcterms:identifier")
    for tag, code in sorted({*roles(), *used}, key=lambda pair: pair[::-1]):
        known = role(tag, code)
        if tag in RDF.entities and known.property.startswith("tk:"):
            found.setdefault(code, Term(code, _GENERAL.get(code, known.labels), RDF.properties["entity"]))
    return list(found.values())


def describe_vocabulary(uris: Uris, defined: list[Term]) -> list[Subject]:
    vocabulary = f"{uris.base}vocab"
    return [about(vocabulary, [("rdf:type", uris.expand("owl:Ontology")), *texts("rdfs:label", TITLES)])] + [
        about(
            f"{vocabulary}#{name}",
            [
                ("rdf:type", uris.expand("rdf:Property")),
                *texts("rdfs:label", labels),
                ("rdfs:subPropertyOf", uris.expand(parent)),
                ("rdfs:isDefinedBy", vocabulary),
            ],
        )
        for name, labels, parent in defined
    ]
