"""Names the likely slip in a query that Oxigraph has refused.

Its parser tells how far it came and which rules it tried there, which is often past the slip and rarely names it.
"""

import re
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from itertools import chain, pairwise, takewhile

from publisher.sparql.protocol import Problem, _
from publisher.sparql.tokens import Token, tokens_of

_FORMS = {"SELECT", "ASK", "CONSTRUCT", "DESCRIBE"}
_UPDATES = {"INSERT", "DELETE", "DROP", "CLEAR", "LOAD", "CREATE", "COPY", "MOVE", "ADD", "WITH"}
_MODIFIERS = {"GROUP": 1, "HAVING": 2, "ORDER": 3, "LIMIT": 4, "OFFSET": 4}
_IN_PATTERN = {"OPTIONAL", "FILTER", "BIND", "MINUS", "UNION"}
_AGGREGATES = {"COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT"}
_OTHER_WORDS = """
    A ABS ADJUST AS ASC BASE BNODE BOUND BY CEIL COALESCE CONCAT CONTAINS DATATYPE DAY DESC DISTINCT ENCODE_FOR_URI
    EXISTS FALSE FLOOR FROM GRAPH HASLANG HASLANGDIR HOURS IF IN IRI ISBLANK ISIRI ISLITERAL ISNUMERIC ISTRIPLE ISURI
    LANG LANGDIR LANGMATCHES LATERAL LCASE MD5 MINUTES MONTH NAMED NOT NOW OBJECT PREDICATE PREFIX RAND REDUCED REGEX
    REPLACE ROUND SAMETERM SECONDS SEPARATOR SERVICE SHA1 SHA256 SHA384 SHA512 SILENT STR STRAFTER STRBEFORE STRDT
    STRENDS STRLANG STRLANGDIR STRLEN STRSTARTS STRUUID SUBJECT SUBSTR TIMEZONE TRIPLE TRUE TZ UCASE UNDEF URI UUID
    VALUES VERSION WHERE YEAR
"""
_KEYWORDS = {*_FORMS, *_MODIFIERS, *_IN_PATTERN, *_AGGREGATES, *_OTHER_WORDS.split()}
_OPERATORS = {
    "==": "=",
    "AND": "&&",
    "OR": "||",
    "&": "&&",
    "LIKE": "CONTAINS(…)",
    "//": "#",
    "--": "#",
    "SORT": "ORDER",
}
_BEFORE_COLUMNS = ("SELECT", "DISTINCT", "REDUCED")
_COMPARISONS = ("<", ">", "<=", ">=", "=", "!=", "&&", "||")
_CLOSERS = {"{": "}", "(": ")", "[": "]"}
_TYPOGRAPHIC = re.compile("[„“”‟‚‘’«»‹›`´″]")
_POSITION = re.compile(r"error at (\d+):(\d+)")
_LONGEST_QUOTE = 60

Slips = Iterator[Problem]


def explain(query: str, error: str, prefixes: Mapping[str, str]) -> Problem:
    """`error` is the parser's message."""
    tokens = tokens_of(query)
    slips = chain(_words(tokens, prefixes), _brackets(query, tokens), _clauses(tokens), _patterns(query, tokens))
    return next(chain(slips, _ungrouped(tokens)), None) or _unexplained(query, tokens, error)


def _at(token: Token, message: str, **arguments: str) -> Problem:
    arguments = {name: text[:_LONGEST_QUOTE] for name, text in {"text": token.text, **arguments}.items()}
    return Problem(message, arguments, token.start, token.end)


def _neighbours(tokens: list[Token]) -> Iterator[tuple[Token, Token, Token]]:
    padded = [Token("", "", 0), *tokens, Token("", "", 0)]
    return zip(padded, padded[1:], padded[2:], strict=False)


def _words(tokens: list[Token], prefixes: Mapping[str, str]) -> Slips:
    known = {*prefixes, "_"}
    for before, token, after in _neighbours(tokens):
        kind, text = token.kind, token.text
        if kind in ("sign", "open_string") and _TYPOGRAPHIC.search(text):
            yield _at(token, _('These quotation marks are typographic. Write "text" with straight ones.'))
        elif kind == "open_string":
            yield _at(token, _("A quotation mark is not closed."))
        elif kind == "string" and re.search(r"""\\[^tbnrf"'uU]""", text.replace("\\\\", "")):
            yield _at(token, _("A backslash in a text must be written twice."))
        elif kind in ("open_iri", "bare_iri"):
            yield _at(token, _("An address stands between < and >, and has no spaces."))
        elif kind == "sign" and (text.isspace() or not text.isprintable()):
            yield _at(token, _("Here is an invisible character, %(text)s. Delete it."), text=f"U+{ord(text):04X}")
        elif text.lower() == "@prefix" or (token.key == "PREFIX" and not after.text.endswith(":")):
            yield _at(token, _("Declare a prefix as PREFIX name: <address>, with no full stop."))
        elif token.key in _UPDATES and before.kind in ("", "iri"):
            yield _at(token, _("This endpoint answers queries only, and takes no update."))
        elif token.key in _OPERATORS:
            yield _at(token, _("Write %(other)s in place of %(text)s."), other=_OPERATORS[token.key])
        elif kind == "name" and before.key == "PREFIX":
            known.add(text.partition(":")[0])
        elif kind == "name" and (prefix := text.partition(":")[0]) not in known:
            yield _unknown_prefix(token, prefix, known)
        elif kind == "word" and token.key not in _KEYWORDS:
            yield _unknown_word(before, token, tokens)
        elif token.key in _COMPARISONS and after.key in (*_COMPARISONS, ")") and after.start > token.end:
            yield _at(token, _("A value is missing after %(text)s."))
        elif token.key == "A" and text != "a":
            yield _at(token, _("Write %(other)s in place of %(text)s."), other="a")


