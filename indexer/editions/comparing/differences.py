"""How the next edition differs from the live one. Records and titles are compared alike."""

from collections.abc import Iterator, Mapping
from heapq import merge
from itertools import groupby
from typing import NamedTuple

from indexer.editions.store import Store
from indexer.linking.corpus import Corpus
from indexer.shared.model import Change, Node, Title, Tombstone


class _Version(NamedTuple):
    id: str
    text: str
    parents: list[Node]
    scheme: str = ""  # of a record


def _changes(old: _Version | None, new: _Version | None, corpus: Corpus, is_title: bool) -> Iterator[Change]:
    if old and new:
        if old.text != new.text:
            yield Change("renamed", new.id, new.text, "", old.text, is_title=is_title)
        redirects = corpus.redirects if is_title else {}  # a title that follows its merged holder has not moved
        targets = [parent.id for parent in new.parents]
        if old.scheme != new.scheme or {redirects.get(each.id, each.id) for each in old.parents} != set(targets):
            before = ", ".join(parent.text for parent in old.parents)
            yield Change("moved", new.id, new.text, "", before, is_title=is_title, targets=targets)
    elif only := old or new:
        yield Change("added" if new else "withdrawn", only.id, only.text, "", is_title=is_title)


def record_changes(corpus: Corpus, live: Store | None, tombstones: Mapping[str, Tombstone]) -> Iterator[Change]:
    """In the order of the tree, with the new ones last. One that was or becomes a title neither comes nor goes."""
    present = {node.id: node for node in corpus.hierarchy.nodes}

    def version(node: Node | None, parents: list[Node]) -> _Version | None:
        return _Version(node.id, node.text, parents, node.scheme) if node else None

    for old in live.nodes() if live else ():
        node = present.pop(old.id, None)
        if live and (node or old.id not in corpus.placement):
            new = version(node, corpus.hierarchy.parents(node) if node else [])
            for change in _changes(version(old, live.parents(old)), new, corpus, is_title=False):
                if not node and (tombstone := tombstones.get(old.id)):
                    change.kind, change.targets = tombstone.status, tombstone.successors
                yield change
    for node in present.values():
        if not (live and live.titles.find(node.id)):
            yield from _changes(None, version(node, []), corpus, is_title=False)


def title_changes(corpus: Corpus, live: Store | None) -> Iterator[Change]:
    """Both sides come in the order of their ids, so neither is held in memory."""
    homes = {node.id: node for node in live.nodes()} if live and any(live.titles.by_id()) else {}
    for each in live.tombstones() if live and homes else ():
        if each.status == "merged" and each.successors[0] in homes:
            homes[each.id] = homes[each.successors[0]]
    records = {node.id for node in corpus.hierarchy.nodes} if homes else set()

    def version(title: Title, holders: list[Node]) -> _Version:
        return _Version(title.id, title.title, holders)

    before = (
        (version(title, [homes[id] for id in title.classes if id in homes]), False)
        for title in (live.titles.by_id() if live else ())
    )
    after = ((version(title, nodes), True) for title, nodes in corpus.placement.by_id())
    for id, found in groupby(merge(before, after, key=lambda each: each[0].id), key=lambda each: each[0].id):
        versions = {is_new: each for each, is_new in found}
        old, new = versions.get(False), versions.get(True)
        changes_kind = (not new and id in records) or (not old and live and live.find(id))
        if not changes_kind:
            yield from _changes(old, new, corpus, is_title=True)


def changes_by_scheme(corpus: Corpus, live: Store | None, changes: list[Change]) -> dict[str, list[Change]]:
    """A record counts for the scheme in which it is published, and a new one for that which it joins."""
    schemes = {node.id: node.scheme for node in corpus.hierarchy.nodes} if changes else {}
    grouped: dict[str, list[Change]] = {}
    for change in changes:
        if not change.is_title:
            old = live.find(change.id) if live and change.kind != "added" else None
            grouped.setdefault(old.scheme if old else schemes.get(change.id, ""), []).append(change)
    return grouped
