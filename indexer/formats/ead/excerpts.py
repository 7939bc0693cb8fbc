"""The lines of a finding aid, without its internal elements and its drafts."""

import re
from collections.abc import Callable, Iterable

from lxml import etree

from indexer.files.blanking import BLANK, blanked_xml, numbered, whole_text
from indexer.files.excerpts import Excerpts, excerpts_of
from indexer.files.source import Source
from indexer.files.xml import SAFE
from indexer.formats.ead.doctype import plain_xml
from indexer.formats.ead.drafts import says_draft
from indexer.formats.ead.refusals import is_element
from indexer.shared.errors import TektonikError
from indexer.shared.findings import CodedFinding

_AUDIENCE = re.compile(r"""audience\s*=\s*["']?[^"']*(?:intern|&)""", re.IGNORECASE)
_INTERNAL_AS_A_WHOLE = re.compile(rf"<(?:[\w.-]+:)?archdesc\s[^<]*?{_AUDIENCE.pattern}|<!ATTLIST[^<]*audience", re.I)
_STATUS = re.compile(r"publication[\W_]?status[^<>]*>(?:\s*<[^<>/]*>)*([^<]*)", re.IGNORECASE)
_TAG_OR_TEXT = re.compile(r"(</?)([\w.:-]+)([^<>\n]*?)(/?>)|[^\s<][^<\n]*|<")


def excerpts(name: str, reopen: Callable[[], Source], syntax: str, by_file: dict[str, list[CodedFinding]]) -> Excerpts:
    return excerpts_of(by_file.get(name, []), lambda last: _lines(reopen))


def _lines(reopen: Callable[[], Source]) -> Iterable[tuple[int, str]]:
    """Only the tags are shown where the text does not tell how far that which is withheld reaches."""
    text = whole_text(reopen())
    if _INTERNAL_AS_A_WHOLE.search(text):
        return ()
    has_drafts = any(says_draft(status.strip() or "unread") for status in _STATUS.findall(text))
    if has_drafts or (_AUDIENCE.search(text) and not _is_well_formed(reopen())):
        return numbered([_TAG_OR_TEXT.sub(_bare_tag, text)])
    return numbered(blanked_xml(text, _why_internal))


def _why_internal(name: str, attributes: str) -> str:
    return 'audience="internal"' if _AUDIENCE.search(attributes) else ""


def _bare_tag(found: re.Match[str]) -> str:
    opening, name, attributes, closing = found.groups()
    return f"{opening}{name}{f' {BLANK}' if attributes else ''}{closing}" if name and is_element(name) else BLANK


def _is_well_formed(source: Source) -> bool:
    parser = etree.XMLParser(**SAFE)
    try:
        for piece in plain_xml(source):
            parser.feed(piece)
        parser.close()
    except (etree.XMLSyntaxError, TektonikError):
        return False
    return True
