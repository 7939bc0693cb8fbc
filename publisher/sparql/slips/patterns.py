"""Slips in triple patterns: a missing or wrong full stop, semicolon or term."""

from collections.abc import Iterator
from itertools import pairwise

from publisher.sparql.protocol import _
from publisher.sparql.slips.tokens import Slips, Token, at, neighbours


def in_patterns(query: str, tokens: list[Token]) -> Slips:
    """Counts the terms between full stops, semicolons and commas."""
    for terms, needed, before, after in _runs(tokens):
        if len(terms) > needed:
            breaks = [n for n, (one, other) in enumerate(pairwise(terms), 1) if "\n" in query[one.end : other.start]]
            rest = len(terms) - needed
            if before.key in (";", ",") and len(terms) == 3 and not breaks:
                yield at(before, _("The next pattern has its own subject. Write a full stop in place of this mark."))
            elif before.key == "," and len(terms) == 2:
                yield at(before, _("Another property follows. Write a semicolon in place of this comma."))
            elif rest == 2 and breaks == [needed - 1]:
                yield at(terms[needed - 2], _("A pattern has three parts: subject, property and object."))
            elif rest == 2 and needed in breaks:
                yield at(terms[needed - 1], _("A semicolon is missing after %(text)s."))
            elif rest >= 3 or needed in breaks:
                last = needed if needed in breaks or not breaks else breaks[0]
                if last < needed:
                    yield at(terms[last - 1], _("A pattern has three parts: subject, property and object."))
                yield at(terms[last - 1], _("A full stop is missing after %(text)s."))
            else:
                yield at(terms[needed], _("A pattern has three parts: subject, property and object."))
        elif len(terms) == 2 and needed == 3 and before.key == "." and terms[0].kind in ("name", "word"):
            yield at(before, _("The next pattern has no subject. Write a semicolon in place of this full stop."))
        elif terms and len(terms) < needed and terms[0].kind != "bracketed":
            yield at(terms[-1], _("A pattern has three parts: subject, property and object."))
        elif not terms and after.key == "." and before.key in (".", "{", ","):
            yield at(after, _("This punctuation mark is one too many."))


def _runs(tokens: list[Token]) -> Iterator[tuple[list[Token], int, Token, Token]]:
    """Each run of terms in a pattern, how many it should have, and the tokens before and after it."""
    terms: list[Token] = []
    opened: list[bool] = []  # whether each open brace holds patterns
    depth, is_joined, before, keyword = 0, False, Token("", "", 0), ""
    for previous, token, _after in neighbours(tokens):
        key = token.key
        if depth or key in ("(", "["):
            if not depth and not keyword and not is_joined:
                terms.append(token._replace(kind="bracketed"))
            depth += (key in ("(", "[")) - (key in (")", "]"))
            is_joined = False
            if not depth and keyword in ("FILTER", "BIND"):
                keyword, before = "", token
        elif key in ("{", "}", ".", ";", ",") or (token.kind == "word" and key not in ("A", "TRUE", "FALSE")):
            if opened and opened[-1] and not keyword:
                yield terms, {";": 2, ",": 1}.get(before.key, 3), before, token
            if key == "{":
                opened.append(keyword != "VALUES")
            elif key == "}":
                opened.pop()
            terms, before, keyword = [], token, (keyword or key) if token.kind == "word" else ""
        elif key in ("/", "|", "^^") or (key in ("^", "!") and is_joined):
            is_joined = True
        elif token.kind not in ("sign", "tag"):
            if is_joined and terms:
                terms[-1] = terms[-1]._replace(text=terms[-1].text + previous.text + token.text)
            else:
                terms.append(token)
            is_joined = False
