"""JSKOS concepts and schemes: one, an array, or one a line. Their context is known, and is never fetched."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from pyoxigraph import NamedNode

from indexer.files.json import json_values
from indexer.files.source import BrokenRecord, Source
from indexer.formats.skos.resource import Languages, Resource, with_stable_labels
from indexer.shared import terms
from indexer.shared.messages import msg
from indexer.shared.model import Triple
from indexer.shared.terms import OWL, SKOS, SYNTAX, TYPE, XSD

_CONCEPT, _SCHEME = SKOS + "Concept", SKOS + "ConceptScheme"
_COLLECTIONS = {SKOS + "Collection", SKOS + "OrderedCollection"}
_BELOW = ("narrower", "topConcepts", "concepts")
_ONLY_OF_SCHEMES = {"topConcepts", "concepts", "namespace", "uriPattern", "notationPattern"}
_DATE_TYPES = {r"\d{4}": "gYear", r"\d{4}-\d\d": "gYearMonth", r"\d{4}-\d\d-\d\d": "date", r"[\d-]{10}T.+": "dateTime"}
_SURROGATE = re.compile("[\ud800-\udfff]")


def read_jskos(source: Source) -> Iterator[Resource]:
    languages, mentioned = Languages(source), set[tuple[Triple, ...]]()
    left_out: Counter[str] = Counter()
    first_lines: dict[str, int] = {}
    for line, value in json_values(source):
        languages.line = line
        try:
            item = _Item(value, source.name, line, languages)
        except BrokenRecord as error:
            own = value.get("uri") if isinstance(value, dict) else None
            if isinstance(own, str):
                source.report.damage.broken.add(own.strip())
            source.broken(line, error.message, json.dumps(value, ensure_ascii=False))
            continue
        for name in item.left_out:
            left_out[name] += 1
            first_lines.setdefault(name, line)
        for resource in with_stable_labels(item.resources):
            if not resource.is_mention:
                yield resource
            elif resource.statements and (key := tuple(resource.statements)) not in mentioned:
                mentioned.add(key)
                yield resource
    source.report.passed_over["JSKOS"].update(left_out)
    for name, count in left_out.items():
        source.note("left-out-statement", first_lines[name], msg("values-without-rdf-form", count, name))


class _Item:
    """One object as statements, with those of the objects inside it."""

    def __init__(self, item: Any, file: str, line: int, languages: Languages) -> None:
        if not isinstance(item, dict):
            raise BrokenRecord(msg("not-a-jskos-object"))
        self.resources: list[Resource] = []
        self.left_out: list[str] = []
        self._file, self._line, self._languages = file, line, languages
        self._describe(item, _uri(item.get("uri")), is_own=True)

    def _new(self, uri: str = "", is_mention: bool = False) -> Resource:
        self.resources.append(Resource(uri or f"_:{len(self.resources)}", self._file, self._line, [], is_mention))
        return self.resources[-1]

    def _describe(self, item: dict[str, Any], uri: str, is_own: bool) -> Resource:
        resource = self._new(uri, is_mention=bool(uri) and not is_own)
        for name, value in item.items():
            if name not in ("uri", "@context") and value is not None:
                resource.statements += [
                    Triple(resource.uri, *each) for each in self._field(resource.uri, name, value, item)
                ]
        types = {triple.value for triple in resource.statements if triple.property == TYPE}
        if is_own and types.isdisjoint({_CONCEPT, _SCHEME, *_COLLECTIONS}):
            resource.statements.append(Triple(uri, TYPE, _CONCEPT if _ONLY_OF_SCHEMES.isdisjoint(item) else _SCHEME))
        return resource

    def _field(self, subject: str, name: str, value: Any, item: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
        if property := terms.JSKOS_BY_LANGUAGE.get(name):
            if not isinstance(value, dict):
                if value == []:
                    return
                raise BrokenRecord(msg("not-a-language-map", name))
            for tag, texts in value.items():
                if not tag.endswith("-"):  # a range of languages only says that there are more
                    kind = self._languages["" if tag == "und" else tag]
                    yield from ((property, text, kind) for text in self._strings(name, texts))
        elif property := terms.JSKOS_TEXTS.get(name):
            yield from ((property, text, "@") for text in self._strings(name, value))
        elif property := terms.JSKOS_DATES.get(name):
            for text in self._strings(name, value):
                types = (XSD + type for form, type in _DATE_TYPES.items() if re.fullmatch(form, text))
                yield property, text, next(types, "@")
        elif property := terms.JSKOS_IRIS.get(name) or terms.JSKOS_OBJECTS.get(name):
            yield from ((property, node, "") for node in self._nodes(name, value))
        elif name == "deprecated" and value in (True, False, "true", "false"):
            yield OWL + "deprecated", str(value).lower(), XSD + "boolean"
        elif name == "concepts":
            for node in self._nodes(name, value):
                self._new(node, is_mention=True).statements.append(Triple(node, SKOS + "inScheme", subject))
        elif name == "subjectOf":
            for node in self._nodes(name, value):
                self._new(node).statements.append(Triple(node, terms.DCT + "subject", subject))
        elif name == "memberList":
            is_collection = any(each in _COLLECTIONS for each in self._strings("type", item.get("type")))
            property = SKOS + "memberList" if is_collection else "http://www.loc.gov/mads/rdf/v1#componentList"
            yield property, self._list(list(self._nodes(name, value))), ""
        elif name == "mappings":
            yield from self._mappings(subject, value)
        else:
            self.left_out.append(name)

    def _mappings(self, subject: str, value: Any) -> Iterator[tuple[str, str, str]]:
        for mapping in _members(value):
            if not isinstance(mapping, dict):
                self.left_out.append("mappings")
                continue
            kind = next(iter(self._strings("mappings", mapping.get("type"))), "closeMatch").rpartition("#")[2]
            start, end = (self._side(mapping.get(side)) for side in ("from", "to"))
            if subject in end and start and subject not in start:
                end, kind = start, {"broadMatch": "narrowMatch", "narrowMatch": "broadMatch"}.get(kind, kind)
            known = kind in ("exactMatch", "closeMatch", "broadMatch", "narrowMatch")
            yield from ((SKOS + (kind if known else "relatedMatch"), node, "") for node in end)
            self.left_out += [f"mappings.{name}" for name in mapping if name not in ("from", "to", "type")]

    def _side(self, side: Any) -> list[str]:
        bundles = [members for each in _members(side) if isinstance(each, dict) for members in each.values()]
        return [node for members in bundles for node in self._nodes("mappings", members)]

    def _list(self, nodes: list[str]) -> str:
        rest = SYNTAX + "nil"
        for node in reversed(nodes):
            cell = self._new()
            cell.statements += [Triple(cell.uri, SYNTAX + "first", node), Triple(cell.uri, SYNTAX + "rest", rest)]
            rest = cell.uri
        return rest

    def _nodes(self, name: str, value: Any) -> Iterator[str]:
        for each in _members(value):
            inner = each if isinstance(each, dict) else {"uri": each}
            try:
                uri = _uri(inner["uri"]) if "uri" in inner else ""
            except BrokenRecord:
                if name in ("inScheme", "topConceptOf", "broader"):  # without it, the record would move
                    raise
                self.left_out.append(name)
                continue
            is_own = bool(uri) and name in _BELOW and "prefLabel" in inner
            yield uri if inner.keys() == {"uri"} else self._describe(inner, uri, is_own).uri

    def _strings(self, name: str, value: Any) -> list[str]:
        members = _members(value)
        self.left_out += [name for each in members if not isinstance(each, str)]
        return [_SURROGATE.sub("\ufffd", each) for each in members if isinstance(each, str)]


def _uri(value: Any) -> str:
    try:
        return NamedNode(value.strip()).value
    except (ValueError, AttributeError):
        raise BrokenRecord(msg("not-a-uri", value) if isinstance(value, str) else msg("uri-missing")) from None


def _members(value: Any) -> list[Any]:
    """A null only says that there are more."""
    return [each for each in (value if isinstance(value, list) else [value]) if each is not None]
