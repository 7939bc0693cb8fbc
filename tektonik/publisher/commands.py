"""What each command does."""

import gc
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

import msgspec

from tektonik.indexer.checks.run import check_input
from tektonik.indexer.corpus import load_corpus
from tektonik.indexer.editions.manifest import needed_cluster, read_manifest
from tektonik.indexer.editions.publish import Job, publish, roll_back
from tektonik.indexer.editions.shelf import Shelf
from tektonik.indexer.errors import WrongCall
from tektonik.indexer.export import export, export_pica
from tektonik.indexer.findings import Finding, Report
from tektonik.indexer.readers import Input
from tektonik.indexer.search.elastic.cluster import Cluster
from tektonik.indexer.settings import DEFAULT_BASE_URL, Settings, checked_base_url, config_among, load_settings
from tektonik.indexer.sparql.protocol import Limits
from tektonik.publisher import server
from tektonik.publisher.console import (
    SHOWN_OF_A_KIND,
    counted,
    describe,
    finding_lines,
    progress_bars,
    say,
    tally,
    working,
)
from tektonik.publisher.options import ServerOptions
from tektonik.publisher.spreadsheet import csv_chunks

EXAMPLE = Path(__file__).parent.parent / "example"


@dataclass(frozen=True, repr=False)
class Call:
    """The options of all commands. `cli` declares their defaults and help."""

    files: tuple[str, ...] = ()
    data: Path = Path()
    source_format: str | None = None
    encoding: str | None = None
    config: Path | None = None
    base_url: str | None = None
    strict: bool = False
    update: bool = False
    force: bool = False
    sparql_timeout: float = 0
    sparql_memory: int = 0
    sparql_result_size: int = 0
    sparql_queries: int = 0
    host: str = ""
    port: int = 0
    workers: int = 1
    templates: Path | None = None
    to: str = ""
    format: str = ""
    output: Path | None = None
    elasticsearch: str | None = None
    elasticsearch_api_key: str | None = None
    elasticsearch_user: str | None = None
    elasticsearch_password: str | None = None
    elasticsearch_ca: Path | None = None
    elasticsearch_prefix: str = "tektonik"
    elasticsearch_shards: int = 1
    elasticsearch_replicas: int | None = None

    @property
    def cluster(self) -> Cluster | None:
        if not self.elasticsearch:
            return None
        details = {part.name: getattr(self, f"elasticsearch_{part.name}") for part in fields(Cluster)[1:]}
        return Cluster(self.elasticsearch, **details)

    @property
    def settings(self) -> Settings | None:
        config = self.config or config_among(self.files)
        return load_settings(config) if config else None

    @property
    def input(self) -> Input:
        return Input(self.files, self.source_format, self.encoding)


