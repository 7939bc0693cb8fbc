"""From a Tq or Tk record to a Concept."""

import re
from collections.abc import Callable

from indexer.dates.reading import checked_date
from indexer.formats.pica.mapping.crosswalked import CROSSWALKED, add_crosswalked
from indexer.formats.pica.mapping.dates import checked_period
from indexer.formats.pica.mapping.names import display, display_and_sort, linked_entity
from indexer.formats.pica.mapping.passed_over import count_of_concept, is_mailbox
from indexer.formats.pica.mapping.status import STATUS_TAGS, status_of
from indexer.formats.pica.record import Field, Record
from indexer.formats.pica.rules import FIELDS, PICA3_TAGS, WITH_LINK, is_public
from indexer.formats.pica.run_on_fields import may_have_run_on, separate_internal
from indexer.formats.pica.syntaxes.pica3 import split_subfields
from indexer.formats.pica.syntaxes.plain import write_plain
from indexer.shared.dates import iso_date
from indexer.shared.findings import Report
from indexer.shared.ids import ID, normal_id
from indexer.shared.iris import web_iri
from indexer.shared.labels import separate_labels
from indexer.shared.languages import is_registered, language_tag
from indexer.shared.messages import msg
from indexer.shared.model import Concept, Link, Match, Note, Relation, Text
from indexer.shared.tables import CODES, RDF

_ROLE = re.compile(r"[a-z][a-z0-9]{3}")
_BETWEEN_CODES = re.compile(r"[,;/+&|.]")
_BROKEN_LINK = re.compile(r"!\s*[\d!]|!\w*!|\d{6,}[Xx]?\s*!")
_TWO_LINKS = re.compile(r"\$9[^\n$]*+(?:\$[^9\n][^\n$]*+)*+\$9")
_LEVEL = re.compile(r"\d{1,6}", re.ASCII)


def map_concept(record: Record, report: Report) -> Concept | None:
    """The record's concept, or None with a finding if it cannot be published."""
    text = checked_public_text(record, report)
    concept = Concept(id=record.id, origin="pica", type=record.type, file=record.file, line=record.line)
    concept.id_kind = "local" if record.has_derived_id else ""
    fields = [field for field in record.fields if field.tag != "047A" or not is_mailbox(field)]
    tags = [field.tag for field in fields]
    has_odd_links = "!" in text or bool(_TWO_LINKS.search(text))
    for field in fields:
        if step := _STEPS.get(field.tag):
            if has_odd_links and field.tag in WITH_LINK:
                _report_further_links(concept, field, report)
                if _is_broken_link(concept, field, report):
                    continue
            step(concept, field, report)
        elif field.tag not in _KNOWN and not field.tag.startswith("047A"):
            tag = PICA3_TAGS.get(field.tag, field.tag)
            report.add("unknown-field", concept, msg("field-undefined"), tag, field.line)
        if field.tag in _NOTES:
            _note(concept, field, report)
    if not STATUS_TAGS.isdisjoint(tags):
        concept.status, successors = status_of(record)
        concept.successors = [ppn for ppn in successors if ID.fullmatch(ppn)]
    if "de" not in concept.labels and not (concept.status and concept.id):
        report.add("missing-label", concept, msg("record-without-label"), "153")
        return None
    if not ID.fullmatch(concept.id):
        problem = msg("not-a-ppn", concept.id) if concept.id else msg("ppn-missing")
        concept.id = ""
        report.add("missing-id", concept, problem, "797")
        return None
    if tags.count("003@") > 1:
        report.add("broken-record", concept, msg("two-ppns"), "797")
        return None
    if not CROSSWALKED.isdisjoint(tags):
        add_crosswalked(concept, record, report)
    separate_labels(concept)
    if not record.converted:  # a crosswalk counts by the tags of its own format
        count_of_concept(record, text, concept, report)
    concept.pica = text
    return concept


def checked_public_text(record: Record, report: Report) -> str:
    """First takes out of the record's public fields any internal one that has run into them."""
    text = public_text(record)
    if not may_have_run_on(text):
        return text
    separate_internal(record, report)
    return public_text(record)


def public_text(record: Record) -> str:
    """The record as `Concept.pica` has it."""
    return write_plain([field for field in record.fields if field.tag in _SHOWN and not is_mailbox(field)])


def _date(concept: Concept, field: Field, report: Report) -> None:
    day = iso_date(field.first("0"))
    if day is None:
        report.add("bad-date", concept, msg("not-a-date", field.first("0")), PICA3_TAGS[field.tag], field.line)
    elif field.tag == "001A":
        concept.created = day
    elif day:
        concept.modified = f"{day} {field.first('t')[:8]}".strip()


