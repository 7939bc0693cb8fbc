"""What a page says beside a statement: remarks on links, names, dates and notes, and the facts of digital objects."""

from collections.abc import Iterator

from indexer.rdf.triples import language_of, note_statements
from indexer.rdf.uris import Uris
from indexer.rdf.values import Statement, Subject, Value, plain
from indexer.shared.iris import web_iri
from indexer.shared.model import Description, Entry, Relation, Text
from indexer.shared.tables import CODES, RDF, role

_NAMES = RDF.properties
_Remark = tuple[str, Value, str, str]
"""The property and value of a statement, the remark on it, and the time for which it holds."""


def describe_details(
    uris: Uris, subject: str, page: str, unit: Description, relations: list[Relation], entry: Entry | None = None
) -> list[Subject]:
    """`entry` is that of a record. A remark is on an rdf:Statement, whose URI is a fragment of `page`."""
    described = []
    for number, (property, value, remark, time) in enumerate(_remarks(uris, unit, relations, entry), 1):
        statements: list[Statement] = [
            ("rdf:subject", subject),
            ("rdf:predicate", uris.expand(property)),
            ("rdf:object", value),
        ]
        statements += [("rdfs:comment", plain(remark))] if remark else []
        statements += [("dcterms:valid", plain(time))] if time else []
        described.append(Subject(f"{page}#remark-{number}", statements))
    for each in unit.objects:
        facts: list[Statement] = [
            ("rdfs:label", plain(each.label)),
            (_NAMES["media_type"], plain(each.media_type)),
            (_NAMES["licence"], (each.licence and web_iri(each.licence)) or plain(each.licence)),
        ]
        facts += [("dcterms:type", plain(each.kind))] if each.kind != "other" else []
        described.append(Subject(each.url, [fact for fact in facts if fact[1] != plain("")]))
    return described


def _remarks(uris: Uris, unit: Description, relations: list[Relation], entry: Entry | None) -> Iterator[_Remark]:
    if unit.origin == "skos":  # a foreign vocabulary says these in its own way
        return
    for relation in relations:
        if relation.remark or relation.time:
            yield _NAMES["entity"], uris.name(relation.entity), relation.remark, relation.time
    for period in unit.periods:
        if period.remark or period.role:
            kind = role("548", period.role).labels["de"] if period.role else ""
            yield _NAMES["period"], plain(period.text), _joined(kind, period.remark), ""
    for number in unit.numbers:
        if number.kind and number.kind not in CODES["numbers"]:
            yield _NAMES["number"], plain(number.value), number.kind, ""
    for extent in unit.extents:
        if _says_more(extent.label, "extent"):
            yield _NAMES["extent"], Text(extent.text, language_of(unit)), extent.label, ""
    for note in unit.notes:
        if _says_more(note.heading, note.kind):
            for property, value in note_statements(note, is_title=entry is None)[:1]:
                yield property, value, note.heading, ""
    if entry is None:
        return
    for reference in entry.references:
        if reference.kind != "seen" and (reference.lead_in or reference.remark):
            yield _NAMES[reference.kind], uris.record(reference.node), _joined(reference.lead_in, reference.remark), ""
    names: list[Text] = entry.concept.synonyms if entry.concept.name_remarks else []
    for name in names:
        if remark := entry.concept.name_remarks.get(name.value, ""):
            yield _NAMES["synonym"], name, remark, ""


def _says_more(heading: str, kind: str) -> bool:
    return bool(heading) and heading not in CODES["notes"].get(kind, {}).values()


def _joined(*texts: str) -> str:
    return "; ".join(filter(None, texts))
