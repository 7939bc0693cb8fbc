"""The site's own terms, for what SKOS, Dublin Core, RiC-O and the GND ontology have no safe term."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from indexer.rdf.rico_rules import LEVELS, RICO
from indexer.rdf.uris import Uris
from indexer.shared.tables import CODES, RDF, Labels, role, roles

if TYPE_CHECKING:
    from rdflib import Graph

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
    parent: str  # the property above it, or its class
    is_property: bool = True


_FIXED = [
    Term("see", {"de": "siehe", "en": "see"}, "rdfs:seeAlso"),
    Term("number", {"de": "Weitere Nummer", "en": "Other number"}, "dcterms:identifier"),
    Term("lists", {"de": "Verzeichnet den Titel", "en": "Lists the title"}, "rdfs:seeAlso"),
    Term("gap", {"de": "Lücke in der Laufzeit", "en": "Gap in the dates"}, "dcterms:relation"),
    Term("after", {"de": "Letzter Tag vor der Lücke", "en": "Last day before the gap"}, "dcterms:date"),
    Term("before", {"de": "Erster Tag nach der Lücke", "en": "First day after the gap"}, "dcterms:date"),
]


def terms(used: Iterable[tuple[str, str]]) -> list[Term]:
    """Among them every listed role, and those `used` in the data (as tag and code) that are not listed."""
    listed = _FIXED + [Term(f"number-{kind}", labels, "tk:number") for kind, labels in CODES["numbers"].items()]
    listed += [Term(kind, labels, "rico:note") for kind, labels in CODES["notes"].items() if kind not in RICO.notes]
    listed += [
        Term(name.removeprefix("tk:"), CODES["levels"][key], RICO.classes["level"], is_property=False)
        for key, name in LEVELS.items()
        if name.startswith("tk:")
    ]
    found = {term.name: term for term in listed}
    for tag, code in sorted({*roles(), *used}, key=lambda pair: pair[::-1]):
        known = role(tag, code)
        if tag in RDF.entities and known.property.startswith("tk:"):
            found.setdefault(code, Term(code, _GENERAL.get(code, known.labels), RDF.properties["entity"]))
    return list(found.values())


def vocabulary_graph(uris: Uris, defined: list[Term]) -> "Graph":
    from rdflib import OWL, RDFS, Graph, Literal, URIRef  # it takes a while to load
    from rdflib import RDF as SYNTAX

    graph, vocabulary = Graph(), URIRef(f"{uris.base}vocab")
    graph.add((vocabulary, SYNTAX.type, OWL.Ontology))
    labelled = {vocabulary: TITLES}
    for name, labels, parent, is_property in defined:
        term, above = URIRef(f"{vocabulary}#{name}"), URIRef(uris.expand(parent))
        labelled[term] = labels
        graph.add((term, SYNTAX.type, SYNTAX.Property if is_property else above))
        graph.add((term, RDFS.isDefinedBy, vocabulary))
        if is_property:
            graph.add((term, RDFS.subPropertyOf, above))
    graph += [(each, RDFS.label, Literal(text, tag)) for each in labelled for tag, text in labelled[each].items()]
    return graph
