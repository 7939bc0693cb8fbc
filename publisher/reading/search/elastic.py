"""Asks Elasticsearch."""

import logging
import threading
from typing import Any

from indexer.search.elastic.client import connect, explained
from indexer.search.elastic.cluster import Cluster
from indexer.search.schema import MEANINGS
from indexer.shared.errors import SearchUnavailable
from publisher.reading.search.engine import All, Answer, Best, Between, Clause, Phrase, Question, Scored, Some, Tokens

TIMEOUT = 4
"""Seconds, for each node."""

_log = logging.getLogger("tektonik")


class ElasticEngine:
    def __init__(self, cluster: Cluster, index: str) -> None:
        self._cluster, self._index = cluster, index
        nodes = len(cluster.nodes)
        self._client = connect(cluster).options(request_timeout=TIMEOUT, max_retries=nodes, retry_on_timeout=nodes > 1)
        self._failing = False
        self._probing = threading.Lock()

    def check(self) -> None:
        self._search({"size": 0, "track_total_hits": False})

    def ask(self, question: Question) -> Answer:
        order: list[Any] = ["_score", {"prior": "desc"}] if question.order == "score" else [question.order]
        counts: dict[str, Any] = {
            name: {"terms": {"field": name, "size": size, "shard_size": 50_000}}
            for name, size in question.facets.items()
        }
        if question.slots:
            counts["slots"] = question.slot_histogram()
        found = self._search(
            {
                "query": _query(question.clause),
                "sort": order if question.order == "rank" else [*order, "rank"],
                "from": question.offset,
                "size": question.limit,
                "track_total_hits": True,
                "stored_fields": "_none_",
                "aggs": counts,
            }
        )
        buckets = {
            name: [(bucket["key"], bucket["doc_count"]) for bucket in found["aggregations"][name]["buckets"]]
            for name in counts
        }
        by_slot = {int(slot): count for slot, count in buckets.pop("slots", [])}
        hits = found["hits"]
        return Answer(hits["total"]["value"], [hit["sort"][-1] for hit in hits["hits"]], buckets, by_slot)

    def nearest(self, vector: list[int], filters: list[Clause], count: int) -> list[int]:
        """The ranks of those with the nearest vectors."""
        knn = {"field": f"{MEANINGS}.vector", "query_vector": vector, "k": count, "num_candidates": 4 * count}
        found = self._search(
            {
                "knn": knn | {"filter": list(map(_query, filters))},
                "size": count,
                "_source": False,
                "docvalue_fields": ["rank"],
            }
        )
        return [hit["fields"]["rank"][0] for hit in found["hits"]["hits"]]

    def _search(self, body: dict[str, Any]) -> Any:
        """After a failure only one request at a time waits for the server, so that threads stay free for pages."""
        if not self._failing:
            return self._send(body)
        if not self._probing.acquire(timeout=0.05):
            raise SearchUnavailable("Elasticsearch does not answer.")
        try:
            return self._send(body)
        finally:
            self._probing.release()

    def _send(self, body: dict[str, Any]) -> Any:
        try:
            with explained(self._cluster):
                found = self._client.search(index=self._index, body=body, allow_partial_search_results=False).body
        except SearchUnavailable as error:
            if not self._failing:
                _log.error("%s", error)
            self._failing = True
            raise
        self._failing = False
        return found


def _query(clause: Clause) -> dict[str, Any]:
    match clause:
        case Best([]) | Tokens(_, [], []):  # Elasticsearch would refuse the one, and find everything for the other
            return {"match_none": {}}
        case Tokens(field, exact, prefixes):
            each: list[dict[str, Any]] = [{"prefix": {field: prefix}} for prefix in prefixes]
            if exact:
                each.append({"term": {field: exact[0]}} if len(exact) == 1 else {"terms": {field: list(exact)}})
            return each[0] if len(each) == 1 else {"bool": {"should": each}}
        case Phrase(field, tokens):
            return {"match_phrase": {field: " ".join(tokens)}}
        case Between(field, low, high):
            return {"range": {field: {"gte": low, "lte": high}}}
        case Scored(score, inner):
            return {"constant_score": {"filter": _query(inner), "boost": score}}
        case Best(clauses):
            return {"dis_max": {"queries": [_query(inner) for inner in clauses]}}
        case Some(clauses):
            return {"bool": {"should": [_query(inner) for inner in clauses]}}
        case All(required, optional, excluded, filters):
            groups = {"must": required, "should": optional, "must_not": excluded, "filter": filters}
            parts = {name: [_query(inner) for inner in group] for name, group in groups.items() if group}
            return {"bool": {"must": [{"match_all": {}}]} | parts}
