"""The triples of records, titles, schemes and entities. Pages, dumps and SPARQL all take them from here."""

from collections.abc import Iterable, Iterator

from indexer.linking.corpus import Corpus
from indexer.rdf.foreign import describe_others, with_input_statements
from indexer.rdf.uris import Uris
from indexer.rdf.values import Statement, Subject, TypedLiteral, Value, about
from indexer.shared.errors import TektonikError
from indexer.shared.iris import web_iri
from indexer.shared.model import Collection, Entity, Entry, Node, Note, Relation, Scheme, Text, Title, Triple
from indexer.shared.tables import RDF, Labels, role

_NAMES = RDF.properties
_CONCEPT, _SCHEME = (RDF.prefixes["skos"] + name for name in ("Concept", "ConceptScheme"))
_TITLE = RDF.prefixes["dcterms"] + "BibliographicResource"


def plain(value: str) -> Text:
    return Text(value, "")


def texts(property: str, labels: Labels) -> list[Statement]:
    return [(property, Text(value, language)) for language, value in labels.items()]


def describe_record(uris: Uris, entry: Entry, parents: list[Node], children: Iterable[Node]) -> Subject:
    concept, node, scheme = entry.concept, entry.node, uris.scheme(entry.node.scheme)
    statements: list[Statement] = [("rdf:type", _CONCEPT)]
    for notation in concept.call_numbers:
        statements.append((_NAMES["notation"], Text(notation, "")))
    statements += texts(_NAMES["label"], concept.labels)
    for name in concept.synonyms:
        statements.append((_NAMES["synonym"], name))
    for name in concept.hidden:
        statements.append((_NAMES["hidden"], name))
    statements.append((_NAMES["scheme"], scheme))
    if concept.deprecated:
        statements.append(("owl:deprecated", TypedLiteral("true", "xsd:boolean")))
        statements += [(_NAMES["successor"], uri) for uri in map(web_iri, concept.replaced_by) if uri]
    elif node.top:
        statements.append(("skos:topConceptOf", scheme))
    for code in node.more_schemes:
        statements.append((_NAMES["scheme"], uris.scheme(code)))
        if not (concept.deprecated or any(code in parent.schemes for parent in parents)):
            statements.append(("skos:topConceptOf", uris.scheme(code)))
    for parent in parents:
        statements.append((_NAMES["parent"], uris.record(parent)))
    for child in children:
        statements.append((_NAMES["child"], uris.record(child)))
    for reference in entry.references:
        if reference.kind != "seen":
            statements.append((_NAMES[reference.kind], uris.record(reference.node)))
    statements += _of_relations(uris, entry.relations) if entry.relations else ()
    for period in concept.periods:
        statements.append((_NAMES["period"], plain(period.text)))
    for note in concept.notes:
        statements += _of_note(note, note.property)
    for each in concept.objects:
        statements.append((_NAMES["object"], each.url))
    for number in concept.numbers:
        statements.append((_NAMES["number"], plain(number.value)))
    for match in concept.matches:
        # A match is a concept, which one of our schemes must not become (S9); nor does it join our own records.
        if match.uri and not match.uri.startswith((f"{uris.base}scheme/", f"{uris.base}record/")):
            statements.append((match.property, match.uri))
    statements.append((_NAMES["identifier"], plain(concept.id)))
    if concept.created:
        statements.append((_NAMES["created"], TypedLiteral(concept.created, "xsd:date")))
    if concept.modified:
        statements.append((_NAMES["modified"], TypedLiteral(concept.modified[:10], "xsd:date")))
    if concept.uri:
        statements += [(_NAMES[link.kind], link.label) for link in entry.unresolved]
        statements = (
            with_input_statements(concept.uri, statements, concept.statements) if concept.statements else statements
        )
    return about(uris.record(node), statements)


def describe_title(uris: Uris, title: Title, holders: Iterable[Node], relations: list[Relation]) -> Subject:
    statements: list[Statement] = [("rdf:type", _TITLE), (_NAMES["title"], Text(title.title, title.language))]
    statements += [(_NAMES["holder"], uris.record(node)) for node in holders]
    statements += [(_NAMES["identifier"], plain(number)) for number in title.call_numbers]
    statements += [(_NAMES["number"], plain(number.value)) for number in title.numbers]
    statements += [(_NAMES["period"], plain(period.text)) for period in title.periods]
    if title.year and not title.periods:
        statements.append((_NAMES["period"], plain(title.year)))
    for note in title.notes:  # SKOS notes are for concepts
        statements += _of_note(note, "dcterms:description" if note.property.startswith("skos:") else note.property)
    statements += _of_relations(uris, relations)
    statements += [(_NAMES["object"], each.url) for each in title.objects]
    return about(uris.title(title.id), statements)


