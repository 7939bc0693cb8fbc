"""From a row of a table to a Concept and its Scheme."""

import re

from pyoxigraph import NamedNode

from indexer.formats.table.dialect import note_parts
from indexer.formats.table.row import Row
from indexer.shared.dates import iso_date, period_from_text
from indexer.shared.findings import Report
from indexer.shared.ids import derived_id
from indexer.shared.iris import web_iri
from indexer.shared.labels import separate_labels
from indexer.shared.messages import msg
from indexer.shared.model import Concept, DigitalObject, Match, Note, Number, Scheme, Text

MATCHES = ("exactMatch", "broadMatch", "narrowMatch", "relatedMatch", "closeMatch")
_STAMP = re.compile(r"(\S+)(?:[ T](\d\d:\d\d(?::\d\d)?)\S*)?")


def map_row(row: Row, report: Report) -> tuple[Concept, Scheme]:
    concept = Concept(id=row.id, origin="table", type=row.first("type") or "Tq", file=row.file, line=row.line)
    concept.scheme, concept.links = row.scheme, row.links
    concept.call_numbers = list(dict.fromkeys(row.all("notation")))
    concept.labels = {text.language: text.value for text in row.values.get("label", ())} or {"de": concept.notation}
    concept.synonyms, concept.hidden = (row.values.get(role, []) for role in ("synonyms", "hidden"))
    separate_labels(concept)
    concept.sort_form = "" if row.position is None else f"{row.position:011}"
    concept.notes = [_note(row, role, text) for role, texts in row.values.items() if ":" in role for text in texts]
    span = [f"{row.first('first')}-{row.first('last')}"] if row.first("first") or row.first("last") else []
    concept.periods = [period_from_text(text) for text in row.all("periods") + span]
    concept.numbers = [Number(text, "former") for text in row.all("former")]
    concept.objects = [DigitalObject(url) for url in _addresses(row, "link", report)]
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
            report.add("unreadable-cell", row, msg("not-a-web-address", text))
    return [iri for _, iri in found if iri]


def _stamp(row: Row, role: str, report: Report) -> str:
    if not (text := row.first(role)):
        return ""
    found = _STAMP.fullmatch(text)
    if found and (day := iso_date(found[1])):
        return f"{day} {found[2] or ''}".strip()
    report.add("unreadable-cell", row, msg("not-a-date", text))
    return ""
