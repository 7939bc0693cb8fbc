"""`tektonik redact`."""

from pathlib import Path

from indexer.editions import redact as redacting
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.folder.redactions import read_redactions
from indexer.search.elastic.cluster import Cluster
from indexer.shared.errors import WrongCall
from tektonik.commands.console import SHOWN_OF_A_KIND, counted, progress_bars, say, warn
from tektonik.commands.loading import without_collector

_LEFT_TO_DO = (
    "The web space: run `tektonik export` again, and let the upload delete what was removed.",
    "Backups of {data} still have the text. Delete them, or repeat this command after you restore one.",
    "The source: take the text out of your catalogue or finding aid, and out of the files exported from it.",
    "Copies elsewhere: tell portals that took your data, and ask search engines and web archives to drop the pages.",
)


@without_collector()
def redact(
    ids: tuple[str, ...], data: Path, dry_run: bool, past: bool, purge: bool, lift: bool, cluster: Cluster | None
) -> None:
    if lift and (past or purge):
        raise WrongCall("--lift does not go with --past or --purge.")
    if not ids and (past or not purge):
        raise WrongCall("Give the id or the address of a record or title.")
    if lift:
        lifted = ", ".join(redacting.lift(data, ids, dry_run))
        if dry_run:
            return say(f"This was a dry run. The redaction of {lifted} would be lifted.")
        return say(f"Lifted the redaction of {lifted}. It is published again with the next input that has it.")
    plan = redacting.plan_redactions(data, ids, past)
    kinds = [kind for kind, _, _ in plan.published]
    extent = f"{counted(kinds.count('record'), 'record')} and {counted(kinds.count('title'), 'title')}"
    named = ", ".join(each.id for each in plan.redactions)
    if dry_run:
        for kind, id, label in plan.published:
            say(f"  {kind:<6} {id}  {label}", to_stderr=False)
        effect = "keep only their present version" if past else "be taken down"
        say(f"{extent} would {effect}, and the history would forget the text of {named or 'none'}.", to_stderr=False)
        _warn_of_mentions(plan)
        return say("This was a dry run; nothing was changed.", to_stderr=False)
    directory = DataDirectory(data)
    before = set(directory.present())
    with progress_bars() as progress:
        manifest = redacting.redact(data, plan.redactions, purge, cluster, progress, warn)
    if plan.redactions:
        say(f"Forgot the earlier text of {named}: {extent}." if past else f"Redacted {named}: {extent} taken down.")
    if purge:
        say(f"Deleted {counted(len(before - set(directory.present())), 'edition')}.")
    say(f"Edition {manifest.name} is live in {data}.")
    _warn_of_mentions(plan)
    say("Left to do:")
    if kept := sorted(read_redactions(data).barred.intersection(directory.present())):
        say(f"- Kept editions still have the text, and are never served: {', '.join(kept)}. --purge deletes them.")
    for line in _LEFT_TO_DO:
        say(f"- {line.format(data=data)}")


def _warn_of_mentions(plan: redacting.RedactionPlan) -> None:
    if paths := [f"/{kind}/{id}" for kind, id in plan.mentions]:
        more = f" and {len(paths) - SHOWN_OF_A_KIND:,} more" if paths[SHOWN_OF_A_KIND:] else ""
        warn(f"The same words stay public in {', '.join(paths[:SHOWN_OF_A_KIND])}{more}.")
