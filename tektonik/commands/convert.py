"""`tektonik convert`."""

import sys
from pathlib import Path

from indexer.convert.output import export
from indexer.convert.pica import export_pica
from indexer.loading import load_corpus
from indexer.shared.errors import WrongCall
from indexer.shared.settings import DEFAULT_BASE_URL, Settings, checked_base_url
from tektonik.commands.arguments import Reading
from tektonik.commands.console import ENGLISH, counted, describe, say, warn, working
from tektonik.commands.loading import input_of, settings_of, without_collector
from tektonik.commands.output import output_file
from tektonik.commands.passed_over import say_passed_over


@without_collector()
def convert(
    reading: Reading, to: str, branch: str | None, output: Path | None, base_url: str | None, strict: bool
) -> None:
    if branch and not to.startswith("ead"):
        raise WrongCall("--branch goes only with --to ead or --to ead-tektonik.")
    base_url = checked_base_url(base_url or DEFAULT_BASE_URL)
    warnings: list[str] = []
    with (
        output_file(output, reading.files) as file,
        working(bars=bool(output) or not sys.stdout.isatty()) as (report, progress),
    ):
        if to == "pica":
            count = export_pica(input_of(reading), report, progress, file.write)
            if strict:
                report.refuse_errors()
            summary = f"{counted(count, 'record')}; {ENGLISH.tally(report)}."
        else:
            with load_corpus(input_of(reading), settings_of(reading) or Settings(), report, progress) as corpus:
                if strict:
                    report.refuse_errors()
                file.writelines(export(corpus, base_url, to, branch, warnings.append))
                summary = describe(list(corpus.schemes.values()), corpus.staging.passed_over, report)
    say_passed_over(report)
    for warning in warnings:
        warn(warning)
    say(f"Converted {summary}")
