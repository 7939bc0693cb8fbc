"""The graphs of an edition's records, titles, branches and entities."""

from collections.abc import Iterable, Iterator
from itertools import chain

from indexer.rdf.graph import Describer, title_property
from indexer.rdf.rico import is_genre, is_record_set
from indexer.rdf.rico_rules import RICO
from indexer.rdf.values import Long, Subject
from indexer.shared.model import Entity, Entry, Node, PlacedTitle, Relation, Scheme
from indexer.shared.tables import RDF
from publisher.reading.edition import Edition


class Graphs:
    """For one document. The copy inside a page does without the variant names of entities."""

    def __init__(self, edition: Edition, variants: bool = True) -> None:
        self._edition, self._store, self._uris = edition, edition.store, edition.uris
        self._describer = Describer(edition.uris)
        self._named: set[tuple[str, bool]] = set()
        self._variants = variants

    def record(self, entry: Entry, children: Iterable[Node] = (), title_ids: Iterable[str] = ()) -> list[Subject]:
        """The record with these parts, and the entities that it links to."""
        described = self._describer.record(entry, self._store.parents(entry.node), children, title_ids)
        return described + self._entities(entry.relations, entry.node.is_holding)

    def whole_record(self, entry: Entry) -> list[Subject]:
        return self.record(entry, self._store.each_child(entry.node), self._title_ids(entry.node))

    def long_record(self, entry: Entry) -> tuple[Long, list[Subject]]:
        """As `whole_record`, with parts that are read while they are written."""
        node, uris, children = entry.node, self._uris, self._edition.lists.children
        own, *others = self.record(entry)
        lists: dict[str, Iterable[str]] = {RDF.properties["child"]: map(uris.record, children(node))}
        if node.is_holding:
            lists[RICO.properties["child"]] = (uris.record(child) for child in children(node) if child.is_holding)
        property = title_property(node)
        lists[property] = chain(lists.get(property, ()), map(uris.title, self._title_ids(node)))
        return Long(own, lists), others

    def title(self, placed: PlacedTitle) -> list[Subject]:
        relations = self._edition.names(placed.title)
        described = self._describer.title(placed, list(map(self._store.parent, placed.holders)), relations)
        return described + self._entities(relations, placed.ordinal > 0)

    def branch(self, root: Node | Scheme) -> Iterator[Subject]:
        """A scheme or a branch with its titles, one subject at a time."""
        store = self._store
        if isinstance(root, Scheme):
            yield from self._describer.schemes([(root, store.each_child(root))])
        shared: set[int] = set()
        for node in store.walk(root):
            yield from self.whole_record(store.entry(node))
            for placed in store.titles.each_of(node):
                if placed.rank not in shared:
                    shared.update([placed.rank] if len(placed.holders) > 1 else [])
                    yield from self.title(placed)

    def entity(self, entity: Entity) -> Iterator[Subject]:
        """The entity, and all links to it."""
        describer, lists = self._describer, self._edition.lists
        yield from describer.unsaid([describer.entity(entity)])
        for node, roles in lists.linking(entity):
            relations = [Relation(tag, entity, [code] if code else []) for tag, code in roles]
            is_set = is_record_set(self._store.entry(node).concept) if node.is_holding else None
            yield describer.link(self._uris.record(node), relations, is_set)
        for placed in lists.naming(entity):
            relations = [each for each in self._edition.names(placed.title) if each.entity.id == entity.id]
            is_set = is_record_set(placed.title) if placed.ordinal else None
            yield describer.link(self._uris.title(placed.title.id), relations, is_set)
        yield from describer.unsaid([describer.entity(entity)])  # the links may have shown it to be a genre

    def _title_ids(self, node: Node) -> Iterable[str]:
        return self._store.titles.ids_of(node) if self._edition.has_title_pages else ()

    def _entities(self, relations: list[Relation], of_holding: bool) -> list[Subject]:
        described = []
        for relation in relations:
            entity, key = relation.entity, (relation.entity.id, of_holding and is_genre(relation))
            if entity.id and key not in self._named:
                self._named.add(key)
                body = self._store.entity(entity.within.id) if entity.within else None
                described += [self._describer.entity(each, self._variants) for each in (entity, body) if each]
        return self._describer.unsaid(described)
