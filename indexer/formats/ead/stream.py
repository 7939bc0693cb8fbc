"""Yields each component when it is whole, and lets go of it. What is internal ends here."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lxml import etree

from indexer.files.oai import deletion_in, identifier_around
from indexer.files.source import Source
from indexer.files.xml import SAFE, refusal, source_line
from indexer.formats.ead.component import COMPONENTS, Component, Element, local_name
from indexer.formats.ead.doctype import OMISSION, plain_xml
from indexer.shared.errors import TektonikError
from indexer.shared.messages import msg
from indexer.shared.model import Deletion

MAX_DESCRIPTION = 64_000_000
"""In bytes, from one component to the next."""

_WATCHED = [f"{{*}}{name}" for name in (*COMPONENTS, "ead", "archdesc", "header")]
_PIECE = 32 * 1024
_TEKTONIK = ("tektonik", "holdings_guide")
_PARTS = ("eadheader", "control", "archdesc")
_AUDIENCES: Any = etree.XPath("descendant::*/@*[translate(local-name(), 'AUDIENC', 'audienc') = 'audience']")


@dataclass(slots=True)
class _Open:
    """An archdesc or component whose end is still to come."""

    element: Element
    number: int
    position: int
    is_internal: bool
    children: int = 0
    finished: Element | None = None  # its latest child, which the parser may still be writing behind


def read_ead(source: Source) -> Iterator[Component | Deletion]:
    walk = _Walk(source)
    parser = etree.XMLPullParser(("start", "end"), tag=_WATCHED, remove_comments=True, remove_pis=True, **SAFE)
    size, tail = 0, b""
    try:
        for piece in plain_xml(source):
            walk.has_audiences = walk.has_audiences or _may_be_internal(tail + piece)
            tail = (tail + piece)[-20:]
            for start in range(0, len(piece), _PIECE):
                parser.feed(piece[start : start + _PIECE])
                size += min(_PIECE, len(piece) - start)
                for event, element in parser.read_events():
                    size = 0
                    if event == "start":
                        walk.start(element)
                    elif component := walk.end(element):
                        yield component
                if size > MAX_DESCRIPTION:
                    raise TektonikError(msg("description-too-long", MAX_DESCRIPTION), source.name, walk.line)
        parser.close()
    except etree.XMLSyntaxError as error:
        raise refusal(source, error) from error


def _may_be_internal(data: bytes) -> bool:
    return b"audience" in data.lower().replace(b'audience="external"', b"")


class _Walk:
    def __init__(self, source: Source) -> None:
        self.line, self.has_audiences = 1, False
        self._source = source
        self._open: list[_Open] = []
        self._header: Element | None = None
        self._count = self._withheld = 0
        self._is_tektonik = self._is_described = False

    def start(self, element: Element) -> None:
        name = local_name(element.tag)
        if self._open and name in COMPONENTS:
            above = self._open[-1]
            is_internal = above.is_internal or (self.has_audiences and _is_within_internal(element, above.element))
            self._count += 1
            self._open.append(_Open(element, self._count, above.children, is_internal))
            above.children += not is_internal
        elif name == "archdesc" and not self._open:
            self._count = self._withheld = 0
            self._is_tektonik = (element.get("type") or element.get("localtype", "")).strip().lower() in _TEKTONIK
            self._header = next(element.itersiblings("{*}eadheader", "{*}control", preceding=True), None)
            if self._header is not None and _is_internal(self._header):
                self._header, self._withheld = None, 1
            elif self._header is not None:
                self._remove_internal(self._header)
            self._open.append(_Open(element, 0, 0, _is_within_internal(element, None)))

    def end(self, element: Element) -> Component | Deletion | None:
        self.line = source_line(element) or self.line
        if self._open:
            return self._close() if element is self._open[-1].element else None
        name = local_name(element.tag)
        if name == "header" and element.get("status") == "deleted":
            if deletion := deletion_in(element, self._source.name):
                return deletion
            identifier = element.findtext("{*}identifier", "")
            self._source.note("server-message", self.line, msg("finding-aid-deleted", identifier))
        elif name in COMPONENTS or (name == "ead" and not self._is_described):
            raise TektonikError(msg("archdesc-missing"), self._source.name, self.line)
        elif name == "ead":
            self._is_described = False
            beside = [local_name(child.tag) for child in element]
            self._source.report.pass_over("EAD", [each for each in beside if each not in _PARTS])
            for above in (element, *element.iterancestors()):
                while above.getprevious() is not None and (parent := above.getparent()) is not None:
                    del parent[0]
        return None

    def _close(self) -> Component | None:
        this = self._open.pop()
        above = self._open[-1] if self._open else None
        _drop(this.finished)
        if above:
            _drop(above.finished)
            above.finished = this.element
            if this.is_internal:
                self._withhold()
                return None
        if self.has_audiences:
            self._remove_internal(this.element)
        where = self._source.name, self.line, this.number, len(self._open), above.number if above else 0, this.position
        component = Component(this.element, *where, not this.children, self._header, self._is_tektonik)
        if not above:
            self._is_described = True
            component.is_withheld, component.oai_identifier = this.is_internal, identifier_around(this.element)
            component.has_internal = this.is_internal or self._withheld > 0
            if component.has_internal:
                message = msg("finding-aid-internal") if this.is_internal else msg("elements-internal", self._withheld)
                self._source.note("internal-content", self.line, message)
        return component

    def _remove_internal(self, element: Element) -> None:
        for value in _AUDIENCES(element):
            if _says_internal(value):
                self._withhold()
                _drop(value.getparent())

    def _withhold(self) -> None:
        self._withheld += 1
        self._source.report.pass_over("internal", ["EAD elements"])  # even a name may tell


def _says_internal(audience: str) -> bool:
    return "intern" in audience.lower() or OMISSION in audience


def _is_internal(element: Element) -> bool:
    return any(local_name(str(name)) == "audience" and _says_internal(str(value)) for name, value in element.items())


def _is_within_internal(element: Element | None, top: Element | None) -> bool:
    while element is not None and element is not top:
        if _is_internal(element):
            return True
        element = element.getparent()
    return False


def _drop(element: Element | None) -> None:
    """Takes it out of the tree, and leaves the text that follows it."""
    if element is None or (parent := element.getparent()) is None:
        return
    tail = element.tail
    if tail and not (tail.isspace() and local_name(element.tag) in COMPONENTS):
        if (before := element.getprevious()) is None:
            parent.text = (parent.text or "") + tail
        else:
            before.tail = (before.tail or "") + tail
    parent.remove(element)
