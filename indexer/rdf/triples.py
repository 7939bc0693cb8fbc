"""The triples of records, titles, schemes and entities in SKOS and Dublin Core."""

from collections.abc import Iterable, Iterator

from indexer.rdf.foreign import describe_others, with_input_statements
from indexer.rdf.rico_rules import RICO
from indexer.rdf.uris import Uris
from indexer.rdf.values import Statement, Subject, TypedLiteral, about, note_values, plain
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
from indexer.shared.tables import CODES, RDF, Labels, role
from indexer.shared.terms import DCT, SKOS

_NAMES = RDF.properties
_CONCEPT, _SCHEME, _TITLE = SKOS + "Concept", SKOS + "ConceptScheme", DCT + "BibliographicResource"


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
    language, notes = language_of(unit), unit.notes + unit.graph_notes
    if unit.containers and not any(note.kind == "container" for note in notes):
        notes.append(Note("skos:note", unit.container_text, language))
    groups: dict[str, list[Statement]] = {
        "numbers": [(_NAMES["number"], plain(number.value)) for number in unit.numbers],
        "periods": [(_NAMES["period"], plain(period.text)) for period in unit.shown_periods],
        "notes": [each for note in notes for each in note_statements(note, isinstance(unit, Title))],
        "names": [each for relation in names for each in link_statements(uris, relation)],
        "objects": [(_NAMES["object"], each.url) for each in unit.objects],
        "level": [(_NAMES["level"], plain(unit.level))] if unit.level else [],
        "languages": [(_NAMES["language"], plain(tag)) for tag in unit.languages],
        "kinds of number": [
            (f"tk:number-{each.kind}", plain(each.value)) for each in unit.numbers if each.kind in CODES["numbers"]
        ],
        "extents": [(_NAMES["extent"], Text(extent.text, language)) for extent in unit.extents],
    }
    return [each for name in (*first, *groups) for each in groups.pop(name, ())]


def language_of(unit: Description) -> str:
    """Of the description."""
    if isinstance(unit, Concept):
        return best_tag(unit.labels, "de")
    return unit.language if isinstance(unit, Title) else ""


def link_statements(uris: Uris, relation: Relation) -> list[Statement]:
    properties = [_NAMES["entity"], *(role(relation.tag, code).property for code in relation.roles)]
    return [(property, uris.name(relation.entity)) for property in properties]


def note_statements(note: Note, is_title: bool) -> list[Statement]:
    """SKOS notes are only for concepts."""
    property = "dcterms:description" if is_title and note.property.startswith("skos:") else note.property
    return [(property, value) for value in note_values(note)]


def describe_entity(uris: Uris, entity: Entity, variants: bool = True) -> Subject:
    """It has a class of RiC-O too on a site with holdings."""
    kind = "family" if entity.is_family else entity.kind
    classes = [RDF.classes[kind], *[RICO.entities[kind]] * uris.has_holdings]
    statements: list[Statement] = [("rdf:type", uris.expand(name)) for name in classes]
    statements.append(("rdfs:label", Text(entity.label)))
    statements += [(_NAMES["synonym"], plain(name)) for name in entity.variants] if variants else []
    statements += [(_NAMES["dates"], plain(entity.dates))] if entity.dates else []
    if entity.within and entity.within.id:
        statements.append((_NAMES["within"], uris.entity(entity.within)))
        if uris.has_holdings and entity.kind == entity.within.kind == "body":
            statements.append((RICO.properties["within"], uris.entity(entity.within)))
    # Two numbers of one file may be those of namesakes, who must not be declared the same.
    is_one = len(set(map(authority_label, entity.identifiers))) == len(entity.identifiers)
    statements += [(_NAMES["same" if is_one else "also"], uri) for uri in entity.identifiers]
    return about(uris.entity(entity), statements)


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


def statements_of_schemes(schemes: Iterable[Scheme]) -> set[Triple]:
    """The triples that count as written before the first record of a dump."""
    return {triple for scheme in schemes for triple in scheme.statements if triple.subject == scheme.uri}
