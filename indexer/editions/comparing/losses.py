"""Warns of an input that takes much away, and says if that is too much."""

from collections import Counter
from dataclasses import dataclass

from indexer.editions.comparing.differences import changes_by_scheme
from indexer.editions.comparing.history import History
from indexer.editions.manifest import Manifest
from indexer.editions.store import Store
from indexer.linking.corpus import Corpus
from indexer.shared.findings import Place
from indexer.shared.messages import Message, msg
from indexer.shared.model import Scheme, Tombstone

_LOSSES = ("withdrawn", "merged", "split", "moved")
_SUSPICIOUS_PERCENT = 20
_SUSPICIOUS_FROM = 5


@dataclass(frozen=True)
class Loss:
    what: Message
    before: int
    kinds: Counter[str]

    def is_over(self, percent: float) -> bool:
        return self.kinds.total() * 100 > self.before * percent

    @property
    def is_suspicious(self) -> bool:
        return self.is_over(_SUSPICIOUS_PERCENT) and self.kinds.total() >= min(_SUSPICIOUS_FROM, self.before)

    @property
    def message(self) -> Message:
        kinds = [msg("loss-of-kind", count, msg(kind)) for kind, count in self.kinds.most_common()]
        return msg("loss", self.kinds.total() / self.before, self.before, self.what, kinds)


def weigh_losses(corpus: Corpus, history: History, manifest: Manifest, live: Store, where: Place) -> list[Loss]:
    """The loss of each scheme and of the titles. What is suspicious becomes a finding."""
    changes = changes_by_scheme(corpus, live, history.new_changes)
    kinds = {code: Counter(each.kind for each in found if each.kind in _LOSSES) for code, found in changes.items()}
    losses = [_of_scheme(corpus, old, kinds.get(old.code, Counter()), where) for old in manifest.schemes]
    if manifest.titles:
        of_titles = Counter({kind: count for kind, count in history.title_counts.items() if kind in _LOSSES})
        losses.append(_of_titles(corpus, Loss(msg("titles"), manifest.titles, of_titles), where))
    before = sum(entity.from_record for entity, _ in live.entities())
    entities = corpus.entities
    linked = (entities.by_id.get(entities.aliases.get(old.ppn, "")) for old, _ in live.entities() if old.from_record)
    loss = Loss(
        msg("gnd-records"), before, Counter("missing" for entity in linked if entity and not entity.from_record)
    )
    if loss.is_suspicious:
        corpus.report.add("authorities-lost", where, msg("authorities-lost", loss.message))
    return losses


def weigh_tombstones(corpus: Corpus, left: list[Tombstone], manifest: Manifest, where: Place) -> list[Loss]:
    """The same where only the ledger is left. It does not show what has moved, and titles are only counted."""
    left = [tombstone for tombstone in left if tombstone.status in _LOSSES]
    losses = [
        _of_scheme(corpus, old, Counter(tombstone.status for tombstone in left if tombstone.scheme == old.code), where)
        for old in manifest.schemes
    ]
    if (fewer := manifest.titles - sum(1 for _ in corpus.placement.by_id())) > 0:
        losses.append(_of_titles(corpus, Loss(msg("titles"), manifest.titles, Counter(withdrawn=fewer)), where))
    return losses


def _of_scheme(corpus: Corpus, old: Scheme, kinds: Counter[str], where: Place) -> Loss:
    report, new = corpus.report, corpus.schemes.get(old.code)
    loss = Loss(msg("records-of-scheme", old.code), old.size, kinds)
    if new is None:
        report.add("scheme-lost", where, msg("scheme-lost", loss.message))
    elif new.children == new.size and kinds["moved"] > 1 and old.children < old.size:
        report.add("hierarchy-lost", where, msg("hierarchy-lost", loss.message))
    elif loss.is_suspicious:
        report.add("many-lost", where, msg("records-lost", loss.message))
    return loss


def _of_titles(corpus: Corpus, loss: Loss, where: Place) -> Loss:
    if loss.is_suspicious:
        corpus.report.add("titles-lost", where, msg("titles-lost", loss.message))
    return loss


def loss_refusal(losses: list[Loss], limit: float) -> str | None:
    if over := [str(loss.message) for loss in losses if loss.is_over(limit)]:
        return (
            f"This input would withdraw, merge or move {'; '.join(over[:5])}, and --max-loss allows {limit:g}%. "
            "See --dry-run for the list, and give --force if that is meant."
        )
    return None


def great_loss_refusal(lost: int, before: int) -> str | None:
    if lost * 5 > before:
        return (
            f"This input would withdraw {lost:,} of the {before:,} published records. "
            "Give --update if it holds only changes, or --force if that is meant."
        )
    return None
