"""From the lines of plain PICA+ or PICA3, as they were typed, downloaded or pasted, to one text for each field."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from msgspec import Struct

from indexer.files.source import Source
from indexer.files.text import check_size, preview
from indexer.formats.pica.internal import as_internal, safe_start
from indexer.formats.pica.record import Field
from indexer.formats.pica.rules import FIELDS, PICA3_TAGS, is_internal
from indexer.formats.pica.syntaxes import pasted, wrapping
from indexer.shared.messages import msg

DOWNLOAD, DATES = "SET:", "Eingabe:"

_NOISE = re.compile(r"Warnung:|\[\d+ *\]")
_DAMAGED_FIELD = re.compile(r"\d\S{0,7} +[$ƒ!]")
_DAMAGED_PICA3 = re.compile(r"\d{3}(?:[$ƒ!]|[^\W\d]{2})|\S{2,4} +\S*[$ƒ]j")
ODD_END_BEFORE_A_TAG = re.compile(f"[{pasted.ODD_LINE_ENDS}][012]\\d\\d[A-Z@](?:/\\d+)? [$ƒ]")
_WITHOUT_TEXT = {"001", "002", "003", "005", "009", "010", "011", "012", "797", DATES}
_INTERNAL_PICA3 = {tag for tag, rule in FIELDS.items() if is_internal(rule.pica)}


@dataclass(frozen=True)
class Syntax:
    starts_field: re.Pattern[str]
    parse: Callable[[str, int], Field]
    name: str
    is_pica3: bool = False
    prepare: Callable[[list["FieldLine"]], None] | None = None
    """Sees the lines of a whole record before they are parsed."""


class FieldLine(Struct, gc=False):
    number: int
    tag: str  # empty if it has none that can be read
    text: str
    after_gap: bool = False


class FieldLines:
    def __init__(self, source: Source, syntax: Syntax) -> None:
        self._source, self._syntax = source, syntax
        self._open: FieldLine | None = None  # the field that a wrapped line would belong to
        self._more: list[str] = []
        self._size = 0
        self._above = self._raw_above = ""
        self._gap = self._download = self._all_padded = self._is_a_list = False

    def __iter__(self) -> Iterator[FieldLine]:
        source, starts_field, is_pica3 = self._source, self._syntax.starts_field.match, self._syntax.is_pica3
        any_end = is_pica3 or bool(ODD_END_BEFORE_A_TAG.search(preview(source)))
        for number, raw in pasted.pasted_lines(source, any_end):
            text = raw.strip(" \t\xa0")
            if is_pica3 or not (match := starts_field(text)):
                text = self._bare(raw, number)
                match = starts_field(text)
            if not text:
                self._gap = True
                continue
            if not match:
                line = self._untagged(number, text, raw)
            elif is_pica3:
                line = self._tagged(number, match[1], text, raw)
            else:
                line = FieldLine(number, match[1], text, self._gap)
            if line:
                if self._open:
                    yield self._closed(self._open) if self._more else self._open
                self._open, self._above, self._raw_above, self._gap = line, text, raw, False
        if self._open:
            yield self._closed(self._open)

    def _bare(self, raw: str, number: int) -> str:
        text = pasted.bare(raw)
        if self._syntax.is_pica3 and (self._is_a_list or not text[:1].isdigit()):
            # Only where the record begins with a bullet. Elsewhere "• 500 Bände" is an item in a note.
            item = pasted.without_bullet(text)
            if pasted.BEGINS_RECORD.match(item):
                self._is_a_list = item != text
            text = item if self._is_a_list else text
        if self._syntax.is_pica3 and not text.isascii() and (shown := pasted.without_invisible(text)) != text:
            self._source.note("unprintable-character", number, msg("invisible-character"))
            return shown
        return text

    def _closed(self, line: FieldLine) -> FieldLine:
        line.text += "".join(self._more)
        self._more, self._size = [], 0
        return line

    @property
    def _in_internal(self) -> bool:
        return bool(self._open and _may_be_internal(self._open.tag))

    @property
    def _has_space(self) -> bool:
        return self._raw_above.endswith(" ")

    def _tagged(self, number: int, tag: str, text: str, raw: str) -> FieldLine | None:
        """A line of PICA3 that begins like a field."""
        above = self._open.tag if self._open else ""
        if tag == "005":
            self._all_padded = raw.endswith(" ")
        elif not above or above in _WITHOUT_TEXT or above == DOWNLOAD or len(tag) > 3:
            pass
        elif tag in _INTERNAL_PICA3:
            if not self._in_internal and wrapping.ends_open(self._above):
                self._source.note("wrapped-line", number, msg("maybe-wrapped-into-internal"))
        elif not (self._gap and tag in ("011", "153", "797") and not wrapping.ends_open(self._above)):
            has_space = self._has_space and not self._all_padded
            if wrapping.continues(text, self._above, above, self._in_internal, has_space, self._download):
                self._join(number, text, raw)
                return None
        return FieldLine(number, tag, text, self._gap)

    def _untagged(self, number: int, text: str, raw: str) -> FieldLine | None:
        note, is_pica3 = self._source.note, self._syntax.is_pica3
        if text.startswith(DATES):
            return FieldLine(number, DATES, text, self._gap)
        if text.startswith(DOWNLOAD) or (text.startswith("PPN:") and not self._wraps_internal(text)):
            self._download = True
            return FieldLine(number, DOWNLOAD, text)
        if pasted.PAGE_NUMBER.match(text):
            note("skipped-line", number, msg("page-number", text))
        elif _NOISE.match(text) or pasted.RULE.match(text):
            self._gap = True
        elif self._open and (meant := as_internal(text)):
            note("wrapped-line", number, msg("mistyped-internal-tag"))
            tag, content = meant
            return FieldLine(number, tag, f"{tag} {_as_subfields(content)}", self._gap)
        elif text.startswith("#"):
            self._gap = True
        elif _DAMAGED_FIELD.match(text):
            return self._damaged(number, text)
        elif not self._open or self._open.tag in (DOWNLOAD, DATES):
            note("skipped-line", number, msg("text-before-first-record", safe_start(text)))
        elif (
            not (is_pica3 or self._download)
            or (text.isdigit() and self._source.ends_open)
            or (is_pica3 and _DAMAGED_PICA3.match(text))
        ):
            return self._damaged(number, text)
        elif self._in_internal:
            above = self._above, self._raw_above
            self._join(number, text, raw)
            if self._is_page_header(text, raw):  # it does not tell whether the note goes on
                self._above, self._raw_above = above
        elif pasted.CLOSING.match(text) and not wrapping.ends_open(self._above):
            note("wrapped-line", number, msg("mail-ending", text))
            self._gap = True
        elif self._gap or self._open.tag in _WITHOUT_TEXT or self._is_page_header(text, raw):
            note("wrapped-line", number, msg("maybe-a-heading", safe_start(text)))
            self._gap = self._gap or not self._is_page_header(text, raw)
        else:
            self._join(number, text, raw)
        return None

    def _wraps_internal(self, text: str) -> bool:
        return self._in_internal and not self._gap and (len(text.split()) > 2 or wrapping.ends_open(self._above))

    def _is_page_header(self, text: str, raw: str) -> bool:
        return raw.startswith(pasted.PAGE_BREAK) or (len(text) < 200 and bool(pasted.PAGE_HEADER.match(text)))

    def _damaged(self, number: int, text: str) -> FieldLine:
        """Its record will be reported as broken. What may be the end of an internal field is not quoted then."""
        is_hidden = self._in_internal and not self._gap
        return FieldLine(number, "", text[:3] + "…" if is_hidden else text, self._gap)

    def _join(self, number: int, text: str, raw: str) -> None:
        assert self._open
        if self._in_internal:
            self._source.note("wrapped-line", number, msg("wrapped-internal-line"))
        elif self._open.tag not in FIELDS and self._open.tag not in PICA3_TAGS:
            self._source.note("wrapped-line", number, msg("line-joined"))
        else:
            self._source.note("wrapped-line", number, msg("text-joined", safe_start(text)))
        self._more.append(wrapping.joined(self._above, text, self._has_space or raw.startswith(" "), self._download))
        self._size += len(raw)
        check_size(self._source, self._size, self._open.number)
        self._above, self._raw_above, self._gap = text, raw, False


@lru_cache(maxsize=2000)
def _may_be_internal(tag: str) -> bool:
    """Also a tag that the directory lacks, and that one slip of the finger would make of 667."""
    if len(tag) != 3 or tag in FIELDS:
        return tag in _INTERNAL_PICA3 or is_internal(tag)
    return sorted(tag) == sorted("667") or sum(map(str.__ne__, tag, "667")) == 1


def _as_subfields(content: str) -> str:
    return "$a" + re.sub("^[$ƒ]a", "", content).replace("$", "$$")
