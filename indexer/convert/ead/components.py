"""The description of one record or title, in the elements that EAD(DDB) allows at its level."""

from collections.abc import Iterator

from indexer.convert.ead.markup import around, lines, opening, text
from indexer.shared.model import Concept, DigitalObject, Note, Number, Period, Relation, Title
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
_LAST_YEAR = 2999  # that `normal` can have


def describe(unit: Concept | Title, label: str, relations: list[Relation], link: str, is_fonds: bool = False) -> str:
    """All of a `c` but its children. A fonds has one `unitid` at most, and only a title may have digital objects."""
    is_title = isinstance(unit, Title)
    typed = [number for number in unit.numbers if number.kind in _UNITID_TYPES and not is_fonds]
    present = unit.call_numbers[:1] if is_fonds else unit.call_numbers
    notes = list(unit.notes)
    if isinstance(unit, Concept):
        names = [name for name in unit.labels.values() if name != label] + [name.value for name in unit.synonyms]
        notes.append(Note("", "\n".join(names), heading="Weitere Bezeichnungen"))
    notes += [_as_note(number) for number in unit.numbers if number not in typed]
    notes.append(Note("", "\n".join(unit.call_numbers[len(present) :]), heading="Weitere Signaturen"))
    if not is_title:
        notes.append(Note("", "", links=[each.url for each in unit.objects], kind="digital"))
    written = [_note(note, is_fonds) for note in notes]
    did = around(
        "did",
        *(text("unitid", number) for number in present),
        *(text("unitid", number.value, type=_UNITID_TYPES[number.kind]) for number in typed),
        text("unittitle", label) or "<unittitle/>",
        *(text("unitdate", period.text, normal=_normal(period)) for period in unit.shown_periods),
        text("origination", unit.creator if isinstance(unit, Title) else "", label="Urheber"),
        *(markup for is_in_did, markup in written if is_in_did),
    )
    after_did = [markup for is_in_did, markup in written if not is_in_did]
    objects = map(_digital_object, unit.objects if is_title else ())
    return "".join([did, *after_did, around("index", *_index(relations)), *objects, link])


def link_to(uri: str, kind: str) -> str:
    return around("otherfindaid", text("extref", "Im Angebot der Einrichtung", xlink_role=kind, xlink_href=uri))


def _normal(period: Period) -> str:
    """A span that has not ended has only its text."""
    if period.first is None or period.last is None or not 0 < period.first <= period.last <= _LAST_YEAR:
        return ""
    return "/".join(dict.fromkeys([f"{period.first:04}", f"{period.last:04}"]))


def _as_note(number: Number) -> Note:
    return Note("", number.value, heading=CODES["numbers"].get(number.kind, {}).get("de") or number.kind or "Nummer")


def _note(note: Note, is_fonds: bool) -> tuple[bool, str]:
    """Whether it belongs in `did`, and its element."""
    content = "\n".join(filter(None, [note.text, *(link for link in note.links if link not in note.text)]))
    head = note.heading or CODES["notes"].get(note.kind, {}).get("de") or _HEADS.get(note.property, "Anmerkung")
    is_summary = note.kind == "summary" or (not note.kind and note.property == "skos:definition")
    if note.kind == "extent":
        return True, lines("physdesc", content)
    if is_summary and not is_fonds:
        return True, lines("abstract", content, type=note.heading)
    elements = {"access": "accessrestrict"} | ({"related": "relatedmaterial"} if is_fonds else {"use": "userestrict"})
    paragraphs = [text("p", line) for line in content.splitlines() if line.strip()]
    name = "scopecontent" if is_summary else elements.get(note.kind, "odd")
    return False, around(name, text("head", head), *paragraphs) if paragraphs else ""


def _index(relations: list[Relation]) -> Iterator[str]:
    for relation in relations:
        entity = relation.entity
        number = {"source": "GND", "authfilenumber": entity.gnd} if entity.gnd else {}
        for label in [role(relation.tag, code).labels.get("de", "") for code in relation.roles] or [""]:
            term = text(_INDEX_TERMS.get(entity.kind, "subject"), entity.label, role=label, **number)
            yield around("indexentry", term)


def _digital_object(digital: DigitalObject) -> str:
    item = around("item", text("name", digital.label), text("genreform", "OHNE MEDIENTYP"))
    address = opening("daoloc", xlink_role="externer_viewer", xlink_href=digital.url) + "</daoloc>"
    return around("daogrp", around("daodesc", around("list", item)), address)