def _of_relations(uris: Uris, relations: list[Relation]) -> list[Statement]:
    statements: list[Statement] = []
    for relation in relations:
        entity = relation.entity
        target = uris.entity(entity) if entity.id else Text(entity.label)
        statements.append((_NAMES["entity"], target))
        statements += [(role(relation.tag, code).property, target) for code in relation.roles]
    return statements


def _of_note(note: Note, property: str) -> list[Statement]:
    values: list[Value] = [Text(note.text, note.language)] if note.text else []
    return [(property, value) for value in (*values, *note.links, *map(plain, note.unlinked))]


def describe_entity(uris: Uris, entity: Entity) -> Subject:
    return Subject(uris.entity(entity), [("rdfs:label", Text(entity.label))])


def describe_scheme(uris: Uris, scheme: Scheme, tops: Iterable[Node]) -> Subject:
    statements: list[Statement] = [("rdf:type", _SCHEME)]
    statements += texts("skos:prefLabel", scheme.titles) + texts("dcterms:title", scheme.titles)
    statements += texts("dcterms:description", scheme.descriptions)
    statements.append(("dcterms:identifier", plain(scheme.code)))
    statements += [("skos:hasTopConcept", uris.record(top)) for top in tops if not top.deprecated]
    return about(
        uris.scheme(scheme.code),
        with_input_statements(scheme.uri, statements, scheme.statements) if scheme.statements else statements,
    )


def describe_collection(collection: Collection, seen: set[Triple]) -> Iterator[Subject]:
    yield about(collection.uri, with_input_statements(collection.uri, [], collection.statements))
    yield from describe_others(collection.uri, collection.statements, seen)


def describe_whole_scheme(uris: Uris, scheme: Scheme, tops: Iterable[Node], seen: set[Triple]) -> Iterator[Subject]:
    """With its collections, and all that hangs on it and on them."""
    yield describe_scheme(uris, scheme, tops)
    yield from describe_others(scheme.uri, scheme.statements, seen)
    for collection in scheme.collections:
        yield from describe_collection(collection, seen)


def describe_whole_record(
    uris: Uris, entry: Entry, parents: list[Node], children: Iterable[Node], seen: set[Triple]
) -> Iterator[Subject]:
    """With all that hangs on it."""
    yield describe_record(uris, entry, parents, children)
    if entry.concept.statements:
        yield from describe_others(entry.concept.uri, entry.concept.statements, seen)


def statements_of_schemes(schemes: Iterable[Scheme]) -> set[Triple]:
    """What `seen` begins with in a whole graph."""
    return {triple for scheme in schemes for triple in scheme.statements if triple.subject == scheme.uri}


def refuse_own_records(uris: Uris, corpus: Corpus) -> None:
    """A record and the SKOS that was made of it would have one URI."""
    own = f"{uris.base}record/"
    for node in corpus.hierarchy.nodes:
        if node.uri.startswith(own) and node.uri[len(own) :] in corpus.staging:
            file = corpus.staging[node.id].file
            raise TektonikError(f"{file}: {node.uri} is also in the input as a record; leave one out.")


def describe_corpus(uris: Uris, corpus: Corpus, entries: Iterable[Entry]) -> Iterator[Subject]:
    """The whole graph, in the order of an edition's dumps. `entries` are the corpus's."""
    refuse_own_records(uris, corpus)
    hierarchy, seen = corpus.hierarchy, statements_of_schemes(corpus.schemes.values())
    for code, scheme in corpus.schemes.items():
        yield from describe_whole_scheme(uris, scheme, hierarchy.tops[code], seen)
    for entry in entries:
        yield from describe_whole_record(
            uris, entry, hierarchy.parents(entry.node), hierarchy.children(entry.node), seen
        )
    for placed in corpus.placed_titles():
        holders = [hierarchy.nodes[rank] for rank in placed.holders]
        yield describe_title(uris, placed.title, holders, corpus.entities.resolved(placed.title.relations))
    for _, entity in sorted(corpus.entities.by_id.items()):
        yield describe_entity(uris, entity)
