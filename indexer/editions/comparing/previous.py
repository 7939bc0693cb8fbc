"""What a data folder knows before a new edition is made."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

from indexer.editions.manifest import Manifest
from indexer.editions.store import Store
from indexer.editions.title_store import TitleStore
from indexer.linking.hierarchy.ranks import EarlierRanks
from indexer.shared.model import Node, Tombstone


class Ledger(Protocol):
    """Which records an edition made public."""

    titles: TitleStore

    def find(self, id: str) -> Node | None: ...
    def nodes(self) -> Iterator[Node]: ...
    def as_tombstone(self, node: Node, time: str) -> Tombstone: ...
    def tombstone(self, id: str) -> Tombstone | None: ...
    def tombstones(self) -> list[Tombstone]: ...


@dataclass(frozen=True)
class PreviousEditions:
    manifest: Manifest | None = None  # of the live edition
    live: Store | None = None  # None before the first edition, or if no edition can be read
    recalled: Sequence[Ledger] = ()  # other editions whose records were public, and which `live` does not know of
    damaged: Sequence[Ledger] = ()  # those of them that came after `live`, and were never rolled back

    def ranks(self) -> EarlierRanks:
        if not (self.manifest and self.live and self.manifest.features.sparse_ranks):
            return EarlierRanks()
        return EarlierRanks(self.manifest.schemes, self.live.nodes(), self.live.titles.ranks())
