"""Why a finding aid is not well-formed, without a word of what may be internal."""

import re

from lxml import etree

from indexer.files.source import Source
from indexer.files.xml import refusal
from indexer.formats.ead.component import COMPONENTS
from indexer.formats.ead.mapping.rules import EAD
from indexer.shared.errors import TektonikError
from indexer.shared.messages import msg

_ELEMENTS = {*COMPONENTS, *EAD.notes, *EAD.names, *EAD.other_elements}
_MISMATCH = re.compile(r"tag mismatch: (\S+) line (\d+) and ([^\s,]+)")
# By the names of libxml2's error codes. Its own words quote the file, and are only in English.
_CAUSES = {
    "xml-cut-short": "TAG_NOT_FINISHED|DOCUMENT_EMPTY",
    "xml-after-end": "DOCUMENT_END|EXTRA_CONTENT",
    "xml-prefix": "UNDEFINED_NAMESPACE",
    "xml-ampersand": "ENTITY",
    "xml-character": "CHAR",
    "xml-attribute": "ATTRIBUTE",
    "xml-bracket": "NAME_REQUIRED|GT_REQUIRED|SPACE_REQUIRED|QNAME|LTSLASH",
}


def is_element(name: str) -> bool:
    """Any other name may be text in angle brackets."""
    return name.rpartition(":")[2].lower() in _ELEMENTS


def malformed(source: Source, error: etree.XMLSyntaxError, may_be_internal: bool) -> TektonikError:
    if "depth in document" in error.msg:
        return refusal(source, error)
    line, column = error.position
    if found := _MISMATCH.search(error.msg):
        opened, closed = (name if is_element(name) or not may_be_internal else "…" for name in found.group(1, 3))
        cause = msg("xml-mismatch", opened, int(found[2]), closed)
    else:
        name = "ENTITY" if "EntityRef" in error.msg else _name_of(error.code)
        cause = msg(next((code for code, names in _CAUSES.items() if re.search(names, name)), "xml-other-fault"))
    return TektonikError(msg("ead-malformed", cause, line, column), source.name, line)


def _name_of(code: int) -> str:
    return next((name for name, value in vars(etree.ErrorTypes).items() if value == code), "")
