"""Display names from GND headings, and what a link's expansion says of its target."""

import re

from indexer.formats.pica.record import Field, Subfields
from indexer.formats.pica.rules import FIELDS
from indexer.formats.pica.syntaxes.pica3 import unpacked
from indexer.shared.ids import GND_NUMBER, normal_id
from indexer.shared.model import Entity

FAMILY = "pif"  # the GND's entity code
_K10PLUS_NUMBER = re.compile(r" *; ID: *(?:gnd/([\dXx-]+))?.*$")
_TYPE_SUFFIX = re.compile(r" *\[T[a-z]\w*\]$")
_NON_SORTING = re.compile("(?:^|(?<=[ '’\"„»(-]))@(?=\\S)")
_BRACKETED = re.compile("<<(.*?)>>|\x98(.*?)\x9c")

# How a subfield is joined to the heading before it.
_PUNCTUATION = {
    "body": {"b": " / {}", "g": " ({})", "n": ", {}", "x": " / {}"},
    "event": {"b": " / {}", "g": " ({})"},
    "work": {"g": " ({})", "n": " {}", "p": " / {}", "x": " / {}"} | dict.fromkeys("fhlmors", ", {}"),
    "subject": {"g": " ({})", "x": " / {}"},
    "place": {"g": " ({})", "z": " ({})", "x": " / {}"},
}


def display_and_sort(name: str) -> tuple[str, str]:
    """The name without its non-sorting marks, and the part to sort by if that differs."""
    name = " ".join(name.split())
    if "@" in name and (mark := _NON_SORTING.search(name)):
        return name[: mark.start()] + name[mark.end() :], name[mark.end() :]
    if ("<<" in name or "\x98" in name) and _BRACKETED.search(name):
        return _BRACKETED.sub(r"\1\2", name), _BRACKETED.sub("", name).strip()
    return name, ""


def display(name: str) -> str:
    return display_and_sort(name)[0]


def heading(kind: str, subfields: Subfields) -> str:
    """The name of an entity, with its non-sorting mark still in it."""
    field = Field("", subfields)
    if kind == "person":
        forename = " ".join(field.all("d") + field.all("c"))
        name = ", ".join(filter(None, [field.first("P") or field.first("a"), forename]))
        additions = ", ".join(field.all("nlg"))
        name = f"{name} ({additions})" if name and additions else name
        return " / ".join([name, *field.all("x")]) if name else ""
    name = field.first("t") or field.first("a")
    for code, value in subfields:
        if value and (pattern := _PUNCTUATION[kind].get(code)):
            name += pattern.format(value)
    if kind == "event" and (details := field.all("ndc")):
        name += f" ({' : '.join(details)})"
    if kind == "event":
        name = " / ".join([name, *field.all("x")])
    return name.strip(" /,")


def linked_entity(kind: str, field: Field) -> Entity:
    """The target of a 5XX, as far as the field itself names it."""
    ppn, subfields, number, dates = normal_id(field.first("9")), field.subfields, "", ""
    if expansion := field.first("8"):  # WinIBW: the heading in PICA3
        if found := _K10PLUS_NUMBER.search(expansion):
            number, expansion = found[1] or "", expansion[: found.start()]
        subfields = unpacked(_TYPE_SUFFIX.sub("", expansion), FIELDS["500" if kind == "person" else "550"])
        if kind == "work":  # the creator's heading comes first
            subfields = _from_last(subfields, "at")
    elif field.first("7").startswith("gnd/"):  # K10plus unAPI: the name's codes are in upper case
        number, dates = field.first("7")[4:], _life(field.first("E"), field.first("M"))
        subfields = [(code.lower() if code in "ADCLN" else code, value) for code, value in subfields]
    else:  # DNB dump: a work has two blocks, the creator's and its own
        target = Field("", _from_last(subfields, "7"))
        subfields = target.subfields
        number = "".join(target.all("0")[-1:])
        dates = _life(target.first("E"), target.first("G")) if kind == "person" else ""
    number = normal_id(number.removeprefix("(DE-588)").rpartition("/")[2])
    label, sort_label = display_and_sort(heading(kind, subfields))
    gnd, is_family = number if GND_NUMBER.fullmatch(number) else "", kind == "person" and ("V", FAMILY) in subfields
    return Entity(kind, label, ppn, gnd, dates, [], sort_label, is_family=is_family)


def _from_last(subfields: Subfields, codes: str) -> Subfields:
    return subfields[max((at for at, (code, _) in enumerate(subfields) if code in codes), default=0) :]


def _life(birth: str, death: str) -> str:
    """In a title's name field, $E may also be the letter for how the name was entered."""
    birth = "" if len(birth) == 1 and birth.isalpha() else birth
    return f"{birth}-{death}" if birth or death else ""
