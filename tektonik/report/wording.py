"""Findings, counts and the report's own phrases in one language."""

import tomllib

from indexer.shared.findings import CodedFinding, Report
from indexer.shared.messages import Message, grouped
from indexer.shared.tables import FINDINGS, MAPPINGS

TEMPLATES = MAPPINGS.parent / "templates"
_PHRASES = tomllib.loads((TEMPLATES / "translations/report.toml").read_text("utf-8"))


class Wording:
    def __init__(self, language: str = "en") -> None:
        self.language = language

    def phrase(self, key: str, *values: object) -> str:
        return str(_PHRASES[key][self.language]).format(*values)

    def number(self, number: int) -> str:
        return grouped(number, self.language)

    def counted(self, number: int, noun: str) -> str:
        return f"{self.number(number)} {self.phrase(noun if number == 1 else noun + 's')}"

    def tally(self, report: Report) -> str:
        return ", ".join(self.counted(report.count(severity), severity) for severity in ("error", "warning"))

    def title(self, code: str) -> str:
        return FINDINGS[code].title[self.language]

    def advice(self, findings: list[CodedFinding]) -> str:
        """For findings of one code. Rows of tables may need other advice than records."""
        return " ".join(dict.fromkeys(finding.advice(self.language) for finding in findings))

    def message(self, message: Message | str) -> str:
        return message.worded(self.language) if isinstance(message, Message) else message

    def file(self, name: str) -> str:
        return self.phrase("standard_input") if name == "standard input" else name

    def subject(self, finding: CodedFinding) -> str:
        if finding.row is not None:
            return self.message(finding.row)
        name = finding.id and f"{'PPN' if finding.id[0].isdigit() else self.phrase('id')} {finding.id}"
        return " ".join(filter(None, [name, finding.tag and self.phrase("field", finding.tag)]))

    def line(self, finding: CodedFinding) -> str:
        if self.language == "en" and not finding.row:
            return str(finding.worded())
        place = self.file(finding.file) + (f":{finding.line}" if finding.line else "")
        text = ": ".join(filter(None, [self.subject(finding), self.message(finding.message)]))
        return f"{place}: {self.phrase(finding.severity)} [{finding.code}] {text}"
