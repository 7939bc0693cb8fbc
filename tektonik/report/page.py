"""The report as one HTML file."""

import re
from datetime import date

import jinja2

from indexer.checks.excerpts import excerpts
from indexer.files.blanking import SUBFIELD_MARK
from indexer.loading import Input
from indexer.shared.errors import TektonikError
from indexer.shared.findings import CodedFinding, Report
from indexer.shared.messages import Message
from indexer.shared.settings import Settings
from tektonik.report.wording import TEMPLATES, Wording

SHOWN_OF_A_CAUSE = 100
_SEVERITIES = ["error", "warning", "info"]
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def report_page(
    inputs: Input,
    report: Report,
    wording: Wording,
    count: int = 0,
    refusal: TektonikError | None = None,
    settings: Settings | None = None,
) -> bytes:
    """`refusal` is what ended the check early."""
    causes: dict[str, list[CodedFinding]] = {}
    for finding in sorted(
        report.coded,
        key=lambda each: (_SEVERITIES.index(each.severity), -report.counts[each.code], each.file, each.line),
    ):
        causes.setdefault(finding.code, []).append(finding)
    fault = _fault(refusal)
    around = excerpts(inputs, [*report.coded, fault] if fault else report.coded, settings)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES), autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    html = environment.get_template("check/report.html").render(
        w=wording,
        name=wording.file("standard input") if inputs.name == "-" else inputs.name,
        today=date.today(),
        report=report,
        count=count,
        refusal=refusal and wording.message(refusal.located()),
        fault=fault,
        causes=causes,
        around=around,
        has_marks=any(SUBFIELD_MARK in cell for lines in around.values() for line in lines for cell in line.cells),
    )
    return _UNPRINTABLE.sub("\ufffd", html).encode()


def _fault(refusal: TektonikError | None) -> CodedFinding | None:
    """Only of EAD is it certain that the excerpt of a malformed file shows nothing internal."""
    if refusal and isinstance(refusal.reason, Message) and refusal.reason.code == "ead-malformed":
        return CodedFinding("", "", refusal.file, refusal.line, "", refusal.reason)
    return None
