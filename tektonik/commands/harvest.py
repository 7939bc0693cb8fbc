"""`tektonik harvest`."""

import sys
from pathlib import Path
from time import monotonic

from indexer.harvest.address import ServerAddress
from indexer.harvest.job import HarvestJob
from indexer.harvest.run import harvest_into
from indexer.harvest.spans import moment
from indexer.shared.errors import WrongCall
from indexer.shared.progress import Progress
from tektonik.commands.console import counted, progress_bars, say
from tektonik.commands.output import output_file

_SECONDS_BETWEEN_LINES = 30


def harvest(
    url: str, output: Path, query: str | None, set: str | None, since: str | None, schema: str | None, allow_gaps: bool
) -> None:
    if query is not None and (set or since):
        raise WrongCall("--query is for SRU, and --set and --since are for OAI-PMH; give one or the other.")
    if query is not None and not query.strip():
        raise WrongCall("--query is empty.")
    if since is not None and not moment(since):
        raise WrongCall(f"--since {since!r}: give a date or a time, as 2025-03-01 or 2025-03-01T02:30:00Z.")
    if str(output) == "-" or not output.parent.is_dir() or (output.exists() and not output.is_file()):
        raise WrongCall(f"{output}: the output must be a file in a folder that exists.")
    job = HarvestJob(ServerAddress(url), query, set, moment(since), schema, allow_gaps)
    with progress_bars() as bars:
        outcome = harvest_into(output, output_file, job, bars if sys.stderr.isatty() else _progress_lines(), say)
    if outcome.records or outcome.deletions:
        deletions = f" and {counted(outcome.deletions, 'deletion')}" if outcome.deletions else ""
        say(f"Harvested {counted(outcome.records, 'record')}{deletions} into {output}.")
    else:
        say(f"Nothing has changed since {since}. {output} says so, and `index --update` takes it.")
    if outcome.next_since:
        say(f"Once it is indexed, go on with --since {outcome.next_since}")
        say(outcome.next_since, to_stderr=False)


def _progress_lines() -> Progress:
    """For a log, where there is no bar."""
    due = 0.0

    def show(step: str, done: int, total: int | None) -> None:
        nonlocal due
        if monotonic() >= due:
            due = monotonic() + _SECONDS_BETWEEN_LINES
            say(f"{step}: {done:,}" + (f" of {total:,}" if total else ""))

    return show
