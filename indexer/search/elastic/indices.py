"""Writes one index for each edition, moves the alias, and removes our own old indices."""

import hashlib
import os
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from elasticsearch import BadRequestError

from indexer.search.document import Document
from indexer.search.elastic.bulk import Bulk, action
from indexer.search.elastic.client import connect, explained
from indexer.search.elastic.cluster import Cluster
from indexer.search.elastic.retries import RetryPolicy
from indexer.search.schema import MEANINGS, elasticsearch_mapping
from indexer.shared.errors import TektonikError

VectorsByRank = Callable[[int], list[list[int]]]


class Indices:
    """The indices of one data folder.

    `owner` tells them from those of any other with the same prefix. A copy of the folder has the same owner, and is
    told apart by where `folder` is.
    """

    def __init__(self, cluster: Cluster, owner: str, folder: Path | None = None) -> None:
        self.cluster, self.with_retries = cluster, RetryPolicy()
        self.client = connect(cluster).options(max_retries=len(cluster.nodes) - 1)  # one try is one round of the nodes
        self._owner, self._place = owner, _place(folder) if folder else ""
        self._created: set[str] = set()
        prompt = self.client.options(request_timeout=10)
        if cluster.prefix in self.call(prompt.indices.get_mapping, index=cluster.prefix, ignore_unavailable=True):
            raise TektonikError(f"An index has the name {cluster.prefix}; choose another --elasticsearch-prefix.")

    def call(self, method: Callable[..., Any], **arguments: Any) -> Any:
        with explained(self.cluster):
            return self.with_retries(partial(method, **arguments))

    def create(self, edition: str, dimensions: int = 0) -> str:
        name = f"{self.cluster.prefix}-{edition}"
        self._created.add(name)
        self.call(self._create, name=name, dimensions=dimensions)
        return name

    def writer(self, name: str, vectors_of: VectorsByRank | None = None) -> "ElasticWriter":
        return ElasticWriter(self, name, vectors_of)

    def exists(self, name: str) -> bool:
        return bool(self.call(self.client.indices.exists, index=name))

    def require(self, name: str) -> None:
        if not self.exists(name):
            raise TektonikError(f"The index {name} is no longer in Elasticsearch.")

    def point_alias(self, name: str) -> None:
        self.call(self._point_alias, name=name)

    def prune(self, editions: list[str]) -> None:
        """Removes the indices that this very folder made, for editions that it no longer has."""
        marked = self.call(self._marks, pattern=f"{self.cluster.prefix}-*")
        unused = {name for name, mark in marked.items() if mark == self._mark(name)}
        unused -= {f"{self.cluster.prefix}-{edition}" for edition in editions}
        if not editions:  # they may be lost rather than given up
            unused &= self._created
        if unused:
            for name in sorted(unused - self.call(self._alias_holders)):
                self.call(self.client.indices.delete, index=name, ignore_unavailable=True)

    def _mark(self, name: str) -> dict[str, str]:
        """With the name, since a clone of an index or a restored snapshot keeps the mark."""
        return {"tektonik": self._owner, "folder": self._place, "index": name}

    def _marks(self, pattern: str) -> dict[str, Any]:
        found = self.client.indices.get_mapping(index=pattern, filter_path="*.mappings._meta")
        return {name: index["mappings"]["_meta"] for name, index in found.items()}

    def _create(self, name: str, dimensions: int, german: str = "german") -> None:
        mapping = elasticsearch_mapping(german, dimensions) | {"_meta": self._mark(name)}
        settings = {"number_of_shards": self.cluster.shards, "number_of_replicas": 0, "refresh_interval": "-1"}
        try:
            self.client.indices.create(index=name, mappings=mapping, settings=settings)
        except BadRequestError as error:
            if german == "german" and "analyzer [german]" in str(error.body):  # it lacks the module analysis-common
                return self._create(name, dimensions, "standard")
            # Perhaps an earlier try made it, and its answer was lost.
            if error.error != "resource_already_exists_exception" or self._marks(name) != {name: self._mark(name)}:
                raise

    def _alias_holders(self) -> set[str]:
        return set(self.client.indices.get_mapping(index=self.cluster.prefix, ignore_unavailable=True))

    def _point_alias(self, name: str) -> None:
        alias = self.cluster.prefix
        actions = [{"remove": {"index": index, "alias": alias}} for index in self._alias_holders() - {name}]
        self.client.indices.update_aliases(actions=[*actions, {"add": {"index": name, "alias": alias}}])


def _place(folder: Path) -> str:
    """A copy has another path or, on another machine or volume, another file number."""
    return hashlib.sha256(b"%d %b" % (folder.stat().st_ino, os.fsencode(folder.resolve()))).hexdigest()[:16]


class ElasticWriter:
    def __init__(self, indices: Indices, name: str, vectors_of: VectorsByRank | None) -> None:
        self._indices, self._name, self._vectors_of = indices, name, vectors_of
        self._bulk = Bulk(indices.client, name, indices.with_retries)
        self._added = 0
        # One batch is on its way while the next is made.
        self._sender = ThreadPoolExecutor(1)
        self._sending: Future[None] | None = None

    def add(self, documents: Iterable[Document]) -> None:
        if vectors_of := self._vectors_of:
            documents = (each | {MEANINGS: [{"vector": one} for one in vectors_of(each["rank"])]} for each in documents)
        batch = list(map(action, documents))
        self._added += len(batch)
        self._wait()
        self._sending = self._sender.submit(explained(self._indices.cluster)(self._bulk.send), batch)

    def finish(self) -> None:
        self._wait()
        replicas = self._indices.cluster.replicas
        copies = {"auto_expand_replicas": "0-1"} if replicas is None else {"number_of_replicas": replicas}
        client, call = self._indices.client, partial(self._indices.call, index=self._name)
        slow = client.options(request_timeout=1800)
        # The index never changes again, and one segment answers fastest.
        call(slow.indices.forcemerge, max_num_segments=1)
        call(slow.indices.refresh)
        call(client.indices.put_settings, settings=copies | {"refresh_interval": "1s"})
        found = call(client.count)["count"]
        if found != self._added:
            raise TektonikError(f"Elasticsearch holds {found:,} of {self._added:,} documents.")

    def close(self) -> None:
        self._bulk.stop.set()
        self._sender.shutdown(cancel_futures=True)

    def _wait(self) -> None:
        if self._sending:
            self._sending.result()