def _unknown_prefix(token: Token, prefix: str, known: set[str]) -> Problem:
    similar = get_close_matches(prefix.lower(), known, 1, 0.7) or sorted(
        each for each in known if prefix and each.startswith(prefix.lower())
    )
    if similar:
        return _at(token, _("The prefix %(text)s: is unknown. Did you mean %(other)s:?"), text=prefix, other=similar[0])
    return _at(token, _("The prefix %(text)s: is unknown. Declare it first: PREFIX %(text)s: <…>"), text=prefix)


def _unknown_word(before: Token, token: Token, tokens: list[Token]) -> Problem:
    if before.key == "?" or any(each.text == "?" + token.text for each in tokens):
        return _at(token, _("A variable begins with a question mark, and has no space: ?%(text)s"))
    if similar := get_close_matches(token.key, _KEYWORDS, 1, 0.75):
        return _at(token, _("%(text)s is no keyword. Did you mean %(other)s?"), other=similar[0])
    return _at(
        token, _("%(text)s is no keyword. A text needs quotation marks, a variable ?, and a property its prefix.")
    )


def _brackets(query: str, tokens: list[Token]) -> Slips:
    opened: list[Token] = []
    suspect = None  # a brace that was closed further left than the line in which it was opened
    for token in tokens:
        if token.key in _CLOSERS:
            opened.append(token)
        elif token.key in _CLOSERS.values():
            if not any(_CLOSERS[each.key] == token.key for each in reversed(opened)):
                yield _at(token, _("This %(text)s closes nothing."))
            elif _CLOSERS[(last := opened.pop()).key] != token.key:
                yield _unclosed(last)
            elif not suspect and token.key == "}" and _indent(query, token) < _indent(query, last):
                suspect = last
    if opened:
        yield _unclosed(suspect if suspect and opened[-1].key == "{" else opened[-1])


def _indent(query: str, token: Token) -> int:
    line = query[query.rfind("\n", 0, token.start) + 1 : token.start]
    return len(line) - len(line.lstrip())


def _unclosed(token: Token) -> Problem:
    return _at(token, _("This %(text)s is not closed: a %(other)s is missing."), other=_CLOSERS[token.key])


