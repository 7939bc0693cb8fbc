"""Index terms and the names in `origination`."""

import re
from functools import cache

from indexer.formats.ead.component import Element, local_name
from indexer.formats.ead.mapping.prose import attribute, line_of
from indexer.formats.ead.mapping.rules import EAD, word
from indexer.shared.model import Entity, Relation
from indexer.shared.names import authority_uri, genre_label, name_id
from indexer.shared.tables import RDF, roles

_NUMBERS = ("authfilenumber", "identifier")
_NUMBER = r"(\d{1,10}-?[\dX])"
_GND_URI = re.compile(
    rf"(?:(?:https?://)?d-nb\.info/gnd/|\(DE-588[abc]?\) ?|(?:gnd|pnd|swd|gkd)[:/ ]+){_NUMBER}/?",
    re.IGNORECASE | re.ASCII,
)
_GND_NUMBER = re.compile(rf"(?:gnd|pnd|swd|gkd)?{_NUMBER}", re.IGNORECASE | re.ASCII)
_GND_SOURCE = re.compile(r"\b(gnd|pnd|swd|gkd|de-588[abc]?)\b|gemeinsame normdatei", re.IGNORECASE)
_LIFE = re.compile(r"(.+?)(?: \((\d{3,4} ?[-–] ?\d{0,4})\.*\)|, (\d{4}-\d{0,4})\.?)")
_PERSON = re.compile(r"[^\s,/\d]+, [^\s,/\d]+( [^\s,/\d]+)?")
_BODY = re.compile(r"(amt|archiv|ministerium|verein|verband|gericht|verwaltung|schule|gmbh|referat|abteilung)\b", re.I)


def relation_of(element: Element, origin: str | None = None) -> Relation | None:
    """`origin` is the label of the origination that the name stands in."""
    text, normal = line_of(element), attribute(element, "normal")
    number = attribute(element, *_NUMBERS)
    found = _GND_URI.fullmatch(number)
    if number and not found and _GND_SOURCE.search(attribute(element, "source")):
        found = _GND_NUMBER.fullmatch(number)
    gnd = found[1].upper() if found else ""
    if not (text or normal or gnd):
        return None
    # An origination of plain text does not say what it names.
    name, is_person = local_name(element.tag), _PERSON.fullmatch(_split(text)[0]) and not _BODY.search(text)
    tag = "510" if is_office_unit(origin or "") else EAD.names.get(name) or ("500" if is_person else "510")
    kind = RDF.entities[tag]
    label, dates = _split(text or normal) if kind == "person" else (text or normal, "")
    entity = Entity(kind, label, "" if gnd else name_id(kind, text or normal), gnd, dates, is_family=name == "famname")
    uris = (authority_uri(attribute(element, "source"), attribute(each, *_NUMBERS)) for each in element.iter())
    entity.identifiers = list(dict.fromkeys(uri for uri in uris if uri and not _GND_URI.fullmatch(uri)))
    if normal and normal not in (label, text):
        entity.variants = [normal]
    if name == "genreform":
        entity.label = genre_label(label)
        return Relation(tag, entity, ["gatt"])
    role = origin if origin and is_office_unit(origin) else attribute(element, "role", "relator") or origin or ""
    spellings = (role.rpartition("/")[2], *reversed(role.split("(")))  # also a URI, or "Creator (cre)"
    if code := next(filter(None, (_role_codes().get(word(each)) for each in spellings)), None):
        return Relation(tag, entity, [code])
    return Relation(tag, entity, [] if origin is None else ["prov"], role.rstrip(": "))


def _split(name: str) -> tuple[str, str]:
    life = _LIFE.fullmatch(name)
    return (life[1], life[2] or life[3]) if life else (name, "")


def is_office_unit(label: str) -> bool:
    return word(label) in EAD.office_units


@cache
def _role_codes() -> dict[str, str]:
    codes: dict[str, str] = {}
    for (_, code), role in roles().items():
        for name in (code, *role.labels.values()):
            codes.setdefault(word(name), code)
    return {name: code for name, code in (codes | EAD.roles).items() if name}
