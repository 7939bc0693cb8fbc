"""One record of MARC 21 Classification. Each of its subfields is taken, reported, or counted as passed over."""

import re
from collections.abc import Callable

from indexer.files.source import BrokenRecord
from indexer.formats.pica.marc.authority import KINDS, agency_number, name_of
from indexer.formats.pica.marc.headings import marked_title
from indexer.formats.pica.marc.numbers import note_parts, note_text, own_and_above
from indexer.formats.pica.marc.terms import identified, match_property, terms_of, uri_of
from indexer.formats.pica.record import Field, Record, Subfields, id_from_heading
from indexer.formats.pica.rules import FIELDS, GND, INDICATOR, MARC, MarcNoteRule
from indexer.shared.findings import Place, Report
from indexer.shared.mapped_texts import MappedTexts
from indexer.shared.messages import msg

MAX_SUBFIELDS = 2000

# A running number, or one with signs that a URL would not keep, makes a poor id.
_GOOD_ID = re.compile(r"[0-9A-Za-z][0-9A-Za-z_-]{5,63}")
_LOCAL = re.compile(r"9..|.9.|[A-Z]{3}")
_HIERARCHY = {"g": "nueb", "h": "nunt"}
_NO_CODE = "n|#-_ "
_INDEX_REFERENCE = MarcNoteRule("Reference between index terms", "900", text="abdeistuv", joiner=", ")
_IN_NOTES = {
    tag: rule.text + rule.address + (rule.numbers and rule.numbers + "cyz") for tag, rule in MARC.notes.items()
}


