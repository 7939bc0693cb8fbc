"""The triples of records, schemes and entities. Pages, dumps and SPARQL all take them from here."""

from collections.abc import Iterable, Iterator

from pyoxigraph import Literal, NamedNode, Triple

from tektonik.indexer.corpus import Corpus
from tektonik.indexer.errors import TektonikError
from tektonik.indexer.model import Entity, Entry, Node, Scheme
from tektonik.indexer.rdf.uris import Uris
from tektonik.indexer.tables import RDF, Labels, role

Statement = tuple[NamedNode, NamedNode | Literal]
"""A property and its value."""


def text(value: str, language: str) -> Literal:
    return Literal(value, language=language) if language else Literal(value)


def texts(property: NamedNode, labels: Labels) -> list[Statement]:
    return [(property, text(value, language)) for language, value in labels.items()]


def about(subject: str, statements: Iterable[Statement]) -> list[Triple]:
    """Each statement once, in the order given."""
    node = NamedNode(subject)
    return [Triple(node, property, value) for property, value in dict.fromkeys(statements)]


def record_triples(uris: Uris, entry: Entry, parents: Iterable[Node], children: Iterable[Node]) -> list[Triple]:
    concept, node, term, names = entry.concept, entry.node, uris.term, RDF.properties
    scheme = NamedNode(uris.scheme(node.scheme))
    said: list[Statement] = [(term("rdf:type"), term("skos:Concept"))]
    if concept.notation:
        said.append((term(names["notation"]), Literal(concept.notation)))
        said += [(term(names["notation"]), Literal(notation)) for notation in concept.more_notations]
    said += texts(term(names["label"]), concept.labels)
    said += [(term(names["synonym"]), text(name.value, name.language)) for name in concept.synonyms]
    said += [(term(names["hidden"]), text(name.value, name.language)) for name in concept.hidden]
    said.append((term(names["scheme"]), scheme))
    if node.top:
        said.append((term("skos:topConceptOf"), scheme))
    said += [(term(names["parent"]), NamedNode(uris.record(parent))) for parent in parents]
    said += [(term(names["child"]), NamedNode(uris.record(child))) for child in children]
    for reference in entry.references:
        if reference.kind != "seen":
            said.append((term(names[reference.kind]), NamedNode(uris.record(reference.node))))
    for relation in entry.relations:
        entity = relation.entity
        target = NamedNode(uris.entity(entity)) if entity.id else text(entity.label, "de")
        said.append((term(names["entity"]), target))
        said += [(term(role(relation.tag, code).property), target) for code in relation.roles]
    said += [(term(names["period"]), Literal(period.text)) for period in concept.periods]
    for note in concept.notes:
        if note.text:
            said.append((term(note.property), text(note.text, note.language)))
        said += [(term(note.property), NamedNode(link)) for link in note.links]
        said += [(term(note.property), Literal(value)) for value in note.unlinked]
    for match in concept.matches:
        # A match is a concept, which one of our schemes must not become (S9); nor does it join our own records.
        if match.uri and not match.uri.startswith((f"{uris.base}scheme/", f"{uris.base}record/")):
            said.append((term(match.property), NamedNode(match.uri)))
    said.append((term(names["identifier"]), Literal(concept.id)))
    for name, stamp in (("created", concept.created), ("modified", concept.modified)):
        if stamp:
            said.append((term(names[name]), Literal(stamp[:10], datatype=term("xsd:date"))))
    return about(uris.record(node), said)


def entity_triples(uris: Uris, entity: Entity) -> list[Triple]:
    return about(uris.entity(entity), [(uris.term("rdfs:label"), text(entity.label, "de"))])


def scheme_triples(uris: Uris, scheme: Scheme, tops: Iterable[Node]) -> list[Triple]:
    term = uris.term
    said: list[Statement] = [(term("rdf:type"), term("skos:ConceptScheme"))]
    said += texts(term("skos:prefLabel"), scheme.titles) + texts(term("dcterms:title"), scheme.titles)
    said += texts(term("dcterms:description"), scheme.descriptions)
    said.append((term("dcterms:identifier"), Literal(scheme.code)))
    said += [(term("skos:hasTopConcept"), NamedNode(uris.record(top))) for top in tops]
    return about(uris.scheme(scheme.code), said)


def corpus_triples(uris: Uris, corpus: Corpus, entries: Iterable[Entry]) -> Iterator[list[Triple]]:
    """The whole graph, one subject at a time. `entries` are the corpus's, perhaps seen by others on the way."""
    hierarchy = corpus.hierarchy
    own = f"{uris.base}record/"
    for node in hierarchy.nodes:
        if node.uri.startswith(own) and node.uri[len(own) :] in corpus.intake:
            raise TektonikError(
                f"{corpus.intake[node.id].file}: {node.uri} is also in the input as a record; leave one out."
            )
    for code, scheme in corpus.schemes.items():
        yield scheme_triples(uris, scheme, hierarchy.tops[code])
    for entry in entries:
        yield record_triples(uris, entry, hierarchy.parents(entry.node), hierarchy.children(entry.node))
    for _, entity in sorted(corpus.entities.by_id.items()):
        yield entity_triples(uris, entity)
