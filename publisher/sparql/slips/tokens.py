"""Cuts a query into words, also one that is faulty. This serves only to explain an error."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from publisher.sparql.protocol import Problem

FORMS = {"SELECT", "ASK", "CONSTRUCT", "DESCRIBE"}
UPDATES = {"INSERT", "DELETE", "DROP", "CLEAR", "LOAD", "CREATE", "COPY", "MOVE", "ADD", "WITH"}
MODIFIERS = {"GROUP": 1, "HAVING": 2, "ORDER": 3, "LIMIT": 4, "OFFSET": 4}
IN_PATTERN = {"OPTIONAL", "FILTER", "BIND", "MINUS", "UNION"}
AGGREGATES = {"COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT"}
_OTHER_WORDS = """
    A ABS ADJUST AS ASC BASE BNODE BOUND BY CEIL COALESCE CONCAT CONTAINS DATATYPE DAY DESC DISTINCT ENCODE_FOR_URI
    EXISTS FALSE FLOOR FROM GRAPH HASLANG HASLANGDIR HOURS IF IN IRI ISBLANK ISIRI ISLITERAL ISNUMERIC ISTRIPLE ISURI
    LANG LANGDIR LANGMATCHES LATERAL LCASE MD5 MINUTES MONTH NAMED NOT NOW OBJECT PREDICATE PREFIX RAND REDUCED REGEX
    REPLACE ROUND SAMETERM SECONDS SEPARATOR SERVICE SHA1 SHA256 SHA384 SHA512 SILENT STR STRAFTER STRBEFORE STRDT
    STRENDS STRLANG STRLANGDIR STRLEN STRSTARTS STRUUID SUBJECT SUBSTR TIMEZONE TRIPLE TRUE TZ UCASE UNDEF URI UUID
    VALUES VERSION WHERE YEAR
"""
KEYWORDS = {*FORMS, *MODIFIERS, *IN_PATTERN, *AGGREGATES, *_OTHER_WORDS.split()}
_LONGEST_QUOTE = 60
Slips = Iterator[Problem]

_ESCAPE = r"\\."
_KINDS = {
    "blank": r"[ \t\r\n]+|#[^\r\n]*",
    "string": "|".join(
        [rf"{quote * 3}(?:{_ESCAPE}|[^\\])*?{quote * 3}" for quote in "\"'"]
        + [rf"(?!{quote * 3}){quote}(?:{_ESCAPE}|[^\\{quote}\r\n])*+{quote}" for quote in "\"'"]
    ),
    "open_string": r"""["'][^\r\n]*""",
    "iri": r'<>(?! ?[\d"])|<[^<>"{}|^`\x00-\x20]++>',
    "open_iri": r"<(?:https?|urn):[^\s>]*",
    "bare_iri": r"https?://[^\s>]*>?",
    "variable": r"[?$]\w+",
    "tag": r"@[A-Za-z][A-Za-z0-9-]*",
    "name": r"(?:(?:[^\W\d][\w-]*+)?:)(?:[\w%:-]|\\.|\.(?=[\w%:-]))*",
    "date": r"\d{4}-\d\d-\d\d\b",
    "number": r"\d*\.?\d+(?:[eE][+-]?\d+)?",
    "word": r"\w+",
    "sign": r"\^\^|&&|\|\||[=!<>]=|=[<>](?= )|<>|//|--|[\s\S]",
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


def at(token: Token, message: str, **arguments: str) -> Problem:
    arguments = {name: text[:_LONGEST_QUOTE] for name, text in {"text": token.text, **arguments}.items()}
    return Problem(message, arguments, token.start, token.end)


def neighbours(tokens: list[Token]) -> Iterator[tuple[Token, Token, Token]]:
    padded = [Token("", "", 0), *tokens, Token("", "", 0)]
    return zip(padded, padded[1:], padded[2:], strict=False)