def scheme_codes(field: Field) -> list[str]:
    """The codes of 011, whatever stands between them, and in lower case where the code list has them so."""
    codes = []
    for value in field.all("a"):
        if value in CODES["schemes"]:
            codes.append(value)
            continue
        pieces = _BETWEEN_CODES.sub(" ", value).split() or [value]
        is_list = pieces[0].lower() in CODES["schemes"] or all(len(piece) == 2 for piece in pieces)
        codes += [c.lower() if c.lower() in CODES["schemes"] else c for c in (pieces if is_list else [value])]
    return codes


def _scheme(concept: Concept, field: Field, report: Report) -> None:
    if (code := field.first("a")) and code not in CODES["schemes"]:
        code = scheme_codes(field)[0]
    if code and not ID.fullmatch(code):
        report.add("unknown-scheme", concept, msg("not-a-scheme-code", code), "011", field.line)
        code = re.sub(r"[^0-9A-Za-z]+", "-", code).strip("-")[:64]
    if concept.scheme or (field.subfields != [("a", code)] and len(scheme_codes(field)) > 1):
        report.pass_over("view", ["011 $a"])
    concept.scheme = concept.scheme or code


def _level(concept: Concept, field: Field, report: Report) -> None:
    concept.stated_depth = field.first("a")


def _uses(concept: Concept, field: Field, report: Report) -> None:
    concept.uses = list(dict.fromkeys(concept.uses + field.all("a")))


def _heading(concept: Concept, field: Field, report: Report) -> None:
    if "de" in concept.labels:
        return
    notation = " ".join(field.first("a").split())
    concept.call_numbers = [notation] if notation else []
    concept.part = ", ".join(field.all("h"))
    concept.sort_form = field.first("x")
    captions = [display_and_sort(caption) for caption in field.all("j")]
    if label := ", ".join([shown for shown, _ in captions]) or concept.notation:
        concept.labels["de"] = label
    if captions and captions[0][1]:
        concept.sort_label = captions[0][1] + label[len(captions[0][0]) :]
    concept.periods += [checked_date(text, report, concept, "153", field.line) for text in field.all("z")]


def _language(concept: Concept, field: Field, report: Report) -> str:
    default = {"d": "en", "e": ""}.get(field.first("S"), "de")
    language, script = field.first("L"), field.first("U")
    if not (language or script) or (not language and field.first("S") == "e"):
        return default
    tag = language_tag(language, script)
    if tag is None or not is_registered(tag):
        plain = language_tag(language, "") if language else None
        tag = plain if plain and is_registered(plain) else ""
        problem = msg("not-a-language-or-script", f"{language} {script}".strip())
        report.add("bad-language", concept, problem, PICA3_TAGS[field.tag], field.line)
    return tag or ""


def _synonym(concept: Concept, field: Field, report: Report, linked_name: str = "") -> None:
    name = display(linked_name or " / ".join(field.all("ajx")) or linked_entity("subject", field).label)
    if not name:
        return
    if field.first("S") == "d" and "en" not in concept.labels:
        concept.labels["en"] = name
    else:
        concept.synonyms.append(Text(name, _language(concept, field, report)))
    if remarks := field.all("vZ"):
        concept.name_remarks[name] = "; ".join(filter(None, [concept.name_remarks.get(name), *remarks]))


def bare_links(record: Record) -> list[Field]:
    """The 453 and 753 that have a PPN and no text."""
    links = [field for field in record.fields if field.tag in ("044F", "044H") and field.first("9")]
    return [field for field in links if not (field.all("aj") or linked_entity("subject", field).label)]


def add_linked_name(concept: Concept, field: Field, name: str, report: Report) -> None:
    """Completes one of the `bare_links`."""
    if field.tag == "044F":
        _synonym(concept, field, report, name)
    else:
        kept = [(code, value) for code, value in field.subfields if code != "u"]  # its addresses are there already
        _other_system(concept, Field(field.tag, [("a", name), *kept], field.line), report)
    separate_labels(concept)


def _addresses(concept: Concept, field: Field, report: Report) -> tuple[list[str], list[str]]:
    """The values of $u that are web addresses, and those that are not."""
    links, others = [], []
    for value in field.all("u"):
        if iri := web_iri(value):
            links.append(iri)
        else:
            others.append(value)
            report.add("bad-uri", concept, msg("not-a-web-address", value), PICA3_TAGS[field.tag], field.line)
    return links, others


