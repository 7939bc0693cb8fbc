"""What a data folder knows before a new edition is made."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from indexer.editions.folder.redactions import Redactions
from indexer.editions.manifest import Manifest
from indexer.editions.store import Store
from indexer.linking.hierarchy.ranks import EarlierRanks


@dataclass(frozen=True)
class PreviousEditions:
    """All but `live` may be ledgers, which have only nodes, the keys of titles, and tombstones."""

    manifest: Manifest | None = None  # of the live edition
    live: Store | None = None  # None before the first edition, or if no edition can be read
    recalled: Sequence[Store] = ()  # other editions whose records were public, and which `live` does not know of
    damaged: Sequence[Store] = ()  # those of them that came after `live`, and were never rolled back
    redactions: Redactions = field(default_factory=Redactions)

    def ranks(self) -> EarlierRanks:
        if not (self.manifest and self.live and self.manifest.features.sparse_ranks):
            return EarlierRanks()
        return EarlierRanks(self.manifest.schemes, self.live.nodes(), self.live.titles.ranks())
