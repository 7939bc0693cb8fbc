"""Turns the statements of all files into concepts, schemes and collections."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence

from msgspec.structs import replace

from indexer.formats.skos.concepts import map_concept
from indexer.formats.skos.groups import map_collection, map_scheme, other_uris
from indexer.formats.skos.membership import Membership
from indexer.formats.skos.resource import Resource
from indexer.formats.skos.resources import StagedResources
from indexer.shared.findings import Place, Report
from indexer.shared.foreign_ids import local_id, scheme_code
from indexer.shared.model import Collection, Concept, Node, Scheme, Triple
from indexer.shared.terms import SKOS


class Vocabularies:
    def __init__(self, db: sqlite3.Connection, report: Report) -> None:
        self.resources, self._report = StagedResources(db), report
        self.schemes: dict[str, Scheme] = {}
        self.collections: list[Collection] = []
        self.has_groups = False
        """Whether the input itself describes a scheme or a collection."""
        self._published: dict[str, Scheme] = {}
        self._find: Callable[[str], Node | None] = lambda id: None

    def build_on(self, schemes: Sequence[Scheme], find: Callable[[str], Node | None]) -> None:
        """For an update: what is published."""
        self._published, self._find = {scheme.code: scheme for scheme in schemes}, find

    def concepts(self) -> Iterator[Concept]:
        """Walk it once, after the last file. It fills `schemes` and `collections`."""
        resources, report = self.resources, self._report
        self._recall()
        if not resources.subjects:
            return
        concepts, schemes, collections = resources.kinds.sorted_out()
        for uri in sorted(uri for uri in concepts | schemes if uri.startswith("_:")):
            report.add("missing-id", Place(resources.subjects.get(uri, "")), "A concept or scheme has no absolute URI.")
        concepts = {uri for uri in concepts if not uri.startswith("_:") and not self._would_lose_its_name(uri)}
        schemes = {uri for uri in schemes if not uri.startswith("_:")}
        groups = schemes | collections
        main = concepts | groups | {uri for uri in resources.subjects if self._published_schemes(uri)}
        self.has_groups = any(resources.subjects.get(uri) for uri in groups)
        resources.withhold_editorial_notes(main, report)
        files = {uri: resources.subjects.get(uri, "") for uri in sorted(schemes)}
        below = {term: SKOS + name for name in ("broader", "narrower") for term in resources.kinds.family(SKOS + name)}
        membership = Membership(resources, concepts, files, below, self._published_schemes)
        self._add_schemes([map_scheme(resources.whole(uri, main)) for uri in files])
        self.collections = [map_collection(resources.whole(uri, main)) for uri in sorted(collections)]
        for uri in (uri for uri in resources.subjects if uri in concepts):
            resource = resources.whole(uri, main)
            implied = [replace(t, property=below[t.property]) for t in resource.statements if t.property in below]
            resource.statements = list(
                dict.fromkeys(resource.statements + [each for each in implied if each.subject == uri])
            )
            own = membership.of(uri, resource.file)
            for scheme in own:
                if scheme not in schemes:
                    self.schemes.setdefault(code := scheme_code(scheme), Scheme(code, {}, {}, uri=scheme))
            yield map_concept(resource, own, groups, report)
        resources.report_the_rest(report)

    def _add_schemes(self, described: list[Scheme]) -> None:
        self.schemes = {scheme.code: scheme for scheme in described}
        for scheme in described:
            for uri in other_uris(scheme) if scheme.titles else ():
                known = self.schemes.get(code := scheme_code(uri)) or Scheme(code, {}, {})
                if not known.titles or (
                    known.titles == scheme.titles and len(known.statements) < len(scheme.statements)
                ):
                    statements = sorted({*scheme.statements, *known.statements})
                    self.schemes[code] = replace(
                        scheme, code=code, uri=uri, statements=statements, described_as=scheme.uri
                    )

    def _recall(self) -> None:
        """An update replaces a collection as a whole, but of a scheme only the properties that it names."""
        resources, statements = self.resources, dict[str, list[Triple]]()
        for scheme in self._published.values():
            for triple in (*scheme.statements, *(triple for each in scheme.collections for triple in each.statements)):
                statements.setdefault(triple.subject, []).append(triple)
        schemes = {uri for scheme in self._published.values() for uri in (scheme.uri, scheme.described_as)}
        for uri, triples in statements.items():
            if uri in schemes or not resources.subjects.get(uri):
                resource = Resource(uri, "", 0, triples, is_mention=True)
                resources.add(resource)
                resources.kinds.note(replace(resource, statements=[each for each in triples if _tells_a_group(each)]))

    def _would_lose_its_name(self, uri: str) -> bool:
        """A few statements about a published concept are not meant to take its place."""
        return self.resources.kinds.is_nameless(uri) and bool(self._find(local_id(uri)))

    def _published_schemes(self, uri: str) -> list[str]:
        node = self._find(local_id(uri)) if self._published else None
        return [self._published[code].uri for code in node.schemes] if node else []


def _tells_a_group(triple: Triple) -> bool:
    types = (SKOS + "ConceptScheme", SKOS + "Collection", SKOS + "OrderedCollection")
    return triple.value in types or triple.property in (SKOS + "member", SKOS + "memberList", SKOS + "hasTopConcept")