class Classification:
    def __init__(self, record: Record, report: Report) -> None:
        self._record, self._report, self._fields = record, report, record.fields
        self._notation: str | None = None
        self._is_deprecated = self._has_scheme = False
        self._successors: list[str] = []
        self._waiting: list[Field] = []  # for the record's own number
        self._passed_over: list[str] = []
        self._known_id: str | None = None

    def read(self, fields: list[Field], status: str, fixed: str) -> None:
        """Fills the record. `status` is that of the leader, and `fixed` the value of 008."""
        line = self._record.line
        self._fields.append(Field("002@", [("0", "Tk")], line))
        self._is_deprecated = status == "o" or fixed[8:9] in ("d", "e") or fixed[13:14] == "h"
        if fixed[8:9] in ("b", "c"):
            self._passed_over.append("008/08")
        strange, prefixes = [], []
        for field in fields:
            if len(field.subfields) > MAX_SUBFIELDS:
                raise BrokenRecord(msg("too-many-subfields", MAX_SUBFIELDS), field.line)
            if step := _STEPS.get(field.tag):
                # A step returns the codes that it has taken.
                if taken := step(self, field):
                    for code, value in field.subfields:
                        if code not in taken and value:
                            strange.append((field, code))
                        elif code in "yz" and value != "1":  # the first add table is not named
                            prefixes.append((f"{field.tag} ${code}", value))
            elif field.tag not in ("LDR", "005", "008"):
                strange.append((field, ""))
        for field in self._waiting:
            if field.tag == "024":
                self._matches(field, "a01", "exactMatch", "")
            else:
                self._invalid_number(field)
        if self._is_deprecated:
            successors = [("n", each) for each in dict.fromkeys(self._successors) if each and each != self._notation]
            self._add("098V", [("a", "invalid" if fixed[8:9] == "d" else "obsolete"), *successors], line)
        for field, code in strange:
            self._left_out(field, code)
        if prefixes:  # a table counts only before a number
            made = MappedTexts(self._fields)
            self._passed_over += [name for name, value in prefixes if value not in made]
        self._record.passed_over = tuple(self._passed_over)

    def _add(self, tag: str, subfields: Subfields, line: int) -> None:
        self._fields.append(Field(tag, [pair for pair in subfields if pair[1]], line))

    def _place(self, field: Field) -> Place:
        if self._known_id is None:
            self._known_id = self._record.id or id_from_heading(self._record)
        return Place(self._record.file, field.line, self._known_id)

    def _left_out(self, field: Field, code: str) -> None:
        """No finding quotes the content, which may be internal."""
        tag, add = field.tag, self._report.add
        if code:
            rule = MARC.notes.get(tag)
            expected = rule.passed_over if rule else _PASSED_OVER.get(tag, "")
            if code in MARC.control_subfields or code in expected or tag < "100":
                self._passed_over.append(f"{tag} ${code}")
            elif code != INDICATOR:
                add("unknown-subfield", self._place(field), msg("marc-subfield-undefined", code), tag)
        elif not tag.strip():
            add("unknown-field", self._place(field), msg("field-without-tag"))
        elif tag in MARC.passed_over or (tag.isascii() and _LOCAL.fullmatch(tag)):
            self._passed_over.append(tag)
            if tag == "667":
                self._report.withheld.add_text(*field.all("a"))
        else:
            add("unknown-field", self._place(field), msg("marc-field-undefined", tag))

    def _id(self, field: Field) -> str:
        if _GOOD_ID.fullmatch(number := field.first("a").strip()) and not self._known_id:
            self._known_id = number
            self._fields.append(Field("003@", [("0", number)], self._record.line))
        elif number:
            self._report.pass_over("MARC", ["001"])
        return ""

    def _language(self, field: Field) -> str:
        if (language := field.first("b")) not in ("", "ger", "|||"):
            self._add("098L", [("a", language)], field.line)
        return "b"

    def _scheme(self, field: Field) -> str:
        for source in map(str.lower, field.all("a")):
            if self._has_scheme:
                self._passed_over.append("084 $a")
            else:
                self._fields.append(Field("008A", [("a", MARC.schemes.get(source, source))], field.line))
            self._has_scheme = True
        return "a"

    def _heading(self, field: Field) -> str:
        """153 has the class, and in $e the classes above it from the top down."""
        if self._notation is not None:
            self._report.add("repeated-field", self._place(field), msg("field-not-repeatable"), "153")
            return ""
        self._notation, above = own_and_above(field.subfields)
        subfields, names = [("a", self._notation)], []
        for code, value in field.subfields:
            if code == "h" and value:
                names.append(value)
            elif code == "j" and value:
                subfields.append(("j", marked_title(value)))
        if not above and (path := field.all("hk")):  # all that tells one "General works" from the next
            subfields.append(("v", " > ".join(path)))
        self._fields.append(Field("045A", subfields, field.line))
        are_paired = len(names) == len(above)
        for notation, name in zip(above, names if are_paired else above, strict=True):
            self._fields.append(Field("045C", [("a", notation), ("j", name)], field.line))
        return "ehajcfyzk" if not above else "ehajcfyz" if are_paired else "eajcfyz"

    def _tracing(self, field: Field) -> str:
        """553. With a special relationship in $w/0, it is a reference even if $w/1 calls its topic the broader one.

        A reference leads from the traced number to the record's own, so its phrase and topic are for the other class.
        """
        notation, control = own_and_above(field.subfields)[0], field.first("w").ljust(4)
        if control[0] in _HIERARCHY:  # its leading blank is lost, or it is written as in an authority record
            control = f"n{control}"
        if control[0] not in "abijklm" + _NO_CODE or control[1] not in "gh" + _NO_CODE:
            self._report.add("unlisted-code", self._place(field), msg("marc-w-code-unknown", field.first("w")), "553")
        role = _HIERARCHY.get(control[1], "nsav") if control[0] in _NO_CODE else "nsav"
        if control[0] == "b" and self._is_deprecated and notation:
            self._successors.append(notation)
            if field.all("it"):
                self._add("050G", [("b", " ".join([*field.all("it"), "→", notation]))], field.line)
        elif control[2] == "a" and role == "nsav":  # not to be displayed
            self._passed_over.append("553")
            return ""
        elif notation or field.first("j"):
            remark = "; ".join(field.all("t"))
            link = [("b", " ".join(field.all("i"))), ("a", notation), ("j", marked_title(field.first("j")))]
            if notation and role == "nsav" and field.all("it"):
                self._add("098R", [*link, ("v", remark)], field.line)
            else:
                self._add("045C", [*link, ("4", role if notation else ""), ("v", remark)], field.line)
        else:
            self._report.add("missing-subfield", self._place(field), msg("marc-class-missing"), "553")
            self._passed_over.append("553")
        return "acijtwyz"

    def _set_aside(self, field: Field) -> str:
        if field.first("w")[2:3] == "a":  # not to be displayed
            self._passed_over.append("453")
            return ""
        self._waiting.append(field)
        return "acijtwyz"

    def _invalid_number(self, field: Field) -> None:
        if notation := own_and_above(field.subfields)[0]:
            self._add("098N", [("a", notation)], field.line)
        topic, phrase = ", ".join(field.all("jt")), " ".join(field.all("i"))
        if topic or phrase:
            words = [notation, topic, phrase or "→", self._notation]
            self._add("050G", [("b", " ".join(filter(None, words)))], field.line)

    def _note(self, field: Field) -> str:
        rule = MARC.notes[field.tag]
        parts = note_parts(field.subfields, rule)
        to = "677" if len(field.subfields) > 1 and ("9", "ess=ndf") in field.subfields else rule.to
        text = note_text(parts, rule).strip()
        subfields = [("b" if to == "678" else "a", text)] if text else []
        if rule.address:
            subfields += [("u", address) for address in field.all(rule.address)]
        if subfields:
            self._fields.append(Field(FIELDS[to].pica, subfields, field.line))
        if self._is_deprecated:
            self._successors += [value.rstrip(",;.") for code, value in parts if code in rule.successor]
        return _IN_NOTES[field.tag]

    def _term(self, field: Field) -> str:
        tag, line = field.tag, field.line
        if len(field.subfields) == 1 and field.subfields[0][0] == "a":  # most have nothing else
            if term := field.subfields[0][1]:
                self._fields.append(Field("044F", [("a", marked_title(term))], line))
            return ""
        terms = [marked_title(term) for term in terms_of(field)]
        self._fields += [Field("044F", [("a", term)], line) for term in terms]
        if tag[1:] in KINDS and (gnd := _gnd_number(field)):
            kind, name = name_of(field)
            self._add(FIELDS[f"5{GND[kind].preferred[1:]}"].pica, [("0", gnd), *name, ("4", "them")], line)
        self._matches(field, "01", "closeMatch", terms[0] if terms else "")
        if tag == "753" and field.all("estuv"):
            parts = [(code, f"→ {value}" if code in "su" else value) for code, value in field.subfields if value]
            text = note_text(note_parts(parts, _INDEX_REFERENCE), _INDEX_REFERENCE).replace(", →", " →")
            self._add("047A", [("a", text)], line)
        return MARC.terms[tag] + "01" + ("24" if field.all("01") else "") + ("estuv" if tag == "753" else "")

    def _identifier(self, field: Field) -> str:
        self._waiting.append(field)
        return "a012" if field.all("a01") else "a01"

    def _matches(self, field: Field, codes: str, default: str, label: str) -> None:
        found = [(each, property, uri_of(each, field)) for each, property in identified(field, codes, default)]
        if found and field.all("4") and not any(map(match_property, field.all("4"))):
            message = msg("marc-mapping-unknown", field.first("4"))
            self._report.add("unlisted-code", self._place(field), message, field.tag)
        for uri, property in {uri: property for _, property, uri in found if uri}.items():
            self._add("098M", [("a", label), ("u", uri), ("4", property)], field.line)
        numbers = [identifier for identifier, _, uri in found if not uri]
        if len(numbers) < len(found):  # beside a URI, they are what other agencies call the same concept
            self._passed_over += [f"{field.tag} $0"] * len(numbers)
            return
        for number in numbers:
            self._add("098M", [("a", label), ("2", field.first("2")), ("0", number)], field.line)
            self._report.add("unmapped-number", self._place(field), msg("number-without-uri", number), field.tag)

    def _other_script(self, field: Field) -> str:
        """880 repeats the field that its $6 names. Captions and terms are taken, with no language."""
        tag = field.first("6")[:3]
        if tag == "153" or tag in MARC.terms:
            for name in field.all("j") if tag == "153" else terms_of(Field(tag, field.subfields)):
                self._add("044F", [("S", "e"), ("a", marked_title(name))], field.line)
        else:
            self._passed_over.append("880")
        return ""


def _gnd_number(field: Field) -> str:
    uris = [uri_of(identifier, field) for identifier in field.all("01")]
    return agency_number(Field("", [("0", uri) for uri in uris]), "0", "588")


_PASSED_OVER = {"153": "hk", "453": "hk", "553": "hk", **dict.fromkeys(MARC.terms, "cejw234")}
_STEPS: dict[str, Callable[[Classification, Field], str]] = {
    "001": Classification._id,
    "024": Classification._identifier,
    "040": Classification._language,
    "084": Classification._scheme,
    "153": Classification._heading,
    "453": Classification._set_aside,
    "553": Classification._tracing,
    "880": Classification._other_script,
    **dict.fromkeys(MARC.notes, Classification._note),
    **dict.fromkeys(MARC.terms, Classification._term),
}
