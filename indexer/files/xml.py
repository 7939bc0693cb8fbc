"""What all readers of XML need: safe parsing, a refusal in words, and the line of an element."""

import io
import re
from collections.abc import Iterable, Iterator
from typing import Any

from lxml import etree

from indexer.files.source import Source
from indexer.files.text import UNDECODABLE
from indexer.shared.errors import MalformedXml, TektonikError
from indexer.shared.messages import msg

SAFE: dict[str, Any] = {"resolve_entities": False, "no_network": True, "load_dtd": False}
_DOCTYPE = re.compile(r"<!DOCTYPE[^>]*\[|<!ENTITY")
_KEPT_BELOW = 65535


def is_xml(text: str) -> bool:
    """By its beginning, which in N-Triples is a URI."""
    return bool(re.match(r"\s*<(?!\w+://|urn:)[?!\w]", text)) and "\x1f" not in text and ">" in text


def root_name(text: str) -> str:
    return found[1] if (found := re.search(r"<(\w[\w:.-]*)", text)) else ""


def without_entities(source: Source, pieces: Iterable[str]) -> Iterator[bytes]:
    """The document as UTF-8. One that could declare an entity is refused before any parser sees that."""
    line, tail, started = 1, "", False
    for piece in pieces:
        for found, problem in (
            (_DOCTYPE.search(tail + piece), msg("xml-declares-entities")),
            (re.search(UNDECODABLE, piece), msg("file-undecodable")),
        ):
            if found:
                raise TektonikError(problem, source.name, line + piece.count("\n", 0, found.start()))
        line, tail = line + piece.count("\n"), (tail + piece)[-200:]
        if not started and piece.strip():
            # The declaration goes, since it must stand first and may name another encoding. Lines and columns stay.
            piece, started = re.sub(r"^\s*<\?xml\b[^>]*>", lambda found: re.sub(".", " ", found[0]), piece), True
        yield piece.encode()


def check_well_formed(source: Source, data: bytes) -> None:
    try:
        for _, element in etree.iterparse(io.BytesIO(data), **SAFE):
            element.clear()
    except etree.XMLSyntaxError as error:
        raise refusal(source, error) from error


def refusal(source: Source, error: etree.XMLSyntaxError) -> TektonikError:
    if "depth" in error.msg:
        return TektonikError(msg("xml-too-deep"), source.name, error.lineno or 0)
    line, column = error.position
    if (cause := error.msg.removesuffix(f", line {line}, column {column}")) == error.msg:
        return TektonikError(msg("xml-unreadable", cause), source.name, line)
    return MalformedXml(cause, source.name, line, column)


def source_line(element: etree._Element) -> int:
    """libxml2 keeps an element's line in 16 bits. Beyond that, it gives the line in which the next text ends."""
    line = element.sourceline or 0
    if line < _KEPT_BELOW:
        return line
    while not element.text and len(element):
        element = element[0]
    text = element.text or element.tail or ""
    return line - text.count("\n") if text.isspace() else line
