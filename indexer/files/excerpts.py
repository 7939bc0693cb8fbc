"""Picks the lines near findings out of a file's lines, and cuts long ones."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from indexer.shared.errors import TektonikError
from indexer.shared.findings import CodedFinding

AROUND = 2
"""Lines before and after."""
_WIDTH, _WIDTH_OF_OTHERS = 500, 160


class ExcerptLine(NamedTuple):
    number: int
    cells: list[str]  # one, unless it is a table's row


Excerpts = dict[CodedFinding, list[ExcerptLine]]


def near(finding: CodedFinding) -> range:
    return range(max(1, finding.line - AROUND), finding.line + AROUND + 1)


def cut(text: str, width: int, at: int = 0) -> str:
    start = max(0, min(at - width // 4, len(text) - width))
    return "…" * (start > 0) + text[start : start + width] + "…" * (start + width < len(text))


def excerpts_of(
    findings: list[CodedFinding], lines: Callable[[int], Iterable[tuple[int, str]]], tags: Mapping[str, str] = {}
) -> Excerpts:
    """`lines` gives the file's lines up to the one it is told. `tags` says how the file writes a finding's tag."""
    found: Excerpts = {finding: [] for finding in findings}
    waiting: dict[int, list[CodedFinding]] = {}
    for finding in found:
        for number in near(finding):
            waiting.setdefault(number, []).append(finding)
    last = max(waiting, default=0)
    with suppress(TektonikError):  # what came before the fault is still shown
        for number, text in lines(last) if last else ():
            for finding in waiting.get(number, ()):
                is_meant = number == finding.line
                shown = cut(text, _WIDTH, _place(text, finding, tags)) if is_meant else cut(text, _WIDTH_OF_OTHERS)
                found[finding].append(ExcerptLine(number, [shown]))
            if number >= last:
                break
    return {each: shown for each, shown in found.items() if any(line.number == each.line for line in shown)}


def _place(text: str, finding: CodedFinding, tags: Mapping[str, str]) -> int:
    """Where in a long line the finding is: near its record's id, at what it quotes or else at its field."""
    if len(text) <= _WIDTH:
        return 0
    own = finding.id and re.search(rf"(?:003@|\b001\b).{{0,60}}?{re.escape(finding.id)}", text)
    record = own.start() if own else max(0, text.find(finding.id))
    quoted = finding.message.quotation()[:60].removesuffix("…")
    for sign in filter(None, [quoted if len(quoted) > 1 else "", tags.get(finding.tag), finding.tag]):
        if (at := text.find(sign, record)) >= 0 or (at := text.rfind(sign, 0, record)) >= 0:
            return at
    return record
