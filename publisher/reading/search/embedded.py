"""The search engine that needs no server: Tantivy, in a folder of the edition."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import tantivy
from tantivy import Occur, Query

from publisher.reading.search.engine import All, Answer, Best, Between, Clause, Phrase, Question, Scored, Some, Tokens

_MAX_BUCKETS, _FEW_TOKENS = 50_000, 100
_aside = ThreadPoolExecutor(1, "facets")


class EmbeddedEngine:
    def __init__(self, folder: Path) -> None:
        try:
            index = tantivy.Index.open(str(folder))
        except ValueError:
            # Even to read, Tantivy writes a lock file. A server that may not write uses a folder of its own.
            self._mirror = TemporaryDirectory(prefix="tektonik-search-", ignore_cleanup_errors=True)
            index = tantivy.Index.open(_mirrored(folder, Path(self._mirror.name)))
        index.config_reader("manual")
        self._schema, self._searcher = index.schema, index.searcher()
        self._fields = {field["name"] for field in json.loads((folder / "meta.json").read_bytes())["schema"]}

    def check(self) -> None:
        """It is in this process, and always answers."""

    def ask(self, question: Question) -> Answer:
        query = self._query(question.clause)
        try:
            return self._answer(query, question)
        except ValueError as error:  # Tantivy's word for any failure
            raise OSError(f"The search index failed: {error}") from error

    def _answer(self, query: Query, question: Question) -> Answer:
        order: dict[str, Any] = {"order_by_field": question.order, "order": tantivy.Order.Asc}
        if question.order == "score":
            order = {"weight_by_field": "weight"}
        # Ranking and counting each walk all hits, and leave the interpreter free. So they run side by side.
        counting = _aside.submit(self._count, query, question) if question.facets or question.slots else None
        result = self._searcher.search(query, question.limit, offset=question.offset, **order)
        ranks: list[Any] = self._searcher.fast_field_values("rank", [address for _, address in result.hits])
        total: int = result.count  # type: ignore[attr-defined]
        has_begun = counting and not counting.cancel()  # under load, the other thread is busy
        if not (total and counting):
            return Answer(total, ranks, {name: [] for name in question.facets}, {})
        return Answer(total, ranks, *(counting.result() if has_begun else self._count(query, question)))

    def _count(self, query: Query, question: Question) -> tuple[dict[str, list[tuple[str, int]]], dict[int, int]]:
        wanted = {name: _terms(name, max(size * 10, 200)) for name, size in question.facets.items()}
        if question.slots:
            wanted["slots"] = question.slot_histogram()
        counted = self._searcher.aggregate(query, wanted)
        facets = {}
        for name, size in question.facets.items():
            buckets = counted[name]["buckets"]
            # Tantivy cuts a tie anywhere. If it reaches into what is wanted, all of it is needed.
            if counted[name]["sum_other_doc_count"] and buckets[-1]["doc_count"] == buckets[size - 1]["doc_count"]:
                buckets = self._searcher.aggregate(query, {name: _terms(name, _MAX_BUCKETS)})[name]["buckets"]
            values = [(bucket["key"], bucket["doc_count"]) for bucket in buckets]
            facets[name] = sorted(values, key=lambda value: (-value[1], value[0]))[:size]
        by_slot = counted["slots"]["buckets"] if question.slots else []
        return facets, {int(bucket["key"]): bucket["doc_count"] for bucket in by_slot}

    def _query(self, clause: Clause) -> Query:
        schema = self._schema
        match clause:
            case Tokens(field) | Phrase(field) | Between(field) if field not in self._fields:
                return Query.empty_query()  # an earlier edition lacks it; Elasticsearch answers the same
            case Tokens(field, exact, prefixes):
                if len(exact) > _FEW_TOKENS:
                    each = [Query.term_set_query(schema, field, list(exact))]
                else:
                    each = [Query.term_query(schema, field, token, "basic") for token in exact]
                each += [Query.fuzzy_term_query(schema, field, prefix, 0, prefix=True) for prefix in prefixes]
                return each[0] if len(each) == 1 else Query.boolean_query([(Occur.Should, one) for one in each])
            case Phrase(field, tokens):
                return Query.phrase_query(schema, field, list(tokens))
            case Between(field, low, high):
                return Query.range_query(schema, field, tantivy.FieldType.Integer, low, high)
            case Scored(score, inner):
                return Query.const_score_query(self._query(inner), score)
            case Best(clauses):
                return Query.disjunction_max_query([self._query(inner) for inner in clauses])
            case Some(clauses):
                return Query.boolean_query([(Occur.Should, self._query(inner)) for inner in clauses])
            case All(required, optional, excluded, filters):
                musts = [self._query(inner) for inner in required] or [Query.all_query()]
                musts += [Query.const_score_query(self._query(inner), 0) for inner in filters]
                return Query.boolean_query(
                    [(Occur.Must, query) for query in musts]
                    + [(Occur.Should, self._query(inner)) for inner in optional]
                    + [(Occur.MustNot, self._query(inner)) for inner in excluded]
                )


def _mirrored(folder: Path, mirror: Path) -> str:
    for file in folder.resolve().iterdir():
        if file.suffix != ".lock":
            try:
                (mirror / file.name).symlink_to(file)
            except OSError:
                shutil.copyfile(file, mirror / file.name)
    return str(mirror)


def _terms(field: str, size: int) -> dict[str, Any]:
    return {"terms": {"field": field, "size": size, "segment_size": _MAX_BUCKETS}}
