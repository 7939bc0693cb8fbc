"""MARC 21 Authority, and Aleph's form of the GND. Only names, numbers and dates are taken."""

import re
from collections.abc import Iterator

from indexer.formats.pica.marc.headings import marked_title, person_name
from indexer.formats.pica.record import OTHER_FILE, Field, Record, Subfields
from indexer.formats.pica.rules import FIELDS, GND, MARC
from indexer.formats.pica.unmapped import WHOLE

KINDS = {rule.preferred[1:]: kind for kind, rule in GND.items()} | MARC.headings
"""By the last two digits of a tag."""

# The subfields of a name, as those of PICA. Subdivisions of any heading follow it in their order.
_SUBDIVISIONS = dict.fromkeys("vxyz", "x")
_CODES = {
    "person": {"b": "n", "n": "n", "c": "l", "g": "g", "q": "g"} | _SUBDIVISIONS,
    "body": dict(zip("abcdgn", "abgggn", strict=True)) | _SUBDIVISIONS,
    "event": dict(zip("aeqndcg", "abbndcg", strict=True)) | _SUBDIVISIONS,
    "work": dict(zip("atdfghklmnoprs", "aagfghplmnoprs", strict=True)) | _SUBDIVISIONS,
    "subject": {"a": "a", "b": "x", "g": "g"} | _SUBDIVISIONS,
    "place": {"a": "a", "b": "x", "g": "g"} | _SUBDIVISIONS,
}
_IN_BRACKETS = "cdnq"  # which MARC writes out, as in `$n(3rd :$d1910 :$cAu)`

READ = {
    **dict.fromkeys(("LDR", "001", "005", "008"), WHOLE),
    **dict.fromkeys((f"{first}{rest}" for first in "14" for rest in KINDS), ""),
    **dict.fromkeys(("024", "035", "039", "500", "548", "682"), ""),
}
"""The fields that are looked at, as `unmapped_fields` needs them."""


def agency_number(field: Field, code: str, agency: str) -> str:
    """The number from a value such as (DE-588)4006432-3. Agency 588 is the GND, and 101 the DNB."""
    prefixes = (f"(DE-{agency})", *(["https://d-nb.info/gnd/", "http://d-nb.info/gnd/"] if agency == "588" else []))
    return next((re.split("[)/]", value)[-1] for value in field.all(code) if value.startswith(prefixes)), "")


def name_of(field: Field) -> tuple[str, Subfields]:
    """The kind of entity that a 1XX, 4XX or 7XX names, and its name. With $t it is a work of that creator."""
    kind, subfields = KINDS[field.tag[1:]], field.subfields
    codes = [code for code, _ in subfields]
    if "t" in codes:
        kind, subfields = "work", subfields[codes.index("t") :]
    known, name = _CODES[kind], list[tuple[str, str]]()
    if kind == "place" and not field.all("vxy") and field.first("a"):  # the GND's "Leipzig $z Region"
        known = known | {"z": "z"}
    for code, value in subfields:
        if code in known and (text := _unbracketed(value) if code in _IN_BRACKETS else value):
            name.append((known[code], marked_title(text)))
    name += [("g", value[2:]) for code, value in subfields if code == "9" and value.startswith("g:")]
    if kind == "person":  # Aleph has $p, or $P for a personal name, where MARC has $a
        start = [("P", field.first("P"))] if field.first("P") else person_name("".join(field.all("ap")[:1]).rstrip(","))
        name = start + name
    return kind, name


def _unbracketed(value: str) -> str:
    value = value.rstrip(" :;,")
    is_whole = value.startswith("(") and value.endswith(")")
    return value.strip("()") if is_whole or value.count("(") != value.count(")") else value


def authority_fields(marc: Record) -> Iterator[Field]:
    heading = next((field for field in marc.fields if field.tag[:1] == "1" and field.tag[1:] in KINDS), None)
    kind = name_of(heading)[0] if heading else "person"
    numbers = Field("", [pair for tag in ("035", "024", "039", "001") for f in marc.all(tag) for pair in f.subfields])
    own = Field("", [pair for tag in ("035", "024", "001") for f in marc.all(tag) for pair in f.subfields])
    gnd = agency_number(own, "a0", "588") or next((f.first("a") for f in marc.all("024") if f.first("2") == "gnd"), "")
    yield Field("002@", [("0", GND[kind].types[0])], marc.line)
    ppn = agency_number(own, "a", "101") or marc.first("001", "a").rpartition(")")[2].strip()
    yield Field("003@", [("0", ppn or gnd)])
    if gnd:
        yield Field("007K", [("a", "gnd"), ("0", gnd)], marc.line)
    elif source := _other_file(marc):
        yield Field("007K", [("a", OTHER_FILE), ("0", source)], marc.line)
    for _, value in numbers.subfields:
        if value.startswith("(DE-588)") and value[8:] != gnd:
            yield Field("007N", [("a", "gnd"), ("0", value[8:])], marc.line)
    if heading and heading.first("t") and heading.tag == "100":
        yield Field("028R", [*person_name(heading.first("a")), ("4", "aut1")], heading.line)
    for field in marc.fields:
        tag, line = field.tag, field.line
        if gnd:  # in the GND $v is a cataloguer's remark, and no subdivision
            field.subfields = [pair for pair in field.subfields if pair[0] != "v"]
        if field is heading or (tag[:1] == "4" and tag[1:] in KINDS):
            name_kind, name = name_of(field)
            if name:
                rule = GND[name_kind]
                yield Field(FIELDS[rule.preferred if field is heading else rule.variant].pica, name, line)
        elif tag == "500" and _role(field) in ("pseu", "nawi") and not field.first("t"):
            yield Field("028R", [*name_of(field)[1], ("4", _role(field))], line)
        elif tag == "548" and field.first("a"):
            yield _span(field.first("a"), _role(field), line)
        elif tag == "682" and (target := agency_number(field, "09", "101") or agency_number(field, "09", "588")):
            yield Field("039I", [("9", target), ("0", agency_number(field, "09", "588"))], line)
    if heading and kind == "person" and heading.first("d") and not marc.all("548"):
        yield _span(heading.first("d"), "datl", heading.line)


def _other_file(marc: Record) -> str:
    """What a record with no GND number names as its thesaurus, or else as its agency, unless that is the GND's."""
    source = marc.first("040", "f") or marc.first("003", "a").strip() or marc.first("040", "a")
    return "" if source.lower() in MARC.gnd_sources else source


def _role(field: Field) -> str:
    return field.first("4") or next((value[2:] for value in field.all("9") if value.startswith("4:")), "")


def _span(text: str, role: str, line: int) -> Field:
    start, dash, end = text.partition("-")
    parts = [("a" if dash else "c", start.strip()), ("b", end.strip()), ("4", role)]
    return Field("060R", [part for part in parts if part[1]], line)
