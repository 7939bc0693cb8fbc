"""Index terms and the names in `origination`."""

import re
from functools import cache, lru_cache

from indexer.formats.ead.component import Element, local_name
from indexer.formats.ead.mapping.prose import attribute, line_of
from indexer.formats.ead.mapping.rules import EAD, word
from indexer.shared.ids import derived_id
from indexer.shared.model import Entity, Relation
from indexer.shared.tables import RDF, roles

_NUMBER = r"(\d{1,10}-?[\dX])"
_GND_URI = re.compile(rf"(?:(?:https?://)?d-nb\.info/gnd/|\(DE-588\) ?){_NUMBER}/?", re.IGNORECASE | re.ASCII)
_GND_NUMBER = re.compile(rf"(?:gnd[:/ ]*)?{_NUMBER}", re.IGNORECASE | re.ASCII)
_GND_SOURCE = re.compile(r"\bgnd\b|\bde-588\b|gemeinsame normdatei", re.IGNORECASE)
_LIFE = re.compile(r"(.+?)(?: \((\d{3,4} ?[-–] ?\d{0,4})\)|, (\d{4}-\d{0,4})\.?)")
_PERSON = re.compile(r"[^\s,]+, [^\s,]+( [^\s,]+)?")


def relation_of(element: Element, origin: str | None = None) -> Relation | None:
    """`origin` is the label of the origination that the name stands in."""
    text, normal = line_of(element), attribute(element, "normal")
    number = attribute(element, "authfilenumber", "identifier")
    found = _GND_URI.fullmatch(number)
    if number and not found and _GND_SOURCE.search(attribute(element, "source")):
        found = _GND_NUMBER.fullmatch(number)
    gnd = found[1].upper() if found else ""
    if not (text or normal or gnd):
        return None
    # An origination of plain text does not say what it names.
    tag = EAD.names.get(local_name(element.tag)) or ("500" if _PERSON.fullmatch(_split(text)[0]) else "510")
    kind = RDF.entities[tag]
    label, dates = _split(text or normal) if kind == "person" else (text or normal, "")
    entity = Entity(kind, label, "" if gnd else _name_id(kind, text or normal), gnd, dates)
    if normal and normal not in (label, text):
        entity.variants = [normal]
    role = attribute(element, "role", "relator") or origin or ""
    spellings = (role.rpartition("/")[2], *reversed(role.split("(")))  # also a URI, or "Creator (cre)"
    if code := next(filter(None, (_role_codes().get(word(each)) for each in spellings)), None):
        return Relation(tag, entity, [code])
    return Relation(tag, entity, [] if origin is None else ["prov"], role.rstrip(": "))


def _split(name: str) -> tuple[str, str]:
    life = _LIFE.fullmatch(name)
    return (life[1], life[2] or life[3]) if life else (name, "")


@lru_cache(maxsize=20_000)
def _name_id(kind: str, name: str) -> str:
    return derived_id("name", kind, " ".join(re.findall(r"\w+", name.casefold())) or name)


@cache
def _role_codes() -> dict[str, str]:
    codes: dict[str, str] = {}
    for (_, code), role in roles().items():
        for name in (code, *role.labels.values()):
            codes.setdefault(word(name), code)
    return {name: code for name, code in (codes | EAD.roles).items() if name}
