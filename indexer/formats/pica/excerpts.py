"""The lines of PICA, MARC and MAB, numbered as their readers number them."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import takewhile

from indexer.files import text
from indexer.files.blanking import BLANK, numbered, whole_text
from indexer.files.excerpts import Excerpts, excerpts_of
from indexer.files.source import Source
from indexer.formats.pica.blanking import (
    before_internal,
    is_shown,
    is_shown_in_marc,
    public_json,
    public_xml,
    with_marks,
)
from indexer.formats.pica.record import TAG, Field
from indexer.formats.pica.rules import FIELDS
from indexer.formats.pica.syntaxes import pasted, pica3, plain
from indexer.formats.pica.syntaxes.field_lines import DATES, DOWNLOAD, ODD_END_BEFORE_A_TAG, FieldLines, Syntax
from indexer.shared.errors import TektonikError
from indexer.shared.findings import CodedFinding

Lines = Iterator[tuple[int, str]]
_PLUS_TAG = re.compile(rf"[\s\x1d]*({TAG})(?= ?\x1f)")
_PICA_PLUS_TAGS = {tag: rule.pica[:4] for tag, rule in FIELDS.items()}
_NUMBER = re.compile(r"\s*(?:\d{9} )?(\d{3}|LDR|FMT)(?!\d)")


def excerpts(name: str, reopen: Callable[[], Source], syntax: str, by_file: dict[str, list[CodedFinding]]) -> Excerpts:
    return excerpts_of(by_file.get(name, []), partial(_lines, reopen, syntax), _PICA_PLUS_TAGS)


def _lines(reopen: Callable[[], Source], syntax: str, last: int) -> Lines:
    if syntax in ("xml", "json"):
        return numbered((public_xml if syntax == "xml" else public_json)(whole_text(reopen())))
    if syntax in ("pica3", "plain"):
        return _typed(reopen, syntax == "pica3", last)
    source = reopen()
    if syntax == "marc":
        return ((number, _marc(data)) for number, data in text.raw_records(source))
    is_numbered = syntax in ("aleph", "mab")
    end = "\x1d" if syntax == "binary" or (syntax == "mab" and b"\x1d" in source.head) else "\n"
    return ((number, _marked(line, is_numbered)) for number, line in text.lines(source, end))


def _typed(reopen: Callable[[], Source], is_pica3: bool, last: int) -> Lines:
    """The reader tells where each field begins. A line in which none begins is treated as the field above it."""
    syntax = Syntax((pica3 if is_pica3 else plain).STARTS_FIELD, lambda text, line: Field(text, []), "", is_pica3)
    tags: dict[int, str] = {}
    try:
        for field in takewhile(lambda field: field.number <= last, FieldLines(reopen(), syntax)):
            tags[field.number] = field.tag
    except TektonikError:
        last = max(tags, default=0)
    source, is_open = reopen(), True
    any_end = is_pica3 or bool(ODD_END_BEFORE_A_TAG.search(text.preview(source)))
    for number, line in takewhile(lambda each: each[0] <= last, pasted.pasted_lines(source, any_end)):
        tag = tags.get(number)
        if tag is not None:
            is_open = tag in (DATES, DOWNLOAD) or is_shown(tag)
        if is_open:
            shown = before_internal(line)
            is_open = shown == line
        elif tag and pasted.bare(line).startswith(tag):
            shown = f"{tag} {BLANK}"
        elif tag == "" and _is_public_but_damaged(line, tags, number):
            shown = before_internal(line)
        else:
            shown = BLANK if line.strip() else ""
        yield number, with_marks(shown)


def _is_public_but_damaged(line: str, tags: dict[int, str], number: int) -> bool:
    """It begins with a public tag, and cannot be the wrapped end of an internal field."""
    start, above = pasted.bare(line), tags.get(number - 1, "")
    return is_shown(above) and (is_shown(start[:3]) or is_shown(start[:4]))


def _marked(line: str, is_numbered: bool) -> str:
    fields = []
    for field in re.split("[\x1e\n]" if is_numbered else "\x1e", line):
        tag = (_NUMBER if is_numbered else _PLUS_TAG).match(field)
        if not field.strip(" \n\x1d"):
            fields.append(field)
        elif tag and (is_shown_in_marc if is_numbered else is_shown)(tag[1]):
            fields.append(before_internal(field))
        else:
            fields.append(f"{tag[0]} {BLANK}" if tag else BLANK)
    return with_marks("\x1e".join(fields))


def _marc(data: bytes) -> str:
    """With each tag of the directory before its field. Where the two disagree, no field can be told from another."""
    head, *contents = data.removesuffix(b"\x1e").split(b"\x1e")
    entries = sorted(re.findall(rb"(\w{3})(\d{4})(\d{5})", head[24:]), key=lambda entry: entry[2])
    if [int(length) - 1 for _, length, _ in entries] != list(map(len, contents)) or not contents:
        return BLANK
    fields = [
        f"{tag.decode()} {each.decode(errors='replace')}" for (tag, _, _), each in zip(entries, contents, strict=True)
    ]
    return _marked("\x1e".join([*fields, ""]), is_numbered=True)
