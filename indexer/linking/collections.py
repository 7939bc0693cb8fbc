"""Makes a record of each collection that a title names. Every edition does so anew, from all of its titles."""

from collections import defaultdict, deque
from collections.abc import Mapping
from itertools import pairwise

from indexer.shared.messages import msg
from indexer.shared.model import Concept, Description, Link, Title
from indexer.staging.store import StagingStore
from indexer.staging.titles import StagedTitles

SCHEME = "collections"
"""Of those that have no place in an arrangement."""


def add_collections(staging: StagingStore, redirects: Mapping[str, str], with_unarranged: bool) -> None:
    if staging.titles.has_collections:
        _Collections(staging, redirects).add(with_unarranged)
        staging.titles.has_collections = False
        staging.require_concepts("the input")


def wholes_and_parts(titles: StagedTitles) -> set[tuple[str, str]]:
    """The ids of each record or collection with a collection that will stand below it."""
    named, before = set[tuple[str, str]](), set[tuple[str, str]]()
    for _, title in titles.by_id() if titles.has_collections else ():
        named.update((id, title.id) for id in title.classes if title.is_collection)
        before.update(pairwise(link.id for link in title.collections))
    placed = {part for _, part in named}
    return named | {(whole, part) for whole, part in before if part not in placed}


class _Collections:
    def __init__(self, staging: StagingStore, redirects: Mapping[str, str]) -> None:
        self._staging, self._titles, self._redirects = staging, staging.titles, redirects
        self._records: dict[str, Concept] = {}
        self._own: dict[str, Title] = {}  # those that are in the input themselves
        self._chains: set[tuple[str, ...]] = set()  # the links of each title
        self._arranging: set[str] = set()  # links to a record of an arrangement

    def add(self, with_unarranged: bool) -> None:
        for id, link in self._links().items():
            self._make(id, link)
        self._link()
        schemes = self._schemes()
        left_out = set() if with_unarranged else self._records.keys() - schemes.keys()
        for id, record in self._records.items():
            if id not in left_out:
                record.scheme = schemes.get(id, SCHEME)
                record.links = [link for link in record.links if link.ppn not in left_out]
                self._staging.add(record)
        holders = (self._records.keys() - left_out) | self._arranging
        for title, _, _ in self._titles.in_collections():
            named = [link.id for link in title.collections]
            last = [id for id in named if id in holders][-1:] or named[-1:]
            if (classes := [id for id in title.classes if id not in named] + last) != title.classes:
                title.classes = classes
                self._titles.rewrite(title)

    def _links(self) -> dict[str, Concept]:
        """For each collection the link that describes it best: that of the title which was changed last."""
        best: dict[str, tuple[tuple[bool, bool, str, str], Concept]] = {}
        for title, modified, file in self._titles.in_collections():
            self._chains.add(tuple([link.id for link in title.collections]))
            for link in title.collections:
                weight = (bool(link.label), bool(link.level), modified, title.id)
                if link.id not in best or weight > best[link.id][0]:
                    link.file = file
                    best[link.id] = weight, link
        return {id: link for id, (_, link) in sorted(best.items())}

    def _make(self, id: str, link: Concept) -> None:
        own, modified, file = self._titles.find(id) or (Title(id=id), "", "")
        other = self._staging.find(self._redirects.get(id, id))
        if other and other.origin == link.origin:
            self._arranging.add(id)
        elif other or id in self._staging.ended or (own.is_collection != bool(own.title)):
            self._staging.report.add("absent-target", link, msg("collection-unusable", id))
        elif own.is_collection:
            description = {name: getattr(own, name) for name in Description.__struct_fields__}
            self._own[id] = own
            self._records[id] = Concept(
                **description, type=link.type, file=file, labels={"de": own.title}, modified=modified, from_titles=True
            )
        elif link.label or link.level:
            if not link.label:
                self._staging.report.add("absent-target", link, msg("collection-nameless", id))
            link.labels, link.level = link.labels or {"de": id}, "collection"
            self._records[id] = link
        else:
            self._staging.report.add("absent-target", link, msg("target-absent", id))

    def _link(self) -> None:
        """Below what its own record names, else below the link before it."""
        before: dict[str, set[str]] = defaultdict(set)
        for chain in self._chains:
            for whole, part in pairwise(self._usable(chain)):
                before[part].add(whole)
        for id, record in self._records.items():
            if own := self._own.get(id):
                named = tuple([link.id for link in own.collections])
                record.links = [self._to_class(each) for each in own.classes if each not in named]
                record.links += [Link("parent", each) for each in self._usable(named)[-1:]]
            if not any(link.kind == "parent" for link in record.links):
                record.links += [Link("parent", each) for each in sorted(before[id])]

    def _usable(self, ids: tuple[str, ...]) -> list[str]:
        return [id for id in ids if id in self._records or id in self._arranging]

    def _to_class(self, id: str) -> Link:
        """A class of a classification is no place for a collection, nor is a record that the input lacks."""
        target = self._staging.find(self._redirects.get(id, id))
        return Link("parent" if id in self._records or (target and target.type == "Tq") else "also", id)

    def _schemes(self) -> dict[str, str]:
        """Of each collection that has a place in an arrangement."""
        schemes: dict[str, str] = {}
        below: dict[str, list[str]] = defaultdict(list)
        for id, record in self._records.items():
            for parent in (link.ppn for link in record.links if link.kind == "parent"):
                if parent in self._records:
                    below[parent].append(id)
                else:
                    schemes.setdefault(id, self._staging[self._redirects.get(parent, parent)].scheme)
        waiting = deque(schemes)
        while waiting:
            for id in below[whole := waiting.popleft()]:
                if id not in schemes:
                    schemes[id] = schemes[whole]
                    waiting.append(id)
        return schemes
