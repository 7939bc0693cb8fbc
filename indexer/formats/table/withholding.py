"""What hangs below a withheld row is withheld too. Of a row that cannot be split, only its text tells what that is."""

from collections import Counter, defaultdict
from copy import copy as copy_of
from typing import Protocol

from msgspec.structs import replace

from indexer.formats.table.ids import identify
from indexer.formats.table.row import Row
from indexer.formats.table.sheet import Noting, Sheet
from indexer.shared.findings import Report
from indexer.shared.messages import Message, msg


class Sorted(Protocol):
    rows: list[Row]
    withheld: list[Row]


def _squeezed(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


class UnsplitRows:
    """Their letters and digits, with the pieces of a row joined again."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = [row for row in rows if row.unsplit]
        self._text = ""
        self._starts: list[tuple[int, Row]] = []
        for row in self.rows:
            self._starts.append((len(self._text), row))
            self._text += _squeezed("".join(row.unsplit))

    def naming(self, text: str) -> Row | None:
        at = self._text.find(_squeezed(text)) if _squeezed(text) else -1
        return next((row for start, row in reversed(self._starts) if start <= at), None)


def withhold_below(rows: list[Row], note: Noting) -> None:
    children: dict[Row, list[Row]] = defaultdict(list)
    for row in rows:
        for parent in row.parents:
            children[parent].append(row)
    waiting = [row for row in rows if row.is_withheld]
    while waiting:
        parent = waiting.pop()
        for row in children[parent]:
            if not row.is_withheld:
                row.is_withheld, row.reason = True, "below"
                waiting.append(row)
                message = msg("row-below-unsplit" if parent.unsplit else "row-below-internal", parent.line)
                if not row.is_implied:
                    note("withheld-row", row.line, message)


def summary(name: str, withheld: list[Row]) -> Message:
    reasons = Counter(row.reason for row in withheld if not row.is_implied)
    counts = {
        "internal": msg("rows-internal", reasons["internal"]),
        "unclear": msg("rows-unclear", reasons["unclear"]),
        "closed": msg("rows-closed", reasons["closed"]),
        "draft": msg("rows-draft", reasons["draft"]),
        "broken": msg("rows-broken", reasons["broken"]),
        "below": msg("rows-below", reasons["below"]),
    }
    return msg("found-withheld-rows", name, [message for reason, message in counts.items() if reasons[reason]])


def report_withheld(report: Report, sheet: Sheet, table: Sorted, texts: list[str], taken: dict[str, str]) -> None:
    """Tells the run each withheld row, with the id that it has if nothing is withheld."""
    report.withheld.add_text(*texts)
    if not table.withheld:
        return
    rows = sorted([*table.rows, *table.withheld], key=lambda row: row.line)
    copies = {row: replace(row, values=dict(row.values), links=[], targets=[]) for row in rows if not row.unsplit}
    for row, copy in copies.items():
        copy.parents = [copies[parent] for parent in row.parents if parent in copies]
    identify(list(copies.values()), copy_of(taken), lambda code, line, message: None)
    public = {text for row in table.rows for text in (row.name, *row.all("tier"))}
    for row in table.withheld:
        if row.is_implied:
            report.withheld.add_group(row.name)
        else:
            copy, cells = copies.get(row, row), sheet.rows[row.line].values()
            report.withheld.add_text(*(cell for cell in cells if cell not in public))
            names = [cell for cell in row.unsplit if cell not in public] or [row.name, row.first("notation")]
            report.withheld.add_record("table", names, id=copy.id, scheme=copy.scheme)
