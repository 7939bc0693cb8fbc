"""Graphs that are small and made once are built with rdflib. Loading it takes a while, so import this module late."""

from rdflib import RDF, Graph, Literal
from rdflib.term import Node

from indexer.rdf.uris import Uris
from indexer.rdf.values import Subject, TypedLiteral, Value
from indexer.shared.model import Text


def subjects_of(graph: Graph, uris: Uris) -> list[Subject]:
    """For the site's writers, which give the same bytes each time. What is described most fully comes first."""
    names = Graph(bind_namespaces="none").namespace_manager
    for prefix, namespace in uris.prefixes.items():
        names.bind(prefix, namespace)

    def name(iri: Node) -> str:
        return names.normalizeUri(str(iri)).strip("<>")

    def value(node: Node) -> Value:
        if not isinstance(node, Literal):
            return str(node)
        return TypedLiteral(str(node), name(node.datatype)) if node.datatype else Text(str(node), node.language or "")

    def described(subject: Node) -> Subject:
        pairs = sorted(graph.predicate_objects(subject), key=lambda pair: (pair[0] != RDF.type, repr(pair)))
        return Subject(str(subject), [(name(property), value(node)) for property, node in pairs])

    subjects = sorted(graph.subjects(unique=True), key=lambda each: (-len(set(graph.predicates(each))), str(each)))
    return list(map(described, subjects))
