"""Runs a query on the graph of the request's edition."""

from typing import Any

from flask import current_app

from indexer.editions.manifest import GRAPH
from publisher.sparql.pool import Pool
from publisher.sparql.protocol import Reply, Task
from publisher.web.context import RequestContext

JSON_RESULTS = "application/sparql-results+json"


def pool() -> Pool:
    found: Pool = current_app.extensions["sparql"]
    return found


def run(
    v: RequestContext, query: str, table_type: str | None, graph_type: str | None, max_bytes: int = 2**62, **more: Any
) -> Reply:
    """`more` are further fields of the task."""
    limits, uris = pool().limits, v.edition.uris
    store, max_bytes = str(v.edition.folder / GRAPH), min(max_bytes, limits.result * 1_000_000)
    task = Task(store, query, uris.base, uris.query_prefixes, table_type, graph_type, max_bytes, limits.seconds, **more)
    # There is one graph. Some forms send an empty name for it, and the service description gives it a name.
    if not task.named_graphs and set(task.default_graphs) <= {"", uris.base, f"{uris.base}#dataset"}:
        task.default_graphs = []
    if (reply := pool().run(task)).is_fault:
        raise OSError(reply.body.decode())
    return reply
