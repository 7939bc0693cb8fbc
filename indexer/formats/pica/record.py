"""The PICA+ record, which every syntax of this family is read into."""

import re
import string
from collections.abc import Callable, Iterable, Iterator

from msgspec import Struct

from indexer.files.source import BrokenRecord, Source
from indexer.formats.pica.internal import safe_start
from indexer.formats.pica.rules import PICA3_TAGS
from indexer.shared.ids import derived_id, is_derived, normal_id
from indexer.shared.messages import msg

TAG = r"[012]\d\d[A-Z@](?:/\d{2,3})?"
_TAG = re.compile(TAG, re.ASCII)
_CODES = frozenset(string.ascii_letters + string.digits)

OTHER_FILE = "other"
"""In 007K $a of an authority record: it is from the file named in $0, and not from the GND."""

Subfields = list[tuple[str, str]]
NumberedLines = list[tuple[int, str]]


class Field(Struct, gc=False):
    tag: str  # with its occurrence, as in 047A/03; a PICA3 tag if the directory does not know the field
    subfields: Subfields
    line: int = 0

    def first(self, code: str) -> str:
        for found, value in self.subfields:
            if found == code and value:
                return value
        return ""

    def all(self, codes: str) -> list[str]:
        values = []
        for code, value in self.subfields:  # in Python 3.11 a loop is quicker than a comprehension
            if code in codes and value:
                values.append(value)
        return values


class Record(Struct, gc=False):
    fields: list[Field]
    file: str = ""
    line: int = 0
    number_optional: bool = False  # its format may lack a PPN, and an id is then derived
    converted: bool = False  # from MARC or MAB
    passed_over: tuple[str, ...] = ()  # the fields and subfields that its reader left out on purpose

    def first(self, tag: str, code: str) -> str:
        for field in self.fields:
            if field.tag == tag:
                return field.first(code)
        return ""

    def all(self, tag: str) -> list[Field]:
        return [field for field in self.fields if field.tag == tag]

    @property
    def id(self) -> str:
        return normal_id(self.first("003@", "0"))

    @property
    def has_derived_id(self) -> bool:
        return self.number_optional and is_derived(self.id)

    @property
    def type(self) -> str:
        return self.first("002@", "0")[:2]


def id_from_heading(record: Record) -> str:
    """The id that is derived from scheme and notation, or nothing if the record has no heading."""
    for heading in record.all("045A"):
        name = " ".join((heading.first("a") or heading.first("j")).split())
        return derived_id(record.first("008A", "a"), heading.first("h"), name)
    return ""


def give_id(record: Record) -> None:
    """Derives one if the record has none, and its format needs none."""
    if record.number_optional and not record.id and (id := id_from_heading(record)):
        record.fields = [field for field in record.fields if field.tag != "003@"]
        record.fields.append(Field("003@", [("0", id)], record.line))


def records_of(
    source: Source, blocks: Iterable[NumberedLines], convert: Callable[[Source, NumberedLines], Record]
) -> Iterator[Record]:
    """Reports each block that cannot be converted."""
    for block in filter(None, blocks):
        try:
            yield convert(source, block)
        except BrokenRecord as error:
            source.broken(error.line or block[0][0], error.message, "\n".join(text for _, text in block))


def checked_tag(text: str, line: int) -> str:
    """The tag, less an occurrence of zero, which means none."""
    if text in PICA3_TAGS:
        return text
    if not _TAG.fullmatch(text):
        raise BrokenRecord(msg("not-a-pica-tag", safe_start(text)), line)
    return text[:4] if len(text) > 4 and not int(text[5:]) else text


def checked_subfields(pieces: list[str], tag: str, line: int) -> Subfields:
    """Subfields from pieces that each hold a code and then a value."""
    return checked_pairs([(piece[:1], piece[1:].strip()) for piece in pieces], tag, line)


def checked_pairs(subfields: Subfields, tag: str, line: int) -> Subfields:
    for code, _ in subfields:
        if code not in _CODES:
            code = code if len(code) < 2 else code[0] + "…"  # it may be a value, and an internal one
            raise BrokenRecord(msg("bad-subfield-code", tag, code), line)
    if not subfields:
        raise BrokenRecord(msg("field-without-subfield", tag), line)
    return subfields
