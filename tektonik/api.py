"""The public Python API. docs/python.md describes it."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os import PathLike, fspath
from pathlib import Path

import rdflib
from flask import Flask

from indexer.convert.output import export
from indexer.loading import Input, load_corpus
from indexer.rdf.uris import Uris
from indexer.search.elastic.cluster import Cluster
from indexer.shared.errors import TektonikError
from indexer.shared.findings import Finding, Report
from indexer.shared.settings import DEFAULT_BASE_URL, checked_base_url, config_among, load_settings
from publisher.app import make_app
from publisher.options import ServerOptions

__all__ = ["Finding", "TektonikError", "create_app", "to_graph"]

_Path = str | PathLike[str]


def to_graph(
    *files: _Path,
    base_url: str = DEFAULT_BASE_URL,
    config: _Path | None = None,
    encoding: str | None = None,
    on_finding: Callable[[Finding], object] | None = None,
) -> rdflib.Graph:
    """The SKOS graph of the records in these files or folders.

    A broken record is left out and passed to `on_finding`. Input with no usable record raises TektonikError.
    """
    base_url, report = checked_base_url(base_url), Report()
    inputs = Input([fspath(file) for file in files], encoding=encoding)
    settings = load_settings(Path(config) if config else config_among(inputs.files))
    graph = rdflib.Graph()
    for prefix, namespace in Uris(base_url).prefixes.items():
        graph.bind(prefix, namespace)
    try:
        with load_corpus(inputs, settings, report) as corpus, _any_literals():
            blank_nodes: dict[str, rdflib.BNode] = {}  # one may be named in several pieces
            for piece in export(corpus, base_url, "ntriples"):
                graph.parse(data=piece, format="nt", bnode_context=blank_nodes)
    finally:
        if on_finding:
            for finding in report.findings:
                on_finding(finding)
    return graph


@contextmanager
def _any_literals() -> Iterator[None]:
    """rdflib logs a traceback for each literal that Python has no value for, such as a day BCE, and keeps its text."""

    def is_news(record: logging.LogRecord) -> bool:
        return not record.getMessage().startswith("Failed to convert Literal")

    logger = logging.getLogger("rdflib.term")
    logger.addFilter(is_news)
    try:
        yield
    finally:
        logger.removeFilter(is_news)


def create_app(data: _Path, *, elasticsearch: str | None = None) -> Flask:
    """The WSGI application that serves the live edition of a data folder."""
    return make_app(ServerOptions(Path(data), cluster=Cluster(elasticsearch) if elasticsearch else None))
