"""Findings, counts and the report's own phrases in one language."""

import tomllib
from functools import cache
from typing import Any

from msgspec.structs import replace

from indexer.shared.findings import CodedFinding, Finding, Report
from indexer.shared.messages import Message, grouped
from indexer.shared.tables import FINDINGS
from tektonik.report.catalogue import TEMPLATES, catalogue


@cache
def table(name: str) -> dict[str, Any]:
    return tomllib.loads((TEMPLATES / f"translations/{name}.toml").read_text("utf-8"))


class Wording:
    def __init__(self, language: str = "en") -> None:
        self.language = language

    def phrase(self, key: str, *values: object) -> str:
        return str(table("report")[key][self.language]).format(*values)

    def number(self, number: int) -> str:
        return grouped(number, self.language)

    def counted(self, number: int, noun: str) -> str:
        return f"{self.number(number)} {self.phrase(noun if number == 1 else noun + 's')}"

    def tally(self, report: Report) -> str:
        return ", ".join(self.counted(report.count(severity), severity) for severity in ("error", "warning"))

    def title(self, code: str) -> str:
        return FINDINGS[code].title[self.language]

    def advice(self, code: str) -> str:
        return FINDINGS[code].advice[self.language]

    def message(self, message: Message | str) -> str:
        if isinstance(message, Message):
            message = message.worded(self.language)
        return message if self.language == "en" else catalogue(self.language).translate(message)

    def finding(self, finding: CodedFinding) -> Finding:
        return replace(finding.worded(self.language), message=self.message(finding.message))

    def file(self, name: str) -> str:
        return self.message(name) if name == "standard input" else name

    def subject(self, finding: Finding | CodedFinding) -> str:
        name = finding.id and f"{'PPN' if finding.id[0].isdigit() else self.phrase('id')} {finding.id}"
        return " ".join(filter(None, [name, finding.tag and self.phrase("field", finding.tag)]))

    def line(self, finding: CodedFinding) -> str:
        if self.language == "en":
            return str(finding.worded())
        place = self.file(finding.file) + (f":{finding.line}" if finding.line else "")
        text = ": ".join(filter(None, [self.subject(finding), self.message(finding.message)]))
        return f"{place}: {self.phrase(finding.severity)} [{finding.code}] {text}"
