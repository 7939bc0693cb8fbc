"""Slips in single words: quotation marks, prefixes, keywords and operators."""

import re
from collections.abc import Mapping
from difflib import get_close_matches

from publisher.sparql.protocol import Problem, _
from publisher.sparql.slips.tokens import (
    KEYWORDS,
    UPDATES,
    Slips,
    Token,
    at,
    neighbours,
)

_OPERATORS = {
    "==": "=",
    "AND": "&&",
    "OR": "||",
    "&": "&&",
    "LIKE": "CONTAINS(…)",
    "//": "#",
    "--": "#",
    "SORT": "ORDER",
    "<>": "!=",
    "=>": ">=",
    "=<": "<=",
}
_COMPARISONS = ("<", ">", "<=", ">=", "=", "!=", "&&", "||")
_TYPOGRAPHIC = re.compile("[„“”‟‚‘’«»‹›`´″]")


def in_words(tokens: list[Token], prefixes: Mapping[str, str]) -> Slips:
    known = {*prefixes, "_"}
    for before, token, after in neighbours(tokens):
        kind, text = token.kind, token.text
        if kind in ("sign", "open_string") and _TYPOGRAPHIC.search(text):
            yield at(token, _('These quotation marks are typographic. Write "text" with straight ones.'))
        elif kind == "open_string":
            yield at(token, _("A quotation mark is not closed."))
        elif kind == "string" and re.search(r"""\\[^tbnrf"'uU]""", text.replace("\\\\", "")):
            yield at(token, _("A backslash in a text must be written twice."))
        elif kind in ("open_iri", "bare_iri"):
            yield at(token, _("An address stands between < and >, and has no spaces."))
        elif kind == "sign" and (text.isspace() or not text.isprintable()):
            yield at(token, _("Here is an invisible character, %(text)s. Delete it."), text=f"U+{ord(text):04X}")
        elif text.lower() == "@prefix" or (token.key == "PREFIX" and not after.text.endswith(":")):
            yield at(token, _("Declare a prefix as PREFIX name: <address>, with no full stop."))
        elif token.key in UPDATES and before.kind in ("", "iri"):
            yield at(token, _("This endpoint answers queries only, and takes no update."))
        elif kind == "date":
            yield at(token, _("Write %(other)s in place of %(text)s."), other=f'"{text}"^^xsd:date')
        elif token.key == "^" and before.kind == "string":
            yield at(token, _("Write %(other)s in place of %(text)s."), other="^^")
        elif kind == "name" and text.endswith(":") and after.kind == "word" and after.key not in KEYWORDS:
            joined = token._replace(text=f"{text} {after.text}")
            yield at(joined, _("Write %(other)s in place of %(text)s."), other=text + after.text)
        elif token.key in _OPERATORS:
            yield at(token, _("Write %(other)s in place of %(text)s."), other=_OPERATORS[token.key])
        elif kind == "name" and before.key == "PREFIX":
            known.add(text.partition(":")[0])
        elif kind == "name" and (prefix := text.partition(":")[0]) not in known:
            yield _unknown_prefix(token, prefix, known)
        elif kind == "word" and token.key not in KEYWORDS:
            yield _unknown_word(before, token, tokens)
        elif token.key in _COMPARISONS and after.key in (*_COMPARISONS, ")") and after.start > token.end:
            yield at(token, _("A value is missing after %(text)s."))
        elif token.key == "A" and text != "a":
            yield at(token, _("Write %(other)s in place of %(text)s."), other="a")


def _unknown_prefix(token: Token, prefix: str, known: set[str]) -> Problem:
    similar = get_close_matches(prefix.lower(), known, 1, 0.7) or sorted(
        each for each in known if prefix and each.startswith(prefix.lower())
    )
    if similar:
        return at(token, _("The prefix %(text)s: is unknown. Did you mean %(other)s:?"), text=prefix, other=similar[0])
    return at(token, _("The prefix %(text)s: is unknown. Declare it first: PREFIX %(text)s: <…>"), text=prefix)


def _unknown_word(before: Token, token: Token, tokens: list[Token]) -> Problem:
    if before.key == "?" or any(each.text == "?" + token.text for each in tokens):
        return at(token, _("A variable begins with a question mark, and has no space: ?%(text)s"))
    if similar := get_close_matches(token.key, KEYWORDS, 1, 0.75):
        return at(token, _("%(text)s is no keyword. Did you mean %(other)s?"), other=similar[0])
    return at(
        token, _("%(text)s is no keyword. A text needs quotation marks, a variable ?, and a property its prefix.")
    )
