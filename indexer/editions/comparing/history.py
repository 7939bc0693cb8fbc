"""Compares a new edition with the live one: what has left for good, and what has changed."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import chain

from msgspec.structs import replace

from indexer.editions.comparing.differences import record_changes, title_changes
from indexer.editions.comparing.previous import PreviousEditions
from indexer.editions.store import Store
from indexer.linking.corpus import Corpus
from indexer.shared.model import Change, Tombstone

CHANGES_KEPT = 50_000
"""Of earlier editions. Those of the newest are all kept."""
TITLE_CHANGES_LISTED = 20_000
"""Of each kind, in one edition."""


@dataclass
class History:
    created: str
    tombstones: dict[str, Tombstone]
    changes: list[Change]  # oldest first
    new_changes: list[Change]
    title_tombstones: Callable[[], Iterator[Tombstone]]  # there may be too many to hold
    first_number: int  # of `changes`
    title_counts: Counter[str]  # all new changes of titles by kind, also those that are not listed

    def counts(self) -> Counter[str]:
        """The new changes by kind, such as `moved` for records and `titles moved`."""
        counts = Counter(change.kind for change in self.new_changes if not change.is_title)
        counts.update({f"{'titles' if n > 1 else 'title'} {kind}": n for kind, n in self.title_counts.items()})
        return counts


def known_tombstones(stores: Sequence[Store]) -> dict[str, Tombstone]:
    """Every record that had left these editions. The first store has the last word."""
    return {each.id: each for store in reversed(stores) for each in store.tombstones()}


def compare(corpus: Corpus, previous: PreviousEditions, earlier: dict[str, Tombstone]) -> History:
    """The records of editions that were rolled back were public, too."""
    live, recalled = previous.live, previous.recalled
    ended_since = known_tombstones(previous.damaged)
    now = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
    present = {node.id: node for node in corpus.hierarchy.nodes}
    tombstones = {id: each for id, each in earlier.items() if id not in present}
    for store in (*recalled, *([live] if live else [])):
        for node in store.nodes():
            if node.id not in present and node.id not in (ended_since if store is live else tombstones):
                tombstones[node.id] = store.as_tombstone(node, now)
                if live and store is live:
                    tombstones[node.id].modified = live.entry(node).concept.modified
    for id, stub in corpus.staging.ended.items():
        last = tombstones.get(id) or Tombstone(id, stub.scheme, stub.notation, stub.label, [], now)
        tombstones[id] = replace(
            last, status=stub.status, successors=stub.successors, modified=max(stub.modified, last.modified)
        )
    for id, each in tombstones.items():
        if each.status == "merged":
            end = corpus.redirects.get(id)
            if end and (end in present or end in tombstones):
                each.successors = [end]
            else:  # a redirect must not lead to a 404
                each.status = "withdrawn"
        if each.status == "withdrawn" and id in corpus.placement:
            tombstones[id] = _converted(each)

    title_counts: Counter[str] = Counter()
    new = [replace(each, time=now) for each in _news(corpus, live, tombstones, title_counts)] if live else []
    older = live.changes(0, CHANGES_KEPT)[::-1] if live else []
    stores = [*([live] if live else []), *recalled]
    return History(
        now,
        tombstones,
        older + new[::-1],
        new,
        lambda: _title_tombstones(corpus, stores, now),
        live.change_numbers().stop - len(older) if live else 1,
        title_counts,
    )


def _title_tombstones(corpus: Corpus, stores: Sequence[Store], now: str) -> Iterator[Tombstone]:
    """A title may come more than once."""
    for titles in (store.titles for store in stores):
        earlier = (each for each in titles.tombstones() if each.id not in corpus.placement)
        new = (titles.as_tombstone(id, now) for id in titles.published() if id not in corpus.placement)
        for each in filter(None, chain(earlier, new)):
            yield _converted(each) if each.id in corpus.staging else each


def _converted(tombstone: Tombstone) -> Tombstone:
    """It keeps no text, which would outlast a later decision to withhold the thing."""
    return Tombstone(tombstone.id, tombstone.scheme, "", "", [], tombstone.time, "converted")


def _news(corpus: Corpus, live: Store, tombstones: dict[str, Tombstone], counts: Counter[str]) -> Iterator[Change]:
    """`counts` gets the changes of titles by kind. Of a very large change, only the first of each kind are listed."""
    yield from record_changes(corpus, live, tombstones)
    for change in title_changes(corpus, live):
        counts[change.kind] += 1
        if counts[change.kind] <= TITLE_CHANGES_LISTED:
            yield change
