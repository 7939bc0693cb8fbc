"""PICA JSON: one record, an array of records, or one record a line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from indexer.files.json import json_values
from indexer.files.source import BrokenRecord, Source
from indexer.formats.pica.internal import safe_end, safe_start
from indexer.formats.pica.record import TAG, Field, Record, checked_pairs, checked_tag
from indexer.shared.cleaning import clean_value
from indexer.shared.messages import msg

_BRACKET_AND_TAG = re.compile(rf'\[?"{TAG}"|[\[{{]')


def read_json(source: Source) -> Iterator[Record]:
    for line, value in json_values(source, safe_end):
        fields = value.get("record") if isinstance(value, dict) else value
        try:
            if not isinstance(fields, list):
                raise BrokenRecord(msg("not-an-array-of-fields"))
            yield Record([_field(field, line) for field in fields], source.name, line)
        except BrokenRecord as error:
            source.broken(line, error.message, json.dumps(value, ensure_ascii=False))


def _field(items: Any, line: int) -> Field:
    is_text = isinstance(items, list) and len(items) > 1 and all(isinstance(i, str) for i in [items[0], *items[2:]])
    if not is_text or (len(items) % 2 and len(items[-1]) > 1):  # an annotation is one sign
        raise BrokenRecord(msg("not-a-json-field", _start(items)))
    occurrence = str(items[1] or "").lstrip("/")
    tag = checked_tag(items[0] + (f"/{occurrence:0>2}" if occurrence else ""), line)
    pairs = zip(items[2::2], map(clean_value, items[3::2]), strict=False)  # an odd last item is an annotation
    return Field(tag, checked_pairs(list(pairs), tag, line), line)


def _start(items: Any) -> str:
    """A field that has no tag in its place may be an internal one, so no more than its bracket is quoted."""
    text = json.dumps(items, ensure_ascii=False)
    return safe_start(found[0] + "…" if (found := _BRACKET_AND_TAG.match(text)) else "…")
