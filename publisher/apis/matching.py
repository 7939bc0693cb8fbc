"""Finds the candidates for the queries of the Reconciliation API."""

import time
from typing import Any

import msgspec
from rapidfuzz import fuzz
from werkzeug.exceptions import RequestEntityTooLarge

from indexer.search.analysis import literal_key, split
from indexer.shared.cleaning import clean_value
from indexer.shared.model import Node
from indexer.shared.tables import RDF
from publisher.apis.conditions import VALUES, meets, path_steps
from publisher.reading.search.engine import Best, Clause
from publisher.reading.search.filters import linked_to
from publisher.reading.search.service import MAX_QUERY_LENGTH, Result, Search, any_notation, in_schemes, named
from publisher.web.context import RequestContext

MAX_CANDIDATES, MAX_VALUES = 100, 10
ORDINARY_WORK, MAX_SECONDS = 2000, 2
"""A batch is refused once it is past both. Work is counted in words that are searched for."""
_RECORDS_FOR_A_WORD, _LETTERS_FOR_A_WORD = 20, 8
_ANY_TYPE = {"", "Concept", RDF.prefixes["skos"] + "Concept"}
_ANCESTORS_OF_ONE_NAME = 200
_CHECKED = 200
"""Hits that are compared with a query's conditions."""


class Reconciled(msgspec.Struct):
    id: str


_Value = str | int | float | bool | Reconciled | None


class Property(msgspec.Struct):
    pid: str
    v: _Value | list[_Value]


class ReconciliationQuery(msgspec.Struct):
    query: str = ""
    type: str | list[str] | None = None
    limit: float | None = None
    properties: list[Property] = []


def scheme_type(v: RequestContext, code: str) -> dict[str, str]:
    return {"id": code, "name": v.text(v.edition.schemes[code].titles)}


