"""A message is a code with arguments. `mappings/messages/` has its words in each language."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from string import Formatter

import msgspec

from indexer.shared.tables import MAPPINGS, Labels, load_folder


class Message(msgspec.Struct, frozen=True):
    """It passes between processes as MessagePack or as a pickle."""

    code: str
    arguments: "tuple[str | int | float | Message | tuple[str | Message, ...], ...]" = ()

    def worded(self, language: str) -> str:
        return _Formatter(language).vformat(catalogue()[self.code][language], self.arguments, {})

    def __str__(self) -> str:
        return self.worded("en")

    def quotation(self) -> str:
        """The first piece of the input that it quotes, or nothing."""
        for _, name, style, _ in Formatter().parse(catalogue()[self.code]["en"]):
            if name and style and style.startswith("q"):
                return str(self.arguments[int(name)])
        return ""


def msg(code: str, *arguments: str | float | Message | Iterable[str | Message]) -> Message:
    plain = (str, int, float, Message)
    return Message(code, tuple(each if isinstance(each, plain) else tuple(each) for each in arguments))


def excerpt(text: str, length: int = 60) -> str:
    """A piece of the input, quoted so that it is safe on a terminal."""
    return repr(text if len(text) <= length else text[:length] + "…")


def grouped(number: int, language: str) -> str:
    return f"{number:,}".replace(",", "." if language == "de" else ",")


@cache
def catalogue() -> dict[str, Labels]:
    return load_folder("messages", Labels)


class _Formatter(Formatter):
    """The formats are explained in mappings/messages/README.md."""

    def __init__(self, language: str) -> None:
        self._language = language

    def format_field(self, value: object, style: str) -> str:
        if isinstance(value, tuple):
            return (style or ", ").join(self.format_field(each, "") for each in value)
        if isinstance(value, Message):
            return value.worded(self._language)
        if style.startswith("q"):
            return excerpt(str(value), int(style[1:] or 60))
        if style == "n" and isinstance(value, int):
            return grouped(value, self._language)
        if style == "lib":
            return _from_library(str(value)) if self._language == "de" else str(value)
        return format(value, style)


def _from_library(text: str) -> str:
    """The German of what another library or the system says, if it is known. A place that it begins with stays."""
    if len(text) <= 1000:  # matching a longer one could take long
        for start in [0, *(colon.end() for colon in re.finditer(": ", text))]:
            for pattern, german in _library_patterns().items():
                if found := re.fullmatch(pattern, text[start:], re.DOTALL):
                    return text[:start] + german.format(*map(_from_library, found.groups()))
    return text


@cache
def _library_patterns() -> dict[str, str]:
    table = tomllib.loads((MAPPINGS / "library_messages.toml").read_text("utf-8"))
    return {re.escape(english).replace(r"\{\}", "(.*?)"): german for english, german in table.items()}
