"""Takes what is redacted or withheld out of the staging store, with all below it and all that repeats its name."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import TypeVar

from msgspec.structs import replace

from indexer.editions.folder.redactions import Redaction, Redactions
from indexer.editions.store import Store
from indexer.linking.collections import wholes_and_parts
from indexer.linking.hierarchy.links import Resolver, resolve_links
from indexer.shared.findings import Place, Report
from indexer.shared.ids import derived_id, local_id
from indexer.shared.messages import msg
from indexer.shared.model import Concept, Link, Title, Triple
from indexer.staging.store import StagingStore

_Thing = TypeVar("_Thing", Concept, Title)


def withheld_versions(staging: StagingStore, live: Store | None) -> set[str]:
    """The published ids of the records that a reader has withheld. Ask before anything is carried over."""
    withheld = staging.report.withheld
    if not (live and withheld.origins):
        return set()
    ids = {each.id for each in staging.vanished() if withheld.matches(each, each.label, each.scheme)}
    ids |= {title.id for title, _, _ in live.known_titles() if withheld.matches(title, title.title)}
    return {id for id in ids if not staging.is_taken(id)}


def take_down(
    staging: StagingStore, live: Store | None, redactions: Redactions, withheld: set[str], merged: Mapping[str, str]
) -> None:
    """Each redaction learns what was found to belong to it."""
    active = [each for each in redactions.by_id.values() if not each.past]
    if active or withheld or staging.report.withheld:
        staging.authorities.forget_unlinked()
    if not (active or withheld):
        return
    merged = {**merged, **{id: stub.successors[0] for id, stub in staging.ended.items() if stub.status == "merged"}}
    staging.taken_down = _TakeDown(staging, live, active, withheld, merged).run()


def label_of(thing: Concept | Title) -> str:
    return thing.label if isinstance(thing, Concept) else thing.title


def likeness(thing: Concept | Title, parent: str = "") -> str:
    """A digest that outlasts a change of ids. `parent` is a label, and counts where there is no call number."""
    if thing.call_number:
        return derived_id("number", thing.call_number, label_of(thing))
    return derived_id("label", parent, label_of(thing), *(period.text for period in thing.shown_periods))


def _notation_digest(scheme: str, notation: str) -> str:
    return derived_id("notation", scheme, notation)


class _TakeDown:
    def __init__(
        self,
        staging: StagingStore,
        live: Store | None,
        redactions: list[Redaction],
        withheld: set[str],
        merged: dict[str, str],
    ) -> None:
        self._staging, self._live = staging, live
        self._gone: dict[str, Redaction] = dict.fromkeys(withheld, Redaction("", ""))
        self._gone |= {id: each for each in redactions for id in each.ids}
        self._by_digest = {digest: each for each in redactions for digest in each.digests}
        self._redirects = {id: _end_of_chain(id, merged) for id in merged if id not in staging}
        self._resolver = Resolver(staging, self._redirects)
        self._unnamed: set[str] = set()  # collections that no title names any more

    def run(self) -> set[str]:
        self._find_records()
        removed, rewritten = [], []
        for concept in self._staging:
            if concept.id in self._gone:
                self._learn(concept)
                removed.append(concept.id)
            elif (cleaned := self._without_links(concept)) != concept:
                rewritten.append(cleaned)
        for concept in rewritten:
            self._staging.rewrite(concept)
        for id, stub in self._staging.ended.items():
            if owner := self._first([id, *(link.ppn for link in stub.links if link.kind == "parent")]):
                self._gone[id] = owner
                removed.append(id)
        for id in removed:
            self._staging.remove(id)
        count = len(removed) + self._take_titles()
        if count:
            self._staging.report.add("redacted", Place("the input"), msg("redacted", count))
        self._clean_schemes()
        for id, owner in self._gone.items():
            if id != owner.id:
                owner.below.add(id)
        return self._gone.keys() | {id for id in self._unnamed if not self._staging.is_taken(id)}

    def _find_records(self) -> None:
        report, self._staging.report = self._staging.report, Report(keep=0)  # linking will report what is left
        links = resolve_links(self._staging, self._redirects, self._staging.settings)
        self._staging.report = report
        children = defaultdict(list)
        for node, parents in zip(links.nodes, links.parents, strict=True):
            for number in parents:
                children[links.nodes[number].id].append(node.id)
        for concept in self._staging:
            above = (self._target(concept, link) for link in concept.links if link.kind == "parent")
            halves = [half.id for half in concept.fonds.merged_from] if concept.fonds else []
            if owner := self._first([concept.id, *halves]) or next(filter(None, above), self._recognised(concept)):
                self._gone |= dict.fromkeys([concept.id, *halves], owner)
        for whole, part in sorted(wholes_and_parts(self._staging.titles)):
            children[self._redirects.get(whole, whole)].append(part)
        waiting = list(self._gone)
        for parent in waiting:
            for child in children.pop(parent, ()):
                self._gone.setdefault(child, self._gone[parent])
                waiting.append(child)

    def _take_titles(self) -> int:
        titles, removed, rewritten = self._staging.titles, [], []
        named: set[str] = set()
        for _, title in titles.by_id():
            holders = [self._redirects.get(id, id) for id in title.classes]
            collections = [each.id for each in title.collections]
            if owner := self._first([title.id, *title.classes, *holders, *collections]) or self._recognised(title):
                self._gone[title.id] = owner
                self._learn(title)
                removed.append(title.id)
                self._unnamed.update(collections)
                continue
            named.update(collections)
            if (cleaned := self._without_mentions(title)) != title:
                rewritten.append(cleaned)
        self._unnamed -= named
        titles.remove(removed)
        for title in rewritten:
            titles.rewrite(title)
        return len(removed)

    def _first(self, ids: Iterable[str]) -> Redaction | None:
        return next((self._gone[id] for id in ids if id in self._gone), None)

    def _likeness(self, thing: Concept | Title) -> str:
        above = thing.classes if isinstance(thing, Title) else [each.ppn for each in thing.links]
        number = self._resolver.numbers.get(above[0]) if above else None
        return likeness(thing, "" if number is None else self._resolver.nodes[number].label)

    def _learn(self, thing: Concept | Title) -> None:
        owner = self._gone[thing.id]
        if label_of(thing) and (thing.call_number or thing.id == owner.id):
            owner.digests.add(self._likeness(thing))
        if isinstance(thing, Concept) and thing.notation:
            owner.digests.add(_notation_digest(thing.scheme, thing.notation))

    def _recognised(self, thing: Concept | Title) -> Redaction | None:
        """A redacted thing under another id. A namesake that is published stays."""
        owner = self._by_digest.get(self._likeness(thing)) if self._by_digest else None
        if owner and self._live:
            node, placed = self._live.find(thing.id), self._live.titles.find(thing.id)
            published = self._live.concept(node) if node else placed and placed.title
            if published and (label_of(published), published.call_number) == (label_of(thing), thing.call_number):
                return None
        return owner

    def _target(self, concept: Concept, link: Link) -> Redaction | None:
        """The redaction of what a link leads to, whether or not the input has that."""
        if link.ppn:
            return self._first([link.ppn, self._redirects.get(link.ppn, "")])
        if found := self._resolver.candidates(self._resolver.numbers[concept.id], link):
            return self._first(self._resolver.nodes[number].id for number in found)
        return self._by_digest.get(_notation_digest(concept.scheme, link.notation))

    def _without_links(self, concept: Concept) -> Concept:
        """A link may spell out the name of its target."""
        links = [link for link in concept.links if self._target(concept, link)]
        names = [each.entity.ppn for each in concept.relations if each.entity.ppn in self._gone]
        signs = [f"$9{id}$" for id in (*names, *(link.ppn for link in links)) if id]
        signs += [f"$a{link.notation}$" for link in links if not link.ppn]
        fields = concept.pica.splitlines(keepends=True) if signs else [concept.pica]
        return replace(
            self._without_mentions(concept),
            links=[link for link in concept.links if link not in links],
            pica="".join(field for field in fields if not any(sign in field.rstrip() + "$" for sign in signs)),
            matches=[match for match in concept.matches if not self._is_gone(match.uri)],
            replaced_by=[name for name in concept.replaced_by if not self._is_gone(name)],
            statements=self._statements(concept.statements),
        )

    def _clean_schemes(self) -> None:
        for scheme in (*self._staging.schemes.values(), *self._staging.described_schemes.values()):
            scheme.statements = self._statements(scheme.statements)
        for collection in self._staging.collections:
            collection.members = [uri for uri in collection.members if not self._is_gone(uri)]
            collection.statements = self._statements(collection.statements)

    def _is_gone(self, name: str) -> bool:
        return name in self._gone or local_id(name) in self._gone

    def _without_mentions(self, thing: _Thing) -> _Thing:
        return replace(
            thing,
            relations=[each for each in thing.relations if each.entity.ppn not in self._gone],
            notes=[note for note in thing.notes if not self._first(note.targets)],
        )

    def _statements(self, triples: list[Triple]) -> list[Triple]:
        return [
            each
            for each in triples
            if local_id(each.subject) not in self._gone and local_id(each.value) not in self._gone
        ]


def _end_of_chain(id: str, merged: Mapping[str, str]) -> str:
    seen = set()
    while id in merged and id not in seen:
        seen.add(id)
        id = merged[id]
    return id
