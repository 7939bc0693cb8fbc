"""What the commands tell on standard error: progress, findings and a summary."""

import re
import sqlite3
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

import click

from indexer.shared.errors import TektonikError
from indexer.shared.findings import CodedFinding, Report
from indexer.shared.messages import Message, msg
from indexer.shared.model import Scheme
from indexer.shared.progress import Progress, silent
from tektonik.report.wording import Wording

SHOWN_OF_A_KIND = 10
ENGLISH = Wording("en")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def say(line: str, to_stderr: bool = True) -> None:
    """Writes one line that cannot steer the terminal, in whatever encoding that has."""
    encoding = (sys.stderr if to_stderr else sys.stdout).encoding or "utf-8"
    click.echo(_CONTROLS.sub("?", line).encode(encoding, "replace").decode(encoding), err=to_stderr)


def warn(line: str) -> None:
    say(f"Warning: {line}")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@contextmanager
def working(bars: bool = True) -> Iterator[tuple[Report, Progress]]:
    """Shows progress on a terminal, and the findings when the work ends or fails."""
    report = Report(keep=SHOWN_OF_A_KIND)
    try:
        with progress_bars(bars) as progress:
            yield report, progress
    finally:
        for line in finding_lines(report):
            say(line)


@contextmanager
def progress_bars(wanted: bool = True) -> Iterator[Progress]:
    if not (wanted and sys.stderr.isatty()):
        yield silent
        return
    from rich import console, markup, progress

    with progress.Progress(console=console.Console(stderr=True), transient=True, redirect_stdout=False) as bars:
        steps: dict[str, progress.TaskID] = {}

        def show(step: str, done: int, total: int | None) -> None:
            if step not in steps:
                for finished in steps.values():
                    bars.remove_task(finished)
                steps.clear()
                steps[step] = bars.add_task(markup.escape(step), total=total)
            bars.update(steps[step], completed=done)

        yield show


def finding_lines(report: Report, wording: Wording = ENGLISH) -> Iterator[str]:
    """The findings by kind, with errors and losses last, where they stay in view. Many of a kind are summarised."""
    by_code: dict[str, list[CodedFinding]] = {}
    for finding in report.coded:
        by_code.setdefault(finding.code, []).append(finding)
    severities = ["info", "warning", "error"]
    for code in sorted(by_code, key=lambda code: (code.endswith("-lost"), severities.index(by_code[code][0].severity))):
        findings = by_code[code]
        yield from map(wording.line, findings)
        if more := report.counts[code] - len(findings):
            yield "  " + wording.phrase("more", wording.number(more), code)
        yield f"  {wording.phrase('advice')} {wording.advice(findings)}"


def describe(schemes: list[Scheme], passed_over: Counter[str], report: Report) -> str:
    sizes = ", ".join(f"{scheme.code} {scheme.size:,}" for scheme in schemes[:12])
    text = f"{counted(sum(scheme.size for scheme in schemes), 'record')} in {counted(len(schemes), 'scheme')}"
    text += f" ({sizes}); {ENGLISH.tally(report)}."
    if passed_over:
        kinds = ", ".join(f"{kind} {count:,}" for kind, count in passed_over.most_common(8))
        text += f" Passed over {counted(passed_over.total(), 'record')} of other types ({kinds})."
    return text


def explain(error: Exception) -> Message | str:
    if isinstance(error, OSError) and error.strerror:
        error = TektonikError(msg("library-says", error.strerror), str(error.filename or ""))
    if isinstance(error, sqlite3.Error):
        return msg("storing-failed", str(error))
    return error.located() if isinstance(error, TektonikError) else str(error)
