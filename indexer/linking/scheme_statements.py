"""Gives each published scheme its own statements, its collections, and those of schemes that have no concept."""

from indexer.linking.hierarchy.tree import Hierarchy
from indexer.shared.ids import scheme_code
from indexer.shared.messages import msg
from indexer.shared.model import Scheme, Triple
from indexer.shared.statements import Statements
from indexer.shared.terms import SKOS, TYPE
from indexer.staging.store import StagingStore


def add_statements(schemes: dict[str, Scheme], staging: StagingStore, hierarchy: Hierarchy) -> None:
    if not (staging.schemes or staging.collections):
        return
    nodes = {node.uri: node for node in hierarchy.nodes if node.uri}
    host = next((scheme for scheme in schemes.values() if scheme.uri), next(iter(schemes.values())))
    for code, staged in staging.schemes.items():
        if (scheme := schemes.get(code)) and scheme.uri:
            scheme.described_as = staged.described_as
            tops = {Triple(scheme.uri, SKOS + "hasTopConcept", node.uri) for node in hierarchy.tops[code]}
            for triple in staged.statements:
                node = nodes.get(triple.value) if triple.property == SKOS + "hasTopConcept" else None
                if node and node.deprecated:
                    staging.report.add("repaired-statement", staging[node.id], msg("deprecated-top-left-out"))
                elif triple not in tops:
                    scheme.statements.append(triple)
            scheme.statements.append(Triple(scheme.uri, TYPE, SKOS + "ConceptScheme"))
    shown = {scheme.described_as for scheme in schemes.values()}
    for code, staged in staging.described_schemes.items():
        if code not in schemes and not staged.described_as and staged.uri not in shown:
            host.statements += staged.statements
    for scheme in schemes.values():
        scheme.statements = sorted(set(scheme.statements))
    for collection in staging.collections:
        named = map(scheme_code, Statements(collection.uri, collection.statements).nodes(SKOS + "inScheme"))
        codes = [*named, *(nodes[uri].scheme for uri in collection.members if uri in nodes)]
        next((schemes[code] for code in codes if code in schemes), host).collections.append(collection)
