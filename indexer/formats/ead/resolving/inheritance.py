"""What a component takes from those above it."""

from typing import NamedTuple

from msgspec.structs import replace

from indexer.formats.ead.mapping.names import is_office_unit
from indexer.shared.model import Description, Entity
from indexer.shared.names import named_entity


class Inheritance(NamedTuple):
    creator: Entity
    licence: str = ""  # of digital objects

    def through(self, unit: Description) -> "Inheritance":
        """Puts its office units within their creator and its objects under their licence; returns what it passes on."""
        named = (each for each in unit.relations if "prov" in each.roles and not is_office_unit(each.remark))
        licences = (next(iter(note.links), note.text) for note in unit.notes if note.kind == "use-objects")
        creator, licence = next((each.entity for each in named), self.creator), next(licences, self.licence)
        for relation in unit.relations:
            if is_office_unit(relation.remark) and not relation.entity.gnd:
                placed = named_entity("body", relation.entity.label, within=creator)
                relation.entity = replace(relation.entity, ppn=placed.ppn, within=creator)
        if licence:
            unit.objects = [replace(each, licence=licence) for each in unit.objects]
        return Inheritance(creator, licence)
