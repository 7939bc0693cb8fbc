"""The whole input, linked and ready to be published."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from indexer.linking.collections import add_collections
from indexer.linking.entities import Entities
from indexer.linking.hierarchy.ranks import EarlierRanks
from indexer.linking.hierarchy.tree import arrange
from indexer.linking.holdings import HoldingsOrder
from indexer.linking.placement import Placement
from indexer.linking.scheme_statements import add_statements
from indexer.shared.captions import context
from indexer.shared.messages import msg
from indexer.shared.model import Description, Entry, NoteTargets, PlacedTitle, Scheme
from indexer.shared.progress import Progress, silent
from indexer.shared.settings import Settings, by_language
from indexer.shared.tables import CODES
from indexer.staging.store import StagingStore


class Corpus:
    def __init__(
        self,
        staging: StagingStore,
        settings: Settings,
        progress: Progress = silent,
        merged: Mapping[str, str] = {},
        earlier: EarlierRanks | None = None,
    ) -> None:
        """`merged` gives the successor of each record that an earlier input merged."""
        self.staging, self.settings, self.report, self.progress = staging, settings, staging.report, progress
        progress("Linking", 0, None)
        self.redirects = _ends_of_chains(staging, merged)
        add_collections(staging, self.redirects, settings.collections)
        earlier = earlier or EarlierRanks()
        self.hierarchy = arrange(staging, self.redirects, settings, earlier)
        self.placement = Placement(staging.titles, self.hierarchy, self.redirects, earlier.titles)
        self.placement.periods.add_records(staging)
        self.entities = Entities(staging.with_relations(), self.placement.linked, staging.authorities)
        self.placement.linked.clear()
        self._order = HoldingsOrder(staging, self.hierarchy, self.placement)
        self.schemes = {code: self._scheme(code) for code in self.hierarchy.tops}
        for node in self.hierarchy.nodes:
            self.schemes[node.scheme].size += 1
            self.schemes[node.scheme].has_holdings |= node.is_holding
            for code in node.more_schemes:
                self.schemes[code].secondary_members += 1
        add_statements(self.schemes, staging, self.hierarchy)

    def placed_titles(self) -> Iterator[PlacedTitle]:
        """Every title that a record holds, in the order of the tree."""
        for number, placed in enumerate(self.placement.in_tree_order()):
            if not number % 1000:
                self.progress("Processing titles", number, self.placement.count)
            placed.ordinal, by_rank = self._order.ordinal(placed), self.hierarchy.by_rank
            if placed.ordinal:
                steps = context(by_rank.__getitem__, placed.title, by_rank[placed.holders[0]])
                placed.context = " › ".join([step.label for step in steps])
            placed.targets = self._targets(placed.title)
            yield placed

    def entries(self) -> Iterator[Entry]:
        """Every record, in the order of the tree. Walk it once: findings are made on the way."""
        hierarchy = self.hierarchy
        for first in range(0, len(hierarchy.nodes), 1000):
            self.progress("Processing", first, len(hierarchy.nodes))
            nodes = hierarchy.nodes[first : first + 1000]
            for node, concept in zip(nodes, self.staging.several([node.id for node in nodes]), strict=True):
                relations = self.entities.relations(concept, self.report)
                references = hierarchy.references.get(node.id, [])
                period = self.placement.periods.of(node, concept)
                unresolved = hierarchy.unresolved.get(node.id, [])
                yield Entry(concept, node, relations, references, unresolved, period, self._targets(concept))

    @cached_property
    def _record_uris(self) -> dict[str, str]:
        return {node.id: node.uri for node in self.hierarchy.nodes}

    def _targets(self, unit: Description) -> NoteTargets | None:
        if not (ids := [id for note in unit.notes for id in note.targets]):
            return None
        known = self._record_uris
        records = {id: known[id] for id in ids if id in known}
        return NoteTargets(records, [id for id in ids if id not in known and id in self.placement])

    def _scheme(self, code: str) -> Scheme:
        chosen, tops = self.settings.scheme(code), self.hierarchy.tops[code]
        staged = self.staging.schemes.get(code) or Scheme(code, CODES["schemes"].get(code, {}), {})
        titles = by_language(chosen.title) or staged.titles or {"de": staged.uri or code}
        descriptions = by_language(chosen.description) or staged.descriptions
        first, first_deprecated = self.hierarchy.first_rows[code]
        scheme = Scheme(code, titles, descriptions, 0, first, len(tops), self.placement.by_scheme[code], staged.uri)
        if deprecated_tops := self.hierarchy.deprecated_tops.get(code):
            scheme.deprecated_tops = (first_deprecated, len(deprecated_tops))
        return scheme


def _ends_of_chains(staging: StagingStore, merged: Mapping[str, str]) -> dict[str, str]:
    """For each merged record, the one that its chain of successors ends in. A circle has no end."""
    steps = {id: successor for id, successor in merged.items() if id not in staging and id not in staging.ended}
    steps |= {
        id: stub.successors[0] for id, stub in staging.ended.items() if stub.status == "merged" and stub.successors
    }
    ends: dict[str, str] = {}
    for start in steps:
        chain, at = {}, start
        while at in steps and at not in chain and at not in ends:
            chain[at], at = "", steps[at]
        ends |= dict.fromkeys(chain, "" if at in chain else ends.get(at, at))
    for id, stub in staging.ended.items():
        for successor in [ends.get(id, "")] if stub.status == "merged" else stub.successors:
            if successor not in staging and successor not in staging.ended and successor not in ends:
                problem = msg("successor-absent", successor) if successor else msg("redirect-endless")
                staging.report.add("absent-target", stub, problem, "682" if stub.status == "merged" else "689")
    return {id: end for id, end in ends.items() if end}
