"""All that is known of edition formats 1 and 2. No other module asks which format an edition has.

An edition is never rewritten. Its tables are read through views that have today's columns and structures, and what it
cannot have is named in its `Features`. A field that its search index lacks needs no entry here: both engines find
and count nothing in it.
"""

import sqlite3
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import msgspec

from indexer.editions.involvement import part_of
from indexer.editions.title_store import TitleStore
from indexer.shared import model
from indexer.shared.levels import level_key


@dataclass(frozen=True)
class Features:
    checksums: bool
    ledger: bool
    title_pages: bool  # else titles are only lines in the lists of their records, with no URI and no triples
    sparse_ranks: bool  # else ranks are positions, and the next edition does not take them over


def features_of(format: int) -> Features:
    return Features(checksums=format > 1, ledger=format > 1, title_pages=format > 1, sparse_ranks=format > 2)


def came_from_a_finding_aid(id: str) -> bool:
    """Earlier formats keep the names of all that has left, and only its id tells where it came from."""
    return id.startswith("ead-")


# The stored fields of each structure, in their order; format 1 lacks some at the end. Never edit these.
# `name:Kind` is a structure, and `name:Kind*` a list of them. Concept, Scheme and Collection are stored by name.
_LAYOUTS = {
    "Text": "value language",
    "Triple": "subject property value kind",
    "Note": "property text language links unlinked kind heading node",
    "Number": "value kind",
    "DigitalObject": "url label",
    "Match": "property uri label",
    "Period": "text first last role remark",
    "Link": "kind ppn notation part label level listed lead_in remark line",
    "Entity": "kind label ppn gnd dates variants sort_label from_record dates_role source",
    "Authority": "entity:Entity former redirect:Entity modified fate successors",
    "Relation": "tag entity:Entity roles remark time line",
    "Repository": "code name",
    "Fonds": "repository:Repository names is_tektonik halves:Concept*",
    "Concept": """id type file line scheme notation part sort_form level labels sort_label synonyms:Text* hidden:Text*
        notes:Note* matches:Match* periods:Period* links:Link* relations:Relation* uses created modified pica fate
        successors uri more_notations numbers:Number* objects:DigitalObject* aid fonds:Fonds deprecated replaced_by
        name_remarks more_schemes said:Triple*""",
    "Node": """id scheme notation label english uri rank parents top slots first_slot children descendants titles
        all_titles deprecated more_schemes language""",
    "Reference": "kind node:Node lead_in remark",
    "Entry": "concept:Concept node:Node relations:Relation* references:Reference* unresolved:Link*",
    "Collection": "id uri labels descriptions members is_ordered said:Triple*",
    "Scheme": """code titles descriptions size first_slot children all_titles uri guests retired said:Triple*
        described_as collections:Collection*""",
    "Title": """id title creator year sort_title classes call_numbers numbers:Number* periods:Period* notes:Note*
        relations:Relation* objects:DigitalObject* language position level aid""",
    "Held": "title:Title rank holders position",
    "TitleState": "id modified file unplaced:Title",
    "Gone": "id scheme notation label path time fate successors modified",
    "Change": "kind id text time before edition",
}
_KINDS = {name: dict(field.partition(":")[::2] for field in layout.split()) for name, layout in _LAYOUTS.items()}
_RENAMED = {
    "aid": "finding_aid_id",
    "fate": "status",
    "first_slot": "first_row",
    "guests": "secondary_members",
    "halves": "merged_from",
    "retired": "deprecated_tops",
    "said": "statements",
    "sort_title": "sort_label",
}


def _described(fields: dict[str, Any]) -> dict[str, Any]:
    """Levels were the input's words, and all containers were one note."""
    notes = fields.get("notes", [])
    boxes = [note for note in notes if note.kind == "container"]
    return fields | {
        "level": level_key(fields.get("level", "")),
        "notes": [note for note in notes if note not in boxes],
        "containers": [model.Container("", note.text) for note in boxes],
        "graph_notes": boxes,
    }


def _concept(notation: str = "", more_notations: list[str] | None = None, **fields: Any) -> model.Concept:
    signs = {"pica": "pica", "finding_aid_id": "ead", "fonds": "ead", "uri": "skos"}
    origin = next((origin for field, origin in signs.items() if fields.get(field)), "table")
    call_numbers = [notation, *(more_notations or ())] if notation or more_notations else []
    if origin == "pica":
        fields["stated_depth"] = fields.pop("level", "")
    return model.Concept(origin=origin, call_numbers=call_numbers, **_described(fields))


def _period(first: int | None = None, last: int | None = None, **fields: Any) -> model.Period:
    return model.Period(spans=[] if first is None else [model.Span.of_years(first, last)], **fields)


def _node(**fields: Any) -> model.Node:
    return model.Node(row=fields["slots"][0], **fields)


def _title(**fields: Any) -> model.Title:
    return model.Title(origin="ead" if fields.get("finding_aid_id") else "pica", **_described(fields))