def _clauses(tokens: list[Token]) -> Slips:
    """The brackets are balanced."""
    form = next((token for token in tokens if token.key in {*_FORMS, "WHERE", "{"}), None)
    if tokens and not (form and form.key in _FORMS):
        yield _at(form or tokens[-1], _("A query begins with SELECT, ASK, CONSTRUCT or DESCRIBE."))
    elif form and form.key != "DESCRIBE" and not any(token.key == "{" for token in tokens):
        where = next((token for token in tokens if token.key == "WHERE"), form)
        yield _at(where, _("The patterns must stand in WHERE { … }."))
    # For each open bracket: itself, or the last clause of the query that it holds.
    inside = ["top"]
    for before, token, after in _neighbours(tokens):
        key, clause = token.key, inside[-1]
        if clause == "top" and key in (".", ";"):
            yield _at(token, _("Declare a prefix as PREFIX name: <address>, with no full stop."))
        elif clause == "SELECT" and key == ",":
            yield _at(token, _("Only spaces part the variables after SELECT. Delete the comma."))
        elif clause == "SELECT" and key in ("WHERE", "{") and before.key in _BEFORE_COLUMNS:
            yield _at(before, _("Name variables after SELECT, or write *."))
        elif clause == "SELECT" and after.key == "(" and token.kind == "word" and key not in _BEFORE_COLUMNS:
            yield _at(token, _("A computed column needs brackets and a name, as in (COUNT(?x) AS ?count)."))
        elif clause == "SELECT" and (token.kind in ("name", "string") or key in (".", "A")):
            yield _at(token, _("The patterns must stand in WHERE { … }."))
        elif key in ("WHERE", "OPTIONAL", "MINUS", "UNION", "EXISTS") and after.key != "{":
            yield _at(token, _("%(text)s must be followed by { … }."))
        elif key in ("FILTER", "BIND") and after.kind not in ("word", "name", "iri") and after.key != "(":
            yield _at(token, _("%(text)s must be followed by ( … )."))
        elif key in ("ORDER", "GROUP") and after.key != "BY":
            yield _at(token, _("Write %(other)s in place of %(text)s."), other=f"{key} BY")
        elif key in ("ASC", "DESC") and after.key != "(":
            yield _at(token, _("Write the direction first, as in ORDER BY DESC(?x)."))
        elif key in ("LIMIT", "OFFSET") and not after.text.isdecimal():
            yield _at(token, _("%(text)s must be followed by a whole number."))
        elif key in _MODIFIERS and clause in ("{", "SELECT"):
            yield _at(token, _("%(text)s belongs after the closing brace of WHERE."))
        elif key in _MODIFIERS and _MODIFIERS[key] < _MODIFIERS.get(clause, 0):
            yield _at(token, _("The order is GROUP BY, HAVING, ORDER BY, LIMIT."))
        elif key in _IN_PATTERN and (clause == "WHERE" or clause in _MODIFIERS):
            yield _at(token, _("%(text)s belongs between the braces of WHERE."))
        elif key in (".", ";", ",") and (clause == "WHERE" or clause in _MODIFIERS):
            yield _at(token, _("This punctuation mark is one too many."))
        if key in _FORMS or key in _MODIFIERS or key in ("WHERE", "FROM"):
            inside[-1] = key
        elif key in _CLOSERS:
            inside[-1] = "WHERE" if key == "{" and clause in (*_FORMS, "FROM") else clause
            inside.append("column" if key == "(" and clause == "SELECT" else key)
        elif key == "AS" and clause == "column":
            inside[-1] = "("
        elif key in _CLOSERS.values() and inside.pop() == "column":
            yield _at(token, _("A computed column needs brackets and a name, as in (COUNT(?x) AS ?count)."))


def _patterns(query: str, tokens: list[Token]) -> Slips:
    """Counts the terms between full stops, semicolons and commas."""
    for terms, needed, before, after in _runs(tokens):
        if len(terms) > needed:
            breaks = [n for n, (one, other) in enumerate(pairwise(terms), 1) if "\n" in query[one.end : other.start]]
            rest = len(terms) - needed
            if before.key in (";", ",") and len(terms) == 3 and not breaks:
                yield _at(before, _("The next pattern has its own subject. Write a full stop in place of this mark."))
            elif rest == 2 and needed in breaks:
                yield _at(terms[needed - 1], _("A semicolon is missing after %(text)s."))
            elif rest >= 3 or needed in breaks:
                last = needed if needed in breaks or not breaks else breaks[0]
                if last < needed:
                    yield _at(terms[last - 1], _("A pattern has three parts: subject, property and object."))
                yield _at(terms[last - 1], _("A full stop is missing after %(text)s."))
            else:
                yield _at(terms[needed], _("A pattern has three parts: subject, property and object."))
        elif len(terms) == 2 and needed == 3 and before.key == "." and terms[0].kind in ("name", "word"):
            yield _at(before, _("The next pattern has no subject. Write a semicolon in place of this full stop."))
        elif terms and len(terms) < needed and terms[0].kind != "bracketed":
            yield _at(terms[-1], _("A pattern has three parts: subject, property and object."))
        elif not terms and after.key == "." and before.key in (".", "{", ","):
            yield _at(after, _("This punctuation mark is one too many."))


def _runs(tokens: list[Token]) -> Iterator[tuple[list[Token], int, Token, Token]]:
    """Each run of terms in a pattern, how many it should have, and the tokens before and after it."""
    terms: list[Token] = []
    opened: list[bool] = []  # whether each open brace holds patterns
    depth, is_joined, before, keyword = 0, False, Token("", "", 0), ""
    for previous, token, _after in _neighbours(tokens):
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


def _ungrouped(tokens: list[Token]) -> Slips:
    keys = [token.key for token in tokens]
    if keys.count("SELECT") != 1 or not ("GROUP" in keys or _AGGREGATES & set(keys)):
        return
    after_group = tokens[keys.index("GROUP") + 2 :] if "GROUP" in keys else []
    grouped = {token.text for token in takewhile(lambda each: each.key not in _MODIFIERS, after_group)}
    depth = 0
    for token in takewhile(lambda each: each.key not in ("WHERE", "{"), tokens[keys.index("SELECT") :]):
        depth += (token.key == "(") - (token.key == ")")
        if not depth and (token.kind == "variable" or token.key == "*") and token.text not in grouped:
            yield _at(
                token, _("Beside a count or a group, SELECT can only name variables of GROUP BY, and not %(text)s.")
            )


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
    return _at(next((token for token in tokens if token.end > offset), tokens[-1]), message)
