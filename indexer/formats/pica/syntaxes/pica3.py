"""PICA3, the form that cataloguers type, turned into PICA+ by the field directory."""

import re
from collections.abc import Iterator

from indexer.files.source import Source
from indexer.formats.pica.record import Field, Record, Subfields
from indexer.formats.pica.rules import FIELDS, FieldRule
from indexer.formats.pica.syntaxes.blocks import read_blocks
from indexer.formats.pica.syntaxes.field_lines import FieldLine, Syntax

STARTS_FIELD = re.compile(r"(\d\d[\dA]|0\d\d[A-Z@])(?:[ \t\xa0]+|$)", re.ASCII)

_RULES = FIELDS | {rule.formerly: rule for rule in FIELDS.values() if rule.formerly}
_LINK = re.compile(r"!\s*(\d+[Xx]?)\s*!")
_EXPANSION = re.compile(_LINK.pattern + "[^ƒ]*")
_MARK = re.compile("([$ƒ])([0-9A-Za-z])")
_FLORIN = re.compile("ƒ(?=[0-9A-Za-z])")
_CODE = re.compile(r"\$\$|\$([0-9A-Za-z])")
_SCRIPT_PREFIX = re.compile(r"((?:\$[TUL][^$%]*)+)%%")
_END_OF_EXPANSION = re.compile(r"\$[45vXYZ]|$")
_ENDS_OF_EXPANSION = {
    "453": re.compile(r"\$[45vXYZSTUL]|$"),
    # The heading of a class has no $b of its own, so there it is the link's level or lead-in.
    "553": re.compile(r"\$[45vXYZb]|$"),
    "753": re.compile(r"\$[45vXYZSTULu02]|$"),
}


def read_pica3(source: Source) -> Iterator[Record]:
    return read_blocks(source, Syntax(STARTS_FIELD, _field, "PICA3", is_pica3=True, prepare=_with_dollars))


def _with_dollars(lines: list[FieldLine]) -> None:
    """Rewrites the fields that have WinIBW's ƒ for $. In them a dollar sign is text, but for a link's expansion."""
    if not any("ƒ" in line.text for line in lines):
        return
    marks = [_mark(line) for line in lines]
    for line, mark in zip(lines, marks, strict=True):
        if mark == "ƒ" or (not mark and "ƒ" in marks and "$" not in marks):
            start, end = found.span() if (found := _EXPANSION.search(line.text)) else (0, 0)
            text = line.text[:start].replace("$", "$$") + line.text[start:end] + line.text[end:].replace("$", "$$")
            line.text = _FLORIN.sub("$", text) if mark else text


def _mark(line: FieldLine) -> str:
    """The first sign that stands before a code which the field has."""
    rule = _RULES.get(line.tag)
    codes = rule.subfields + rule.forbidden if rule and not rule.gnd else ""
    text = _EXPANSION.sub("", line.text) if "ƒ" in line.text else line.text
    return next((sign for sign, code in _MARK.findall(text) if not codes or code in codes), "")


def split_subfields(content: str, unmarked: str) -> Subfields:
    """Subfields of PICA3 text. `$$` is a dollar sign, and so is a `$` that no code follows."""
    subfields = []
    code, value, at = unmarked, "", 0
    for match in _CODE.finditer(content):
        value += content[at : match.start()]
        at = match.end()
        if match[1]:
            subfields.append((code, value.strip()))
            code, value = match[1], ""
        else:
            value += "$"
    subfields.append((code, (value + content[at:]).strip()))
    return subfields if subfields[0][1] else subfields[1:]


def _field(text: str, line: int) -> Field:
    tag, *rest = text.split(None, 1)
    content = "".join(rest)
    rule = _RULES.get(tag)
    if rule is None:
        return Field(tag, split_subfields(content, "a") or [("a", "")], line)
    subfields: Subfields = []
    if script := _SCRIPT_PREFIX.match(content):
        subfields, content = split_subfields(script[1], ""), content[script.end() :]
    if "9" in rule.subfields and (link := _LINK.search(content)):
        return Field(rule.pica, subfields + _linked(content, link, tag, rule), line)
    return Field(rule.pica, subfields + unpacked(content, rule) or [(rule.unmarked, "")], line)


def _linked(content: str, link: re.Match[str], tag: str, rule: FieldRule) -> Subfields:
    """Of any further link only the number is kept, as a second $9, which the mapper reports."""
    ending = _ENDS_OF_EXPANSION.get(tag, _END_OF_EXPANSION)
    own, *further = _LINK.split(content[link.end() :])
    end = ending.search(own)
    assert end
    expansion, rest = own[: end.start()].strip(), own[end.start() :]
    if further:
        expansion, rest = expansion.rstrip(";,/ "), rest.rstrip(";,/ ")
        if not rest and (shared := ending.search(further[-1])):  # as in !1!!2!$4nueb
            rest = further[-1][shared.start() :]
    subfields = [*unpacked(content[: link.start()], rule), ("9", link[1].upper())]
    subfields += [("8", expansion)] if expansion else []
    return subfields + unpacked(rest, rule) + [("9", number.upper()) for number in further[::2]]


def unpacked(content: str, rule: FieldRule) -> Subfields:
    """Subfields of PICA3 text, with those that the field packs into its first one."""
    subfields = split_subfields(content, rule.unmarked)
    if not (rule.split and subfields and subfields[0][0] == rule.unmarked):
        return subfields
    (code, value), *rest = subfields
    if rule.split == "list":
        return [(code, item.strip()) for item in value.split(";")] + rest
    separator, second = {"name": (", ", "d"), "number": ("/", "0"), "time": (" ", "t")}[rule.split]
    before, found, after = value.partition(separator)
    if not found:
        return subfields
    if rule.split == "name":  # PICA+ stores forename and prefix before the surname
        prefix = [item for item in rest if item[0] == "c"]
        return [(second, after.strip()), *prefix, (code, before.strip()), *(i for i in rest if i[0] != "c")]
    return [(code, before.strip()), (second, after.strip()), *rest]
