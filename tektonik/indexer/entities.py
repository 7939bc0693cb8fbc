"""Gathers what the whole input says about each linked entity."""

from collections.abc import Iterable

from msgspec.structs import replace

from tektonik.indexer.findings import Report, excerpt
from tektonik.indexer.mapper.concepts import implied_number
from tektonik.indexer.model import Concept, Entity, Relation


class Entities:
    """One link may bring the GND number and another the name, so all are read before any is answered."""

    def __init__(self, concepts: Iterable[Concept]) -> None:
        by_link: dict[str, Entity] = {}
        for concept in concepts:
            for relation in concept.relations:
                linked = relation.entity
                if linked.id:
                    known = by_link.setdefault(linked.ppn or linked.gnd, linked)
                    _complete(known, linked)
                    known.gnd = known.gnd or implied_number(concept, relation)
        self.by_id: dict[str, Entity] = {}
        for entity in by_link.values():
            _complete(self.by_id.setdefault(entity.id, entity), entity)
        for entity in self.by_id.values():
            entity.label = entity.label or entity.id
        self.aliases = {number: entity.id for number, entity in by_link.items()}
        """The id of the entity behind each number that a link uses."""

    def relations(self, concept: Concept, report: Report) -> list[Relation]:
        resolved = []
        for relation in concept.relations:
            linked = relation.entity
            if linked.id:
                entity = self.by_id[self.aliases[linked.ppn or linked.gnd]]
                relation = replace(relation, entity=entity)
                if not entity.gnd:
                    message = f"The GND number of {excerpt(entity.label)} (PPN {entity.ppn}) is not known."
                    report.add("no-gnd-number", concept, message, relation.tag, relation.line)
            resolved.append(relation)
        return resolved


def _complete(entity: Entity, other: Entity) -> None:
    entity.gnd = entity.gnd or other.gnd
    entity.dates = entity.dates or other.dates
    if not entity.label:
        entity.label, entity.sort_label = other.label, other.sort_label
