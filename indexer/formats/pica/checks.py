"""Checks one record against the field directory and the code lists."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator

from indexer.formats.pica.mapping.authorities import KINDS
from indexer.formats.pica.mapping.concepts import scheme_codes
from indexer.formats.pica.mapping.names import display, linked_entity
from indexer.formats.pica.mapping.status import STATUS_CODES, status_of
from indexer.formats.pica.record import Field, Record
from indexer.formats.pica.rules import FIELDS, GND, PICA3_TAGS
from indexer.formats.pica.run_on_fields import separate_internal
from indexer.shared.findings import Report
from indexer.shared.messages import Message, msg
from indexer.shared.tables import CODES, RDF, roles

_Problem = tuple[str, str, int, Message]
"""Code, PICA3 tag, line and message."""

_NUMBER = re.compile(r"\d+-?[\dXx]", re.ASCII)
_OWN_IN_A_LINK = set("945vXYZ")  # the rest is the target's heading, supplied by the system
_INVISIBLE = {"Cc", "Cf", "Co", "Cn"}
_NEEDED_IN_SOME_SCRIPTS = "\u200c\u200d\u200e\u200f\x98\x9c\t"


def has_right_check_digit(number: str) -> bool:
    """Weights 2, 3, ... from the right, modulo 11. With a hyphen the sum is the digit, else its complement."""
    if not _NUMBER.fullmatch(number):
        return False
    total = sum(int(digit) * weight for weight, digit in enumerate(reversed(number[:-1].rstrip("-")), 2))
    return number[-1].upper() == "0123456789X"[(total if "-" in number else -total) % 11]


def check_record(record: Record, report: Report) -> None:
    if record.converted:
        return  # the directory is PICA's, and this record was not written to it
    if record.type in CODES["types"]:
        separate_internal(record, report)  # or a finding might quote it
        problems = [*_check_digits(record), *_directory(record), *_labels(record)]
    elif record.type in KINDS:
        problems = [*_check_digits(record), *_authority(record)]
    elif record.type[:1] in ("T", "t"):
        problems = [("unlisted-code", "005", 0, msg("unlisted-type", record.type))]
    else:
        return
    for code, tag, line, message in problems:
        report.add(code, record, message, tag, line)


def _check_digits(record: Record) -> Iterator[_Problem]:
    for field in record.fields:
        tag = PICA3_TAGS.get(field.tag, field.tag)
        numbers = field.all("9")
        is_ppn = tag == "797" and not re.fullmatch(r".+-[0-9a-f]{16}", field.first("0"))  # not a derived id
        if is_ppn or (tag == "035" and field.first("a") == "gnd"):
            numbers = field.all("0")
        elif tag in RDF.entities:
            numbers.append(linked_entity(RDF.entities[tag], field).gnd)
        for number in dict.fromkeys(numbers):
            if number and not has_right_check_digit(number):
                yield "bad-check-digit", tag, field.line, msg("bad-check-character", number)


def _directory(record: Record) -> Iterator[_Problem]:
    seen: set[str] = set()
    for field in record.fields:
        tag = PICA3_TAGS.get(field.tag, "")
        if tag and not FIELDS[tag].gnd:  # the mapper reports the others
            if tag in seen and not FIELDS[tag].repeatable:
                yield "repeated-field", tag, field.line, msg("field-not-repeatable")
            seen.add(tag)
            for code, message in (*_subfields(record, tag, field), *_values(tag, field)):
                yield code, tag, field.line, message


def _subfields(record: Record, tag: str, field: Field) -> Iterator[tuple[str, Message]]:
    rule = FIELDS[tag]
    allowed = {item[0]: item.endswith("*") for item in rule.subfields.split()}
    is_link = "9" in allowed and bool(field.first("9"))
    # K10plus writes ancestors and references as text with no code, and the DDC has 453 $x.
    is_k10plus_form = record.type == "Tk" and not is_link and (tag == "453" or not field.first("4"))
    own = [(code, value) for code, value in field.subfields if not is_link or code in _OWN_IN_A_LINK]
    for code, count in Counter(code for code, _ in own).items():
        if code in rule.forbidden:
            # With no link to bring it, a Tk record has the target's caption as text. So has one that was MARC.
            if not (record.type == "Tk" and not is_link and (tag == "553" or (is_k10plus_form and code == "x"))):
                yield "forbidden-subfield", msg("subfield-forbidden", code)
        elif code not in allowed:
            yield "unknown-subfield", msg("subfield-undefined", code)
        elif count > 1 and not allowed[code] and not (code == "9" and tag not in ("682", "689")):  # as the mapper says
            yield "repeated-subfield", msg("subfield-not-repeatable", code)
    for code, value in own:
        if not value:
            yield "empty-subfield", msg("subfield-empty", code)
        elif not value.isprintable() or "\ufffd" in value:
            odd = [c for c in value if c == "\ufffd" or unicodedata.category(c) in _INVISIBLE]
            if found := next((c for c in odd if c not in _NEEDED_IN_SOME_SCRIPTS), None):
                yield "unprintable-character", msg("subfield-unprintable", code, ord(found))
    if tag in (*RDF.entities, "548", "553") and not field.first("4") and not is_k10plus_form:
        yield "missing-subfield", msg("relation-kind-missing")
    if tag == "153" and not field.first("a"):
        yield "missing-subfield", msg("notation-missing")


def _values(tag: str, field: Field) -> Iterator[tuple[str, Message]]:
    lists = {
        "010": ("bad-code", "a", STATUS_CODES),
        "012": ("unlisted-code", "a", CODES["uses"]),
        "453": ("bad-code", "S", CODES["synonyms"]),
        "553": ("bad-code", "4", RDF.links),
    }
    if tag in lists:
        finding, code, listed = lists[tag]
        for value in field.all(code):
            if value not in listed:
                yield finding, msg("subfield-code-unlisted", value, code, listed)
    elif tag in (*RDF.entities, "548"):
        for value in field.all("4"):
            if (tag, value) not in roles():
                yield "unlisted-code", msg("role-unlisted", value)
    elif tag == "011" and len(codes := scheme_codes(field)) > 1:
        yield "several-schemes", msg("several-scheme-codes", ";".join(codes))


def _labels(record: Record) -> Iterator[_Problem]:
    """The label checks of qSKOS."""
    headings = record.all("045A")
    caption = ", ".join(display(text) for field in headings[:1] for text in field.all("j"))
    if headings and not caption:
        yield "missing-caption", "153", headings[0].line, msg("caption-missing")
    seen, has_english = {(caption, "de")}, False
    for field in record.all("044F") + record.all("044H"):
        tag, kind = PICA3_TAGS[field.tag], field.first("S")
        language = {"ger": "de", "eng": "en"}.get(field.first("L"), field.first("L"))
        name = (display(field.first("j") or field.first("a")), language or {"d": "en", "e": ""}.get(kind, "de"))
        if name[0] and name in seen and not field.first("u"):
            yield "label-in-two-roles", tag, field.line, msg("name-repeated", name[0])
        seen.add(name)
        if tag == "453" and kind == "d":
            if has_english:
                yield "several-english-labels", tag, field.line, msg("second-english-caption")
            has_english = True
        if kind == "e" and not language:
            yield "missing-language", tag, field.line, msg("name-without-language")


def _authority(record: Record) -> Iterator[_Problem]:
    if status_of(record)[0]:
        return  # a stub has little more than its number
    preferred = GND[KINDS[record.type]].preferred
    for tag in (preferred, "011"):
        if not (fields := record.all(FIELDS[tag].pica)):
            yield "missing-field", tag, 0, msg("gnd-field-missing")
        for field in fields[1:]:
            yield "repeated-field", tag, field.line, msg("field-not-repeatable")
    for field in record.all(FIELDS["011"].pica):
        codes = field.all("a")
        for code in codes:
            if code not in CODES["subsets"]:
                yield "bad-code", "011", field.line, msg("subset-unlisted", code, CODES["subsets"])
        if record.type == "Tn" and "s" in codes:
            yield "bad-code", "011", field.line, msg("tn-with-code-s")
        if codes == ["m"]:
            yield "unlisted-code", "011", field.line, msg("code-m-alone")