def _note(concept: Concept, field: Field, report: Report) -> None:
    rule = _NOTES[field.tag]
    if field.all(rule.text + "u"):
        text = " ".join(" – ".join(field.all(rule.text)).split())
        concept.notes.append(Note(rule.property, text, "de", *_addresses(concept, field, report)))


def _other_system(concept: Concept, field: Field, report: Report) -> None:
    names = [display(name) for name in field.all("aj") or [linked_entity("subject", field).label] if name]
    language = _language(concept, field, report)
    concept.hidden += [Text(name, language) for name in names]
    links, others = _addresses(concept, field, report)
    label = " ".join(names)
    if label and (remarks := field.all("h2v")):
        label += f" ({'; '.join(remarks)})"
    if label and not (links or others):
        concept.matches.append(Match("", "", label))
    concept.matches += [Match(RDF.properties["match"], link, label) for link in links]
    concept.matches += [Match("", "", f"{label} {other}".strip()) for other in others]


def _period(concept: Concept, field: Field, report: Report) -> None:
    if period := checked_period(field, report, concept):
        concept.periods.append(period)
    else:
        _report_empty(concept, field, report)


def _report_empty(concept: Concept, field: Field, report: Report) -> None:
    report.add("missing-subfield", concept, msg("field-without-link-or-text"), PICA3_TAGS[field.tag], field.line)


def _report_further_links(concept: Concept, field: Field, report: Report) -> None:
    for number in list(dict.fromkeys(field.all("9")))[1:]:
        report.add("repeated-subfield", concept, msg("second-link-left-out", number), PICA3_TAGS[field.tag], field.line)


def _is_broken_link(concept: Concept, field: Field, report: Report) -> bool:
    """A link that lacks an exclamation mark, or has more than a PPN between them, is not published as a name."""
    if field.first("9") or not _BROKEN_LINK.match(text := field.first("a")):
        return False
    report.add("absent-target", concept, msg("not-a-ppn-link", text), PICA3_TAGS[field.tag], field.line)
    return True


def _relation(concept: Concept, field: Field, report: Report) -> None:
    tag = PICA3_TAGS[field.tag]
    entity = linked_entity(RDF.entities[tag], field)
    if entity.ppn and not ID.fullmatch(entity.ppn):
        report.add("absent-target", concept, msg("not-a-ppn", entity.ppn), tag, field.line)
        entity.ppn = ""
    if entity.id or entity.label:
        roles = [code for code in dict.fromkeys(field.all("4")) if _ROLE.fullmatch(code)]
        remark = "; ".join(field.all("v"))
        concept.relations.append(Relation(tag, entity, roles, remark, field.first("Z"), field.line))
    else:
        _report_empty(concept, field, report)


def _link(concept: Concept, field: Field, report: Report) -> None:
    own = dict(reversed(field.subfields))  # the first of each code
    target = Field("", split_subfields(own["8"], "a")) if own.get("8") else field
    code, lead_in = own.get("4", ""), own.get("b", "")
    link = Link(RDF.links.get(code.lower(), "also"), normal_id(own.get("9", "")), line=field.line)
    if len(own) > 2 or not (link.ppn and code):  # most links have nothing else
        link.notation = " ".join(target.first("a").split())
        link.part = ", ".join(target.all("h"))
        link.label = ", ".join(map(display, target.all("j")))
        link.remark = "; ".join(field.all("vZ"))
    if not code and not link.ppn and link.notation and link.label:
        link.kind, link.listed, link.level = "parent", True, len(concept.links) + 1
    elif link.kind == "parent" and _LEVEL.fullmatch(lead_in):
        link.level = int(lead_in)
    else:
        link.lead_in = lead_in
    if link.ppn or link.notation or link.label:
        concept.links.append(link)
    else:
        _report_empty(concept, field, report)


_Step = Callable[[Concept, Field, Report], None]
_BY_PICA3_TAG: dict[str, _Step] = {
    "001": _date,
    "002": _date,
    "009": _level,
    "011": _scheme,
    "012": _uses,
    "153": _heading,
    "453": _synonym,
    "548": _period,
    "553": _link,
    "753": _other_system,
    **dict.fromkeys(RDF.entities, _relation),
}
_STEPS = {FIELDS[tag].pica: step for tag, step in _BY_PICA3_TAG.items()}
_NOTES = {FIELDS[tag].pica: rule for tag, rule in RDF.notes.items()}
_KNOWN = {rule.pica for rule in FIELDS.values() if not rule.gnd}
_SHOWN = set(filter(is_public, _KNOWN))
