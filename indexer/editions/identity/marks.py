"""What a record or title is known by. Its texts are kept as digests, so that they can outlive a redaction."""

from hashlib import blake2b
from typing import NamedTuple

from indexer.shared.model import Concept, Description, Repository, Title


class Fingerprint(NamedTuple):
    """A digest is 0 where there is no text."""

    source: str  # the id that the format gave it
    scope: str  # its finding aid, else its scheme
    parent: str
    position: int = 0
    is_title: bool = False
    is_root: bool = False  # it stands for its whole finding aid
    is_unique: bool = False  # its source id means it wherever it stands
    number: int = 0
    label: int = 0
    dates: int = 0
    container: int = 0  # of a root, its repository
    content: int = 0
    whole: int = 0  # of all the above but scope and position


COLUMNS = ", ".join(Fingerprint._fields)
PLACEHOLDERS = ", ".join("?" * len(Fingerprint._fields))


def digest(text: str) -> int:
    """Case and spacing do not count."""
    plain = "".join(text.casefold().split())
    return int.from_bytes(blake2b(plain.encode(errors="replace"), digest_size=8).digest(), signed=True) if plain else 0


def marks_of(thing: Concept | Title, scope: str, parent: str) -> Fingerprint:
    id, container, is_root = thing.id, thing.container_text, False
    if isinstance(thing, Title):
        label, position = thing.title, thing.position or 0
    else:
        position = int(thing.sort_form) if thing.sort_form.isdecimal() and len(thing.sort_form) < 19 else 0
        if thing.fonds and (thing.fonds.merged_from or not thing.links):
            thing = (thing.fonds.merged_from or [thing])[0]  # its entry in a Tektonik comes and goes
            repository = thing.fonds.repository if thing.fonds else Repository()
            container, parent, position, is_root = repository.code or repository.name, "", 0, True
        label = thing.label
    dates = " ".join([period.text for period in thing.shown_periods])
    digests = digest(thing.call_number), digest(label), digest(dates), digest(container), digest(_content(thing))
    whole = digest(f"{id}|{parent}|{digests}") >> 24  # so that a sum of millions stays within 64 bits
    flags = isinstance(thing, Title), is_root, thing.id_kind == "unique"
    return Fingerprint(id, scope, parent, position, *flags, *digests, whole)


def _content(thing: Description) -> str:
    return " ".join(
        [
            *[note.text for note in thing.notes],
            *[number.value for number in thing.numbers],
            *[relation.entity.label for relation in thing.relations],
            *[each.url for each in thing.objects],
        ]
    )
