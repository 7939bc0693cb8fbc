"""Takes the DOCTYPE and all entities out of a document, so that the parser has nothing to fetch or to expand."""

import re
from collections.abc import Iterator
from html.entities import html5

from indexer.files.source import Source
from indexer.files.text import UNDECODABLE, check_size, decoded
from indexer.shared.errors import TektonikError
from indexer.shared.messages import msg

OMISSION = "[…]"
"""Stands for an entity that is not expanded."""
MAX_GROWTH = 10

_QUOTED = r""""[^"]*+"|'[^']*+'"""
_ASIDE = r"<!--.*?-->|<\?.*?\?>"
_SUBSET = rf"""\[(?:(?>{_ASIDE})|{_QUOTED}|<(?!!--|\?)|[^]"'<]++)*+\]"""
_PROLOG = re.compile(
    rf"""(?:\s++|{_ASIDE})*+(?:(<!DOCTYPE(?:{_QUOTED}|[^["'>]++)*+(?:{_SUBSET}\s*+)?>)|(?=<[^!?]))""", re.DOTALL
)
_DECLARATION = re.compile(
    rf"""{_ASIDE}|<!ENTITY\s++([^\s%]++)\s++({_QUOTED})|(<!ATTLIST(?:{_QUOTED}|[^"'>]++)*+)|{_QUOTED}""", re.DOTALL
)
_ROOT = re.compile(rf"""(\s*+<[^\s/>]++)(?:{_QUOTED}|[^"'>]++)*+>""")
_REFERENCE = r"&(?!(?:amp|lt|gt|quot|apos);)([^\W\d][\w.:-]{0,80});"
_NOT_PLAIN = re.compile(rf"<|{_REFERENCE}")
_TOKEN = re.compile(
    rf"<!\[CDATA\[.*?\]\]>|{_ASIDE}|{_REFERENCE}|((?:<!\[CDATA\[|<!--|<\?).*|<[!\[A-Z-]{{0,8}}\Z|&[\w.:-]{{0,81}}\Z)",
    re.DOTALL,
)


def plain_xml(source: Source) -> Iterator[bytes]:
    """The document as UTF-8, with every line where it was."""
    pieces = decoded(source)
    start, doctype = _without_prolog(source, pieces)
    entities = _EntityExpander(source, doctype)
    start = _with_xlink(start) if doctype else start
    yield entities.replace(start)
    yield from map(entities.replace, pieces)
    yield entities.pending.encode()


def _without_prolog(source: Source, pieces: Iterator[str]) -> tuple[str, str]:
    text = ""
    for piece in pieces:
        text += piece
        if prolog := _PROLOG.match(text):
            return "\n" * prolog[0].count("\n") + text[prolog.end() :], prolog[1] or ""
        check_size(source, len(text), 1)
    raise TektonikError(msg("xml-without-prolog"), source.name, 1)


def _with_xlink(start: str) -> str:
    """A file with a DTD may leave it to that to declare the prefix."""
    root = _ROOT.match(start)
    if not root or "xmlns:xlink" in root[0]:
        return start
    return f'{root[1]} xmlns:xlink="http://www.w3.org/1999/xlink"{start[root.end(1) :]}'


class _EntityExpander:
    """Plain text that the file declares is filled in, as are the ISO characters that the EAD DTD would bring."""

    def __init__(self, source: Source, doctype: str) -> None:
        self.pending = ""
        """The end of the last piece, where that may be the beginning of an entity, a comment or the like."""
        self._source, self._line, self._room = source, 1, 1_000_000
        self._values: dict[str, str | None] = {}
        for name, quoted, attributes in _DECLARATION.findall(doctype):
            if re.search(r"""["']\s*intern""", attributes, re.IGNORECASE):
                raise TektonikError(msg("doctype-sets-audience"), source.name, 1)
            if name:
                value = quoted[1:-1].replace("\n", " ").replace('"', "&quot;").replace("'", "&apos;")
                self._values.setdefault(name, None if _NOT_PLAIN.search(value) else value)

    def replace(self, piece: str) -> bytes:
        text, self.pending = self.pending + piece, ""
        if (at := text.find(UNDECODABLE)) >= 0:
            line = self._line + text.count("\n", 0, at)
            raise TektonikError(msg("file-undecodable"), self._source.name, line)
        self._room += MAX_GROWTH * len(piece)
        self._counted = 0
        replaced = _TOKEN.sub(self._token, text)
        self._line += text.count("\n", self._counted, len(text) - len(self.pending))
        check_size(self._source, len(self.pending), self._line)
        return replaced.encode(errors="replace")

    def _token(self, match: re.Match[str]) -> str:
        name, unfinished = match.groups()
        if unfinished:
            self.pending = unfinished
            return ""
        if not name:
            return match[0]
        self._line += match.string.count("\n", self._counted, match.start())
        self._counted = match.start()
        value = self._values.get(name, "".join(f"&#{ord(each)};" for each in html5.get(f"{name};", "")) or None)
        if value is None:
            self._source.note("unexpanded-entity", self._line, msg("entity-not-plain", OMISSION))
            return OMISSION
        self._room -= len(value)
        if self._room < 0:
            raise TektonikError(msg("entities-too-long", MAX_GROWTH), self._source.name, self._line)
        return value
