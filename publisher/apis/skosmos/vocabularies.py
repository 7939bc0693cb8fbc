"""What is said of a whole vocabulary: its languages, types, counts and latest changes."""

import re
from collections import Counter
from datetime import UTC, datetime

from babel import Locale, localedata
from flask import Blueprint, redirect, request
from werkzeug import Response

from indexer.shared.model import in_language
from indexer.shared.terms import SKOS, VOID
from publisher.apis.skosmos.label_index import CONCEPT, PROPERTIES, label_index
from publisher.apis.skosmos.protocol import PREFIX, Json, context, filled, link, number, text
from publisher.apis.skosmos.scope import MAX_ITEMS, Scope, json_route
from publisher.web.context import RequestContext

blueprint = Blueprint("vocabularies", __name__)

_COLLECTION = SKOS + "Collection"
_TYPE_NAMES = {CONCEPT: {"de": "Begriff", "en": "Concept"}, _COLLECTION: {"de": "Gruppe", "en": "Collection"}}
_CHANGES = 200


@blueprint.get("/vocabularies")
@json_route
def vocabularies(scope: Scope) -> Json:
    return _vocabularies(scope, text("lang", required=True))


@blueprint.get("/", strict_slashes=False)
@json_route
def root(scope: Scope) -> Json:
    """Skosmos has nothing here, but this is the address that people are given."""
    return _vocabularies(scope, text("lang"))


def _vocabularies(scope: Scope, language: str) -> Json:
    terms = {"title": "rdfs:label", "vocabularies": "onki:hasVocabulary", "id": "onki:vocabularyIdentifier"}
    schemes = sorted(scope.edition.schemes.items())
    return {
        "@context": context(language, "vocabularies", **terms),
        "uri": "",
        "vocabularies": [{"uri": code, "id": code, "title": scope.title(scheme)} for code, scheme in schemes],
    }


@blueprint.get("/<code>")
def without_slash(v: RequestContext, code: str) -> Response:
    query = request.query_string.decode("ascii", "ignore")
    return redirect(f"{v.root}{PREFIX}{Scope(v, code).code}/{'?' * bool(query)}{query}")


@blueprint.get("/<code>/")
@json_route
def vocabulary(scope: Scope) -> Json:
    title, uri = scope.title(scope.scheme), scope.edition.uris.scheme(scope.code)
    return _about(scope, conceptschemes="onki:hasConceptScheme", defaultLanguage="onki:defaultLanguage") | {
        "defaultLanguage": scope.main_language,
        "languages": sorted(_label_counts(scope)),
        "conceptschemes": [{"uri": uri, "type": "skos:ConceptScheme", "prefLabel": title, "title": title}],
    }


@blueprint.get("/types")
@blueprint.get("/<code>/types")
@json_route
def types(scope: Scope) -> Json:
    text("lang", required=not scope.code)
    schemes = [scope.scheme] if scope.code else scope.edition.schemes.values()
    counts = label_index(scope.edition).type_counts
    subtypes = sorted({name for scheme in schemes for name, _ in counts[scheme.code]} - {CONCEPT})
    general = [CONCEPT] + [_COLLECTION] * any(scheme.collections for scheme in schemes)
    items = [{"uri": name, "label": _type_name(scope, name)} for name in general]
    items += [{"uri": name, "label": _type_name(scope, name), "superclass": CONCEPT} for name in scope.take(subtypes)]
    terms = {"label": "rdfs:label", "superclass": link("rdfs:subClassOf"), "types": "onki:hasType"}
    return scope.finished(
        {"@context": context(scope.language, scope.code and f"{scope.code}/") | terms, "uri": "", "types": items}
    )


@blueprint.get("/<code>/vocabularyStatistics")
@json_route
def vocabulary_statistics(scope: Scope) -> Json:
    counts = label_index(scope.edition).type_counts[scope.code] + Counter(
        {(_COLLECTION, False): len(scope.scheme.collections)}
    )

    def counted(key: str, name: str) -> Json:
        live, deprecated = counts[name, False], counts[name, True]
        return {key: name, "label": _type_name(scope, name), "count": live, "deprecatedCount": deprecated}

    terms = {"concepts": f"{VOID}classPartition", "class": link(f"{VOID}class"), "count": f"{VOID}entities"}
    return _about(scope, label="rdfs:label", **terms) | {
        "concepts": counted("class", CONCEPT),
        "subTypes": [counted("type", name) for name in sorted({name for name, _ in counts} - _TYPE_NAMES.keys())],
        **({"conceptGroups": counted("class", _COLLECTION)} if scope.scheme.collections else {}),
    }


@blueprint.get("/<code>/labelStatistics")
@json_route
def label_statistics(scope: Scope) -> Json:
    is_known = re.fullmatch("[a-z]{2,3}", scope.language) and localedata.exists(scope.language)
    names = Locale(scope.language if is_known else "en").languages
    languages = [
        {
            "language": language,
            "literal": names.get(language, language),
            "properties": [{"property": f"skos:{name}", "labels": counts[at]} for at, name in enumerate(PROPERTIES)],
        }
        for language, counts in sorted(_label_counts(scope).items())
    ]
    return _about(scope, properties=f"{VOID}propertyPartition", labels=f"{VOID}triples") | {"languages": languages}


@blueprint.get("/<code>/new", defaults={"date": "created"})
@blueprint.get("/<code>/modified", defaults={"date": "modified"})
@json_route
def changes(scope: Scope, date: str) -> Json:
    items = []
    sql = """SELECT date, rank FROM dated WHERE scheme = :code AND property = :date
        ORDER BY date DESC, rank LIMIT :limit OFFSET :offset"""
    limit = min(number("limit", _CHANGES), MAX_ITEMS + 1)
    values = {"code": scope.code, "date": date, "limit": limit, "offset": number("offset")}
    for day, rank in scope.take(label_index(scope.edition).rows(sql, values)):
        node = scope.store.node(rank)
        item = scope.named(node) | {"date": _moment(day)}
        references = scope.store.entry(node).references if node.deprecated else []
        if successor := next((each.node for each in references if each.kind == "successor"), None):
            item |= {"replacedBy": scope.uri(successor), "replacingLabel": scope.label(successor)}
        items.append(filled(item))
    terms = context(scope.language, date={"@id": "dct:date", "@type": "http://www.w3.org/2001/XMLSchema#dateTime"})
    return scope.finished({"@context": terms, "changeList": items})


def _about(scope: Scope, **terms: object) -> Json:
    terms |= {"id": "onki:vocabularyIdentifier", "title": "dct:title", "languages": "onki:language"}
    head = context(scope.language, f"{scope.code}/") | terms
    return {"@context": head, "uri": "", "id": scope.code, "title": scope.title(scope.scheme)}


def _label_counts(scope: Scope) -> dict[str, Counter[int]]:
    """By language and kind. A label with no tag counts for the main language."""
    counts: dict[str, Counter[int]] = {scope.main_language: Counter()}
    for (tag, kind), count in label_index(scope.edition).label_counts[scope.code].items():
        counts.setdefault(tag.partition("-")[0] or scope.main_language, Counter())[kind] += count
    return counts


def _type_name(scope: Scope, uri: str) -> str:
    names = _TYPE_NAMES.get(uri, {})
    return in_language(names, "de" if scope.language.startswith("de") else "en") or re.split("[/#:]", uri)[-1]


def _moment(date: str) -> str:
    try:
        moment = datetime.fromisoformat(date)
    except ValueError:
        return date
    return f"{moment.replace(tzinfo=moment.tzinfo or UTC):%Y-%m-%dT%H:%M:%S%z}"
