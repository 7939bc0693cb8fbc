"""`tektonik check`."""

import io
import shutil
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile

import msgspec

from indexer.checks.run import check_input
from indexer.shared.errors import TektonikError, WrongCall
from indexer.shared.findings import Finding, Report
from indexer.shared.settings import Settings
from indexer.shared.spreadsheet import csv_chunks
from tektonik.commands.arguments import Reading
from tektonik.commands.console import SHOWN_OF_A_KIND, explain, finding_lines, progress_bars, say
from tektonik.commands.loading import input_of, settings_of, without_collector
from tektonik.commands.passed_over import say_passed_over
from tektonik.report.wording import Wording


@without_collector()
def check(reading: Reading, format: str, lang: str | None = None) -> None:
    wording = Wording(lang or ("de" if format == "html" else "en"))
    try:
        report, count = _write_page(reading, wording) if format == "html" else _write_list(reading, format, wording)
    except BrokenPipeError:
        raise
    except (TektonikError, OSError, sqlite3.Error) as error:
        say(wording.phrase("failure", wording.message(explain(error))))
        raise SystemExit(2 if isinstance(error, WrongCall) else 1) from error
    sys.stdout.flush()
    say_passed_over(report, wording, in_full=True)
    say(wording.phrase("checked", wording.counted(count, "record"), wording.tally(report)))
    if report.count("error"):
        raise SystemExit(1)


def _run(reading: Reading, report: Report) -> int:
    with progress_bars() as progress:
        return check_input(input_of(reading), settings_of(reading) or Settings(), report, progress)


def _write_list(reading: Reading, format: str, wording: Wording) -> tuple[Report, int]:
    report = Report(keep=SHOWN_OF_A_KIND if format == "text" else None)
    count = _run(reading, report)
    findings = [each.worded(wording.language) for each in sorted(report.coded, key=lambda each: (each.file, each.line))]
    if format == "json":
        sys.stdout.buffer.write(msgspec.json.format(msgspec.json.encode(findings)) + b"\n")
    elif format == "csv":
        sys.stdout.buffer.writelines(csv_chunks([Finding.__struct_fields__, *map(msgspec.structs.astuple, findings)]))
    else:
        for line in finding_lines(report, wording):
            say(line, to_stderr=False)
    return report, count


def _write_page(reading: Reading, wording: Wording) -> tuple[Report, int]:
    """A refused input gets a page too, or a redirection would leave an empty file."""
    from tektonik.report.page import SHOWN_OF_A_CAUSE, report_page

    report, count, refusal = Report(keep=SHOWN_OF_A_CAUSE), 0, None
    with _standard_input_kept("-" in reading.files):
        try:
            count = _run(reading, report)
        except WrongCall:
            raise
        except TektonikError as error:
            refusal = error
        if "-" in reading.files:
            sys.stdin.buffer.seek(0)
        sys.stdout.buffer.write(report_page(input_of(reading), report, wording, count, refusal, settings_of(reading)))
    if refusal:
        raise refusal
    return report, count


@contextmanager
def _standard_input_kept(is_read: bool) -> Iterator[None]:
    """The context of the findings needs a second reading."""
    if not is_read:
        yield
        return
    original = sys.stdin
    with TemporaryFile() as copy:
        shutil.copyfileobj(original.buffer, copy)
        copy.seek(0)
        sys.stdin = kept = io.TextIOWrapper(copy, "utf-8")
        try:
            yield
        finally:
            sys.stdin = original
            kept.detach()
