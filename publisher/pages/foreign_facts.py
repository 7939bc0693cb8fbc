"""What a page shows of a foreign vocabulary's statements, beyond labels, notes and hierarchy."""

from typing import NamedTuple

from indexer.shared.ids import local_id, split_uri
from indexer.shared.iris import web_iri
from indexer.shared.model import Node, Triple, best_tag
from indexer.shared.statements import Statements, as_text, first_in_each_language
from indexer.shared.terms import DC, DCT, FOAF, NAMES, NOTES, OWL, RDFS, SKOS, SYNTAX, TYPE, XL
from publisher.web.context import RequestContext

MOST_SHOWN = 200
_AGENTS_AND_RIGHTS = ("creator", "contributor", "publisher", "rights", "source")
_HEADINGS = {
    DCT + "license": "license",
    "http://creativecommons.org/ns#license": "license",
    **{namespace + name: name for name in _AGENTS_AND_RIGHTS for namespace in (DCT, DC)},
    DCT + "issued": "issued",
    OWL + "versionInfo": "version",
    **dict.fromkeys([FOAF + "homepage", FOAF + "page", RDFS + "seeAlso"], "also"),
}
_ROLES = ("prefLabel", "altLabel", "hiddenLabel")
_PLACE = ("notation", "inScheme", "topConceptOf", "hasTopConcept", "member", "memberList")
_MATCHES = ("exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch")
_SHOWN_ELSEWHERE = {
    *(SKOS + name for name in (*_ROLES, *_PLACE, *_MATCHES, *NOTES)),
    *(XL + name for name in _ROLES),
    *(DCT + name for name in ("title", "description", "isReplacedBy", "replaces")),
    *(TYPE, OWL + "deprecated", SYNTAX + "value"),
}


class Shown(NamedTuple):
    text: str
    language: str = ""
    link: str = ""
    node: Node | None = None  # if it is a record of this site
    remarks: "tuple[Shown, ...]" = ()


class Facts:
    def __init__(self, v: RequestContext, subject: str, statements: list[Triple], known: tuple[str, ...] = ()) -> None:
        """`known` are properties that the page has shown already."""
        self._v, self._statements, self._index = v, statements, Statements(subject, statements)
        own = [t for t in statements if t.subject == subject and t.property not in _SHOWN_ELSEWHERE.union(known)]
        self.main: dict[str, list[Shown]] = {}
        """By the key of a heading in the template."""
        self.others: dict[str, list[Shown]] = {}
        """By the last part of the property's IRI."""
        order = {property: number for number, property in enumerate(_HEADINGS)}
        for triple in sorted(own, key=lambda each: order.get(each.property, len(order)))[:MOST_SHOWN]:
            is_note = not triple.kind and self._index.all(SYNTAX + "value", of=triple.value)
            heading = _HEADINGS.get(triple.property) or ("remark" if is_note else "")
            rows, key = (self.main, heading) if heading else (self.others, split_uri(triple.property)[1])
            if (shown := self._value(triple, with_remarks=True)).text and shown not in rows.get(key, ()):
                rows.setdefault(key, []).append(shown)
        self.main = {key: self._in_one_language(values) for key, values in self.main.items()}

    def remarks(self, node: str) -> tuple[Shown, ...]:
        """The source, author and date of a structured note, and what it points to."""
        triples = self._index.all(*_HEADINGS, DCT + "created", DCT + "date", DC + "date", of=node) if node else []
        return tuple(shown for shown in map(self._value, triples[:10]) if shown.text)

    def _value(self, triple: Triple, with_remarks: bool = False) -> Shown:
        value = triple.value
        if triple.kind:
            text = as_text(triple)
            return Shown(text.value, text.language, text.value if web_iri(text.value) == text.value else "")
        if node := self._v.edition.store.find(local_id(value)):
            return Shown(value, node=node)
        names = first_in_each_language(self._index.texts(SYNTAX + "value", *NAMES, of=value))
        tag = best_tag(names, self._v.language)
        remarks = self.remarks(value) if with_remarks else ()
        return Shown(names.get(tag, "" if triple.is_blank else value), tag, web_iri(value) or "", None, remarks)

    def _in_one_language(self, values: list[Shown]) -> list[Shown]:
        tag = best_tag({each.language: each.text for each in values if each.language}, self._v.language)
        return [each for each in values if each.language in ("", tag)]
