"""Search, look-up and the alphabetical index."""

import re

from flask import Blueprint
from werkzeug.exceptions import BadRequest, NotFound

from indexer.rdf.triples import describe_record
from indexer.search.analysis import spelled
from indexer.shared.model import Entry, Text, best_tag
from indexer.shared.terms import SKOS
from publisher.apis.skosmos.groups import find_group
from publisher.apis.skosmos.label_index import (
    ALTERNATIVE,
    CONCEPT,
    DIGITS,
    NOTATION,
    OTHERS,
    PREFERRED,
    PROPERTIES,
    label_index,
    types_of,
)
from publisher.apis.skosmos.label_query import Found, LabelQuery
from publisher.apis.skosmos.protocol import Json, context, filled, flag, number, text
from publisher.apis.skosmos.scope import MAX_ITEMS, Scope, is_in, json_route, tag_in

blueprint = Blueprint("search", __name__)

_FIELDS = re.compile(
    "broader|narrower|related|inScheme|topConceptOf|(exact|close|broad|narrow|related)Match"
    "|(pref|alt|hidden)Label|definition|example|note|(scope|history|change)Note"
)
_FIELD_VALUES = 100


@blueprint.get("/search")
@blueprint.get("/<code>/search")
@json_route
def search(scope: Scope) -> Json:
    limit, offset = number("maxhits"), number("offset")
    query, language = _query(scope), text("labellang").lower() or scope.language
    fields = list(dict.fromkeys(filter(_FIELDS.fullmatch, text("fields").split())))
    found = _run(scope, query, offset if limit else 0, limit) if query else []
    terms: Json = {name: f"skos:{name}" for name in fields}
    terms["prefLabels"] = {"@id": "skos:prefLabel", "@container": "@language"}
    return scope.finished(
        {
            "@context": context(language, results={"@id": "onki:results", "@container": "@list"}, **terms),
            "uri": "",
            "results": [_hit(scope, each, language, fields) for each in found],
        }
    )


@blueprint.get("/<code>/lookup")
@json_route
def lookup(scope: Scope) -> Json:
    label, language = text("label", required=True), text("lang").lower()
    found = _run(scope, LabelQuery([label], [scope.code], language, last_kind=ALTERNATIVE))
    if not found:
        raise NotFound(f"Could not find label '{label}'")

    def rule(each: Found) -> tuple[int, bool, bool]:
        return each.kind, each.kind == PREFERRED and not is_in(each.language, scope.language), each.text != label

    best = min(map(rule, found))
    hits = {each.rank: each for each in found if rule(each) == best}.values()
    result = [_hit(scope, each, each.language if each.kind == PREFERRED else scope.language, []) for each in hits]
    return scope.finished({"@context": context(language, result="onki:results"), "result": result})


@blueprint.get("/<code>/index")
@blueprint.get("/<code>/index/")
@json_route
def letters(scope: Scope) -> Json:
    found = {letter for tag, letter in label_index(scope.edition).letters[scope.code] if is_in(tag, scope.language)}
    return {
        "@context": context(scope.language, indexLetters={"@id": "onki:indexLetters", "@container": "@list"}),
        "uri": "",
        "indexLetters": sorted(found, key=lambda letter: (letter in (OTHERS, DIGITS), spelled(letter), letter)),
    }


@blueprint.get("/<code>/index/<letter>")
@json_route
def under_letter(scope: Scope, letter: str) -> Json:
    query = LabelQuery(["", ""], [scope.code], scope.language, last_kind=ALTERNATIVE)
    if letter in (DIGITS, OTHERS):
        query.letter = letter
    elif letter != "*":
        query.pieces[0] = letter[:100]
    hits = (_hit(scope, each, scope.language, []) for each in _run(scope, query, number("offset"), number("limit")))
    keys = ("uri", "localname", "prefLabel", "altLabel", "lang")
    return scope.finished(
        {
            "@context": context(indexConcepts={"@id": "onki:indexConcepts", "@container": "@list"}),
            "uri": "",
            "indexConcepts": [{key: hit[key] for key in keys if key in hit} for hit in hits],
        }
    )


