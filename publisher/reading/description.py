"""Describes the site, once for an edition, and the records that have left it."""

from collections.abc import Callable
from weakref import WeakKeyDictionary

from indexer.editions.manifest import Manifest
from indexer.rdf.uris import Uris
from indexer.rdf.values import Statement, Subject, TypedLiteral
from indexer.rdf.vocabulary import terms, vocabulary_graph
from indexer.shared.model import Text, Tombstone

_made: WeakKeyDictionary[Uris, dict[object, list[Subject]]] = WeakKeyDictionary()


def _once(uris: Uris, key: object, make: Callable[[], list[Subject]]) -> list[Subject]:
    made = _made.setdefault(uris, {})
    if key not in made:
        made[key] = make()
    return list(made[key])


def describe_dataset(uris: Uris, manifest: Manifest, sparql: bool = True, dated: bool = True) -> list[Subject]:
    from indexer.rdf.small_graphs import subjects_of
    from publisher.reading.dataset import dataset_graph

    return _once(uris, (sparql, dated), lambda: subjects_of(dataset_graph(uris, manifest, sparql, dated), uris))


def describe_service(uris: Uris, manifest: Manifest) -> list[Subject]:
    """The SPARQL service description."""
    from indexer.rdf.small_graphs import subjects_of
    from publisher.reading.dataset import service_graph

    return _once(uris, "service", lambda: subjects_of(service_graph(uris, manifest), uris))


def describe_vocabulary(uris: Uris, manifest: Manifest) -> list[Subject]:
    from indexer.rdf.small_graphs import subjects_of

    return _once(uris, "vocabulary", lambda: subjects_of(vocabulary_graph(uris, terms(manifest.roles)), uris))


def describe_tombstone(uris: Uris, tombstone: Tombstone, path: str) -> list[Subject]:
    """The body of a 410: the last label and place, and any successors."""
    statements: list[Statement] = [("owl:deprecated", TypedLiteral("true", "xsd:boolean"))]
    if tombstone.label:
        statements.append(("rdfs:label", Text(tombstone.label)))
    if tombstone.path:
        statements.append(("rdfs:comment", Text(" > ".join(label for _, label in tombstone.path))))
        statements.append(("dcterms:isPartOf", f"{uris.base}record/{tombstone.path[-1][0]}"))
    statements += [("dcterms:isReplacedBy", f"{uris.base}record/{id}") for id in dict.fromkeys(tombstone.successors)]
    return [Subject(uris.base + path, statements)]
