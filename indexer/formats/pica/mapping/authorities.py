"""From a GND record to the entity that links may point at. Only names, numbers and dates are taken."""

from indexer.formats.pica.mapping.dates import last_change, period_of
from indexer.formats.pica.mapping.names import FAMILY, display, display_and_sort, heading, linked_entity
from indexer.formats.pica.mapping.status import STATUS_TAGS, status_of
from indexer.formats.pica.record import OTHER_FILE, Record
from indexer.formats.pica.rules import FIELDS, GND
from indexer.shared.ids import GND_NUMBER, normal_id
from indexer.shared.model import Authority, Entity
from indexer.shared.tables import RDF

KINDS = {type: kind for kind, rule in GND.items() for type in rule.types}
"""The kind of entity for each GND record type."""

_VARIANTS = {FIELDS[rule.variant].pica: kind for kind, rule in GND.items()}
_LINKS = {FIELDS[tag].pica: kind for tag, kind in RDF.entities.items()}
_ACTIVITY = ("datw", "datz")
NAMING_ROLES = {"person": ("pseu", "nawi"), "work": ("aut1", "kom1", "kue1")}
"""The roles in which a link gives a further name, by the kind of entity: other identities, and creators."""


def map_authority(record: Record) -> Authority:
    kind = KINDS[record.type]
    entity = Entity(kind, "", record.id, from_record=True)
    authority = Authority(entity, modified=last_change(record))
    preferred, dates, creators, numbers = FIELDS[GND[kind].preferred].pica, dict[str, str](), list[str](), []
    for field in sorted(record.fields, key=lambda field: field.tag):  # PICA3 and PICA+ order them differently
        tag = field.tag
        if tag == preferred:
            entity.label, entity.sort_label = display_and_sort(heading(kind, field.subfields))
        elif tag in _VARIANTS:
            entity.variants.append(display(heading(_VARIANTS[tag], field.subfields)))
        elif tag == "004B":
            entity.is_family |= FAMILY in field.all("a")
        elif tag == "060R" and (period := period_of(field)):
            dates.setdefault(period.role, period.text)
        elif tag in _LINKS and field.first("4") in NAMING_ROLES.get(kind, ()):
            (creators if kind == "work" else entity.variants).append(linked_entity(_LINKS[tag], field).label)
        elif tag == "003U":
            numbers.append(field.first("a").rpartition("/")[2])
            authority.former += [uri.rpartition("/")[2] for uri in field.all("z")]
        elif tag == "007K" and field.first("a") == OTHER_FILE:
            entity.source = field.first("0")
        elif tag in ("007K", "007N") and field.first("a") == "gnd":
            (numbers if tag == "007K" else authority.former).append(field.first("0"))
        elif tag in STATUS_TAGS:
            authority.status, authority.successors = status_of(record)
            if tag == "039I" and field.first("9"):
                authority.redirect = linked_entity(kind, field)
    entity.gnd = next((number for number in map(normal_id, numbers) if GND_NUMBER.fullmatch(number)), "")
    if role := next((code for code in GND[kind].dates if code in dates), ""):
        entity.dates, entity.dates_role = dates[role], role if role in _ACTIVITY else ""
    names = entity.variants + [f"{creator}: {entity.label}" for creator in creators if creator]
    entity.variants = [name for name in dict.fromkeys(names) if name and name != entity.label]
    authority.former = sorted(set(map(normal_id, authority.former)) - {""})
    return authority
