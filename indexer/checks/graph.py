"""Checks the links of the whole input against each other, and against the hierarchy that came of them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from indexer.linking.corpus import Corpus
from indexer.linking.hierarchy.links import Resolver
from indexer.shared.messages import Message, msg
from indexer.shared.model import Concept, Entry, Link, Node

_Problem = tuple[str, str, int, Message]
_Pair = tuple[str, str]
"""The ids of a child and its parent."""


@dataclass
class _Entered:
    """The hierarchy as the records state it."""

    upwards: set[_Pair] = field(default_factory=set)  # by nueb
    downwards: set[_Pair] = field(default_factory=set)  # by nunt
    with_parent: set[str] = field(default_factory=set)  # the records that name one, present or not
    levels: dict[str, int] = field(default_factory=dict)  # as a record's own list of ancestors implies
    directions: set[tuple[str, str]] = field(default_factory=set)  # each scheme with each kind of link it uses


class GraphCheck:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus, self._hierarchy = corpus, corpus.hierarchy
        self._resolver = Resolver(corpus.staging, corpus.redirects)
        self._nodes = {node.id: node for node in self._hierarchy.nodes}
        self._entered = self._read_links()
        self._notations: dict[tuple[str, str, str], str] = {}
        self._sibling_labels: dict[tuple[object, str], str] = {}
        self._one_way_schemes: set[str] = set()

    def run(self) -> None:
        report = self._corpus.report
        for entry in self._corpus.entries():
            if entry.concept.finding_aid_id:  # its hierarchy is the file's nesting, where like siblings are usual
                continue
            if entry.concept.from_titles:  # nobody entered its place
                continue
            for code, tag, line, message in (*self._links(entry), *self._names(entry), *self._place(entry)):
                report.add(code, entry.concept, message, tag, line)
        for code, tops in self._hierarchy.tops.items():
            if tops and all(self._claims_parent(top) for top in tops):
                report.add("no-top-concept", self._corpus.staging[tops[0].id], msg("no-record-at-top", code), "553")

    def _targets(self, concept: Concept) -> Iterator[tuple[Link, Node]]:
        for link in concept.links:
            found = self._resolver.candidates(self._resolver.numbers[concept.id], link)
            if len(found) == 1 and (id := self._resolver.nodes[found[0]].id) != concept.id:
                yield link, self._nodes[id]

    def _read_links(self) -> _Entered:
        entered = _Entered()
        for concept in self._corpus.staging:
            above = [link for link in concept.links if link.kind == "parent"]
            if above:
                entered.with_parent.add(concept.id)
            if levels := [link.level for link in above if link.level is not None and not link.listed]:
                entered.levels[concept.id] = max(levels) + 1
            for link, target in self._targets(concept):
                entered.directions.add((self._nodes[concept.id].scheme, link.kind))
                if link.kind == "parent":
                    entered.upwards.add((concept.id, target.id))
                elif link.kind == "child":
                    entered.downwards.add((target.id, concept.id))
        return entered

    def _claims_parent(self, node: Node) -> bool:
        return node.id in self._entered.with_parent or bool(node.parents)

    def _links(self, entry: Entry) -> Iterator[_Problem]:
        node, entered = entry.node, self._entered
        ancestors = {ancestor.id for ancestor in self._hierarchy.ancestors(node)}
        levels = Counter(link.level for link in entry.concept.links if link.level is not None)
        in_branch = {reference.node.id for reference in entry.references if reference.kind == "also"}
        for link, target in self._targets(entry.concept):
            problems: list[tuple[str, Message]] = []
            if link.kind == "parent":
                problems += self._parent_link(node, link, target, ancestors, levels)
            elif link.kind == "child" and (node.id, target.id) in entered.upwards:
                problems.append(("contradictory-links", msg("both-above-and-below", target.id)))
            elif link.kind == "child" and (target.id, node.id) not in entered.upwards:
                if target.id in entered.with_parent:
                    problems.append(("contradictory-links", msg("child-names-other-parent", target.id)))
                else:
                    problems += self._one_sided(node, "parent", msg("no-nueb-back", target.id))
            elif link.kind == "related" and target.id in in_branch:
                problems.append(("related-in-hierarchy", msg("related-in-hierarchy", target.id)))
            elif link.kind == "see":
                onward = [each.node.id for each in self._hierarchy.references[target.id] if each.kind == "see"]
                problems += [("see-chain", msg("refers-onward", target.id, id)) for id in onward[:1]]
            yield from ((code, "553", link.line, message) for code, message in problems)

    def _parent_link(
        self, node: Node, link: Link, target: Node, ancestors: set[str], levels: Counter[int]
    ) -> Iterator[tuple[str, Message]]:
        if target.rank in node.parents:
            if (node.id, target.id) not in self._entered.downwards:
                yield from self._one_sided(node, "child", msg("no-nunt-back", target.id))
        elif target.id in ancestors and link.level is None:
            yield "redundant-parent", msg("ancestor-of-other-parent", target.id)
        elif target.id not in ancestors and link.level is not None and link.level < max(levels):
            yield "contradictory-links", msg("ancestor-not-above-parent", target.id)
        possible = [] if link.level is None or link.listed else self._levels(target)
        if link.level is not None and possible and link.level not in possible:
            yield "wrong-level", msg("level-differs", link.level, target.id, possible[0])

    def _levels(self, node: Node) -> list[int]:
        """The levels that a record may be said to be on. Empty where the input lacks the top of its branch."""
        depth, top = 1, node
        while top.parents:
            depth, top = depth + 1, self._hierarchy.by_rank[top.parents[0]]
        stated = [self._entered.levels[node.id]] if node.id in self._entered.levels else []
        return stated if self._claims_parent(top) else [depth, *stated]

    def _one_sided(self, node: Node, lacking: str, message: Message) -> Iterator[tuple[str, Message]]:
        """A scheme that never uses the other direction is told so once."""
        if (node.scheme, lacking) in self._entered.directions:
            yield "one-sided-link", message
        elif node.scheme not in self._one_way_schemes:
            self._one_way_schemes.add(node.scheme)
            if self._corpus.staging[node.id].origin != "table":  # which has a column only for the way up
                yield "one-way-hierarchy", msg("linked-one-way", node.scheme)

    def _names(self, entry: Entry) -> Iterator[_Problem]:
        node, part = entry.node, entry.concept.part
        line = self._corpus.staging.heading_lines.get((entry.concept.file, entry.concept.line), 0)
        other = self._notations.setdefault((node.scheme, part, node.notation), node.id) if node.notation else node.id
        if other != node.id:
            yield "equal-notation", "153", line, msg("notation-shared", other, node.notation)
        for parent in node.parents or [(node.scheme, part)]:
            if (other := self._sibling_labels.setdefault((parent, node.label.casefold()), node.id)) != node.id:
                yield "equal-sibling-label", "153", line, msg("sibling-label-shared", other, node.label)

    def _place(self, entry: Entry) -> Iterator[_Problem]:
        node = entry.node
        if node.parents or node.deprecated:
            return
        if node.id in self._entered.with_parent:
            yield "detached-branch", "553", 0, msg("branch-lost-parent", node.descendants)
        elif node.titles and entry.concept.level:  # a fonds with its files
            return
        elif not (node.children or entry.references) and self._corpus.schemes[node.scheme].size > 1:
            yield "orphan", "553", 0, msg("record-unconnected")
