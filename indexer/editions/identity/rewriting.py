"""Puts the published ids in place of those that the formats gave."""

from collections.abc import Callable, Mapping

import msgspec

from indexer.shared.model import Concept, Title
from indexer.staging.store import StagingStore

_encode = msgspec.msgpack.Encoder().encode
_RENAMED = "SELECT id FROM renamed WHERE source = ?"
_AT_ONCE = 2000


def rewrite(staging: StagingStore, records: Mapping[str, str], schemes: Mapping[str, str]) -> None:
    """The table `renamed` has all ids that change. `records` has those that a link may name."""

    def references(unit: Concept | Title) -> None:
        for note in unit.notes:
            note.targets = [(staging.db.execute(_RENAMED, (id,)).fetchone() or [id])[0] for id in note.targets]

    def record(concept: Concept, id: str) -> None:
        concept.pica = concept.pica.replace(f"003@ $0{concept.id}\n", f"003@ $0{id}\n")
        for part in concept.fonds.merged_from if concept.fonds else ():
            record(part, id if part.id == concept.id else part.id)
        concept.id, concept.scheme = id, schemes.get(concept.scheme, concept.scheme)
        concept.successors = [records.get(each, each) for each in concept.successors]
        references(concept)
        for link in concept.links:
            link.ppn = records.get(link.ppn, link.ppn)

    def title(title: Title, id: str) -> None:
        title.id, title.classes = id, [records.get(each, each) for each in title.classes]
        references(title)

    is_renamed = bool(staging.db.execute("SELECT 1 FROM renamed LIMIT 1").fetchone())
    _rewrite_table(staging, "concept", Concept, record, is_linked=is_renamed or bool(records or schemes))
    _rewrite_table(staging, "title", Title, title, is_linked=is_renamed or bool(records))
    for stub in staging.ended.values():
        record(stub, records.get(stub.id, stub.id))
    staging.ended = {stub.id: stub for stub in staging.ended.values() if stub.id not in staging}
    staging.cut_short = {records.get(id, id) for id in staging.cut_short}


def _rewrite_table(
    staging: StagingStore, table: str, kind: type[Concept | Title], change: Callable[..., None], is_linked: bool
) -> None:
    """Ids may go round in a circle, so all that change are first set aside."""
    db, decode, last = staging.db, msgspec.msgpack.Decoder(kind).decode, 0
    db.execute(f"UPDATE {table} SET id = char(1) || id WHERE id IN (SELECT source FROM renamed)")
    sql = f"""SELECT {table}.rowid, data, renamed.id FROM {table}
        LEFT JOIN renamed ON source = substr({table}.id, 2) AND unicode({table}.id) = 1
        WHERE {table}.rowid > ? AND (? OR renamed.id IS NOT NULL) ORDER BY {table}.rowid LIMIT {_AT_ONCE}"""
    while rows := db.execute(sql, (last, is_linked)).fetchall():
        changed = []
        for last, data, id in rows:
            thing = decode(data)
            change(thing, id or thing.id)
            if (packed := _encode(thing)) != data:
                changed.append((thing.id, packed, last))
        db.executemany(f"UPDATE {table} SET id = ?, data = ? WHERE rowid = ?", changed)
