"""Clauses that narrow a search."""

from collections.abc import Sequence

from indexer.search.analysis import literal_key
from indexer.search.keys import Key
from indexer.search.roles import name_words, unit_key, word_key
from indexer.search.schema import FACETS
from publisher.reading.search.engine import All, Best, Clause, Tokens

NAME_FILTERS = {f"{facet}_name": facet for facet in ("creator", "addressee", "entity", "place")}
"""The parameters that take a name as it is typed, each with the facet that takes an id."""


def linked_to(facet: str, ids: Sequence[str]) -> Clause:
    """To any of these, in the role that the facet has."""
    field = FACETS[facet].field
    return Best([Tokens(field, ids), Tokens("terms_keys", [unit_key(field, id) for id in ids])] if ids else [])


def named_in_words(role: str, name: str) -> Clause:
    """A title, or a name that is only text, has every word in that role."""
    each = [Tokens("terms_keys", [word_key(role, word)]) for word in name_words(name)]
    return All(each) if each else Best([])


def in_schemes(codes: Sequence[str]) -> Clause:
    return Tokens("scheme", codes or [""])


def any_notation(notations: Sequence[str]) -> Clause:
    return Tokens("terms_keys", [Key.NOTATION + literal_key(notation) for notation in notations])


def named(text: str) -> Clause:
    """The records whose id, notation or label is the text."""
    return Tokens("terms_keys", [kind + literal_key(text) for kind in (Key.ID, Key.NOTATION, Key.LABEL)])
