"""The description of one record or title, in the elements that EAD(DDB) allows at its level."""

import re
from collections.abc import Iterator

from indexer.convert.ead.markup import around, lines, text
from indexer.convert.ead.material import digital_objects, language, physical
from indexer.shared.iris import web_iri
from indexer.shared.model import Concept, Entity, Note, Number, Period, Relation, Title
from indexer.shared.names import authority_label
from indexer.shared.tables import CODES, role

_UNITID_TYPES = {"former": "Altsignatur", "reference": "Registratursignatur"}
_INDEX_TERMS = {"person": "persname", "body": "corpname", "event": "corpname", "place": "geogname"}
_HEADS = {
    "skos:definition": "Beschreibung",
    "skos:historyNote": "Geschichte",
    "skos:scopeNote": "Hinweis",
    "skos:example": "Beispiele",
    "dcterms:source": "Quelle",
}
_LICENCES = {"use": "", "use-objects": "dao", "use-metadata": "ead"}
_FIRST_DAY, _LAST_DAY = 1_01_01, 2999_12_31  # that `normal` can have


def describe(unit: Concept | Title, label: str, relations: list[Relation], link: str, level: str) -> str:
    """All of a `c` but its children. `level` is that of EAD(DDB), or `fonds`, which has one `unitid` at most."""
    is_fonds, may_have_objects = level == "fonds", level in ("file", "item")
    typed = [number for number in unit.numbers if number.kind in _UNITID_TYPES and not is_fonds]
    present = unit.call_numbers[:1] if is_fonds else unit.call_numbers
    notes = [note for note in unit.notes if note.kind != "dimensions"]
    if isinstance(unit, Concept):
        names = [name for name in unit.labels.values() if name != label] + [name.value for name in unit.synonyms]
        notes.append(Note("", "\n".join(names), heading="Weitere Bezeichnungen"))
    notes += [_as_note(number) for number in unit.numbers if number not in typed]
    notes.append(Note("", "\n".join(unit.call_numbers[len(present) :]), heading="Weitere Signaturen"))
    notes.append(Note("", unit.container_text, kind="container"))
    if unit.level != level and not is_fonds:
        notes.append(Note("", CODES["levels"].get(unit.level, {}).get("de", unit.level), heading="Verzeichnungsstufe"))
    if not may_have_objects:
        notes.append(Note("", "", links=[each.url for each in unit.objects], kind="digital"))
    written = [_note(note, is_fonds) for note in notes]
    offices = [relation for relation in relations if relation.entity.within and relation.remark]
    did = around(
        "did",
        *(text("unitid", number) for number in present),
        *(text("unitid", number.value, type=_UNITID_TYPES[number.kind]) for number in typed),
        text("unittitle", label) or "<unittitle/>",
        *(text("unitdate", period.text, normal=_normal(period)) for period in unit.shown_periods),
        text("origination", unit.creator if isinstance(unit, Title) else "", label="Urheber"),
        *(text("origination", office.entity.label, label=office.remark) for office in offices),
        physical(unit, relations),
        around("langmaterial", *map(language, unit.languages)),
        *(markup for is_in_did, markup in written if is_in_did),
    )
    after_did = [markup for is_in_did, markup in written if not is_in_did]
    index = around("index", *_index([relation for relation in relations if relation not in offices]))
    return "".join([did, *after_did, index, *digital_objects(unit.objects if may_have_objects else []), link])


def is_of_use(note: Note) -> bool:
    return note.kind in _LICENCES


def licence_note(kind: str, licence: str) -> Note:
    return Note("", licence, links=[licence] if web_iri(licence) else [], kind=kind)


def conditions_of_use(note: Note) -> str:
    """A licence is one link."""
    if kind := _LICENCES[note.kind]:
        address = next(iter(note.links), "")
        link = text("extref", " ".join(note.text.split()) or address, xlink_href=address)
        return around("userestrict", text("head", note.heading), around("p", link), type=kind) if link else ""
    return _block("userestrict", note)


def link_to(uri: str, kind: str) -> str:
    return around("otherfindaid", text("extref", "Im Angebot der Einrichtung", xlink_role=kind, xlink_href=uri))


def _normal(period: Period) -> str:
    """In whole days. A span with an open end has only its text."""
    start, end = (period.spans[0].start, period.spans[-1].end) if period.spans else (None, None)
    if start is None or end is None or not _FIRST_DAY <= start <= end <= _LAST_DAY:
        return ""
    return "/".join(f"{day // 10000:04}-{day // 100 % 100:02}-{day % 100:02}" for day in dict.fromkeys([start, end]))


def _as_note(number: Number) -> Note:
    return Note("", number.value, heading=CODES["numbers"].get(number.kind, {}).get("de") or number.kind or "Nummer")


def _note(note: Note, is_fonds: bool) -> tuple[bool, str]:
    """Whether it belongs in `did`, and its element."""
    is_summary = note.kind == "summary" or (not note.kind and note.property == "skos:definition")
    if note.kind == "extent":
        return True, lines("physdesc", _content(note))
    if note.kind == "material" and not note.heading:
        return True, text("materialspec", _content(note))
    if is_summary and not is_fonds:
        return True, lines("abstract", _content(note), type=note.heading)
    if is_of_use(note) and not is_fonds:
        return False, conditions_of_use(note)
    elements = {"access": "accessrestrict", "legal": "accessrestrict", "related": "relatedmaterial" * is_fonds}
    return False, _block("scopecontent" if is_summary else elements.get(note.kind) or "odd", note)


def _content(note: Note) -> str:
    return "\n".join(filter(None, [note.text.strip(), *(link for link in note.links if link not in note.text)]))


def _block(name: str, note: Note) -> str:
    """The DDB's tool takes one paragraph."""
    head = note.heading or CODES["notes"].get(note.kind, {}).get("de") or _HEADS.get(note.property, "Anmerkung")
    paragraph = lines("p", _content(note))
    return paragraph and around(name, text("head", head), paragraph)


def _index(relations: list[Relation]) -> Iterator[str]:
    """A genre stands in `physdesc`, which has no place for its number."""
    for relation in relations:
        entity, number = relation.entity, _number(relation.entity)
        name = f"{entity.label} ({entity.dates})" if entity.kind == "person" and entity.dates else entity.label
        codes = [code for code in relation.roles if number or code != "gatt"]
        labels = [role(relation.tag, code).labels.get("de", "") for code in codes]
        for label in labels if relation.roles else [relation.remark]:
            yield around("indexentry", text(_INDEX_TERMS.get(entity.kind, "subject"), name, role=label, **number))


def _number(entity: Entity) -> dict[str, str]:
    """An entry has room for one."""
    if entity.gnd or not entity.identifiers:
        return {"source": "GND", "authfilenumber": entity.gnd} if entity.gnd else {}
    uri = entity.identifiers[0]
    return {"source": re.sub("[^A-Za-z0-9.-]", "_", authority_label(uri)), "authfilenumber": uri}
