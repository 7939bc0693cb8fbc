"""What is to be harvested, and what the two protocols share."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

from indexer.harvest.address import ServerAddress
from indexer.harvest.client import Client
from indexer.harvest.spool import Spool
from indexer.shared.errors import TektonikError
from indexer.shared.progress import Progress

MAX_GAPS = 20
_SCHEMAS = (r"^pica-?xml$", r"(?<![a-z])(ape)?ead", r"marc(21)?[-_]?xml|marc21$", r"picaplus|ppxml", r"marc|mabxml")


@dataclass(frozen=True)
class HarvestJob:
    address: ServerAddress
    query: str | None = None
    set: str | None = None
    since: datetime | None = None
    schema: str | None = None
    allow_gaps: bool = False

    @property
    def request(self) -> object:
        """Equal for two runs of which the second may continue the first."""
        return self.address.base, self.address.parameters, self.query, self.set, self.since, self.schema


@dataclass(frozen=True)
class HarvestContext:
    job: HarvestJob
    client: Client
    spool: Spool
    progress: Progress
    tell: Callable[[str], None]

    def best_schema(self, offered: Iterable[str]) -> str:
        names = [name.strip() for name in offered]
        for pattern in _SCHEMAS:
            for name in names:
                if re.search(pattern, name, re.IGNORECASE):
                    self.tell(f"Asking for the schema {name}; --schema names another.")
                    return name
        offer = self.job.address.quoted(", ".join(names)) or "none"
        raise TektonikError(f"of the schemas that it names ({offer}), none is PICA, MARC or EAD; give --schema")

    def check_gaps(self, gaps: list[str]) -> None:
        """Refuses a harvest that lacks something, unless that is allowed."""
        if gaps and not self.job.allow_gaps:
            more = f"; and {len(gaps) - 3:,} more" if gaps[3:] else ""
            raise TektonikError(f"{'; '.join(gaps[:3])}{more}. Give --allow-gaps to take the rest")
        for gap in gaps:
            self.tell(f"Warning: the harvest is not complete: {gap}.")
