"""What the sheets of AtoM and ArchivesSpace spread over several columns. tables.toml has their other fields."""

import re
from collections import Counter
from itertools import zip_longest

from indexer.dates.reading import is_of_handling
from indexer.formats.table.columns import plain
from indexer.formats.table.marks import YES
from indexer.formats.table.row import Row
from indexer.shared.model import Container, DigitalObject, Number, Text

Fields = dict[str, str]
"""The cells of a row by their headings."""

_EVENTS = (
    ("eventDates", "eventStartDates", "eventEndDates"),
    ("creationDates", "creationDatesStart", "creationDatesEnd"),
    ("creatorDates", "creatorDatesStart", "creatorDatesEnd"),
)
_ROLES = {"creation": "prov", "accumulation": "prov", "creator": "prov", "aut": "auta", "author": "auta"}
_ROLES |= {"rcp": "adre", "recipient": "adre", "addressee": "adre", "subject": "them", "": "prov"}
_SUBJECT_KINDS = {"geographic": "place", "genreform": "genre"}


def _add_date(row: Row, text: str, start: str, end: str) -> None:
    start, end = (re.sub(r"(-00)+$", "", day) for day in (start, end))
    if text or start or end:
        row.dates.append((text, "/".join(dict.fromkeys(filter(None, [start, end])))))


def complete_atom(row: Row, fields: Fields) -> None:
    fields = {plain(heading): cell for heading, cell in fields.items()}

    def together(*headings: str) -> "zip_longest[tuple[str, ...]]":
        lists = (
            [each.strip().replace("NULL", "") for each in fields.get(plain(name), "").split("|")] for name in headings
        )
        return zip_longest(*lists, fillvalue="")

    for headings in _EVENTS:
        for text, start, end in together(*headings):
            _add_date(row, text, start, end)
    for actor, kind in together("eventActors", "eventTypes"):
        row.add(f"name agent {_ROLES.get(plain(kind), 'bete')}", actor)
    row.numbers += [
        Number(*pair) for pair in together("alternativeIdentifiers", "alternativeIdentifierLabels") if pair[0]
    ]
    for name, kind in together("physicalObjectName", "physicalObjectType"):
        row.containers += [Container("" if kind.lower() in name.lower() else kind, name)] if name else []
    row.language = fields.get("culture", "").replace("_", "-") or "en"
    if not re.fullmatch(r"[a-z]{2,3}(-[A-Za-z]{2,4})?", row.language):
        row.language = "en"
    _set_language(row)


def join_atom(rows: list[Row]) -> list[Row]:
    """A translation is a row with the same legacyId. An identifier serves as the id only if no other row has it."""
    first: dict[str, Row] = {}
    joined = []
    for row in rows:
        original = first.setdefault(row.first("counter"), row) if row.first("counter") else row
        if original.language == row.language:
            joined.append(row)
        elif not row.is_withheld:
            for role, texts in row.values.items():
                if role == "label" or ":" in role:
                    original.values.setdefault(role, []).extend(texts)
    counts = Counter(row.first("notation") for row in joined)
    for row in joined:
        if not any(counts.keys() - {""}):
            row.add("id", row.first("counter"))
        elif counts[row.first("notation")] == 1:
            row.add("id", row.first("notation"))
    return joined


def private_fields(fields: Fields, in_use: set[str]) -> set[str]:
    """ArchivesSpace has a switch for each note and link. One that no row sets is not in use."""

    def switches(name: str) -> list[str]:
        if name.startswith("n_"):
            return [f"p_{name[2:]}"]
        if name.startswith(("digital_object_", "file_version_", "thumbnail", "rep_", "nonrep_")):
            own = re.sub(r"file_uri", "publish", name) if "file_uri" in name else f"{name}_publish"
            return ["digital_object_publish", own]
        return []

    return {
        name
        for name in fields
        if any(each in in_use and plain(fields.get(each, "")) not in YES for each in switches(name))
    }


def complete_archivesspace(row: Row, fields: Fields) -> None:
    def field(name: str) -> str:
        return fields.get(name, "")

    for end in ("", "_1", "_2", "_3"):
        text, *days = (field(f"{name}{end}") for name in ("expression", "begin", "end"))
        if not is_of_handling(label := field(f"dates_label{end}")):
            _add_date(row, text, *days)
        elif text or any(days):
            row.add("skos:note", f"{label.capitalize()}: {text or '–'.join(filter(None, days))}")
        row.add("skos:note extent", field(f"number{end}") and f"{field(f'number{end}')} {field(f'extent_type{end}')}")
        steps = [(field(f"type_{at}{end}"), field(f"indicator_{at}{end}")) for at in (1, 2, 3)]
        row.containers += [Container(kind, value) for kind, value in steps if value]
    for name, value in fields.items():
        if found := re.fullmatch(r"(people|families|corporate_entities)_agent_header_(\d+)", name):
            role, relator = (plain(field(name.replace("header", part))) for part in ("role", "relator"))
            code = _ROLES.get(relator or "-", _ROLES.get(role, "bete"))
            row.add(f"name {'body' if found[1].startswith('c') else 'person'} {code}", value)
        elif re.fullmatch(r"subject_\d+_term", name):
            row.add(f"name {_SUBJECT_KINDS.get(plain(field(name.replace('term', 'type'))), 'subject')}", value)
        elif re.fullmatch(r"digital_object_link|file_version_file_uri_\d+|(non)?rep_file_uri", name):
            row.objects.append(DigitalObject(value, field("digital_object_title")))
    if plain(field("restrictions_flag")) in YES and not field("n_accessrestrict"):
        row.add("dcterms:accessRights access", "Restrictions apply.")
    row.holder, row.language = field("collection_id") or field("ead"), "en"
    _set_language(row)


def _set_language(row: Row) -> None:
    row.values = {role: [Text(text.value, row.language) for text in texts] for role, texts in row.values.items()}
