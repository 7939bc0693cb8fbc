"""Resolves the 553 links. Records are known here by their number in the order of their ids.

So no result depends on the order of the input.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from indexer.linking.hierarchy.order import sibling_key
from indexer.shared.findings import Report
from indexer.shared.ids import local_id
from indexer.shared.messages import msg
from indexer.shared.model import Concept, Link, Node, best_tag, tag_for
from indexer.shared.settings import Settings
from indexer.staging.store import StagingStore

_LEVEL = re.compile(r"\d{1,6}", re.ASCII)


class Crossing(NamedTuple):
    """A link outside the hierarchy."""

    source: int
    target: int
    link: Link


class Resolver:
    def __init__(self, concepts: Iterable[Concept], redirects: dict[str, str]) -> None:
        self.nodes: list[Node] = []
        self._parts: dict[str, str] = {}
        for concept in concepts:
            scheme, english = sys.intern(concept.scheme), concept.labels.get("en", "")
            node = Node(concept.id, scheme, concept.notation, concept.label, english, concept.uri)
            node.deprecated = concept.deprecated
            if concept.uri or "de" not in concept.labels:
                node.more_schemes, node.language = tuple(concept.more_schemes), best_tag(concept.labels, "de")
                node.english = concept.labels.get(tag_for(concept.labels, "en") or "en", "")
            self.nodes.append(node)
            if concept.part:
                self._parts[concept.id] = sys.intern(concept.part)
        self.nodes.sort(key=attrgetter("id"))
        self.numbers = {node.id: number for number, node in enumerate(self.nodes)}
        self.numbers |= {id: self.numbers[end] for id, end in redirects.items() if end in self.numbers}

    @cached_property
    def _by_notation(self) -> dict[str, list[int]]:
        numbers = defaultdict(list)
        for number, node in enumerate(self.nodes):
            numbers[node.notation].append(number)
        return numbers

    def candidates(self, source: int, link: Link) -> list[int]:
        """The records that a link may mean: by PPN, else by notation within the scheme, preferring the same $h."""
        if link.ppn:
            return [self.numbers[link.ppn]] if link.ppn in self.numbers else []
        found = self._by_notation.get(link.notation, []) if link.notation else []
        if len(found) == 1 and self.nodes[found[0]].scheme == self.nodes[source].scheme:
            return found
        if scheme := self.nodes[source].scheme:
            found = [number for number in found if self.nodes[number].scheme in (scheme, "")]
        found = [number for number in found if number != source] or found
        part = link.part or self._part(source)
        return [number for number in found if self._part(number) == part] or found

    def _part(self, number: int) -> str:
        return self._parts.get(self.nodes[number].id, "")


@dataclass
class ResolvedLinks:
    nodes: list[Node]
    parents: list[list[int]]  # as the links have it: perhaps with cycles, and with remoter ancestors
    keys: list[str]  # to order siblings by
    crossings: list[Crossing] = field(default_factory=list)
    unresolved: dict[str, list[Link]] = field(default_factory=dict)  # by record id


def resolve_links(concepts: StagingStore, redirects: dict[str, str], settings: Settings) -> ResolvedLinks:
    resolver, report = Resolver(concepts, redirects), concepts.report
    links = ResolvedLinks(resolver.nodes, [[] for _ in resolver.nodes], [""] * len(resolver.nodes))
    linked_schemes: set[str] = set()
    levelled: list[tuple[str, str, str, int, int]] = []
    for concept in concepts:
        number = resolver.numbers[concept.id]
        ancestors: list[tuple[int, int]] = []
        for link in concept.links:
            if link.kind in ("parent", "child"):
                linked_schemes.add(concept.scheme)
            found = resolver.candidates(number, link)
            if len(found) != 1:
                _report_unresolved(concept, link, [links.nodes[other].id for other in found], report)
                if link.is_incoming and link.lead_in:  # the other end has no page for its words
                    words = filter(None, [f"{link.lead_in} {concept.notation}", link.remark])
                    link.lead_in, link.remark = "", "; ".join(words)
                links.unresolved.setdefault(concept.id, []).append(link)
            elif found[0] == number and link.ppn in redirects:
                continue  # a link to a record that was merged into this one
            elif found[0] == number:
                code = "cycle" if link.kind in ("parent", "child") else "self-reference"
                report.add(code, concept, msg("links-to-itself", concept.id, concept.id), "553", link.line)
            elif link.kind == "child":
                links.parents[found[0]].append(number)
            elif link.kind != "parent":
                links.crossings.append(Crossing(number, found[0], link))
            elif link.level is None:
                links.parents[number].append(found[0])
            else:
                ancestors.append((link.level, found[0]))
        for name in concept.replaced_by:
            successor = resolver.numbers.get(name, resolver.numbers.get(local_id(name)))
            if successor is not None and successor != number:
                links.crossings.append(Crossing(number, successor, Link("successor")))
        if ancestors:
            nearest = max(ancestors)[0]
            links.parents[number] += [parent for level, parent in ancestors if level == nearest]
        key = links.keys[number] = sibling_key(concept, settings.scheme(concept.scheme).order)
        is_unlinked = concept.scheme not in linked_schemes and not concept.finding_aid_id
        if is_unlinked and (level := _LEVEL.match(concept.stated_depth)):
            levelled.append((concept.scheme, concept.part, key, int(level[0]), number))
    _link_by_level([row for row in levelled if row[0] not in linked_schemes], links.parents)
    return links


def _link_by_level(rows: list[tuple[str, str, str, int, int]], parents: list[list[int]]) -> None:
    """Where a scheme has only the levels of 009, the parent is the last class before with a lower level."""
    for _, classes in groupby(sorted(rows), key=lambda row: row[:2]):
        above: list[tuple[int, int]] = []
        for *_, level, number in classes:
            while above and above[-1][0] >= level:
                above.pop()
            if above:
                parents[number].append(above[-1][1])
            above.append((level, number))


def _report_unresolved(concept: Concept, link: Link, candidates: list[str], report: Report) -> None:
    if candidates:
        code, message = ("ambiguous-link", msg("notation-ambiguous", link.notation, candidates[:5]))
    elif concept.uri:  # SKOS may point outside its file
        code, message = "absent-class", msg("class-absent", link.label)
    elif link.ppn:
        code, message = ("absent-target", msg("target-absent", link.ppn))
    else:
        # K10plus lists ancestors and writes references as text, whether or not they are records.
        code = "absent-class" if link.listed or link.kind == "also" else "absent-target"
        message = msg("notation-absent", link.notation or link.label)
    report.add(code, concept, message, "553", link.line)
