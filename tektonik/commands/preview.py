"""`tektonik index --dry-run`."""

from collections import Counter
from collections.abc import Iterable

from indexer.editions.comparing.differences import changes_by_scheme, record_changes, title_changes
from indexer.editions.comparing.prepare import examined
from indexer.editions.comparing.previous import PreviousEditions
from indexer.editions.directory_check import checked_directory
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.job import IndexJob
from indexer.shared.errors import TektonikError
from indexer.shared.findings import Report
from indexer.shared.model import Change
from indexer.shared.progress import Progress
from indexer.shared.settings import checked_base_url
from tektonik.commands.console import say, warn, working
from tektonik.commands.passed_over import say_passed_over


def preview(job: IndexJob) -> None:
    """It takes no lock, and writes nothing into the data folder."""
    directory = DataDirectory(job.data)
    base_url = job.base_url and checked_base_url(job.base_url)
    with checked_directory(directory, directory.listing(), job.update) as checked, working() as (report, progress):
        for warning in checked.warnings:
            warn(warning)
        if (live := checked.previous.manifest) and base_url and base_url != live.base_url:
            warn(f"The base URL would change from {live.base_url} to {base_url}, and with it every URI.")
        list_changes(job, checked.previous, report, progress)
    say_passed_over(report)


def list_changes(job: IndexJob, previous: PreviousEditions, report: Report, progress: Progress) -> None:
    """Raises after the list if the job would be refused."""
    with examined(job, previous, report, progress) as (corpus, history, refusal):
        changes = list(record_changes(corpus, previous.live, history.tombstones))
        listed = 0
        for code, of_scheme in sorted(changes_by_scheme(corpus, previous.live, changes).items()):
            listed += _list(f"Scheme {code}", sorted(of_scheme, key=lambda change: change.kind))
        listed += _list("Titles", title_changes(corpus, previous.live))
    if not listed:
        say("No record or title would be added, renamed, moved, withdrawn or merged.", to_stderr=False)
    if refusal:
        say("This input would be refused.", to_stderr=False)
        raise TektonikError(refusal)
    say("This was a dry run; the live edition is as it was.", to_stderr=False)


def _list(heading: str, changes: Iterable[Change]) -> int:
    counts: Counter[str] = Counter()
    for change in changes:
        if not counts:
            say(heading, to_stderr=False)
        counts[change.kind] += 1
        say(f"  {change.kind:<9} {change.id}  {change.text}{_detail(change)}", to_stderr=False)
    if counts:
        say(f"{heading}: {', '.join(f'{count:,} {kind}' for kind, count in sorted(counts.items()))}", to_stderr=False)
    return counts.total()


def _detail(change: Change) -> str:
    if change.kind == "renamed":
        return f" (was: {change.before})"
    targets = ", ".join(change.targets)
    if change.kind == "moved":
        before = f"was under: {change.before}" if change.before else "was at the top"
        return f" ({before})" + (f" (now under: {targets})" if targets else " (now at the top)")
    return f" (into: {targets})" if targets else ""
