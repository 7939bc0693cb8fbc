"""A concept from its statements. Those that no field of the model would give back exactly are kept as they are."""

from collections.abc import Container
from datetime import date

from indexer.formats.skos.resource import Resource
from indexer.shared.findings import Report
from indexer.shared.ids import local_id, scheme_code, split_uri
from indexer.shared.iris import web_iri
from indexer.shared.labels import separate_labels
from indexer.shared.messages import msg
from indexer.shared.model import Concept, Link, Match, Note, Text, Triple
from indexer.shared.statements import Statements, as_text, first_in_each_language
from indexer.shared.terms import DCT, NAMES, NOTES, OWL, SKOS, TYPE

_LINKS = {SKOS + "broader": "parent", SKOS + "narrower": "child", SKOS + "related": "related"}
# In the order of their strength. An exact match is no broader, narrower or related one, as SKOS demands (S27, S46).
_MATCHES = ("exactMatch", "broadMatch", "narrowMatch", "relatedMatch", "closeMatch")
_ROLES = ("prefLabel", "altLabel", "hiddenLabel")


def map_concept(resource: Resource, schemes: list[str], groups: Container[str], report: Report) -> Concept:
    """`schemes` are URIs. `groups` are those of schemes and collections, which have no place in the hierarchy."""
    uri, statements = resource.uri, Statements(resource.uri, resource.statements)
    concept = Concept(id=local_id(uri), origin="skos", type="Tk", file=resource.file, line=resource.line, uri=uri)
    concept.scheme, *concept.more_schemes = map(scheme_code, schemes)
    concept.call_numbers = list(dict.fromkeys(text.value for text in statements.texts(SKOS + "notation")))
    concept.deprecated = any(text.value.lower() in ("true", "1") for text in statements.texts(OWL + "deprecated"))
    concept.replaced_by = sorted(node for node in statements.nodes(DCT + "isReplacedBy") if not node.startswith("_:"))
    concept.created, concept.modified = (_day(statements.texts(DCT + name)) for name in ("created", "modified"))
    settled = {Triple(uri, TYPE, SKOS + "Concept"), *(Triple(uri, SKOS + "inScheme", each) for each in schemes)}
    settled |= (
        _names(concept, statements, report)
        | _notes(concept, statements)
        | _matches(concept, statements, schemes, report)
    )
    for property, kind in _LINKS.items():
        for triple in sorted(statements.all(property)):
            if not (triple.kind or triple.is_blank or triple.value in groups):
                concept.links.append(Link(kind, local_id(triple.value), label=triple.value, line=resource.line))
                settled.add(triple)
    if concept.deprecated and (tops := statements.all(SKOS + "topConceptOf")):
        report.add("repaired-statement", concept, msg("deprecated-not-top"))
        settled.update(tops)
    concept.statements = sorted(set(resource.statements) - settled)
    return concept


def _is_exact(triple: Triple) -> bool:
    """Whether a `Text` gives it back."""
    return triple.kind.startswith("@") and as_text(triple).value == triple.value != ""


def _names(concept: Concept, statements: Statements, report: Report) -> set[Triple]:
    preferred, alternative, concept.hidden = map(statements.names, _ROLES)
    concept.labels = first_in_each_language(preferred or statements.texts(*NAMES))
    concept.labels = concept.labels or {"": concept.notation or split_uri(concept.uri)[1] or concept.uri}
    concept.synonyms = preferred + alternative
    separate_labels(concept)
    kept = [Text(value, language) for language, value in concept.labels.items()], concept.synonyms, concept.hidden
    settled: set[Triple] = set()
    for role, texts in zip(_ROLES, map(set, kept), strict=True):
        for triple in statements.all(SKOS + role):
            text = as_text(triple)
            if triple.kind and text not in texts:
                settled.add(triple)
                if not text.value:
                    message = msg("empty-label-left-out", role)
                elif role == "prefLabel":
                    message = msg("second-pref-label", text.value)
                else:
                    message = msg("label-in-two-roles", text.value, role)
                report.add("repaired-statement", concept, message)
            elif _is_exact(triple):
                settled.add(triple)
    return settled


def _notes(concept: Concept, statements: Statements) -> set[Triple]:
    for name in NOTES:
        property = f"skos:{name}"
        concept.notes += [Note(property, text.value, text.language) for text in statements.texts(SKOS + name)]
        for node in statements.nodes(SKOS + name):
            if texts := statements.wording(node):
                concept.notes += [Note(property, text.value, text.language, node=node) for text in texts]
            elif web_iri(node) == node:
                concept.notes.append(Note(property, "", "", [node]))
    return set(filter(_is_exact, statements.all(*(SKOS + name for name in NOTES))))


def _matches(concept: Concept, statements: Statements, schemes: list[str], report: Report) -> set[Triple]:
    settled: set[Triple] = set()
    strongest: dict[str, str] = {}
    for name in _MATCHES:
        for triple in sorted(statements.all(SKOS + name)):
            target = triple.value
            if triple.kind or web_iri(target) != target or target == concept.uri:
                continue
            if target in schemes:
                message = msg("mapping-to-own-scheme", name)
            elif name != "closeMatch" and strongest.setdefault(target, name) != name:
                message = msg("mapping-clash", target, strongest[target], name)
            else:
                label = next((text.value for text in statements.texts(*NAMES, of=target)), "")
                concept.matches.append(Match(f"skos:{name}", target, label))
                continue
            report.add("repaired-statement", concept, message)
            settled.add(triple)
    return settled


def _day(texts: list[Text]) -> str:
    try:
        return date.fromisoformat(texts[0].value[:10]).isoformat()
    except (IndexError, ValueError):
        return ""