# What makes today's structure from the stored fields, given as keywords. By default, it is the class of that name.
_CONSTRUCTORS: dict[str, Callable[..., object]] = {
    "Concept": _concept,
    "Node": _node,
    "Period": _period,
    "Title": _title,
    "Held": model.PlacedTitle,
    "Gone": model.Tombstone,
}


def _converted(kind: str, stored: Any) -> Any:
    if stored is None:
        return None
    if kind.endswith("*"):
        return [_converted(kind[:-1], each) for each in stored]
    kinds = _KINDS[kind]
    fields = {
        _RENAMED.get(name, name): _converted(kinds[name], value) if kinds[name] else value
        for name, value in (stored.items() if isinstance(stored, dict) else zip(kinds, stored, strict=False))
    }
    return (_CONSTRUCTORS.get(kind) or getattr(model, kind))(**fields)


def upgrade_manifest(format: int, data: bytes) -> bytes:
    if format > 2:
        return data
    manifest = msgspec.json.decode(data)
    try:
        return msgspec.json.encode(manifest | {"schemes": _converted("Scheme*", manifest["schemes"])})
    except (KeyError, TypeError) as error:
        raise msgspec.DecodeError(f"its schemes cannot be read: {error}") from error


def _upgrade(kind: str, data: bytes) -> bytes:
    stored = msgspec.msgpack.decode(data)
    if kind == "Title":  # of format 1, which does not store its place
        return msgspec.msgpack.encode(_converted("Held", [stored, 0, [], 0]))
    return msgspec.msgpack.encode(_converted(kind, stored))


FORMER_LEDGER_TABLES = ("gone", "gone_title")

# A view hides any stored table of its name.
_VIEWS_2 = {
    "node": "rank, id, upgrade('Node', node) AS node FROM main.node",
    "entry": "rank, upgrade('Entry', entry) AS entry FROM main.entry",
    "source": "rank, NULL AS lines FROM main.entry",
    "register": """register, letter, number AS key, 0 AS tie, text, target, kind
        FROM main.letter JOIN main.register ON number >= first AND number < first + count""",
    "child": "number AS row, number AS slot, upgrade('Node', node) AS node FROM main.slot",
    "entity": "id, upgrade('Entity', entity) AS entity FROM main.entity",
    "tombstone": "id, scheme, upgrade('Gone', gone) AS tombstone FROM main.gone",
    "change": "number, upgrade('Change', change) AS change FROM main.change",
    "authority": "number AS id, upgrade('Authority', authority) AS authority FROM main.authority",
    "placed_title": "rank, id, upgrade('Held', held) AS placed_title FROM main.held",
    "title_tombstone": "id, upgrade('Gone', gone) AS tombstone FROM main.gone_title",
    "title_state": "number AS id, upgrade('TitleState', title_state) AS title_state FROM main.title_state",
    "involvement": """DISTINCT entity, part_of(role) AS part, 0 AS day, rank, NULL AS first, NULL AS last FROM relation
        UNION ALL SELECT entity, 'other', 0, rank, NULL, NULL FROM naming""",
}
_VIEWS_1 = _VIEWS_2 | {
    "placed_title": "number AS rank, '' AS id, upgrade('Title', title) AS placed_title FROM main.title",
    "authority": "0 AS id, 0 AS authority WHERE 0",
    "title_tombstone": "0 AS id, 0 AS tombstone WHERE 0",
    "title_state": "0 AS id, 0 AS title_state WHERE 0",
    "title_key": "0 AS id, 0 AS rank, 0 AS holder, 0 AS call_number, 0 AS label WHERE 0",
    "naming": "0 AS entity, 0 AS rank WHERE 0",
}


class _TitlesWithoutPages(TitleStore):
    def ids(self, first: int, end: int) -> list[str]:
        return []

    def each_of(self, node: model.Node) -> Iterator[model.PlacedTitle]:
        return iter(())

    def by_id(self) -> Iterator[model.Title]:
        return (placed.title for placed in self._scan("placed_title", "rank"))


def adapt(db: sqlite3.Connection) -> type[TitleStore]:
    """Lets a record store or a ledger of any format be read as today's. Returns the reader of its titles."""
    if db.execute("PRAGMA user_version").fetchone()[0]:  # set from format 3 on
        return TitleStore
    is_format_2 = db.execute("SELECT 1 FROM sqlite_master WHERE name = 'title_key'").fetchone()
    db.create_function("upgrade", 2, _upgrade, deterministic=True)
    db.create_function("part_of", 1, part_of, deterministic=True)
    db.execute("PRAGMA temp_store = MEMORY")
    for name, select in (_VIEWS_2 if is_format_2 else _VIEWS_1).items():
        db.execute(f"CREATE TEMP VIEW {name} AS SELECT {select}")
    return TitleStore if is_format_2 else _TitlesWithoutPages
