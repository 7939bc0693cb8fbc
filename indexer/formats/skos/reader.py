"""Turns the statements of all files into concepts, schemes and collections. What a subject is may show in any file."""

import re
from collections.abc import Callable, Iterator

from msgspec.structs import replace

from indexer.files.blanking import numbered, whole_text
from indexer.files.excerpts import Excerpts, excerpts_of
from indexer.files.json import is_json
from indexer.files.source import Source
from indexer.files.text import decoded
from indexer.files.xml import is_xml, root_name
from indexer.formats.interface import Reader, Unquotable
from indexer.formats.skos.concepts import map_concept
from indexer.formats.skos.groups import map_collection, map_scheme, other_uris
from indexer.formats.skos.jskos import read_jskos
from indexer.formats.skos.membership import Membership
from indexer.formats.skos.rdf import read_jsonld, read_rdfxml, read_turtle
from indexer.formats.skos.resource import Resource
from indexer.formats.skos.resources import StagedResources
from indexer.shared.findings import CodedFinding, Place
from indexer.shared.ids import local_id, scheme_code
from indexer.shared.messages import msg
from indexer.shared.model import Concept, Node, Scheme, Triple
from indexer.shared.terms import SKOS
from indexer.staging.store import StagingStore

_TURTLE = re.compile(
    r"\A(?:\s|#.*\n)*+(?:@prefix|@base|(?i:prefix|base)\s+[\w-]*[:<]|(?:<\w+:[^\s>]*>|_:\w+)\s+(?:<|a\s))"
)
_JSON = {
    "jsonld": re.compile(r'"@(?:id|graph)"\s*:|"@context"\s*:\s*+(?!"[^"]*jskos)'),
    "jskos": re.compile(r'"uri"\s*:'),
}
_PARSERS = {"turtle": read_turtle, "rdfxml": read_rdfxml, "jsonld": read_jsonld, "jskos": read_jskos}


class SkosReader(Reader):
    syntaxes = tuple(_PARSERS)

    def __init__(self, staging: StagingStore, is_check: bool = False) -> None:
        super().__init__(staging, is_check)
        self._resources = StagedResources(staging.db)
        self._schemes = staging.described_schemes
        self._published = {scheme.code: scheme for scheme in staging.live_schemes} if staging.is_update else {}

    @staticmethod
    def recognise(source: Source, text: str) -> str | None:
        if "\x1f" not in text and _TURTLE.search(text):
            return "turtle"
        if is_xml(text):
            return "rdfxml" if root_name(text).rpartition(":")[2] == "RDF" else None
        return next((syntax for syntax, marks in _JSON.items() if is_json(text) and marks.search(text)), None)

    def read(self, source: Source, syntax: str) -> None:
        for resource in source.counted(_PARSERS[syntax](source), syntax):
            self._resources.add(resource)

    def finish(self) -> None:
        for concept in self._concepts():
            self.staging.add(concept)
        self.staging.schemes |= self._schemes
        if self._schemes:
            self.staging.found_instead.append(msg("found-empty-scheme"))
        elif self._resources.subjects:
            self.staging.found_instead.append(msg("found-rdf-without-concepts"))

    @staticmethod
    def excerpts(
        name: str, reopen: Callable[[], Source], syntax: str, by_file: dict[str, list[CodedFinding]]
    ) -> Excerpts:
        """An editorial note may be a subproperty's value or a node of its own, in any file."""
        tail = ""
        for piece in decoded(reopen()):
            if "editorialnote" in (tail + piece).lower():
                raise Unquotable
            tail = piece[-20:]
        return excerpts_of(by_file.get(name, []), lambda last: numbered([whole_text(reopen())]))

    def _find(self, uri: str) -> Node | None:
        """In what an update builds on."""
        return self.staging.live.find(local_id(uri)) if self._published and self.staging.live else None

    def _concepts(self) -> Iterator[Concept]:
        """It also stages the schemes and collections."""
        resources, report = self._resources, self.report
        self._recall()
        if not resources.subjects:
            return
        concepts, schemes, collections = resources.kinds.sorted_out()
        for uri in sorted(uri for uri in concepts | schemes if uri.startswith("_:")):
            report.add("missing-id", Place(resources.subjects.get(uri, "")), msg("uri-not-absolute"))
        concepts = {uri for uri in concepts if not uri.startswith("_:") and not self._would_lose_its_name(uri)}
        schemes = {uri for uri in schemes if not uri.startswith("_:")}
        groups = schemes | collections
        main = concepts | groups | {uri for uri in resources.subjects if self._published_schemes(uri)}
        self.staging.has_news |= self.staging.is_update and any(resources.subjects.get(uri) for uri in groups)
        resources.withhold_editorial_notes(main, report)
        files = {uri: resources.subjects.get(uri, "") for uri in sorted(schemes)}
        below = {term: SKOS + name for name in ("broader", "narrower") for term in resources.kinds.family(SKOS + name)}
        membership = Membership(resources, concepts, files, below, self._published_schemes)
        self._add_schemes([map_scheme(resources.whole(uri, main)) for uri in files])
        self.staging.collections = [map_collection(resources.whole(uri, main)) for uri in sorted(collections)]
        for uri in (uri for uri in resources.subjects if uri in concepts):
            resource = resources.whole(uri, main)
            implied = [replace(t, property=below[t.property]) for t in resource.statements if t.property in below]
            resource.statements = list(
                dict.fromkeys(resource.statements + [each for each in implied if each.subject == uri])
            )
            own = membership.of(uri, resource.file)
            for scheme in own:
                if scheme not in schemes:
                    self._schemes.setdefault(code := scheme_code(scheme), Scheme(code, {}, {}, uri=scheme))
            yield map_concept(resource, own, groups, report)
        resources.report_the_rest(report)

    def _add_schemes(self, described: list[Scheme]) -> None:
        self._schemes |= {scheme.code: scheme for scheme in described}
        for scheme in described:
            for uri in other_uris(scheme) if scheme.titles else ():
                known = self._schemes.get(code := scheme_code(uri)) or Scheme(code, {}, {})
                if not known.titles or (
                    known.titles == scheme.titles and len(known.statements) < len(scheme.statements)
                ):
                    statements = sorted({*scheme.statements, *known.statements})
                    self._schemes[code] = replace(
                        scheme, code=code, uri=uri, statements=statements, described_as=scheme.uri
                    )

    def _recall(self) -> None:
        """An update replaces a collection as a whole, but of a scheme only the properties that it names."""
        resources, statements = self._resources, dict[str, list[Triple]]()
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
        return self._resources.kinds.is_nameless(uri) and bool(self._find(uri))

    def _published_schemes(self, uri: str) -> list[str]:
        node = self._find(uri)
        return [self._published[code].uri for code in node.schemes] if node else []


def _tells_a_group(triple: Triple) -> bool:
    types = (SKOS + "ConceptScheme", SKOS + "Collection", SKOS + "OrderedCollection")
    return triple.value in types or triple.property in (SKOS + "member", SKOS + "memberList", SKOS + "hasTopConcept")
