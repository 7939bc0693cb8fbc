"""Aleph sequential: GND records with MARC-like tags, and PND records with MAB's."""

import re
from collections.abc import Iterator

from indexer.files.source import BrokenRecord, Source
from indexer.files.text import check_size, lines, preview
from indexer.formats.pica.internal import check_bytes, safe_start
from indexer.formats.pica.legacy.pnd import from_pnd
from indexer.formats.pica.legacy.pnd_printed import NAME_LINE, read_printed
from indexer.formats.pica.marc import from_marc
from indexer.formats.pica.record import Field, NumberedLines, Record, records_of
from indexer.formats.pica.syntaxes.pasted import with_line_feeds
from indexer.shared.cleaning import clean_value
from indexer.shared.messages import msg

LINE = re.compile(r"(\d{9}) ([0-9A-Z]{3})(.)(.) [A-Z](?: (.*))?$", re.ASCII)


def read_aleph(source: Source) -> Iterator[Record]:
    head = preview(source)
    if NAME_LINE.search(with_line_feeds(head)) and not any(map(LINE.match, head.split("\n"))):
        return read_printed(source)
    return records_of(source, _blocks(source), _record)


def _blocks(source: Source) -> Iterator[NumberedLines]:
    block: NumberedLines = []
    system_number, size = "", 0
    for number, raw in lines(source):
        text = raw.strip()
        match = LINE.match(text)
        if match and block and (match[1] != system_number or match[2] == "FMT"):
            yield block
            block, size = [], 0
        if match or (block and text):
            block.append((number, text))
            system_number, size = match[1] if match else system_number, size + len(text)
            check_size(source, size, block[0][0])
        elif text:
            source.note("skipped-line", number, msg("text-before-first-record", safe_start(text)))
    yield block


def _record(source: Source, block: NumberedLines) -> Record:
    fields, indicators = [], []
    for number, text in block:
        check_bytes(text, number)
        if not (match := LINE.match(text)):
            raise BrokenRecord(msg("not-an-aleph-line", safe_start(text)), number)
        start, *pieces = (match[5] or "").split("$$")
        subfields = [(piece[0], clean_value(piece[1:])) for piece in pieces if piece]
        fields.append(Field(match[2], subfields or [("a", start.replace("^", " "))], number))
        indicators.append(match[3].strip(" -_"))
    record = Record(fields, source.name, block[0][0])
    if record.all("800") and not any(record.all(tag) for tag in ("097", "245", "331")):
        for field, indicator in zip(fields, indicators, strict=True):
            field.tag += indicator
        return from_pnd(record, "p")
    return from_marc(record, source.report)
