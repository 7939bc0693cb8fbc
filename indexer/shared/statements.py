"""Looks things up in what is said about a subject and about the notes, labels and agents that hang on it."""

from collections.abc import Iterable

from indexer.shared.cleaning import clean_value
from indexer.shared.model import Text, Triple
from indexer.shared.tables import Labels
from indexer.shared.terms import DC, DCT, NAMES, RDFS, SKOS, SYNTAX, XL

_WORDING = (XL + "literalForm", SYNTAX + "value", RDFS + "comment", DCT + "description", DC + "description", *NAMES)


class Statements:
    def __init__(self, subject: str, statements: Iterable[Triple]) -> None:
        self.subject = subject
        self._found: dict[tuple[str, str], list[Triple]] = {}
        for triple in statements:
            self._found.setdefault((triple.subject, triple.property), []).append(triple)

    def all(self, *properties: str, of: str = "") -> list[Triple]:
        return [triple for property in properties for triple in self._found.get((of or self.subject, property), ())]

    def nodes(self, *properties: str, of: str = "") -> list[str]:
        return [triple.value for triple in self.all(*properties, of=of) if not triple.kind]

    def texts(self, *properties: str, of: str = "") -> list[Text]:
        found = (as_text(triple) for triple in self.all(*properties, of=of) if triple.kind)
        return [text for text in dict.fromkeys(found) if text.value]

    def wording(self, node: str) -> list[Text]:
        """The text of a SKOS-XL label or of a structured note."""
        return next(filter(None, (self.texts(property, of=node) for property in _WORDING)), [])

    def names(self, role: str) -> list[Text]:
        """The labels of one role, such as `altLabel`, whether plain or in SKOS-XL."""
        indirect = [text for node in self.nodes(XL + role, SKOS + role) for text in self.wording(node)]
        return list(dict.fromkeys(self.texts(SKOS + role) + indirect))

    def title(self) -> Labels:
        return first_in_each_language(self.names("prefLabel") + self.texts(*NAMES))

    def listed(self, cell: str) -> list[str]:
        """The members of an RDF list, which may be broken or endless."""
        members: dict[str, list[str]] = {}
        while cell and cell not in members:
            members[cell] = self.nodes(SYNTAX + "first", of=cell)
            cell = next(iter(self.nodes(SYNTAX + "rest", of=cell)), "")
        return [member for each in members.values() for member in each]


def as_text(triple: Triple) -> Text:
    return Text(clean_value(triple.value), triple.kind[1:] if triple.kind.startswith("@") else "")


def first_in_each_language(texts: Iterable[Text]) -> Labels:
    labels: Labels = {}
    for text in texts:
        labels.setdefault(text.language, text.value)
    return dict(sorted(labels.items()))
