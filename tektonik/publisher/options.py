"""How a server is run. What it publishes is in the edition."""

from dataclasses import dataclass
from pathlib import Path

from tektonik.indexer.search.elastic.cluster import Cluster


@dataclass(frozen=True)
class ServerOptions:
    data: Path
    templates: Path | None = None
    cluster: Cluster | None = None
