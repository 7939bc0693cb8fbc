"""How often search finds the record or title that is meant: `python -m benchmarks.relevance FILE...`."""

import argparse
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

from benchmarks import other_words
from benchmarks.queries import (
    FOOTNOTE_RANKS,
    FURTHER_RANKS,
    RANKS,
    TITLE_RANKS,
    Class,
    Item,
    derive,
    derive_footnotes,
    derive_for_titles,
)
from benchmarks.sites import on_both_engines
from indexer.search.elastic.cluster import Cluster
from indexer.shared import model
from publisher.reading.edition import Edition
from publisher.reading.search.addresses import addressed
from publisher.reading.search.service import Result, Search
from tools.elasticsearch import Node

_RANKS = RANKS | TITLE_RANKS | FURTHER_RANKS | FOOTNOTE_RANKS


class Scores:
    def __init__(self) -> None:
        self.asked: Counter[str] = Counter()
        self.found: dict[str, Counter[str]] = {"embedded": Counter(), "elasticsearch": Counter()}
        self.misses: list[str] = []
        self.other_counts: list[str] = []  # queries on whose total or facets the engines differ
        self.other_order: list[str] = []

    def measure(self, editions: dict[str, Edition], per_kind: int) -> None:
        classes, items = _classes(editions["embedded"]), _items(editions["embedded"])
        for query in derive(classes, per_kind) + derive_for_titles(items, per_kind) + derive_footnotes(items, per_kind):
            self.asked[query.kind] += 1
            search = Search(query.text, limit=10, facets=True, kind="all")
            results = {
                engine: edition.search.search(replace(search, addressed=addressed(edition, query.text)))
                for engine, edition in editions.items()
            }
            for engine, result in results.items():
                if any(_named(hit)[0] in query.right for hit in result.hits[: _RANKS[query.kind]]):
                    self.found[engine][query.kind] += 1
                else:
                    self.misses.append(
                        f"{engine}, {query.kind}: {query.text} -> {[_named(h)[1] for h in result.hits[:3]]}"
                    )
            one, other = results.values()
            if _counts(one) != _counts(other):
                self.other_counts.append(query.text)
            if one.hits != other.hits:
                self.other_order.append(query.text)

    def table(self) -> str:
        rows = ["| Kind | Within rank | Queries | Embedded | Elasticsearch |", "|---|---|---|---|---|"]
        for kind, rank in _RANKS.items():
            if not self.asked[kind]:
                continue
            shares = [f"{found[kind] / self.asked[kind]:.1%}" for found in self.found.values()]
            rows.append(f"| {kind} | {rank} | {self.asked[kind]:,} | {' | '.join(shares)} |")
        shares = [f"{found.total() / self.asked.total():.1%}" for found in self.found.values()]
        return "\n".join([*rows, f"| all | | {self.asked.total():,} | {' | '.join(shares)} |"])


def _counts(result: Result) -> object:
    return result.total, result.facets, result.branches


def _named(hit: model.Node | model.PlacedTitle) -> tuple[str, str]:
    return (hit.id, hit.label) if isinstance(hit, model.Node) else (hit.title.id, hit.title.title)


def _items(edition: Edition) -> list[Item]:
    fonds = {node.rank: _fonds(edition, node) for node in edition.store.nodes() if node.titles}
    return [
        Item(
            title.id,
            title.title,
            title.call_number,
            [n.value for n in title.numbers if n.kind == "former"],
            node.label,
            title.periods[0].first if title.periods else None,
            tuple(each.value for each in title.containers)
            if [each.kind.lower() for each in title.containers] == ["box", "folder"]
            else (),
            fonds[node.rank],
        )
        for node in edition.store.nodes()
        for title in edition.store.titles.of(node, 0, node.titles)
    ]


def _fonds(edition: Edition, node: model.Node) -> tuple[str, ...]:
    above = [each for each in (*edition.store.path(node), node) if edition.store.concept(each).finding_aid_id]
    fonds = [each for each in above if edition.store.concept(each).level in ("fonds", "collection")] or above
    return tuple(filter(None, (fonds[0].label, fonds[0].notation))) if fonds else ()


def _classes(edition: Edition) -> list[Class]:
    nodes = {node.rank: node for node in edition.store.nodes()}
    return [
        Class(n.id, n.notation, n.label, nodes[n.parents[0]].label if n.parents else "", edition.uris.record(n))
        for n in nodes.values()
        if not n.deprecated
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="each file or folder is indexed by itself")
    parser.add_argument("--per-kind", type=int, default=300)
    parser.add_argument("--misses", action="store_true", help="list the queries that fail")
    parser.add_argument("--pairs", type=Path, help="terms of another vocabulary, mapped to those of the last file")
    options = parser.parse_args()
    scores = Scores()
    with Node() as node, tempfile.TemporaryDirectory() as folder:
        node.start()
        for file in options.files:
            editions = on_both_engines(file, Path(folder), Cluster(node.url))
            scores.measure(editions, options.per_kind)
        if options.pairs:
            print(*other_words.table(editions, other_words.read_pairs(options.pairs)), "", sep="\n")
    print(*scores.misses * options.misses, scores.table(), sep="\n")
    print(f"\nThe engines differ in total or facets on {len(scores.other_counts)} queries,")
    print(f"and in the first ten hits on {len(scores.other_order)}.")


if __name__ == "__main__":
    main()
