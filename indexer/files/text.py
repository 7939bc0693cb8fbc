"""From bytes to clean lines: encoding, line ends, control characters and NFC."""

import codecs
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain

from indexer.files.source import BrokenRecord, Source
from indexer.shared.cleaning import CONTROLS, clean
from indexer.shared.errors import TektonikError
from indexer.shared.messages import msg

MAX_RECORD_SIZE = 4_000_000
"""In characters."""

UNDECODABLE = "\udcff"
"""Stands for bytes that are no character in the file's encoding."""

codecs.register_error("tektonik", lambda error: (UNDECODABLE, getattr(error, "end", 0)))

_BOMS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}")
# Where DOS and Mac code pages have their umlauts, Windows-1252 has punctuation or nothing.
_OTHER_CODE_PAGE = re.compile(rb"[A-Za-z]{1,20}[\x80\x81\x84\x86\x94\x99\x9f\xa7][a-z]{2,}")
_WINDOWS = re.compile(rb"[\xe4\xf6\xfc]|[\dA-Z@] [\x83\x9f]")  # its umlauts, or WinIBW's mark after a tag
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_LINE_END = re.compile(r"\r\r?\n|\r")


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, the zero bytes of UTF-16 or an XML declaration give away."""
    for bom, encoding in _BOMS:
        if head.startswith(bom):
            return encoding
    sample = head[:400]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 > min(even, odd) * 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARED.match(head)
    if declared and not _UTF8_SEQUENCE.search(head):  # an editor that saves as UTF-8 leaves the declaration
        with suppress(LookupError, UnicodeError):
            if b"<?xml".decode(name := declared[1].decode(), "tektonik") == "<?xml":
                return {"utf-8": None, "ascii": None, "iso8859-1": "cp1252"}.get(codecs.lookup(name).name, name)
    return None


def preview(source: Source) -> str:
    """The beginning of the file, decoded well enough to tell its format."""
    encoding = source.encoding or marked_encoding(source.head) or ("utf-8" if is_utf8(source.head) else "cp1252")
    return _LINE_END.sub("\n", source.head.decode(encoding, "replace").lstrip("\ufeff"))


def decoded(source: Source) -> Iterator[str]:
    """The file's text in pieces, with a line feed for each line end."""
    pending = ""
    for piece in _characters(source):
        text = pending + piece
        whole = text.rstrip("\r") if piece.strip("\r") else text  # the line feed may be in the next piece
        pending = text[len(whole) :]
        yield _LINE_END.sub("\n", whole) if "\r" in whole else whole


def _characters(source: Source) -> Iterator[str]:
    """With no mark, the first bytes outside ASCII decide the encoding."""
    encoding = source.encoding or marked_encoding(source.head)
    decoder = codecs.getincrementaldecoder(encoding)("tektonik") if encoding else None
    line = 1
    for chunk in source.chunks():
        if decoder is None and not chunk.isascii():
            decoder = codecs.getincrementaldecoder(_guess(source, chunk, line))("tektonik")
        if decoder is None:
            line += chunk.count(b"\n")
        yield (decoder.decode(chunk) if decoder else chunk.decode("ascii")).replace("\ufeff", "")
    if decoder:
        yield decoder.decode(b"", final=True)


def is_utf8(chunk: bytes) -> bool:
    invalid = codecs.getincrementaldecoder("utf-8")("tektonik").decode(chunk).count(UNDECODABLE)
    return not invalid or invalid <= len(_UTF8_SEQUENCE.findall(chunk))


def _guess(source: Source, chunk: bytes, line: int) -> str:
    if is_utf8(chunk):
        return "utf-8"
    if (odd := _OTHER_CODE_PAGE.search(chunk)) and not _WINDOWS.search(chunk):
        line += chunk.count(b"\n", 0, odd.start())
        raise TektonikError(msg("encoding-not-guessed", odd[0].decode("cp1252", "replace")), source.name, line)
    source.note("guessed-encoding", 0, msg("read-as-windows-1252"))
    return "cp1252"


def raw_records(source: Source) -> Iterator[tuple[int, bytes]]:
    """Numbered records that end in 1D, undecoded."""
    number, rest = 0, b""
    for chunk in source.chunks():
        *complete, rest = (rest + chunk).split(b"\x1d")
        for data in complete:
            number += 1
            yield number, data.lstrip(b"\r\n")
        check_size(source, len(rest), number + 1)
    if rest.strip(b" \r\n\x1a\x00"):
        source.ends_open = True
        yield number + 1, rest


def lines(source: Source, end: str = "\n", pieces: Iterator[str] | None = None) -> Iterator[tuple[int, str]]:
    """Numbered lines, with one blank line for a run of them. `str.splitlines` would also split at PICA's marks."""
    number, rest, after_blank = 0, "", False
    for piece in chain(pieces or decoded(source), [None]):
        if piece is None:
            source.ends_open = bool(rest.strip(" \t\n\x1a"))
        complete, found, rest = (rest + (end if piece is None else piece)).rpartition(end)
        has_controls = CONTROLS.search(complete)
        if found and after_blank and not complete.strip(" \t\n" + end):
            number, found = number + complete.count(end) + 1, ""
        for line in complete.split(end) if found else ():
            number += 1
            is_blank = not line.strip(" \t\n")
            if is_blank and after_blank:
                continue
            after_blank = is_blank
            source.spend(1, number)
            check_size(source, len(line), number)
            if has_controls and (control := CONTROLS.search(line.strip("\x1a\x0c"))):
                source.note("unprintable-character", number, msg("read-as-space", ord(control[0])))
            yield number, clean(line) if has_controls else unicodedata.normalize("NFC", line)
        check_size(source, len(rest), number + 1)


def marked_records(source: Source, end: str) -> Iterator[tuple[int, str]]:
    """As `lines`, for records whose fields end in 1E. The file is cut if only its last record lacks both marks."""
    closes_fields = None
    for number, text in lines(source, end):
        if content := text.strip(" \t\n"):
            is_closed = content.endswith(("\x1e", "\x1d"))
            if closes_fields is None:
                closes_fields = "\x1e" in content and not content.startswith("\x1e")
            source.is_cut = source.ends_open and closes_fields and not is_closed
            closes_fields = is_closed
        yield number, text


def check_size(source: Source, size: int, line: int) -> None:
    if size > MAX_RECORD_SIZE:
        raise TektonikError(msg("record-too-long", MAX_RECORD_SIZE), source.name, line)


def quoted_end(text: str) -> str:
    return text[-20:]


def check_decoded(text: str, line: int, quote: Callable[[str], str] = quoted_end) -> None:
    if (at := text.find(UNDECODABLE)) >= 0:
        raise BrokenRecord(msg("bytes-undecodable", quote(text[:at])), line)
