"""The entries of a shortlist, and what has become of them since it was made."""

from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import unquote

from werkzeug.exceptions import NotFound

from indexer.rdf.uris import page_path
from indexer.shared.model import Node, PlacedTitle, Tombstone
from publisher.reading.references import CSV_COLUMNS, SourceReference, csv_row, reference
from publisher.reading.references.conditions import Condition, conditions
from publisher.web.context import RequestContext
from publisher.web.failures import Moved, Withdrawn
from publisher.web.lookup import find_record, find_title

KINDS = ("title", "record")
COLUMNS = (*CSV_COLUMNS, "status")
_MOST_MOVES = 5


class ListEntry(NamedTuple):
    kind: str  # as it was asked for
    id: str
    status: str  # empty, moved, withdrawn or unknown
    ref: SourceReference | None = None
    restrictions: tuple[Condition, ...] = ()
    tombstone: Tombstone | None = None

    @property
    def path(self) -> str:
        return page_path(self.kind, self.id)

    @property
    def key(self) -> str:
        """Of what it is now."""
        return f"{self.ref.kind}/{self.ref.id}" if self.ref else f"{self.kind}/{self.id}"


def find(v: RequestContext, kind: str, id: str) -> Node | PlacedTitle:
    if kind == "record":
        return find_record(v, id)
    placed, suffix = find_title(v, id)
    if suffix:
        raise NotFound
    return placed


def entry(v: RequestContext, kind: str, id: str) -> ListEntry:
    now = kind, id
    for moves in range(_MOST_MOVES):
        try:
            found = find(v, *now)
        except Moved as moved:
            start, _, rest = moved.path.partition("/")
            now = start, unquote(rest)
        except Withdrawn as withdrawn:
            return ListEntry(kind, id, "withdrawn", tombstone=withdrawn.tombstone)
        except NotFound:
            break
        else:
            held = conditions(v.edition, found)
            restrictions = tuple(each for each in held if each.note.kind in ("access", "") or not each.source)
            return ListEntry(kind, id, "moved" if moves else "", reference(v.edition, found, v.language), restrictions)
    return ListEntry(kind, id, "unknown")


def distinct(entries: Iterable[ListEntry]) -> list[ListEntry]:
    """Two that were merged count once."""
    found: dict[str, ListEntry] = {}
    for each in entries:
        found.setdefault(each.key, each)
    return list(found.values())


def row(v: RequestContext, listed: ListEntry) -> list[str]:
    if listed.ref:
        return [*csv_row(listed.ref), listed.status]
    cells = {"kind": listed.kind, "id": listed.id, "status": listed.status}
    if gone := listed.tombstone:
        cells |= {"call_number": gone.notation, "title": gone.label, "uri": v.edition.uris.base + listed.path}
    return [cells.get(name, "") for name in COLUMNS]
