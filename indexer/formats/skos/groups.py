"""Schemes and collections from their statements, all of which they keep."""

from indexer.formats.skos.resource import Resource
from indexer.shared.ids import local_id, scheme_code
from indexer.shared.iris import web_iri
from indexer.shared.model import Collection, Scheme
from indexer.shared.statements import Statements, first_in_each_language
from indexer.shared.terms import DC, DCT, OWL, RDFS, SKOS, VOID

NAMESPACES = (VOID + "uriSpace", "http://purl.org/vocab/vann/preferredNamespaceUri")
_DESCRIPTIONS = (SKOS + "definition", DCT + "description", DC + "description", RDFS + "comment", SKOS + "scopeNote")


def map_scheme(resource: Resource) -> Scheme:
    statements = Statements(resource.uri, resource.statements)
    scheme = Scheme(scheme_code(resource.uri), statements.title(), _descriptions(statements), uri=resource.uri)
    scheme.statements = sorted(resource.statements)
    return scheme


def other_uris(scheme: Scheme) -> list[str]:
    """Those under which its concepts may know it."""
    statements = Statements(scheme.uri, scheme.statements).all(DCT + "identifier", OWL + "sameAs", *NAMESPACES)
    return [triple.value for triple in statements if web_iri(triple.value) == triple.value != scheme.uri]


def map_collection(resource: Resource) -> Collection:
    statements = Statements(resource.uri, resource.statements)
    listed = [member for head in statements.nodes(SKOS + "memberList") for member in statements.listed(head)]
    members = list(dict.fromkeys(listed + sorted(statements.nodes(SKOS + "member"))))
    labels = statements.title() or {"": resource.uri}
    id = local_id(resource.uri)
    return Collection(
        id, resource.uri, labels, _descriptions(statements), members, bool(listed), sorted(resource.statements)
    )


def _descriptions(statements: Statements) -> dict[str, str]:
    structured = [text for node in statements.nodes(*_DESCRIPTIONS) for text in statements.wording(node)]
    return first_in_each_language(statements.texts(*_DESCRIPTIONS) + structured)