def _query(scope: Scope) -> LabelQuery | None:
    """None if nothing can match."""
    edition, parent, group = scope.edition, text("parent"), text("group")
    pattern = text("query", required=not (parent or group))
    query = LabelQuery(re.split(r"\*+", pattern or "*"), language=text("lang").lower(), unique=flag("unique"))
    codes = [scope.code] if scope.code else text("vocab").split()
    if unknown := [code for code in codes if code not in edition.schemes]:
        raise BadRequest(f"Vocabulary id '{unknown[0]}' not found.")
    if uris := text("scheme").split():
        query.schemes = [code for code in codes or edition.schemes if edition.uris.scheme(code) in uris]
    elif codes:
        query.schemes = codes
    types = [edition.uris.expand(name) for name in text("type").split()]
    query.types = [] if CONCEPT in types else types
    query.parent = edition.by_uri(parent) if parent else None
    query.group = found.id if group and (found := find_group(edition, group)) else ""
    if not any(query.pieces):  # every concept of the branch or group, and not every label
        query.unique = True
        if not (parent or group):
            return None
    return None if (parent and not query.parent) or (group and not query.group) else query


def _run(scope: Scope, query: LabelQuery, offset: int = 0, limit: int = 0) -> list[Found]:
    most = MAX_ITEMS + 1
    return scope.take(query.run(label_index(scope.edition), offset, min(limit or most, most)))


def _hit(scope: Scope, found: Found, language: str, fields: list[str]) -> Json:
    entry, short = scope.store.entry_at(found.rank), scope.context.short
    labels, uri, wanted = entry.concept.labels, scope.uri(entry.node), language or found.language
    is_shown = found.kind == PREFERRED and is_in(found.language, wanted)
    tag = tag_in(labels, wanted)
    shown = found.text if is_shown else labels.get(best_tag(labels, found.language) if tag is None else tag, "")
    hit = {
        "uri": uri,
        "type": [name.replace(SKOS, "skos:") for name in types_of(entry.concept)],
        "localname": re.split("[/#:]", uri.rstrip("/#"))[-1],
        "prefLabel": short(shown),
        "lang": found.language or (best_tag(labels, wanted) if found.kind == NOTATION else "") or wanted,
        "notation": entry.node.notation,
        "vocab": found.scheme,
    }
    if not is_shown and found.kind != NOTATION:
        hit["matchedPrefLabel" if found.kind == PREFERRED else PROPERTIES[found.kind]] = short(found.text)
    return filled(hit | _fields(scope, entry, fields, wanted) if fields else hit)


def _fields(scope: Scope, entry: Entry, fields: list[str], language: str) -> Json:
    """The further SKOS properties of a hit. Their values count towards the size of the answer."""
    store, node = scope.store, entry.node
    children = store.children(node, 0, min(_FIELD_VALUES, scope.room + 1)) if "narrower" in fields else []
    statements = describe_record(scope.edition.uris, entry, store.parents(node), children).statements
    more: Json = {"prefLabels": entry.concept.labels} if "prefLabel" in fields else {}
    for name in fields:
        values: list[Json | str] = []
        for value in scope.take(
            [value for property, value in statements if property == f"skos:{name}"][:_FIELD_VALUES]
        ):
            if isinstance(value, str):
                target = scope.edition.by_uri(value)
                labels = store.entry(target).concept.labels if target else {}
                label = scope.context.short(labels.get(best_tag(labels, language), ""))
                values.append(filled({"uri": value, "prefLabel": label}))
            elif isinstance(value, Text) and (not language or is_in(value.language, language)):
                values.append(scope.context.short(value.value))
        if name in PROPERTIES:  # as earlier releases gave them
            more[f"skos:{name}"] = [{"label": value} for value in values]
        if values and name != "prefLabel":  # as in Skosmos, all of a kind take the place of the label that matched
            more[name] = values
    return more
