"""Cuts a query into words, also one that is faulty. This serves only to explain an error."""

import re
from typing import NamedTuple

_ESCAPE = r"\\."
_KINDS = {
    "blank": r"[ \t\r\n]+|#[^\r\n]*",
    "string": "|".join(
        [rf"{quote * 3}(?:{_ESCAPE}|[^\\])*?{quote * 3}" for quote in "\"'"]
        + [rf"(?!{quote * 3}){quote}(?:{_ESCAPE}|[^\\{quote}\r\n])*+{quote}" for quote in "\"'"]
    ),
    "open_string": r"""["'][^\r\n]*""",
    "iri": r'<[^<>"{}|^`\x00-\x20]*+>',
    "open_iri": r"<(?:https?|urn):[^\s>]*",
    "bare_iri": r"https?://[^\s>]*>?",
    "variable": r"[?$]\w+",
    "tag": r"@[A-Za-z][A-Za-z0-9-]*",
    "name": r"(?:(?:[^\W\d][\w-]*+)?:)(?:[\w%:-]|\\.|\.(?=[\w%:-]))*",
    "number": r"\d*\.?\d+(?:[eE][+-]?\d+)?",
    "word": r"\w+",
    "sign": r"\^\^|&&|\|\||[=!<>]=|<>|//|--|[\s\S]",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))


class Token(NamedTuple):
    kind: str
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def key(self) -> str:
        """A keyword in capitals, or a sign. Empty for all else."""
        return self.text.upper() if self.kind in ("word", "sign") else ""


def tokens_of(query: str) -> list[Token]:
    found = (Token(match.lastgroup or "", match[0], match.start()) for match in _TOKEN.finditer(query))
    return [token for token in found if token.kind != "blank"]
