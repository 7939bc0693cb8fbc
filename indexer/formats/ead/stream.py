"""Yields each component when it is whole, and lets go of it. What is internal ends here."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lxml import etree

from indexer.files.oai import deletion_in, identifier_around
from indexer.files.source import Source
from indexer.files.xml import SAFE, source_line
from indexer.formats.ead.component import COMPONENTS, Component, Element, local_name
from indexer.formats.ead.doctype import OMISSION, plain_xml
from indexer.formats.ead.drafts import is_draft
from indexer.formats.ead.refusals import malformed
from indexer.shared.errors import TektonikError
from indexer.shared.messages import msg
from indexer.shared.model import Deletion

MAX_DESCRIPTION = 64_000_000
"""In bytes, from one component to the next."""

_NAMES = (*COMPONENTS, "ead", "archdesc", "header")
_WATCHED = {f"{{*}}{spelling}" for name in _NAMES for spelling in (name, name.upper(), name.title())}
_STATUS = re.compile(rb"publication[\W_]?status", re.IGNORECASE)
_PIECE = 32 * 1024
_TEKTONIK = ("tektonik", "holdings_guide")
_PARTS = ("eadheader", "control", "archdesc")
_TEXTS: Any = etree.XPath(".//text() | .//@normal | .//@*[local-name() = 'href']", smart_strings=False)
_AUDIENCES: Any = etree.XPath("descendant::*/@*[translate(local-name(), 'AUDIENC', 'audienc') = 'audience']")


@dataclass(slots=True)
class _Open:
    """An archdesc or component whose end is still to come."""

    element: Element
    number: int
    position: int
    is_internal: bool
    children: int = 0
    is_status_read: bool = False
    finished: Element | None = None  # its latest child, which the parser may still be writing behind


def read_ead(source: Source, publishes_drafts: bool = False) -> Iterator[Component | Deletion]:
    walk = _Walk(source)
    parser = etree.XMLPullParser(("start", "end"), tag=[*_WATCHED], remove_comments=True, remove_pis=True, **SAFE)
    size, tail = 0, b""
    try:
        for piece in plain_xml(source):
            walk.has_audiences = walk.has_audiences or _may_be_internal(tail + piece)
            walk.has_statuses |= not publishes_drafts and bool(_STATUS.search(tail + piece))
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
        raise malformed(source, error, walk.has_audiences or walk.has_statuses) from None


def _may_be_internal(data: bytes) -> bool:
    return b"audience" in data.lower().replace(b'audience="external"', b"")


class _Walk:
    def __init__(self, source: Source) -> None:
        self.line, self.has_audiences, self.has_statuses = 1, False, False
        self._source = source
        self._open: list[_Open] = []
        self._header: Element | None = None
        self._count = self._withheld = self._drafts = 0
        self._is_tektonik = self._is_described = self._is_upper_case = False

    def start(self, element: Element) -> None:
        name = local_name(element.tag)
        if self._open and name in COMPONENTS:
            above = self._open[-1]
            if not above.is_status_read:
                above.is_status_read = True
                self._read_status(len(self._open) - 1)
            is_internal = above.is_internal or (self.has_audiences and _is_within_internal(element, above.element))
            self._count += 1
            self._open.append(_Open(element, self._count, above.children, is_internal))
            above.children += not is_internal
        elif name == "archdesc" and not self._open:
            self._count = self._withheld = self._drafts = 0
            self._is_upper_case = not str(element.tag).endswith(name)
            kinds = (str(value) for key, value in element.items() if local_name(key) in ("type", "localtype"))
            self._is_tektonik = next(kinds, "").strip().lower() in _TEKTONIK
            before = element.itersiblings(preceding=True)
            self._header = next((each for each in before if local_name(each.tag) in _PARTS[:2]), None)
            if self._header is not None and self._is_upper_case:
                _lower_case(self._header)
            if self._header is not None and _is_internal(self._header):
                self._remember(self._header)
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
        self._read_status(len(self._open) - 1)
        this = self._open.pop()
        above = self._open[-1] if self._open else None
        _drop(this.finished)
        if self._is_upper_case:
            _lower_case(this.element)
        if above:
            _drop(above.finished)
            above.finished = this.element
            if this.is_internal:
                self._withhold(this.element)
                if not this.children:  # else its status stood behind components that have been yielded
                    return None
        if self.has_audiences:
            self._remove_internal(this.element)
        where = self._source.name, self.line, this.number, len(self._open), above.number if above else 0, this.position
        component = Component(this.element, *where, not this.children, self._header, self._is_tektonik)
        component.is_withheld = this.is_internal
        if not above:
            self._is_described, component.oai_identifier = True, identifier_around(this.element)
            if this.is_internal:
                self._remember(this.element)
            if self._drafts:
                self._source.note("withheld-draft", self.line, msg("drafts-withheld", self._drafts))
            elif this.is_internal or self._withheld:
                message = msg("finding-aid-internal") if this.is_internal else msg("elements-internal", self._withheld)
                self._source.note("internal-content", self.line, message)
        return component

    def _read_status(self, depth: int) -> None:
        this = self._open[depth]
        if self.has_statuses and not this.is_internal and is_draft(this.element):
            this.is_internal = True
            self._drafts += 1
            if depth:
                self._open[depth - 1].children -= 1

    def _remove_internal(self, element: Element) -> None:
        for value in _AUDIENCES(element):
            if _says_internal(value):
                self._withhold(value.getparent())
                _drop(value.getparent())

    def _withhold(self, element: Element) -> None:
        self._withheld += 1
        self._source.report.pass_over("internal", ["EAD elements"])  # even a name may tell
        self._remember(element)

    def _remember(self, element: Element) -> None:
        self._source.report.withheld.add_text(*_TEXTS(element))


def _lower_case(element: Element) -> None:
    """Files that began as SGML have their names in capitals."""
    for inner in element.iter():
        namespace, brace, name = str(inner.tag).rpartition("}")
        inner.tag, attributes = namespace + brace + name.lower(), inner.items()
        inner.attrib.clear()
        for key, value in attributes:
            inner.set(key if str(key).startswith("{") else key.lower(), value)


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
