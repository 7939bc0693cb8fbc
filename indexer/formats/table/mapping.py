"""From a row of a table to a Title, or to a Concept and its Scheme."""

import re

from pyoxigraph import NamedNode

from indexer.dates.reading import read_date
from indexer.formats.table.dialect import note_parts
from indexer.formats.table.row import Row
from indexer.shared.dates import iso_date
from indexer.shared.findings import Report
from indexer.shared.ids import derived_id
from indexer.shared.iris import web_iri
from indexer.shared.labels import separate_labels
from indexer.shared.languages import material_language
from indexer.shared.messages import Message, msg
from indexer.shared.model import (
    Concept,
    Container,
    Description,
    DigitalObject,
    Extent,
    Match,
    Note,
    Number,
    Relation,
    Scheme,
    Text,
    Title,
)
from indexer.shared.names import genre, in_role, named_entity
from indexer.shared.objects import digital_object

MATCHES = ("exactMatch", "broadMatch", "narrowMatch", "relatedMatch", "closeMatch")
_TAGS = {"person": "500", "body": "510", "subject": "550", "place": "551"}
_GND = re.compile(r"(?<=\S) [(\[](?:GND:? ?|https?://d-nb\.info/gnd/)(\d[\dX-]{3,10})[)\]]$")
_BODY = re.compile(
    r"\w(?:amt|verwaltung|verein|verband|schule|gericht|ministerium|archiv|museum|kammer|gemeinde)\b"
    r"|\w(?:gesellschaft|verlag)\b"
    r"|\b(?:Amt|Stadt|Gemeinde|Magistrat|Rat|Verein|Firma|Verlag|Universität|GmbH|AG|KG|e\. ?V|Co|Ltd|Inc|Company"
    r"|Council|Department|University|Society|Association|Committee|Office)\b"
)
_STAMP = re.compile(r"(\S+)(?:[ T](\d\d:\d\d(?::\d\d)?)\S*)?")


def map_title(row: Row, report: Report, media_url: str) -> Title:
    title = Title(id=row.id, title=row.name, position=row.position)
    _describe(title, row, report, media_url)
    labels = row.values.get("label", [])
    title.language = labels[0].language if labels else row.language
    others = [*labels[1:], *row.values.get("synonyms", ())]
    title.notes += [Note("skos:note", text.value, text.language, kind="othertitle") for text in others]
    title.classes = [link.ppn for link in row.links if link.kind == "parent"]
    title.creator = "; ".join(relation.entity.label for relation in in_role(title.relations, "creator"))
    title.year = str(title.first_day // 10000) if title.first_day else ""
    return title


def _describe(unit: Description, row: Row, report: Report, media_url: str) -> None:
    unit.origin, unit.id_kind, unit.level = "table", row.id_kind, row.level
    unit.call_numbers = list(dict.fromkeys(row.all("notation")))
    unit.numbers = [Number(text, "former") for text in row.all("former")] + row.numbers
    unit.numbers += [Number(text, "reference") for text in row.all("file_reference")]
    unit.containers = list(row.containers)
    for date, normal in row.dates:
        period, problem = read_date(date, normal)
        unit.periods += [period] if period.text else []
        if problem:
            _report(report, "unreadable-date", row, "periods" if date in row.all("periods") else "first", problem)
    for role, texts in row.values.items():
        for text in texts:
            if ":" in role:
                _add_note(unit, _note(row, role, text))
            elif role.startswith("name "):
                unit.relations.append(_relation(text.value, *role.split()[1:]))
    for text in row.values.get("language", ()):
        tags = [material_language(name) for name in re.split(r" ?[,/] ?| und | and ", text.value)]
        if all(tags):
            unit.languages += tags
        else:
            unit.notes.append(Note("skos:note", text.value, text.language, kind="language"))
    for link in [*map(DigitalObject, row.all("link")), *row.objects]:
        if found := digital_object(link.url, link.label, base=media_url):
            unit.objects.append(found)
        else:
            problem = msg("not-a-web-address" if media_url else "link-needs-media-url", link.url)
            _report(report, "unreadable-cell", row, "link", problem)


def _report(report: Report, code: str, row: Row, role: str, message: Message) -> None:
    report.add(code, row, msg("in-column", row.columns[role], message) if role in row.columns else message)


def _add_note(unit: Description, note: Note) -> None:
    if note.kind == "extent":
        unit.extents.append(Extent(note.text, note.heading))
        unit.graph_notes.append(note)
    elif note.kind == "container":
        kind, _, value = note.text.rpartition(" ")
        unit.containers.append(Container(kind, value))
        unit.graph_notes.append(note)
    else:
        unit.notes.append(note)


def _relation(name: str, kind: str, role: str = "them") -> Relation:
    if kind == "genre":
        return genre(name)
    if kind == "agent":
        is_person = not _BODY.search(name) and (role not in ("prov", "vorp") or "," in name)
        kind = "person" if is_person else "body"
    number = _GND.search(name)
    entity = named_entity(kind, name[: number.start()], number[1]) if number else named_entity(kind, name)
    return Relation(_TAGS[kind], entity, [role])


def map_row(row: Row, report: Report, media_url: str) -> tuple[Concept, Scheme]:
    concept = Concept(id=row.id, type=row.first("type") or "Tq", file=row.file, line=row.line)
    _describe(concept, row, report, media_url)
    concept.scheme, concept.links = row.scheme, row.links
    concept.labels = {text.language: text.value for text in row.values.get("label", ())} or {"de": concept.notation}
    concept.synonyms, concept.hidden = (row.values.get(role, []) for role in ("synonyms", "hidden"))
    separate_labels(concept)
    concept.sort_form = "" if row.position is None else f"{row.position:011}"
    concept.matches = [Match(f"skos:{kind}", uri) for kind in MATCHES for uri in _addresses(row, kind, report)]
    concept.created, concept.modified = _stamp(row, "created", report)[:10], _stamp(row, "modified", report)
    scheme = Scheme(row.scheme, row.scheme_titles, {})
    uri, scheme_uri = row.first("uri"), row.first("scheme_uri")
    if row.is_exact and row.id == derived_id("uri", uri) and _is_iri(uri):  # it came as SKOS
        concept.uri = uri
    if _is_iri(scheme_uri):
        scheme.uri = scheme_uri
    return concept, scheme


def _is_iri(text: str) -> bool:
    try:
        return bool(NamedNode(text))
    except ValueError:
        return False


def _note(row: Row, role: str, text: Text) -> Note:
    property, _, kind = role.partition(" ")
    heading, body, addresses = note_parts(text.value) if row.is_exact else ("", text.value, [])
    links = [iri for iri in map(web_iri, addresses) if iri]
    return Note(property, body, text.language, links, [each for each in addresses if not web_iri(each)], kind, heading)


def _addresses(row: Row, role: str, report: Report) -> list[str]:
    found = [(text, web_iri(text)) for text in row.all(role)]
    for text, iri in found:
        if not iri:
            _report(report, "unreadable-cell", row, role, msg("not-a-web-address", text))
    return [iri for _, iri in found if iri]


def _stamp(row: Row, role: str, report: Report) -> str:
    if not (text := row.first(role)):
        return ""
    found = _STAMP.fullmatch(text)
    if found and (day := iso_date(found[1])):
        return f"{day} {found[2] or ''}".strip()
    _report(report, "unreadable-cell", row, role, msg("not-a-date", text))
    return ""
