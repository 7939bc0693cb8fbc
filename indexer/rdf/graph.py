"""Puts a graph together. Pages, dumps, `convert` and SPARQL all take their triples from here."""

from collections.abc import Iterable, Iterator

from indexer.linking.corpus import Corpus
from indexer.rdf.details import describe_details
from indexer.rdf.foreign import describe_others
from indexer.rdf.rico import genre_type, is_genre, link_properties, of_holding
from indexer.rdf.rico_rules import RICO
from indexer.rdf.triples import (
    describe_entity,
    describe_record,
    describe_title,
    describe_whole_scheme,
    link_statements,
    statements_of_schemes,
)
from indexer.rdf.uris import Uris
from indexer.rdf.values import Statement, Subject, about
from indexer.shared.captions import stand_in
from indexer.shared.errors import TektonikError
from indexer.shared.model import Entity, Entry, Node, NoteTargets, PlacedTitle, Relation, Scheme, Text, Triple
from indexer.shared.tables import RDF


def title_property(node: Node) -> str:
    """What leads from a record to its titles."""
    return RICO.properties["child"] if node.is_holding else RDF.properties["listed"]


class Describer:
    """For one document. What several records share, such as a language or a blank node, is said once."""

    def __init__(self, uris: Uris) -> None:
        self._uris = uris
        self._seen: set[Triple] = set()
        self._said: set[int] = set()
        self._genres: set[str] = set()

    def schemes(self, with_tops: Iterable[tuple[Scheme, Iterable[Node]]]) -> Iterator[Subject]:
        listed = list(with_tops)
        self._seen = statements_of_schemes(scheme for scheme, _ in listed)
        for scheme, tops in listed:
            yield from describe_whole_scheme(self._uris, scheme, tops, self._seen)

    def record(
        self, entry: Entry, parents: list[Node], children: Iterable[Node], title_ids: Iterable[str]
    ) -> list[Subject]:
        """The record comes first."""
        uris, concept, node, below = self._uris, entry.concept, entry.node, list(children)
        subject, statements = describe_record(uris, entry, parents, below)
        statements += self._references(entry.targets)
        page = f"{uris.base}record/{node.id}"
        others = describe_details(uris, subject, page, concept, entry.relations, entry)
        if node.is_holding:
            statements += of_holding(uris, page, concept, parents, node.ordinal, entry.relations, others)
            if node.children or node.titles:  # only a set can include anything, so an item with parts is one too
                statements.append(("rdf:type", uris.expand(RICO.classes["set"])))
            labels, supplied = concept.labels.items(), stand_in(concept)
            statements += [("rdfs:label", Text(f"{text} {supplied}".rstrip(), tag)) for tag, text in labels]
            statements += [(RICO.properties["child"], uris.record(child)) for child in below if child.is_holding]
            self._remember_genres(entry.relations)
        property = title_property(node)
        statements += [(property, uris.title(id)) for id in title_ids]
        foreign = describe_others(concept.uri, concept.statements, self._seen) if concept.statements else ()
        return [about(subject, statements), *foreign, *self.unsaid(others, page)]

    def title(self, placed: PlacedTitle, holders: list[Node], relations: list[Relation]) -> list[Subject]:
        """The title comes first."""
        uris, title = self._uris, placed.title
        subject, statements = describe_title(uris, title, holders, relations)
        statements += self._references(placed.targets)
        others = describe_details(uris, subject, subject, title, relations)
        if placed.ordinal:
            statements += of_holding(uris, subject, title, holders, placed.ordinal, relations, others)
            caption = f"{placed.context}: " * bool(placed.context) + f"{title.title} {stand_in(title)}".rstrip()
            statements.append(("rdfs:label", Text(caption, title.language)))
            self._remember_genres(relations)
        return [about(subject, statements), *self.unsaid(others, subject)]

    def entity(self, entity: Entity, variants: bool = True) -> Subject:
        """Ask after the records and titles that link to it."""
        described = describe_entity(self._uris, entity, variants)
        if entity.id in self._genres:
            described.statements.append(genre_type(self._uris))
        return described

    def link(self, subject: str, relations: list[Relation], is_set: bool | None) -> Subject:
        """Only the links of a record or title. `is_set` is None if it is no holding."""
        statements = [each for relation in relations for each in link_statements(self._uris, relation)]
        if is_set is not None:
            self._remember_genres(relations)
            for relation in relations:
                statements += [(name, self._uris.entity(relation.entity)) for name in link_properties(relation, is_set)]
        return about(subject, statements)

    def _references(self, targets: NoteTargets | None) -> list[Statement]:
        if not targets:
            return []
        records = [uri or f"{self._uris.base}record/{id}" for id, uri in targets.records.items()]
        return [(RDF.properties["cited"], uri) for uri in (*records, *map(self._uris.title, targets.title_ids))]

    def _remember_genres(self, relations: list[Relation]) -> None:
        self._genres.update([each.entity.id for each in relations if is_genre(each)])

    def unsaid(self, described: list[Subject], page: str = "") -> list[Subject]:
        """What is new in this document, with each subject once. Fragments of `page` need not be remembered."""
        merged: dict[str, list[Statement]] = {}
        for subject, statements in described:
            is_own = subject.startswith(f"{page}#")
            for statement in statements:
                if is_own or (digest := hash((subject, statement))) not in self._said:
                    merged.setdefault(subject, []).append(statement)
                    self._said.update(() if is_own else (digest,))
        return [about(subject, statements) for subject, statements in merged.items()]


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
    tree, describer = corpus.hierarchy, Describer(uris)
    yield from describer.schemes((scheme, tree.tops[code]) for code, scheme in corpus.schemes.items())
    for entry in entries:
        node = entry.node
        yield from describer.record(entry, tree.parents(node), tree.children(node), corpus.placement.ids_held_by(node))
    for placed in corpus.placed_titles():
        holders = [tree.by_rank[rank] for rank in placed.holders]
        yield from describer.title(placed, holders, corpus.entities.resolved(placed.title.relations))
    for _, entity in sorted(corpus.entities.by_id.items()):
        yield describer.entity(entity)