@contextmanager
def _without_collector() -> Iterator[None]:
    """Millions of objects stay alive and few are in cycles, so looking for garbage would only cost time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def demo(call: Call) -> None:
    with TemporaryDirectory(prefix="tektonik-demo-", ignore_cleanup_errors=True) as data:
        serve(replace(call, files=(str(EXAMPLE),), data=Path(data)))


@_without_collector()
def index(call: Call, served_at: str | None = None) -> None:
    job = Job(
        call.input,
        call.data,
        call.base_url,
        served_at,
        call.settings,
        call.cluster,
        call.strict,
        call.update,
        call.force,
    )
    with working() as (report, progress):
        outcome = publish(job, report, progress)
    manifest = outcome.manifest
    say(f"Published {describe(manifest.schemes, outcome.passed_over, report)}")
    if manifest.entities or manifest.titles:
        say(f"They link to {counted(manifest.entities, 'GND name')} and list {counted(manifest.titles, 'title')}.")
    if outcome.changes:
        say(f"Changes: {', '.join(f'{count:,} {kind}' for kind, count in sorted(outcome.changes.items()))}.")
    say(f"Edition {manifest.name} is live in {call.data}, with the base URL {manifest.base_url}")


def rollback(call: Call) -> None:
    manifest = roll_back(call.data, call.cluster)
    say(f"Edition {manifest.name}, with {counted(manifest.records, 'record')}, is live again in {call.data}")


def serve(call: Call) -> None:
    if call.templates and not call.templates.is_dir():
        raise WrongCall(f"{call.templates}: there is no such folder.")
    port = server.free_port(call.host, call.port)
    if call.files:
        index(call, served_at=f"http://127.0.0.1:{port}/")
    manifest = read_manifest(Shelf(call.data).live())
    base_url = manifest.base_url
    if manifest.elasticsearch_index:
        needed_cluster(manifest, call.cluster)
    elif call.cluster:
        say("The live edition has its own search index. Elasticsearch is used from the next one indexed into it.")
    if call.base_url and checked_base_url(call.base_url) != base_url:
        raise WrongCall(f"The live edition has the base URL {base_url}; index again to change it.")
    if call.config and not call.files:
        say(f"{call.config} is not read: settings are part of an edition, so index again to change them.")
    limits = Limits(call.sparql_timeout, call.sparql_memory, call.sparql_result_size, call.sparql_queries)
    server.run(ServerOptions(call.data, call.templates, call.cluster, limits), call.host, port, call.workers, base_url)


@_without_collector()
def convert(call: Call) -> None:
    base_url = checked_base_url(call.base_url or DEFAULT_BASE_URL)
    with _output(call) as output, working(bars=bool(call.output) or not sys.stdout.isatty()) as (report, progress):
        if call.to == "pica":
            count = sum(bool(output.write(record)) for record in export_pica(call.input, report, progress))
            if call.strict:
                report.refuse_errors()
            summary = f"{counted(count, 'record')}; {tally(report)}."
        else:
            with load_corpus(call.input, call.settings or Settings(), report, progress) as corpus:
                if call.strict:
                    report.refuse_errors()
                output.writelines(export(corpus, base_url, call.to))
                summary = describe(list(corpus.schemes.values()), corpus.intake.passed_over, report)
    say(f"Converted {summary}")


@_without_collector()
def check(call: Call) -> None:
    report = Report(keep=SHOWN_OF_A_KIND if call.format == "text" else None)
    with progress_bars() as progress:
        count = check_input(call.input, call.settings or Settings(), report, progress)
    findings = sorted(report.findings, key=lambda finding: (finding.file, finding.line))
    if call.format == "json":
        sys.stdout.buffer.write(msgspec.json.format(msgspec.json.encode(findings)) + b"\n")
    elif call.format == "csv":
        sys.stdout.buffer.writelines(csv_chunks([Finding.__struct_fields__, *map(msgspec.structs.astuple, findings)]))
    else:
        for line in finding_lines(report):
            say(line, to_stderr=False)
    sys.stdout.flush()
    say(f"Checked {counted(count, 'record')}: {tally(report)}.")
    if report.count("error"):
        raise SystemExit(1)


@contextmanager
def _output(call: Call) -> Iterator[IO[bytes]]:
    """Standard output, or a file that takes its name only when it is whole."""
    target = call.output
    if target is None or str(target) == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    if any(Path(name).resolve() == target.resolve() for name in call.files):
        raise WrongCall(f"{target}: this is an input file, and would be overwritten.")
    if target.is_dir() or not target.parent.is_dir():
        raise WrongCall(f"{target}: the output must be a file in a folder that exists.")
    if target.exists() and not target.is_file():  # a device or a pipe
        with target.open("wb") as file:
            yield file
        return
    draft = target.resolve().with_name(f".{target.name}.part")
    try:
        with draft.open("wb") as file:
            yield file
        draft.replace(target.resolve())
    finally:
        draft.unlink(missing_ok=True)


def explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    if isinstance(error, sqlite3.Error):
        return f"The records could not be stored ({error}); see to free space in the data and temporary folders."
    return str(error)
