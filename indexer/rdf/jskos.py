"""Concepts and schemes as JSKOS, for the API and for `convert`."""

from collections.abc import Iterable
from typing import Any

from indexer.rdf.uris import Uris
from indexer.shared.iris import web_iri
from indexer.shared.model import Entry, Node, Scheme, Text, Triple
from indexer.shared.statements import Statements, as_text, first_in_each_language
from indexer.shared.tables import Labels
from indexer.shared.terms import JSKOS_DATES, JSKOS_IRIS, JSKOS_OBJECTS, JSKOS_TEXTS, NAMES, SKOS, TYPE

Item = dict[str, Any]

_CONTEXT = "https://gbv.github.io/jskos/context.json"


def concept_item(uris: Uris, entry: Entry, parents: list[Node], scheme: Scheme) -> Item:
    concept, node = entry.concept, entry.node
    uri, in_scheme = uris.record(node), {"uri": uris.scheme(scheme.code)}
    item: Item = {
        "@context": _CONTEXT,
        "uri": uri,
        "type": [f"{SKOS}Concept"],
        "url": f"{uris.base}record/{node.id}",
        "identifier": [node.id],
        "notation": concept.call_numbers,
        "prefLabel": _tagged(concept.labels),
        "altLabel": _lists(concept.synonyms),
        "hiddenLabel": _lists(concept.hidden),
        "inScheme": [
            in_scheme | {"prefLabel": _tagged(scheme.titles)},
            *({"uri": uris.scheme(code)} for code in node.more_schemes),
        ],
        "topConceptOf": [
            {"uri": uris.scheme(code)}
            for code in node.schemes
            if not (node.deprecated or any(code in parent.schemes for parent in parents))
        ],
        "deprecated": concept.deprecated,
        "replacedBy": [brief_item(uris, each.node) for each in entry.references if each.kind == "successor"],
        "related": [brief_item(uris, each.node) for each in entry.references if each.kind == "related"],
        "subject": [
            {"uri": uris.entity(entity), "prefLabel": {"de": entity.label}}
            for entity in {each.entity.id: each.entity for each in entry.relations if each.entity.id}.values()
        ],
        "mappings": [
            {
                "from": {"memberSet": [{"uri": uri}]},
                "to": {"memberSet": [{"uri": match.uri}]},
                "type": [uris.expand(match.property)],
            }
            for match in concept.matches
            if match.uri
        ],
        "created": concept.created,
        "modified": concept.modified[:10],
    }
    by_field: dict[str, list[Text]] = {}
    for note in concept.notes:
        name = note.property.removeprefix("skos:") if note.property.startswith("skos:") else "note"
        by_field.setdefault(name, []).append(Text(" ".join([note.text, *note.links]).strip(), note.language))
    item |= {name: _lists(texts) for name, texts in by_field.items()}
    item = {name: value for name, value in item.items() if value}
    if concept.statements:
        _add_input_statements(item, Statements(uri, concept.statements))
    # [null] says that there are children, which are not included.
    return item | {
        "broader": [brief_item(uris, parent) for parent in parents],
        "narrower": [None] * bool(node.children),
    }


def brief_item(uris: Uris, node: Node) -> Item:
    return {"uri": uris.record(node)} | ({"notation": [node.notation]} if node.notation else {})


def scheme_item(uris: Uris, scheme: Scheme) -> Item:
    item: Item = {
        "@context": _CONTEXT,
        "uri": uris.scheme(scheme.code),
        "type": [f"{SKOS}ConceptScheme"],
        "url": f"{uris.base}scheme/{scheme.code}",
        "notation": [scheme.code],
        "prefLabel": _tagged(scheme.titles),
        "extent": str(scheme.size),
        "concepts": [None],
        "topConcepts": [None],
    }
    definitions = _lists(Text(text, language) for language, text in scheme.descriptions.items())
    if scheme.statements:
        _add_input_statements(item, Statements(scheme.described_as or scheme.uri, scheme.statements))
    return item | ({"definition": definitions} if definitions else {})


def _add_input_statements(item: Item, statements: Statements) -> None:
    """Adds what a foreign vocabulary says in fields that the model does not fill."""
    for name, property in JSKOS_OBJECTS.items():
        if not property.startswith(SKOS) and (triples := statements.all(property)):
            known = {each["uri"] for each in item.get(name, ())}
            found = [_object(statements, triple) for triple in triples if triple.value not in known]
            if members := [*item.get(name, ()), *filter(None, found)]:
                item[name] = members
    for name, property in (JSKOS_TEXTS | JSKOS_DATES).items():
        values = [text.value for text in statements.texts(property)]
        if values and name in ("identifier", "languages"):
            item[name] = list(dict.fromkeys(item.get(name, []) + values))
        elif values and name not in ("notation", "relatedDate", "relatedDates"):
            item.setdefault(name, values[0])
    if types := [each for each in statements.nodes(TYPE) if each not in item["type"] and not each.startswith("_:")]:
        item["type"] += types
    if pictures := list(filter(web_iri, statements.nodes(JSKOS_IRIS["depiction"]))):
        item["depiction"] = pictures


def _object(statements: Statements, triple: Triple) -> Item:
    labels = first_in_each_language([as_text(triple)] if triple.kind else statements.texts(*NAMES, of=triple.value))
    uri = {} if triple.kind or triple.is_blank else {"uri": triple.value}
    return uri | ({"prefLabel": _tagged(labels)} if labels else {})


def _tagged(labels: Labels) -> Labels:
    return {language.lower() or "und": text for language, text in labels.items()}


def _lists(texts: Iterable[Text]) -> dict[str, list[str]]:
    lists: dict[str, list[str]] = {}
    for text in texts:
        if text.value:
            lists.setdefault(text.language.lower() or "und", []).append(text.value)
    return lists
