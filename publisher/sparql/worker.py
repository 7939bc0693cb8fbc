"""The process that runs queries, one after another."""

import faulthandler
import io
import os
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Any

from msgspec import msgpack
from pyoxigraph import Literal, NamedNode, QueryResultsFormat, QuerySolutions, QueryTriples, RdfFormat, Store

from indexer.rdf.xml_text import legal_xml
from indexer.shared.spreadsheet import csv_chunks
from indexer.shared.workers.process import Channel
from publisher.sparql.guard import ServiceRefused, refuse_service
from publisher.sparql.protocol import Problem, Reply, Task, _
from publisher.sparql.slips import explain

_GRACE = 5
_DELIMITERS = {"text/csv": ",", "text/tab-separated-values": "\t"}
_NEGATIVE_NUMBER = re.compile(r"-(0|[1-9][0-9]*)(\.[0-9]+)?")
# Oxigraph raises the same exceptions for a damaged store as for what a query may not ask.
_QUERY_AT_FAULT = re.compile("custom function|not supported|RDF/XML|service|variable", re.IGNORECASE)


class _TooLarge(Exception):
    pass


class _LimitedBuffer(io.BytesIO):
    def __init__(self, limit: int) -> None:
        self.limit = limit

    def write(self, data: Any) -> int:
        if self.tell() + len(data) > self.limit:
            raise _TooLarge
        return super().write(data)


@lru_cache(maxsize=1)
def _store(path: str) -> Store:
    return Store.read_only(path)


def _rows(solutions: QuerySolutions) -> Iterator[list[object]]:
    yield [variable.value for variable in solutions.variables]
    for solution in solutions:
        texts = (term.value if isinstance(term, Literal | NamedNode) else str(term or "") for term in solution)
        yield [Decimal(text) if _NEGATIVE_NUMBER.fullmatch(text) else text for text in texts]


def answer(task: Task) -> Reply:
    output = _LimitedBuffer(task.max_bytes)
    try:
        refuse_service(task.query, task.base, task.prefixes)
        dataset: dict[str, Any] = {}
        if task.default_graphs or task.named_graphs:
            dataset["default_graph"] = [NamedNode(name) for name in task.default_graphs]
            dataset["named_graphs"] = [NamedNode(name) for name in task.named_graphs]
        result: Any = _store(task.store).query(task.query, base_iri=task.base, prefixes=task.prefixes, **dataset)
        is_graph = isinstance(result, QueryTriples)
        if not (media_type := task.graph_type if is_graph else task.table_type):
            return Reply(406, b"This kind of query has no result in a format that the request accepts.")
        if task.for_spreadsheet and media_type in _DELIMITERS and isinstance(result, QuerySolutions):
            for chunk in csv_chunks(_rows(result), _DELIMITERS[media_type]):
                output.write(chunk)
        else:
            result.serialize(output, (RdfFormat if is_graph else QueryResultsFormat).from_media_type(media_type))
        return Reply(200, legal_xml(output.getvalue()) if media_type.endswith("xml") else output.getvalue(), media_type)
    except ServiceRefused:
        return Problem(_("SERVICE is not allowed: this endpoint asks no other server.")).reply(400)
    except SyntaxError as error:
        return explain(task.query, str(error), task.prefixes).reply(400, task.query)
    except _TooLarge:
        message = _("The result is over the limit of %(size)s MB; use LIMIT or a dump.")
        return Problem(message, {"size": f"{task.max_bytes / 1e6:g}"}).reply(422)
    except (ValueError, RuntimeError, OSError) as error:
        cause = str(error).replace(task.store, "")[:400]
        if isinstance(error, ValueError) or _QUERY_AT_FAULT.search(cause):
            return Reply(400, f"The query cannot be answered: {cause}".encode())
        _store.cache_clear()
        return Reply(503, str(error).encode(), is_fault=True)


def main(channel: Channel) -> None:
    if hasattr(os, "nice"):
        os.nice(10)  # pages come first
    while True:
        task = msgpack.decode(channel.receive(), type=Task)
        # If the server hangs and does not end this process, it ends itself.
        faulthandler.dump_traceback_later(task.seconds + _GRACE, exit=True)
        channel.send(msgpack.encode(answer(task)))
        faulthandler.cancel_dump_traceback_later()
