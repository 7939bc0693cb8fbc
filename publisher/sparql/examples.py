"""The examples of `mappings/sparql_examples.toml` that have results in an edition, filled with its values."""

from string import Template
from typing import NamedTuple

import msgspec
from pyoxigraph import Literal, QueryResultsFormat, QuerySolutions, parse_query_results

from indexer.shared.tables import MAPPINGS, Labels
from publisher.sparql.running import JSON_RESULTS, run
from publisher.web.context import RequestContext

_LONGEST_NAME = 40


class ExampleRule(msgspec.Struct, forbid_unknown_fields=True):
    name: Labels
    probe: str
    query: str


class ExampleQuery(NamedTuple):
    name: str
    query: str


_RULES = msgspec.toml.decode((MAPPINGS / "sparql_examples.toml").read_bytes(), type=dict[str, ExampleRule])


def examples(v: RequestContext) -> list[ExampleQuery]:
    found = []
    for key, rule in _RULES.items():
        if (values := _probed(v, key)) is not None:
            terms = {name: term for name, term, _ in values}
            texts = {name: text[:_LONGEST_NAME] + "…" * bool(text[_LONGEST_NAME:]) for name, _, text in values}
            name, query = Template(v.text(rule.name)).substitute(texts), Template(rule.query).substitute(terms)
            found.append(ExampleQuery(name, query.strip()))
        elif not v.theme.fragments.get(_key(v, key)):
            break  # the processes are busy, and each further probe would wait as long
    return found


def _key(v: RequestContext, key: str) -> tuple[str, ...]:
    return v.edition.manifest.name, "example", key


def _probed(v: RequestContext, key: str) -> list[tuple[str, str, str]] | None:
    """Each variable of the probe's first row, with its value in SPARQL and as text. None if it has no row."""
    fragments = v.theme.fragments
    if not (body := fragments.get(_key(v, key))):
        reply = run(v, f"{_RULES[key].probe} LIMIT 1", JSON_RESULTS, None)
        if reply.status == 503:
            return None
        body = fragments.put(_key(v, key), reply.body if reply.status == 200 else b"-")
    solutions = parse_query_results(body, QueryResultsFormat.JSON) if body != b"-" else None
    if not isinstance(solutions, QuerySolutions) or (row := next(solutions, None)) is None:
        return None
    return [(name.value, _written(row[name]), row[name].value) for name in solutions.variables if row[name] is not None]


def _written(term: object) -> str:
    datatype = term.datatype.value.rpartition("#")[2] if isinstance(term, Literal) else ""
    if isinstance(term, Literal) and datatype in ("integer", "date"):
        return term.value if datatype == "integer" else f'"{term.value}"^^xsd:date'
    return str(term)
