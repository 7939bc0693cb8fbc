"""Crosswalk from a person record of the old PND, in MAB2's tags, to PICA+. Only what names and dates it is taken."""

import re

from indexer.files.source import BrokenRecord
from indexer.formats.pica.marc.headings import person_name
from indexer.formats.pica.record import Field, Record
from indexer.formats.pica.unmapped import WHOLE, unmapped_fields
from indexer.shared.messages import msg

_NUMBER = re.compile(r"\d{8,9}[\dXx]")
_OTHER_IDENTITY = re.compile(r"\[ *(?:\w*pseud|wirkl|früherer name|späterer name)", re.IGNORECASE)
_DATES = {"815a": "datl", "815b": "datw", "814a": "datx", "814b": "datz"}
_DATES_AND_NAMES = ("800", "814", "815", "820", "830", "860")


def from_pnd(mab: Record, kind: str) -> Record:
    """A tag has its indicator at its end, as in 815a. `kind` is the letter for the type in the leader."""
    fields = [Field("002@", [("0", "Tp" if kind == "p" else f"M{kind}")], mab.line)]
    names = [field for field in mab.fields if _is_name(field)]
    preferred = min((field for field in names if field.tag[:3] == "800"), key=lambda field: field.tag, default=None)
    if kind == "p" and not preferred:
        raise BrokenRecord(msg("pnd-name-missing"))
    for field in mab.fields if kind == "p" else ():
        value, line = field.first("a"), field.line
        number = value.rpartition(")")[2]
        if field.tag[:3] == "001":
            fields.append(Field("003@", [("0", number)], line))
            if _NUMBER.fullmatch(number):  # a PND number became the GND number; a network's own number did not
                fields.append(Field("007K", [("a", "gnd"), ("0", number)], line))
        elif field.tag[:3] == "016":
            fields += [Field("007N", [("a", "gnd"), ("0", former)], line) for former in _NUMBER.findall(value)]
        elif field.tag == "003" and re.match(r"\d{8}", value):
            fields.append(Field("001B", [("0", f"0000:{value[:8]}")], line))
        elif field.tag in _DATES and value:
            start, dash, end = value.partition("-")
            span = [part for part in (("a" if dash else "c", start), ("b", end)) if part[1]]
            fields.append(Field("060R", [*span, ("4", _DATES[field.tag])], line))
        elif field.tag == "814n" and value:
            fields.append(Field("060R", [("c", value), ("4", "datw")], line))
    fields += [Field("028A" if f is preferred else "028@", person_name(f.first("a")), f.line) for f in names]
    read = {field.tag: "" for field in mab.fields if field.tag[:3] in ("001", "016", *_DATES_AND_NAMES)}
    left = unmapped_fields(mab.fields, read | {"003": WHOLE, "LDR": WHOLE}, fields) if kind == "p" else ()
    return Record(fields, mab.file, mab.line, converted=True, passed_over=tuple(left))


def _is_name(field: Field) -> bool:
    """820 v and 830 v are remarks. 860 refers to any person, family or subject, unless it marks another identity."""
    if field.tag[:3] == "860":
        return bool(_OTHER_IDENTITY.search(field.first("a")))
    return field.tag[:3] in ("800", "820", "830") and field.tag[3:] != "v" and bool(field.first("a"))
