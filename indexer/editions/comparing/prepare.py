"""From the input and the previous editions to what the next edition would hold."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from indexer.editions.comparing import carry
from indexer.editions.comparing.damaged_files import blind_damage_refusal, damage_refusal
from indexer.editions.comparing.emptied_groups import emptied_groups
from indexer.editions.comparing.history import History, compare, known_tombstones
from indexer.editions.comparing.losses import great_loss_refusal, loss_refusal, weigh_losses, weigh_tombstones
from indexer.editions.comparing.previous import PreviousEditions
from indexer.editions.comparing.take_down import take_down, withheld_versions
from indexer.editions.identity.register import IdRegister
from indexer.editions.job import IndexJob
from indexer.linking.corpus import Corpus
from indexer.loading import Loader
from indexer.shared.errors import TektonikError
from indexer.shared.findings import Place, Report
from indexer.shared.model import Scheme, Tombstone
from indexer.shared.progress import Progress
from indexer.shared.settings import Settings
from indexer.shared.tables import CODES
from indexer.staging.store import StagingStore


@contextmanager
def examined(
    job: IndexJob, previous: PreviousEditions, report: Report, progress: Progress
) -> Iterator[tuple[Corpus, History, str | None]]:
    """The corpus, its history, and the reason, if there is one, why the input must not be published."""
    manifest, live = previous.manifest, previous.live
    if job.update and manifest and not live:
        raise TektonikError(f"{job.data}: no edition can be read, so none can be updated; index a full export.")
    settings = job.settings or (manifest.settings if manifest else Settings())
    with closing(
        StagingStore(report, job.update, live, manifest.schemes if manifest and live else (), settings)
    ) as staging:
        loader = Loader(staging)
        loader.read(job.input, progress)
        if not (job.update and (staging.is_usable or report.withheld.origins or not job.input.files)):
            staging.require_concepts(job.input.name)
        departed = known_tombstones([*([live] if live else []), *previous.recalled])
        loader.find_cuts()
        register = IdRegister(staging, previous)
        register.give_ids(is_partial=job.update)
        withheld = withheld_versions(staging, live)
        withheld |= emptied_groups(staging, live, withheld)
        damaged = _complete(loader, register, staging, job, previous, departed, progress)
        register.close()
        merged = {id: tombstone.successors[0] for id, tombstone in departed.items() if tombstone.status == "merged"}
        take_down(staging, live, previous.redactions, withheld, merged)
        staging.require_concepts(job.input.name)
        corpus = Corpus(staging, settings, progress, merged, previous.ranks())
        errors = report.strict_refusal() if job.strict else None
        history = compare(corpus, previous, departed)
        too_much = _too_much_lost(job, previous, corpus, history, departed)
        yield corpus, history, errors or (None if job.force else damaged or too_much)


def _complete(
    loader: Loader,
    register: IdRegister,
    staging: StagingStore,
    job: IndexJob,
    previous: PreviousEditions,
    departed: dict[str, Tombstone],
    progress: Progress,
) -> str | None:
    """Adds what stays of the live edition. Returns a refusal if a damaged file would withdraw some of the rest."""
    if not (previous.manifest and (live := previous.live)):
        if job.update:
            loader.resolve()
            register.give_ids_in_finding_aids()
        return None
    progress("Comparing with the published records", 0, None)
    refusal, before = None, len(staging)
    carry.keep_cut_records(staging, live)
    if not (job.force or job.update) or staging.cut_short:
        carry.keep_authorities(staging, live)
    if job.update:
        register.find_replaced(loader.unresolved())
        carry.drop_outdated(staging, {id: tombstone for id, tombstone in departed.items() if not live.find(id)})
        carry.fill_update(staging, live)
        loader.resolve()
        register.give_ids_in_finding_aids()
    else:
        carry.keep_broken(staging, live, guess=not job.force)
        refusal = damage_refusal(staging, live)
        carry.remember_removed_titles(staging, live)
    if job.update or len(staging) > before:
        for scheme in previous.manifest.schemes:
            if _came_with_the_input(scheme, previous.manifest.settings):
                staging.add_scheme(scheme)
    return refusal


def _came_with_the_input(scheme: Scheme, settings: Settings) -> bool:
    is_named_elsewhere = settings.scheme(scheme.code).title or scheme.code in CODES["schemes"]
    return bool(scheme.uri) or not (is_named_elsewhere or scheme.titles == {"de": scheme.code})


def _too_much_lost(
    job: IndexJob, previous: PreviousEditions, corpus: Corpus, history: History, departed: dict[str, Tombstone]
) -> str | None:
    if not previous.manifest:
        return None
    where, damaged = Place(job.input.name), None
    if previous.live:
        losses = weigh_losses(corpus, history, previous.manifest, previous.live, where)
        lost = sum(change.kind == "withdrawn" and not change.is_title for change in history.new_changes)
    else:
        left = [tombstone for id, tombstone in history.tombstones.items() if id not in departed]
        losses = weigh_tombstones(corpus, left, previous.manifest, where)
        lost = sum(tombstone.status == "withdrawn" for tombstone in left)
        damaged = blind_damage_refusal(corpus.report.damage, lost)
    limit = corpus.settings.max_loss if job.max_loss is None else job.max_loss
    return damaged or (
        great_loss_refusal(lost, previous.manifest.records) if limit is None else loss_refusal(losses, limit)
    )
