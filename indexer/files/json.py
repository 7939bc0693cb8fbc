"""Cuts a JSON file into its values, so that a broken one costs no other."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from indexer.files.source import BrokenRecord, Source
from indexer.files.text import check_decoded, check_size, decoded, preview, quoted_end
from indexer.shared.errors import TektonikError
from indexer.shared.messages import msg

MAX_DEPTH = 32

_TO_BRACKET = re.compile(r'(?:[^"\[\]{}]++|"(?:[^"\\\n]|\\.)*+")*+([\[\]{}])')
_OUTER_ARRAY = re.compile(r"\s*\[(?=\s*(?:\[\s*\[|\{))")
_TO_LINE_END = re.compile(r"\s*+[^\n]*+\n|\s*\n")
_LINE_THAT_OPENS_ANOTHER = re.compile(r'[\]}] *\r?\n\s*(?:\[\[|\{")')


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*(\[\s*[\[{]|\{\s*")', text))


def json_values(source: Source, quote: Callable[[str], str] = quoted_end) -> Iterator[tuple[int, Any]]:
    """Each value at the top of the file, or in an array of records there, with its line."""
    for line, text in _texts(source):
        try:
            check_decoded(text, line, quote)
            yield line, json.loads(text, parse_int=str)
        except BrokenRecord as error:
            source.broken(line, error.message, text)
        except json.JSONDecodeError as error:
            source.broken(line + error.lineno - 1, msg("not-json", error.msg), text)


def _texts(source: Source) -> Iterator[tuple[int, str]]:
    head = preview(source)
    by_line = bool(_LINE_THAT_OPENS_ANOTHER.search(head)) and not _OUTER_ARRAY.match(head)
    buffer, line, started, in_array = "", 1, False, False
    for piece in decoded(source):
        buffer += piece
        if not started and buffer.strip():
            started, in_array = True, bool(_OUTER_ARRAY.match(buffer))
            buffer = buffer.replace("[", " ", 1) if in_array else buffer
        start = 0
        # By line, a record that lacks a bracket does not take the rest of the file with it.
        while end := _end_of_line(buffer, start) if by_line else end_of_value(source, buffer, start, line):
            source.spend(1, line)
            in_array = in_array and buffer[start:end].strip(" \t\n,") != "]"
            yield from _trimmed(source, buffer[start:end], line)
            line, start = line + buffer.count("\n", start, end), end
        buffer = buffer[start:]
        check_size(source, len(buffer) // 2, line)
    source.ends_open = bool(buffer.strip())
    if by_line:
        yield from _trimmed(source, buffer, line)
    elif buffer.strip(" \t\r\n]\x1a"):
        line += buffer[: len(buffer) - len(buffer.lstrip(" \t\r\n,"))].count("\n")
        raise TektonikError(msg("json-cut"), source.name, line)
    elif in_array:
        source.report.damage.cut[source.name] = line + 1  # after the last record, which is whole
        source.note("cut-file", line, msg("json-array-open"))


def _end_of_line(text: str, at: int) -> int:
    """Blank lines go with the line after them."""
    found = _TO_LINE_END.match(text, at)
    return found.end() if found else 0


def _trimmed(source: Source, text: str, line: int) -> Iterator[tuple[int, str]]:
    if (value := text.lstrip(" \t\r\n,")).strip() not in ("", "]"):
        line += text.count("\n", 0, len(text) - len(value))
        if value.count("[") + value.count("{") > MAX_DEPTH:
            end_of_value(source, value, 0, line)
        yield line, value.rstrip(" \t\n,")


def end_of_value(source: Source, text: str, at: int, line: int) -> int:
    """Where the brackets that open after `at` are closed again, or 0. Too deep a nesting is refused."""
    depth = 0
    while found := _TO_BRACKET.match(text, at):
        at = found.end()
        depth += 1 if found[1] in "[{" else -1
        if depth > MAX_DEPTH:
            raise TektonikError(msg("json-too-deep", MAX_DEPTH), source.name, line)
        if depth <= 0:
            return at
    return 0
