"""The fields 098L to 098V, which carry what MARC 21 Classification says and PICA has no place for."""

from indexer.formats.pica.mapping.names import display
from indexer.formats.pica.record import Field, Record
from indexer.shared.findings import Report
from indexer.shared.iris import web_iri
from indexer.shared.languages import language_tag
from indexer.shared.messages import msg
from indexer.shared.model import Concept, Link, Match, Number, Text

CROSSWALKED = frozenset({"098L", "098M", "098N", "098R", "098V"})
_MATCHES = ("exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch")


def add_crosswalked(concept: Concept, record: Record, report: Report) -> None:
    """Comes after the other fields, since it gives their texts their language."""
    matched: set[str] = set()
    for field in record.fields:
        if field.tag == "098M":
            _match(concept, field, matched, report)
        elif field.tag == "098N" and field.first("a"):
            concept.numbers.append(Number(field.first("a"), "invalid"))
        elif field.tag == "098R" and field.all("aj"):
            link = Link("related", notation=field.first("a"), label=display(field.first("j")), line=field.line)
            link.lead_in, link.remark, link.is_incoming = field.first("b"), field.first("v"), True
            concept.links.append(link)
        elif field.tag == "098V":
            concept.deprecated = True
            # Listed, since a note may well name a number that is built and has no record.
            concept.links += [Link("successor", notation=n, listed=True, line=field.line) for n in field.all("n")]
    for field in record.all("098L")[:1]:
        _language(concept, field, report)


def _match(concept: Concept, field: Field, matched: set[str], report: Report) -> None:
    label, address, kind = display(field.first("a")), field.first("u"), field.first("4")
    if uri := web_iri(address):
        if uri not in matched:  # one property for each, as exactMatch excludes most of the others (S46)
            matched.add(uri)
            concept.matches.append(Match(f"skos:{kind if kind in _MATCHES else 'closeMatch'}", uri, label))
        return
    if address:
        report.add("bad-uri", concept, msg("not-a-web-address", address), "", field.line)
    if text := " ".join([label, *field.all("20u")]).strip():
        concept.matches.append(Match("", "", text))


def _language(concept: Concept, field: Field, report: Report) -> None:
    code = field.first("a")
    language = language_tag(code, "")
    if language is None:
        report.add("bad-language", concept, msg("not-a-language-or-script", code), "040", field.line)
    language = "" if language in (None, "und", "mul", "zxx") else language or ""
    if language == "de":
        return
    if "de" in concept.labels:
        if language in concept.labels:
            concept.synonyms.append(Text(concept.labels[language], language))
        concept.labels[language] = concept.labels.pop("de")
    for texts in (concept.synonyms, concept.hidden):
        texts[:] = [Text(text.value, language) if text.language == "de" else text for text in texts]
    for note in concept.notes:
        note.language = language
