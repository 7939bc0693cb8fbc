"""The triples of records, titles, schemes and entities. Pages, dumps and SPARQL all take them from here."""

from collections.abc import Iterable, Iterator

from indexer.linking.corpus import Corpus
from indexer.rdf.foreign import describe_others, with_input_statements
from indexer.rdf.uris import Uris
from indexer.rdf.values import Statement, Subject, TypedLiteral, Value, about
from indexer.shared.errors import TektonikError
from indexer.shared.iris import web_iri
from indexer.shared.model import (
    Collection,
    Concept,
    Description,
    Entity,
    Entry,
    Node,
    Note,
    Relation,
    Scheme,
    Text,
    Title,
    Triple,
    best_tag,
)
from indexer.shared.names import authority_label
from indexer.shared.tables import RDF, Labels, role
from indexer.shared.terms import DCT, SKOS

_NAMES = RDF.properties
_CONCEPT, _SCHEME, _TITLE = SKOS + "Concept", SKOS + "ConceptScheme", DCT + "BibliographicResource"


def plain(value: str) -> Text:
    return Text(value, "")


def texts(property: str, labels: Labels) -> list[Statement]:
    return [(property, Text(value, language)) for language, value in labels.items()]


def describe_record(uris: Uris, entry: Entry, parents: list[Node], children: Iterable[Node]) -> Subject:
    concept, node, scheme = entry.concept, entry.node, uris.scheme(entry.node.scheme)
    statements: list[Statement] = [("rdf:type", _CONCEPT)]
    statements += [(_NAMES["notation"], plain(notation)) for notation in concept.call_numbers]
    statements += texts(_NAMES["label"], concept.labels)
    statements += [(_NAMES["synonym"], name) for name in concept.synonyms]
    statements += [(_NAMES["hidden"], name) for name in concept.hidden]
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
    statements += [(_NAMES["parent"], uris.record(parent)) for parent in parents]
    statements += [(_NAMES["child"], uris.record(child)) for child in children]
    for reference in entry.references:
        if reference.kind != "seen":
            statements.append((_NAMES[reference.kind], uris.record(reference.node)))
    statements += _of_description(uris, concept, entry.relations, first=("names", "periods", "notes", "objects"))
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
        if concept.statements:
            statements = with_input_statements(concept.uri, statements, concept.statements)
    return about(uris.record(node), statements)


def describe_title(uris: Uris, title: Title, holders: Iterable[Node], relations: list[Relation]) -> Subject:
    statements: list[Statement] = [("rdf:type", _TITLE), (_NAMES["title"], Text(title.title, title.language))]
    statements += [(_NAMES["holder"], uris.record(node)) for node in holders]
    statements += [(_NAMES["identifier"], plain(number)) for number in title.call_numbers]
    return about(uris.title(title.id), statements + _of_description(uris, title, relations))


def _of_description(uris: Uris, unit: Description, names: list[Relation], first: Iterable[str] = ()) -> list[Statement]:
    """What records and titles state alike. The groups named in `first` lead, which keeps the order of the dumps."""
    language, notes = _language(unit), unit.notes + unit.graph_notes
    if unit.containers and not any(note.kind == "container" for note in notes):
        notes.append(Note("skos:note", unit.container_text, language))
    groups: dict[str, list[Statement]] = {
        "numbers": [(_NAMES["number"], plain(number.value)) for number in unit.numbers],
        "periods": [(_NAMES["period"], plain(period.text)) for period in unit.shown_periods],
        "notes": [each for note in notes for each in _of_note(note, isinstance(unit, Title))],
        "names": [each for relation in names for each in _of_relation(uris, relation)],
        "objects": [(_NAMES["object"], each.url) for each in unit.objects],
        "level": [(_NAMES["level"], plain(unit.level))] if unit.level else [],
        "languages": [(_NAMES["language"], plain(tag)) for tag in unit.languages],
        "extents": [(_NAMES["extent"], Text(extent.text, language)) for extent in unit.extents],
    }
    return [each for name in (*first, *groups) for each in groups.pop(name, ())]


def _language(unit: Description) -> str:
    """Of the description."""
    if isinstance(unit, Concept):
        return best_tag(unit.labels, "de")
    return unit.language if isinstance(unit, Title) else ""


def _of_relation(uris: Uris, relation: Relation) -> list[Statement]:
    target = uris.entity(relation.entity) if relation.entity.id else Text(relation.entity.label)
    properties = [_NAMES["entity"], *(role(relation.tag, code).property for code in relation.roles)]
    return [(property, target) for property in properties]


def _of_note(note: Note, is_title: bool) -> list[Statement]:
    """SKOS notes are only for concepts."""
    property = "dcterms:description" if is_title and note.property.startswith("skos:") else note.property
    values: list[Value] = [Text(note.text, note.language)] if note.text else []
    return [(property, value) for value in (*values, *note.links, *map(plain, note.unlinked))]


def describe_entity(uris: Uris, entity: Entity) -> Subject:
    statements: list[Statement] = [("rdfs:label", Text(entity.label))]
    if entity.within and entity.within.id:
        statements.append((_NAMES["within"], uris.entity(entity.within)))
    # Two numbers of one file may be those of namesakes, who must not be declared the same.
    is_one = len(set(map(authority_label, entity.identifiers))) == len(entity.identifiers)
    statements += [(_NAMES["same" if is_one else "also"], uri) for uri in entity.identifiers]
    return Subject(uris.entity(entity), statements)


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
    """With its collections, and the blank nodes and other subjects that their input statements lead to."""
    yield describe_scheme(uris, scheme, tops)
    yield from describe_others(scheme.uri, scheme.statements, seen)
    for collection in scheme.collections:
        yield from describe_collection(collection, seen)


def describe_whole_record(
    uris: Uris, entry: Entry, parents: list[Node], children: Iterable[Node], seen: set[Triple]
) -> Iterator[Subject]:
    """With the blank nodes and other subjects that its input statements lead to."""
    yield describe_record(uris, entry, parents, children)
    if entry.concept.statements:
        yield from describe_others(entry.concept.uri, entry.concept.statements, seen)


def statements_of_schemes(schemes: Iterable[Scheme]) -> set[Triple]:
    """The triples that count as written before the first record of a dump."""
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
        holders = [hierarchy.by_rank[rank] for rank in placed.holders]
        yield describe_title(uris, placed.title, holders, corpus.entities.resolved(placed.title.relations))
    for _, entity in sorted(corpus.entities.by_id.items()):
        yield describe_entity(uris, entity)
