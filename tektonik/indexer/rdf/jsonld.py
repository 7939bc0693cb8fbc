"""Compact JSON-LD with its context inside, so that it is read with no network."""

import json
from collections.abc import Iterable
from typing import Any

from pyoxigraph import Literal, Triple

from tektonik.indexer.rdf.uris import Uris
from tektonik.indexer.tables import MAPPINGS

_TERMS = json.loads((MAPPINGS / "context.jsonld").read_bytes())["@context"]
_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
_STRING = "http://www.w3.org/2001/XMLSchema#string"


class Compactor:
    def __init__(self, uris: Uris) -> None:
        self.context: dict[str, Any] = uris.prefixes | _TERMS
        self._prefixes = uris.prefixes
        self._names: dict[str, tuple[str, str]] = {}  # IRI -> its term, and the type that the term implies
        for name, definition in _TERMS.items():
            target, implied = (definition, "") if isinstance(definition, str) else definition.values()
            if not target.startswith("@"):
                implied = implied if implied in ("", "@id") else uris.term(implied).value
                self._names[uris.term(target).value] = (name, implied)

    def nodes(self, triples: Iterable[Triple]) -> list[dict[str, Any]]:
        """One JSON object for each subject. A repeated property has a list."""
        nodes: dict[str, dict[str, Any]] = {}
        for triple in triples:
            subject, property, value = triple.subject.value, triple.predicate.value, triple.object  # type: ignore[union-attr]
            node = nodes.get(subject) or nodes.setdefault(subject, {"id": subject})
            name, implied = ("type", "") if property == _TYPE else self._name(property)
            compact = self._name(value.value)[0] if name == "type" else self._value(value, implied)  # type: ignore[union-attr]
            if name not in node:
                node[name] = compact
            elif isinstance(node[name], list):
                node[name].append(compact)
            else:
                node[name] = [node[name], compact]
        return list(nodes.values())

    def _value(self, value: Any, implied: str) -> str | dict[str, str]:
        text: str = value.value
        if not isinstance(value, Literal):
            return text if implied == "@id" else {"id": text}
        if language := value.language:
            return {"@value": text, "@language": language}
        datatype = value.datatype.value
        if datatype == (implied or _STRING):
            return text
        return {"@value": text} if datatype == _STRING else {"@value": text, "type": self._name(datatype)[0]}

    def _name(self, iri: str) -> tuple[str, str]:
        if iri not in self._names:
            short = (f"{name}:{iri[len(start) :]}" for name, start in self._prefixes.items() if iri.startswith(start))
            self._names[iri] = (next(short, iri), "")
        return self._names[iri]
