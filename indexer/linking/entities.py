"""Gathers what the whole input says about each linked entity."""

from collections.abc import Iterable

from msgspec.structs import replace

from indexer.shared.findings import Report
from indexer.shared.ids import GND_NUMBER, ID
from indexer.shared.messages import Message, msg
from indexer.shared.model import Authority, Concept, Entity, Relation
from indexer.shared.names import ONLY_A_NAME
from indexer.staging.authorities import StagedAuthorities


class Entities:
    """One link may bring the GND number and another the name, so all are read before any is answered."""

    def __init__(
        self, concepts: Iterable[Concept], of_titles: Iterable[Entity], authorities: StagedAuthorities
    ) -> None:
        by_link: dict[str, Entity] = {}
        implied: dict[str, str] = {}
        for concept in concepts:
            for relation in concept.relations:
                if (linked := relation.entity).id:
                    _gather(by_link, linked)
                    if not linked.gnd and (number := _implied_number(concept, relation)):
                        implied[linked.ppn] = number
        for linked in of_titles:
            _gather(by_link, linked)
        self.by_id: dict[str, Entity] = {}
        self.aliases: dict[str, str] = {}
        """The id of the entity behind each number that a link or its record uses."""
        self._endings: dict[str, list[Message]] = {}
        for number, linked in by_link.items():
            if ended := authorities.endings(linked):
                self._endings[number] = [_ending(authority) for authority in ended]
            entity = authorities.resolve(linked)
            if entity is None or not ID.fullmatch(entity.id):
                entity = linked
            if entity.ppn == linked.ppn:
                entity.gnd = entity.gnd or linked.gnd or implied.get(number, "")
            if not entity.label:
                entity.label, entity.sort_label = linked.label, linked.sort_label
            _add_links(entity, linked)
            known = self.by_id.setdefault(entity.id, entity)
            if entity.from_record and not known.from_record:
                self.by_id[entity.id] = entity
                _add_links(entity, known)
            _complete(known, entity)
            self.aliases[number] = entity.id
            for other in filter(None, (linked.gnd, entity.ppn)):
                if other not in by_link:
                    self.aliases[other] = entity.id
        for entity in self.by_id.values():
            entity.label = entity.label or (f"GND {entity.gnd}" if entity.gnd else entity.id)
        for entity in self.by_id.values():
            if (body := entity.within) and body.id:
                body = self.by_id[self.aliases[body.ppn or body.gnd]]
                entity.within = Entity(body.kind, body.label, body.ppn, body.gnd)

    def resolved(self, relations: list[Relation]) -> list[Relation]:
        """With each entity as the whole input knows it."""
        return [
            replace(each, entity=self.by_id[self.aliases[each.entity.ppn or each.entity.gnd]])
            if each.entity.id
            else each
            for each in relations
        ]

    def relations(self, concept: Concept, report: Report) -> list[Relation]:
        resolved = self.resolved(concept.relations)
        for relation in concept.relations if self._endings else ():
            for message in self._endings.get(relation.entity.ppn or relation.entity.gnd, ()):
                report.add("ended-target", concept, message, relation.tag, relation.line)
        for relation in resolved:
            entity = relation.entity
            if entity.ppn and not (entity.gnd or entity.source) and not entity.ppn.startswith(ONLY_A_NAME):
                message = msg("gnd-number-unknown", entity.label, entity.ppn)
                report.add("no-gnd-number", concept, message, relation.tag, relation.line)
        return resolved


def _implied_number(concept: Concept, relation: Relation) -> str:
    """At the DNB, where Tq records come from, a person's PPN is also the GND number."""
    ppn = relation.entity.ppn
    return ppn if concept.type == "Tq" and relation.tag == "500" and GND_NUMBER.fullmatch(ppn) else ""


def _ending(authority: Authority) -> Message:
    number, successors = authority.entity.ppn or authority.entity.gnd, ", ".join(authority.successors)
    if authority.status == "split":
        return msg("target-split", number, successors)
    if authority.status == "merged":
        return msg("target-merged", number, successors)
    return msg("target-deleted", number)


def _gather(by_link: dict[str, Entity], linked: Entity) -> None:
    _complete(by_link.setdefault(linked.ppn or linked.gnd, linked), linked)
    if linked.within and linked.within.id:
        _gather(by_link, linked.within)


def _add_links(entity: Entity, other: Entity) -> None:
    entity.within = entity.within or other.within
    entity.is_family |= other.is_family
    if other.identifiers:
        entity.identifiers = sorted({*entity.identifiers, *other.identifiers})


def _complete(entity: Entity, other: Entity) -> None:
    _add_links(entity, other)
    entity.gnd = entity.gnd or other.gnd
    if not entity.dates:
        entity.dates, entity.dates_role = other.dates, other.dates_role
    if not entity.label:
        entity.label, entity.sort_label = other.label, other.sort_label
