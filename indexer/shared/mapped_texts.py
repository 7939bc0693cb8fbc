"""Tells whether a value of the input has arrived in what a mapper made of it."""

import re
from collections.abc import Iterable
from functools import cached_property

from msgspec import Struct
from msgspec.structs import astuple

_WORD = re.compile(r"[^\W_]+")
_LONG = 20_000  # past this, a search of the whole text for each value would take quadratic time


class MappedTexts:
    """A value is among them if its words are, as marks and spaces may have changed."""

    def __init__(self, result: object) -> None:
        self._result = result

    def __contains__(self, value: str) -> bool:
        return (len(self._text) < _LONG and value in self._text) or self._words.issuperset(_WORD.findall(value))

    @cached_property
    def _text(self) -> str:
        return "\n".join(_texts_in([self._result], []))

    @cached_property
    def _words(self) -> set[str]:
        return set(_WORD.findall(self._text))


def _texts_in(values: Iterable[object], texts: list[str]) -> list[str]:
    for value in filter(None, values):
        if isinstance(value, str):
            texts.append(value)
        elif isinstance(value, Struct):
            _texts_in(astuple(value), texts)
        elif isinstance(value, list | tuple | dict):
            _texts_in(value.items() if isinstance(value, dict) else value, texts)
    return texts
