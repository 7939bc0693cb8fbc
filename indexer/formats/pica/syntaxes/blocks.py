"""Groups the fields of plain PICA+ and PICA3 into records, in typed files and in WinIBW downloads."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from indexer.files.source import BrokenRecord, Source
from indexer.files.text import check_size
from indexer.formats.pica.internal import check_bytes, safe_start
from indexer.formats.pica.record import Field, Record
from indexer.formats.pica.run_on_fields import may_have_run_on, separate_internal
from indexer.formats.pica.syntaxes.field_lines import DATES, DOWNLOAD, FieldLine, FieldLines, Syntax
from indexer.shared.ids import normal_id
from indexer.shared.messages import msg

_PPN = re.compile(r"PPN:?\s*(\w+)")
_MARKS = re.compile("[\x1d-\x1f]")
_HEADER = re.compile(
    r"Eingabe: *(?P<a>\S+)(?: +\S{1,3}nderung: *(?P<b>\S+)(?: +(?P<t>\d[\d:.]+))?)?(?: +Status: *(?P<d>\S+))?"
)
# A record has each of these once, so a second one means that the next record has begun.
_ONCE = {"Eingabe:", "001A", "002@", "003@", "045A", "001", "005", "797", "153"}
_TYPES, _NUMBERS, _HEADINGS, _SCHEMES = ("005", "002@"), ("797", "003@"), ("153", "045A"), ("011", "008A")


@dataclass
class _Block:
    line: int
    download: bool = False
    ppn: str = ""
    size: int = 0
    lines: list[FieldLine] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)


def read_blocks(source: Source, syntax: Syntax) -> Iterator[Record]:
    for block in _records(source, _paragraphs(source, syntax)):
        fields: list[Field] = []
        text = "\n".join([line.text for line in block.lines])
        if syntax.prepare:
            syntax.prepare(block.lines)
        try:
            for line in block.lines:
                fields += _parse(line, syntax)
        except BrokenRecord as error:
            source.broken(error.line, error.message, text, normal_id(block.ppn or Record(fields).id))
            continue
        record = Record(fields, source.name, block.line, syntax.is_pica3)
        if block.ppn and not record.id:
            fields.append(Field("003@", [("0", block.ppn)], block.line))
        if syntax.is_pica3 and may_have_run_on(text):
            separate_internal(record, source.report)
        yield record


def _paragraphs(source: Source, syntax: Syntax) -> Iterator[_Block]:
    """Runs of fields. In a download they end at the next `SET:`, elsewhere at a blank line or a rule."""
    block = _Block(0)
    for line in FieldLines(source, syntax):
        tag = line.tag
        if tag == DOWNLOAD:
            yield block
            ppn = _PPN.search(line.text)
            block = _Block(line.number, download=True, ppn=ppn[1] if ppn else "")
            continue
        if line.after_gap and block.lines and not block.download:
            yield block
            block = _Block(0)
        elif tag in _ONCE and tag in block.tags and _begins_record(tag, block.tags):
            following = _split_off(source, block, tag, line.after_gap)
            yield block
            block = following
        block.line = block.line or line.number
        block.size += len(line.text)
        check_size(source, block.size, block.line)
        block.lines.append(line)
        if tag:
            block.tags.append(tag)
    yield block


def _begins_record(tag: str, before: list[str]) -> bool:
    """Whether a field that the record has already belongs to the next one, and is not just repeated."""
    if tag in _HEADINGS and before[-1] in _SCHEMES and before.count(before[-1]) > 1:
        return True
    return tag in (before[0], DATES) or (tag in _TYPES and before[-1] != tag)


def _split_off(source: Source, block: _Block, tag: str, after_gap: bool) -> _Block:
    """With nothing between two records, the next may have begun some lines before the field that shows it."""
    moved: list[FieldLine] = []
    while not after_gap and len(block.tags) > 2 and len(moved) < 8 and block.lines[-1].tag == (last := block.tags[-1]):
        is_repeated = (last in _ONCE or last in _SCHEMES) and last in block.tags[:-1]
        is_date = last == DATES or last[:3] == "001" or last in ("002", "003")
        if not (is_repeated or (is_date and tag in _TYPES and block.tags[0] != tag)):
            break
        block.tags.pop()
        moved.insert(0, block.lines.pop())
    if not (moved or after_gap) and tag == "005" and block.tags[-1] == "797":
        source.note("wrapped-line", block.lines[-1].number, msg("ppn-between-records"))
    size = sum(len(line.text) for line in moved)
    return _Block(moved[0].number if moved else 0, size=size, lines=moved, tags=[line.tag for line in moved])


def _records(source: Source, paragraphs: Iterator[_Block]) -> Iterator[_Block]:
    """Joins a paragraph to the one before it where it cannot be a record of its own."""
    record, seen = _Block(0), set[str]()
    for block in paragraphs:
        once = _ONCE.intersection(block.tags)
        complete = len(seen) > 1 and len(once) > 1 and not seen.isdisjoint({"045A", "153"})
        begins_alike = block.tags[:1] == record.tags[:1] and "".join(block.tags).startswith("00")
        if record.tags and block.tags and not (block.download or complete or begins_alike or once & seen):
            record.lines += block.lines
            record.size += block.size
            check_size(source, record.size, record.line)
            seen |= once
            continue
        if record.lines or record.download:
            yield record
        record, seen = block, once
    if record.lines or record.download:
        yield record


def _parse(field_line: FieldLine, syntax: Syntax) -> list[Field]:
    text, line = field_line.text, field_line.number
    check_bytes(text, line)
    if _MARKS.search(text):
        raise BrokenRecord(msg("control-character-in-line", safe_start(text)), line)
    if field_line.tag and field_line.tag != DATES:
        return [syntax.parse(text, line)]
    if header := _HEADER.match(text):
        dates = {"001A": [("0", "a")], "001B": [("0", "b"), ("t", "t")], "001D": [("0", "d")]}
        return [
            Field(tag, [(code, header[group]) for code, group in parts if header[group]], line)
            for tag, parts in dates.items()
            if header[parts[0][1]]
        ]
    raise BrokenRecord(msg("line-without-tag", safe_start(text), syntax.name), line)
