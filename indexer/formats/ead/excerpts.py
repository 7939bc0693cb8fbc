"""The lines of a finding aid, without its internal elements."""

import re
from collections.abc import Callable, Iterable

from indexer.files.blanking import blanked_xml, numbered, whole_text
from indexer.files.excerpts import Excerpts, excerpts_of
from indexer.files.source import Source
from indexer.shared.findings import CodedFinding

_AUDIENCE = re.compile(r"""audience\s*=\s*["']?[^"']*(?:intern|&)""", re.IGNORECASE)
_INTERNAL_AS_A_WHOLE = re.compile(rf"<(?:[\w.-]+:)?archdesc\s[^<]*?{_AUDIENCE.pattern}|<!ATTLIST[^<]*audience", re.I)


def excerpts(name: str, reopen: Callable[[], Source], syntax: str, by_file: dict[str, list[CodedFinding]]) -> Excerpts:
    return excerpts_of(by_file.get(name, []), lambda last: _lines(whole_text(reopen())))


def _lines(text: str) -> Iterable[tuple[int, str]]:
    return () if _INTERNAL_AS_A_WHOLE.search(text) else numbered(blanked_xml(text, _why_internal))


def _why_internal(name: str, attributes: str) -> str:
    return 'audience="internal"' if _AUDIENCE.search(attributes) else ""
