"""Undoes what Word, mail and PDF do to the lines of records."""

import re
from collections.abc import Iterator

from indexer.files.source import Source
from indexer.files.text import decoded, lines

PAGE_BREAK = "\u2029"
"""Begins the first line of a page. It is free for that, since each in the input has become a line feed."""

ODD_LINE_ENDS = "\x0b\x0c\x85\u2028\u2029"
RULE = re.compile(r"(?:[-=_*~+#.·•–—―─━═] ?){3,}$|--$")
PAGE_NUMBER = re.compile(r"(?:Seite|Page|Blatt) \d+(?: ?(?:von|of|/) ?\d+)?$|[-–] ?\d+ ?[-–]$", re.IGNORECASE)
PAGE_HEADER = re.compile(
    r"(?:Seite|Page) \d+(?: von | of |/|\s\s|\t| [-–|])|.*(?:\s\s|\t|[-–|,] )(?:Seite|Page) \d+|"
    r".*(?:Seite|Page) \d+ ?(?:von|of|/) ?\d+$"
)
CLOSING = re.compile(
    r"(?:(?:mit )?(?:viele|beste|herzliche|liebe|schöne|freundliche)[nm]? )?gr(?:ü|ue)(?:ß|ss)en?(?: aus \w+)?[,.!]?$|"
    r"(?:(?:mit )?\w+e[nm] )?gru(?:ß|ss)[,.!]?$|(?:mfg|vg|lg)[,.!]?$|"
    r"(?:(?:best|kind) )?regards[,.!]?$|best wishes[,.!]?$",
    re.IGNORECASE,
)
BULLET = re.compile(r"[•·▪◦○\uf0b7\uf0a7*–-][ \t\xa0]+(?=\d\d[\dA]\s)")
BEGINS_RECORD = re.compile(r"005\s+T|797\s+\d+[Xx]?$")

_LINE_END = re.compile("[\x0b\x85\u2028\u2029]")
_BREAK_IN_A_LINE = re.compile("(?<=[^\n\x0c])\x0c(?=[^\n])")
_INVISIBLE = "\u200b\u2060\xad"
_NEEDED_IN_TEXT = "\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
_SPACES = " \t\xa0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_MARGIN = _SPACES + _INVISIBLE + _NEEDED_IN_TEXT + PAGE_BREAK
_ODD = re.compile(f"[{_MARGIN[2:]}]")
_IN_A_TAG = str.maketrans(_SPACES, " " * len(_SPACES), _NEEDED_IN_TEXT)
_TAG_AND_SPACE = re.compile(f"[0-9][0-9A-Z@/{_NEEDED_IN_TEXT}]*[{_SPACES}{_NEEDED_IN_TEXT}]*")
_HIDDEN = re.compile(f"[{_INVISIBLE}]")


def with_line_feeds(text: str) -> str:
    if any(end in text for end in ODD_LINE_ENDS):
        return _BREAK_IN_A_LINE.sub("\n\x0c", _LINE_END.sub("\n", text)).replace("\x0c", PAGE_BREAK)
    return text


def pasted_lines(source: Source, any_line_end: bool) -> Iterator[tuple[int, str]]:
    return lines(source, pieces=map(with_line_feeds, decoded(source)) if any_line_end else None)


def bare(line: str) -> str:
    """Without margins and a mail's quotation marks, and with nothing invisible in the tag."""
    text = line.strip(" \t")
    if text.isascii() or not _ODD.search(text):
        return text.lstrip("> \t")
    text = text.lstrip(_MARGIN + ">").rstrip(_SPACES + _INVISIBLE)
    if tag := _TAG_AND_SPACE.match(without_invisible(text[:16])):
        return tag[0].translate(_IN_A_TAG) + (without_invisible(text[:16]) + text[16:])[tag.end() :]
    return text


def without_bullet(text: str) -> str:
    return text[found.end() :] if (found := BULLET.match(text)) else text


def without_invisible(text: str) -> str:
    return _HIDDEN.sub("", text)
