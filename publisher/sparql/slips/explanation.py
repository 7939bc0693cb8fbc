"""Tries the rules in turn, and falls back on the place where the parser stopped."""

import re
from collections.abc import Mapping
from itertools import chain

from publisher.sparql.protocol import Problem, _
from publisher.sparql.slips.clauses import in_brackets, in_clauses, in_grouping
from publisher.sparql.slips.patterns import in_patterns
from publisher.sparql.slips.tokens import (
    Token,
    at,
    tokens_of,
)
from publisher.sparql.slips.words import in_words

_POSITION = re.compile(r"error at (\d+):(\d+)")


def explain(query: str, error: str, prefixes: Mapping[str, str]) -> Problem:
    """`error` is the parser's message."""
    tokens = tokens_of(query)
    slips = chain(
        in_words(tokens, prefixes), in_brackets(query, tokens), in_clauses(tokens), in_patterns(query, tokens)
    )
    return next(chain(slips, in_grouping(tokens)), None) or _unexplained(query, tokens, error)


def _unexplained(query: str, tokens: list[Token], error: str) -> Problem:
    message = _("The query cannot be read here, or just before.")
    if not (tokens and (position := _POSITION.match(error))):
        return Problem(
            _("A query begins with SELECT, ASK, CONSTRUCT or DESCRIBE.") if not tokens else message, {}, 0, 0
        )
    offset = sum(len(line) + 1 for line in query.split("\n")[: int(position[1]) - 1]) + int(position[2]) - 1
    # The parser reads as many characters as a keyword has before it compares them.
    if keyword := re.search(r": expected ([A-Z_]+)$", error):
        offset -= len(keyword[1])
    return at(next((token for token in tokens if token.end > offset), tokens[-1]), message)
