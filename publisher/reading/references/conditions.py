"""The conditions of access and use that hold for a record or title because of where it stands."""

import re
from collections import deque
from typing import NamedTuple

from indexer.shared.model import Description, Node, Note, PlacedTitle
from publisher.reading.edition import Edition
from publisher.reading.references.ancestors import ancestor

_RESTRICTS = re.compile(
    r"gesperrt|\bsperr(frist|vermerk)|schutzfrist|voranmeldung|nicht (benutzbar|zugänglich|einsehbar)"
    r"|\b(nur|erst) (mit|nach) (\w+ )?(genehmigung|zustimmung|erlaubnis|absprache|vereinbarung|anmeldung)",
    re.IGNORECASE,
)
_ORDER = ("access", "", "legal", "use", "use-objects", "use-metadata")


class Condition(NamedTuple):
    note: Note  # of no kind if it is a note on use
    source: Node | None  # None: its own


def conditions(edition: Edition, found: Node | PlacedTitle) -> list[Condition]:
    """Its own, and of each other kind the nearest on every way up.

    A PICA class has only notes on use. All of those hold for an archival item, and for the rest those that restrict.
    """
    unit: Description
    if isinstance(found, Node):
        unit, above = edition.store.entry(found).concept, found.parents
    else:
        unit, above = found.title, found.holders
    held = [Condition(note, None) for note in unit.conditions]
    settled = frozenset([note.kind for note in unit.conditions] + ["use-objects"] * (not unit.objects))
    waiting = deque((rank, settled) for rank in above)
    seen, shown = set(waiting), set[tuple[str, str, tuple[str, ...]]]()
    while waiting:
        rank, settled = waiting.popleft()
        step = ancestor(edition, rank)
        notes = [note for note in step.conditions if note.kind not in settled]
        notes += [note for note in step.notes_on_use if unit.level or _RESTRICTS.search(note.text)]
        for note in notes:
            if (key := (note.kind, note.text, tuple(note.links))) not in shown:
                shown.add(key)
                held.append(Condition(note, step.node))
        settled |= {note.kind for note in step.conditions}
        onward = [(parent, settled) for parent in step.node.parents if (parent, settled) not in seen]
        seen.update(onward)
        waiting.extend(onward)
    return sorted(held, key=lambda each: _ORDER.index(each.note.kind))
