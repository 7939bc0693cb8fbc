"""MARC 21 in its binary form. The number of a record stands for its line."""

import contextlib
import io
import logging
import warnings
from collections.abc import Iterable, Iterator

import pymarc

from indexer.files.source import BrokenRecord, Source
from indexer.files.text import is_utf8, raw_records
from indexer.formats.pica.batches.outcome import Mapped
from indexer.formats.pica.batches.pool import BatchPool, read_numbered
from indexer.formats.pica.marc import from_marc
from indexer.formats.pica.record import Field, Record
from indexer.formats.pica.rules import INDICATOR
from indexer.shared.cleaning import clean_value
from indexer.shared.messages import msg

logging.getLogger("pymarc").addHandler(logging.NullHandler())


def read_iso2709(source: Source, pool: BatchPool | None = None) -> Iterator[Record | Mapped]:
    return read_numbered(source, pool, _records, raw_records(source))


def _records(source: Source, pieces: Iterable[tuple[int, bytes]]) -> Iterator[Record]:
    for number, data in pieces:
        try:
            yield from_marc(Record(_fields(data, number), source.name, number), source.report)
        except BrokenRecord as error:
            source.broken(number, error.message, data.decode(errors="replace"))


def _fields(data: bytes, number: int) -> list[Field]:
    if data[:5].isdigit() and int(data[:5]) != len(data) + 1:
        raise BrokenRecord(msg("marc-length-differs", int(data[:5]), len(data) + 1))
    try:
        with warnings.catch_warnings(action="ignore"), contextlib.redirect_stderr(io.StringIO()):
            parsed = pymarc.Record(data + b"\x1d", force_utf8=not data.isascii() and is_utf8(data))
    except (pymarc.PymarcException, ValueError, IndexError, TypeError) as error:
        raise BrokenRecord(msg("not-marc", str(error))) from error
    fields = [Field("LDR", [("a", str(parsed.leader))], number)]
    for field in parsed.fields:
        subfields = [(code, clean_value(value)) for code, value in field.subfields]
        if len(subfields) > 1 and field.tag[:1] == "7":
            subfields.append((INDICATOR, field.indicator2.strip()))
        fields.append(Field(field.tag, subfields or [("a", field.data or "")], number))
    return fields
