"""Tells concepts, schemes and collections from other subjects, also where they have no type."""

from collections import defaultdict
from collections.abc import Iterable

from indexer.formats.skos.resource import Resource
from indexer.shared.terms import OWL, RDFS, SKOS, SYNTAX, TYPE, XL

_SIGNS_OF_SUBJECT = {
    **dict.fromkeys([SKOS + "prefLabel", XL + "prefLabel"], "preferred"),
    **dict.fromkeys([RDFS + "label", SKOS + "notation", SKOS + "altLabel"], "named"),
    **dict.fromkeys([SKOS + "broader", SKOS + "topConceptOf", SKOS + "inScheme"], "placed"),
    **dict.fromkeys([SKOS + "narrower", SKOS + "related"], "linked"),
    **dict.fromkeys([SKOS + "member", SKOS + "memberList"], "collection"),
    **dict.fromkeys([XL + "literalForm", SYNTAX + "value"], "wording"),
    SKOS + "hasTopConcept": "scheme",
}
_SIGNS_OF_VALUE = {
    **{SKOS + name: "linked" for name in ("broader", "narrower", "related", "hasTopConcept", "member")},
    **dict.fromkeys([SKOS + "inScheme", SKOS + "topConceptOf"], "scheme"),
}
_NEUTRAL_TYPES = {OWL + "NamedIndividual", OWL + "Thing", RDFS + "Resource"}


class Kinds:
    def __init__(self) -> None:
        self._signs: defaultdict[str, set[str]] = defaultdict(set)
        self._of_type: defaultdict[str, set[str]] = defaultdict(set)
        self._narrower_terms: defaultdict[str, set[str]] = defaultdict(set)

    def note(self, resource: Resource) -> None:
        uri, signs = resource.uri, self._signs
        for triple in resource.statements:
            property = triple.property
            if sign := _SIGNS_OF_SUBJECT.get(property):
                signs[sign].add(uri)
            if triple.kind:
                continue
            if property == TYPE:
                self._of_type[triple.value].add(uri)
            elif property in (RDFS + "subClassOf", RDFS + "subPropertyOf"):
                self._narrower_terms[triple.value].add(uri)
            else:
                signs[_SIGNS_OF_VALUE.get(property, "used")].add(triple.value)

    def family(self, *terms: str) -> set[str]:
        """The classes or properties, with all that the input declares to be below them."""
        found, waiting = set(terms), list(terms)
        while waiting:
            below = self._narrower_terms.get(waiting.pop(), set()) - found
            found |= below
            waiting += below
        return found

    def sorted_out(self) -> tuple[set[str], set[str], set[str]]:
        """Concepts, schemes and collections. A stated type outweighs any other sign."""
        signs = self._signs
        schemes = self._typed(self.family(SKOS + "ConceptScheme"))
        collections = self._typed(self.family(SKOS + "Collection", SKOS + "OrderedCollection")) - schemes
        concepts = self._typed(self.family(SKOS + "Concept")) - schemes - collections
        schemes |= signs["scheme"] - concepts - collections
        collections |= signs["collection"] - concepts - schemes
        alone = signs["preferred"] - signs["used"] - self._typed(self._of_type.keys() - _NEUTRAL_TYPES)
        likely = signs["placed"] | alone | (signs["linked"] & (signs["preferred"] | signs["named"]))
        return concepts | (likely - signs["wording"] - schemes - collections), schemes, collections

    def is_nameless(self, uri: str) -> bool:
        return uri not in self._signs["preferred"] and uri not in self._signs["named"]

    def _typed(self, types: Iterable[str]) -> set[str]:
        return {uri for type in types for uri in self._of_type.get(type, ())}
