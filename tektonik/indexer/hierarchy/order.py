"""Sort keys. They are strings, so that they are small and can be stored."""

import re

from tektonik.indexer.model import Concept
from tektonik.indexer.spelling import without_accents

_NUMBER = re.compile(r"\d+", re.ASCII)
_NUMBER_OR_FRACTION = re.compile(r"(?<=\d)\.\d+|\d+", re.ASCII)
_PUNCTUATION = re.compile(r"[\W_]+")


def _by_value(match: re.Match[str]) -> str:
    if match[0][0] == ".":
        return match[0]
    digits = match[0].lstrip("0")
    return f"0{len(digits):02}{digits}"


def notation_key(notation: str, order: str) -> str:
    """Natural order gives 1.2, 1.9, 1.10. Decimal order gives 30.1, 30.11, 30.8."""
    numbers = _NUMBER_OR_FRACTION if order == "decimal" else _NUMBER
    return numbers.sub(_by_value, without_accents(notation))


def label_key(label: str) -> str:
    """German dictionary order (DIN 5007-1): ä as a, ß as ss, punctuation ignored, numbers by value."""
    return _NUMBER.sub(_by_value, _PUNCTUATION.sub(" ", without_accents(label)).strip())


def sibling_key(concept: Concept, order: str) -> str:
    """By sort form, else by notation, else by label."""
    label = label_key(concept.sort_label or concept.label)
    if concept.sort_form:
        return f"1{concept.sort_form.casefold()}\0{label}"
    if concept.notation:
        return f"2{notation_key(concept.notation, order)}\0{label}"
    return f"3{label}"
