"""The lines of a vocabulary. An editorial note may be a subproperty's value or a node of its own, in any file."""

from collections.abc import Callable

from indexer.files.blanking import numbered, whole_text
from indexer.files.excerpts import Excerpts, excerpts_of
from indexer.files.source import Source
from indexer.files.text import decoded
from indexer.formats.interface import Unquotable
from indexer.shared.findings import CodedFinding


def excerpts(name: str, reopen: Callable[[], Source], syntax: str, by_file: dict[str, list[CodedFinding]]) -> Excerpts:
    tail = ""
    for piece in decoded(reopen()):
        if "editorialnote" in (tail + piece).lower():
            raise Unquotable
        tail = piece[-20:]
    return excerpts_of(by_file.get(name, []), lambda last: numbered([whole_text(reopen())]))
