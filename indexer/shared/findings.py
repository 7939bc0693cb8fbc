"""What is wrong with the data, and where."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Protocol

import msgspec

from indexer.shared.damage import Damage
from indexer.shared.errors import TektonikError
from indexer.shared.messages import Message, msg
from indexer.shared.row_names import TABLE_ADVICE, RowNames
from indexer.shared.tables import FINDINGS
from indexer.shared.withheld import Withheld


class Finding(msgspec.Struct, frozen=True):
    severity: str
    code: str
    id: str
    file: str
    line: int
    tag: str
    message: str
    advice: str

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        name = self.id and f"{'PPN' if self.id[0].isdigit() else 'id'} {self.id}"
        subject = " ".join(filter(None, [name, self.tag and f"field {self.tag}"]))
        return f"{place}: {self.severity} [{self.code}] {subject + ': ' if subject else ''}{self.message}"


class CodedFinding(msgspec.Struct, frozen=True):
    """A finding before it is put into words."""

    code: str
    id: str
    file: str
    line: int
    tag: str
    message: Message
    row: Message | None = None

    @property
    def severity(self) -> str:
        return FINDINGS[self.code].severity

    def worded(self, language: str = "en") -> Finding:
        message = msg("about-row", self.row, self.message) if self.row else self.message
        id = "" if self.row and self.id.startswith("row-") else self.id  # which is nowhere in the table
        words = message.worded(language), self.advice(language)
        return Finding(self.severity, self.code, id, self.file, self.line, self.tag, *words)

    def advice(self, language: str) -> str:
        if self.row and (for_tables := TABLE_ADVICE.get(self.code)):
            return for_tables[language]
        return FINDINGS[self.code].advice[language]


class Located(Protocol):
    @property
    def file(self) -> str: ...
    @property
    def line(self) -> int: ...
    @property
    def id(self) -> str: ...


class Place(msgspec.Struct):
    file: str
    line: int = 0
    id: str = ""


class Report:
    """Counts every finding, and keeps the first `keep` of each code (all, if None)."""

    def __init__(self, keep: int | None = None) -> None:
        self.keep = keep
        self.coded: list[CodedFinding] = []
        self.counts: Counter[str] = Counter()
        self.damage = Damage()
        self.rows = RowNames()
        self.withheld = Withheld()
        self.passed_over: defaultdict[str, Counter[str]] = defaultdict(Counter)
        """How often each field was left out on purpose, by the group in which the summary names it."""

    @property
    def findings(self) -> list[Finding]:
        """In English."""
        return [finding.worded() for finding in self.coded]

    def pass_over(self, group: str, fields: Sequence[str]) -> None:
        if fields:
            self.passed_over[group].update(fields)

    def add(self, code: str, where: Located, message: Message, tag: str = "", line: int = 0) -> None:
        self.counts[code] += 1
        if self.keep is None or self.counts[code] <= self.keep:
            if uri := getattr(where, "uri", ""):  # SKOS has no lines or tags to find it by
                message, tag = msg("about-uri", uri, message), ""
            elif getattr(where, "origin", "") == "table":
                message, tag = self.rows.named_in(message), ""
            row = self.rows.name(where.file, line or where.line, where.id)
            self.coded.append(CodedFinding(code, where.id, where.file, line or where.line, tag, message, row))

    def count(self, severity: str) -> int:
        return sum(number for code, number in self.counts.items() if FINDINGS[code].severity == severity)

    def strict_refusal(self) -> str | None:
        if error := next((finding.worded() for finding in self.coded if finding.severity == "error"), None):
            return f"Strict mode refuses input with errors; the first of {self.count('error')} is {error}"
        return None

    def refuse_errors(self) -> None:
        if refusal := self.strict_refusal():
            raise TektonikError(refusal)
