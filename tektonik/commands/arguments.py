"""What several commands are given alike. Nothing heavy is imported, since `--help` loads this."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Reading:
    """The files, and how to read them."""

    files: tuple[str, ...]
    source_format: str | None = None
    encoding: str | None = None
    config: Path | None = None


@dataclass(frozen=True)
class Publishing:
    """How an input becomes the live edition."""

    base_url: str | None = None
    strict: bool = False
    update: bool = False
    force: bool = False
    max_loss: float | None = None
    model: str | None = None


@dataclass(frozen=True)
class Serving:
    host: str
    port: int
    workers: int
    templates: Path | None
    access_log: bool
    metrics: bool
    sparql_timeout: float
    sparql_memory: int
    sparql_result_size: int
    sparql_queries: int
