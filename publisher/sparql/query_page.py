"""The page on which a reader writes a query, and sees its result or its slip."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

from flask import Response
from pyoxigraph import Literal, NamedNode, QueryBoolean, QueryResultsFormat, RdfFormat, parse, parse_query_results

from indexer.rdf.formats import MEDIA_TYPES
from indexer.rdf.uris import GND
from indexer.shared.ids import local_id
from publisher.sparql.examples import examples
from publisher.sparql.protocol import Problem, Reply
from publisher.sparql.running import JSON_RESULTS, pool
from publisher.web.context import RequestContext
from publisher.web.rendering import page

_MAX_BYTES = 2_000_000
_LONGEST_LINK = 2000
_LINES_AROUND, _CHARACTERS_AROUND = 2, 200


class QueryLine(NamedTuple):
    number: int
    before: str
    marked: str = ""
    after: str = ""


def query_page(v: RequestContext, query: str, run: Callable[[str, str, int], Reply]) -> Response:
    """`run` takes the media types for a table and a graph, and the most bytes."""
    values: dict[str, Any] = {"query": query, "limits": pool().limits, "problem": "", "columns": None}
    values["fits_a_link"] = len(v.link("sparql", query=query)) <= _LONGEST_LINK
    reply = run(JSON_RESULTS, MEDIA_TYPES["nt"], _MAX_BYTES) if query else None
    if reply:
        values |= _result(v, reply) if reply.status == 200 else _refusal(v, query, reply)
    return page(v, "sparql.html", reply.status if reply else 200, examples=examples(v), **values)


def _refusal(v: RequestContext, query: str, reply: Reply) -> dict[str, Any]:
    if not (problem := reply.problem):
        return {"problem": reply.body.decode(), "problem_language": "en", "line": 0}
    values = {"problem": v.translate(problem.message) % problem.arguments, "problem_language": v.language, "line": 0}
    if problem.start is None:
        return values
    return values | {"line": problem.position(query)[0], "excerpt": _excerpt(query, problem)}


def _excerpt(query: str, problem: Problem) -> list[QueryLine]:
    """The line of the slip, and those around it."""
    number, column = problem.position(query)
    first = max(number - _LINES_AROUND, 1)
    lines = []
    for each, text in enumerate(query.split("\n")[first - 1 : number + _LINES_AROUND], first):
        text = text.removesuffix("\r")
        if each == number:
            start, end = column - 1, column - 1 + min(problem.end - (problem.start or 0), _CHARACTERS_AROUND)
            before, after = text[:start][-_CHARACTERS_AROUND:], text[end:][:_CHARACTERS_AROUND]
            lines.append(QueryLine(each, before, text[start:end], after))
        else:
            lines.append(QueryLine(each, text[:_CHARACTERS_AROUND]))
    return lines


def _result(v: RequestContext, reply: Reply) -> dict[str, Any]:
    rows: list[Any]
    if reply.media_type != JSON_RESULTS:
        columns, rows = ["subject", "predicate", "object"], [q.triple for q in parse(reply.body, RdfFormat.N_TRIPLES)]
    elif isinstance(result := parse_query_results(reply.body, QueryResultsFormat.JSON), QueryBoolean):
        columns, rows = ["ASK"], [[Literal(bool(result))]]
    else:
        columns, rows = [variable.value for variable in result.variables], list(result)
    formats = ["csv", "tsv", "json", "xml"] if reply.media_type == JSON_RESULTS else list(MEDIA_TYPES)
    cell = cache(partial(_cell, v))
    return {"columns": columns, "rows": [list(map(cell, row)) for row in rows], "formats": formats}


def _cell(v: RequestContext, term: object) -> tuple[str, str, str]:
    """Its text, its language, and where it links to."""
    if isinstance(term, Literal):
        return term.value, term.language or "", ""
    if not isinstance(term, NamedNode):
        return str(term or ""), "", ""
    iri, uris = term.value, v.edition.uris
    prefixes = uris.query_prefixes.items()
    short = next((f"{name}:{iri[len(start) :]}" for name, start in prefixes if iri.startswith(start)), iri)
    if (path := _own_page(v, iri)) is None:
        return short, "", iri if iri.startswith(("http://", "https://")) else ""
    path, mark, fragment = path.partition("#")
    return short.removeprefix(uris.base) or iri, "", (v.root + path if "?" in path else v.link(path)) + mark + fragment


def _own_page(v: RequestContext, iri: str) -> str | None:
    """The path of this site's page about it."""
    edition = v.edition
    if (node := edition.store.find(local_id(iri))) and node.uri == iri:
        return f"record/{node.id}"
    if iri.startswith(GND) and (entity := edition.store.entity(iri[len(GND) :])) and GND + entity.gnd == iri:
        return f"entity/{entity.id}"
    if code := next((each.code for each in edition.schemes.values() if iri in (each.uri, each.described_as)), None):
        return f"scheme/{code}"
    if (group := edition.collections.get(local_id(iri))) and group[0].uri == iri:
        return f"collection/{group[0].id}"
    path = iri.removeprefix(edition.uris.base)
    return path if path != iri and not path.startswith("/") else None