class QueryBatch:
    """The queries of one request. They share what was looked up, and a limit on their cost."""

    def __init__(self, v: RequestContext) -> None:
        self._v, self._began, self._work = v, time.thread_time(), 0.0
        self._by_name: dict[str, list[Node]] = {}
        self._keys_by_rank: dict[int, set[str]] = {}

    def candidates(self, query: ReconciliationQuery) -> list[dict[str, Any]]:
        """Types and properties are conditions, and not mere hints."""
        v, text = self._v, self._as_id(clean_value(query.query))
        notations, ancestors = _values(query, "notation"), _values(query, "ancestor")
        conditions = self._conditions(query)
        text = text or next(iter(conditions.get("label", [])), "")
        narrowing = self._narrowing(conditions)
        if not (text or notations or ancestors or narrowing):
            return []
        types = {query.type or ""} if not isinstance(query.type, list) else set(query.type)
        filters = narrowing
        if types and types.isdisjoint(_ANY_TYPE):
            filters.append(in_schemes(sorted(types & v.edition.schemes.keys())))
        filters += [any_notation(notations)] if notations else []
        filters += [v.edition.search.below([n for name in ancestors for n in self._named(name)])] if ancestors else []
        limit = int(min(max(query.limit or 10, 1), MAX_CANDIDATES))
        most = _CHECKED if conditions else limit + 1
        result = self._search(Search(text[:MAX_QUERY_LENGTH], limit=most, filters=tuple(filters), similar=True))
        nodes, similar = result.nodes, [node for node in result.similar if isinstance(node, Node)]
        key = literal_key(text)
        # Those whose id, URI, notation or label is the text always rank first.
        exact = (
            [node for node in nodes if key in self._keys(node)]
            if key
            else nodes
            if notations or "uri" in conditions
            else []
        )
        has_every_exact = not conditions or len(exact) < most or result.total == most
        if conditions:
            fit = {node.rank for node in [*nodes, *similar] if meets(v, v.edition.store.entry(node), conditions)}
            nodes, similar, exact = ([node for node in each if node.rank in fit] for each in (nodes, similar, exact))
        found, score = [], 100.0
        for node in [*nodes, *similar][:limit]:
            if node not in exact:  # the search has ordered them, so the score may only fall
                likeness = max(fuzz.token_sort_ratio(key, _key(name)) for name in (node.label, node.english))
                score = min(score, round(30 + 0.6 * likeness, 1))
            found.append(
                {
                    "id": node.id,
                    "name": v.name(node),
                    "description": v.place(node) + (f" › {v.short(node.notation)}" if node.notation else ""),
                    "type": [scheme_type(v, node.scheme)],
                    "score": score,
                    "match": has_every_exact and [each for each in exact if not each.deprecated] == [node],
                }
            )
        return found

    def _conditions(self, query: ReconciliationQuery) -> dict[str, list[str]]:
        read = {"uri": self._as_id, "gnd": self._as_gnd}
        given = {name: _values(query, name) for name in VALUES}
        return {name: list(map(read.get(name, str), values)) for name, values in given.items() if values}

    def _narrowing(self, conditions: dict[str, list[str]]) -> list[Clause]:
        """What the search can do for the conditions, so that few hits are left to check."""
        search, clauses = self._v.edition.search, list[Clause]()
        if ids := conditions.get("uri"):
            clauses.append(Best(list(map(named, ids))))
        if numbers := conditions.get("gnd"):
            clauses.append(linked_to("entity", numbers))
        entities = [search.names.with_words(name[:MAX_QUERY_LENGTH]) for name in conditions.get("names", [])]
        if entities and all(0 < len(each) < _CHECKED for each in entities):
            clauses.append(linked_to("entity", [entity.id for each in entities for entity in each]))
        paths = [path_steps(path) for path in conditions.get("path", [])]
        parents = [self._named(steps[-1]) if steps[1:] else [] for steps in paths]
        if parents and all(0 < len(each) < _ANCESTORS_OF_ONE_NAME for each in parents):
            clauses.append(search.below([node for each in parents for node in each]))
        return clauses

    def _as_gnd(self, text: str) -> str:
        """From a number, a URI, or the form `(DE-588)118540238`. An earlier number gives the present one."""
        number = text.rstrip("/").rpartition("/")[2].removeprefix("(DE-588)").upper() or text
        entity = self._v.edition.store.entity(number)
        return entity.gnd if entity and entity.gnd else number

    def _as_id(self, text: str) -> str:
        known = self._v.edition.by_uri(text) or self._v.edition.successor(text)
        return known.id if known else text

    def _named(self, name: str) -> list[Node]:
        if name not in self._by_name:
            result = self._search(Search(limit=_ANCESTORS_OF_ONE_NAME, filters=(named(self._as_id(name)),)))
            self._by_name[name] = result.nodes
        return self._by_name[name]

    def _keys(self, node: Node) -> set[str]:
        if node.rank not in self._keys_by_rank:
            concept = self._v.edition.store.entry(node).concept
            self._keys_by_rank[node.rank] = set(
                map(_key, (node.id, node.notation, *concept.call_numbers[1:], *concept.labels.values()))
            )
        return self._keys_by_rank[node.rank]

    def _search(self, search: Search) -> Result:
        if self._work > ORDINARY_WORK and time.thread_time() - self._began > MAX_SECONDS:
            raise RequestEntityTooLarge("The batch is too much work. Send fewer or shorter queries at a time.")
        result = self._v.edition.search.search(search)
        words = max(1, len(split(search.text)), len(search.text) / _LETTERS_FOR_A_WORD)
        self._work += words + (len(result.hits) + len(result.similar)) / _RECORDS_FOR_A_WORD
        if search.similar and result.total < search.limit:
            self._work += words  # they were searched for again
        return result


def _key(name: str) -> str:
    return literal_key(name[: 2 * MAX_QUERY_LENGTH])  # a key holds only the beginning


def _values(query: ReconciliationQuery, pid: str) -> list[str]:
    values = [each.v for each in query.properties if each.pid == pid]
    flat = [value for each in values for value in (each if isinstance(each, list) else [each]) if value is not None]
    texts = (clean_value(value.id if isinstance(value, Reconciled) else str(value)) for value in flat)
    return [text for text in texts if text][:MAX_VALUES]
