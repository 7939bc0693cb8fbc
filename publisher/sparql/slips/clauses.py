"""Slips in the outline of a query: brackets, and the order and form of its clauses."""

from itertools import pairwise, takewhile

from publisher.sparql.protocol import Problem, _
from publisher.sparql.slips.tokens import AGGREGATES, FORMS, IN_PATTERN, MODIFIERS, Slips, Token, at, neighbours

_BEFORE_COLUMNS = ("SELECT", "DISTINCT", "REDUCED")
_CLOSERS = {"{": "}", "(": ")", "[": "]"}


def in_brackets(query: str, tokens: list[Token]) -> Slips:
    opened: list[Token] = []
    suspect = None  # a brace that was closed further left than the line in which it was opened
    for token in tokens:
        if token.key in _CLOSERS:
            opened.append(token)
        elif token.key in _CLOSERS.values():
            if not opened and token.key == "}" and (start := _without_brace(tokens)):
                yield at(start, _("The patterns must stand in WHERE { … }."))
            elif not any(_CLOSERS[each.key] == token.key for each in reversed(opened)):
                yield at(token, _("This %(text)s closes nothing."))
            elif _CLOSERS[(last := opened.pop()).key] != token.key:
                yield _unclosed(last)
            elif not suspect and token.key == "}" and _indent(query, token) < _indent(query, last):
                suspect = last
    if opened:
        yield _unclosed(suspect if suspect and opened[-1].key == "{" else opened[-1])


def _without_brace(tokens: list[Token]) -> Token | None:
    """The keyword after which the opening brace was forgotten."""
    bare = (token for token, after in pairwise(tokens) if token.key == "WHERE" and after.key != "{")
    has_none = not any(token.key == "{" for token in tokens)
    return next(bare, None) or next((token for token in tokens if has_none and token.key in FORMS), None)


def _indent(query: str, token: Token) -> int:
    line = query[query.rfind("\n", 0, token.start) + 1 : token.start]
    return len(line) - len(line.lstrip())


def _unclosed(token: Token) -> Problem:
    return at(token, _("This %(text)s is not closed: a %(other)s is missing."), other=_CLOSERS[token.key])


def in_clauses(tokens: list[Token]) -> Slips:
    """The brackets are balanced."""
    form = next((token for token in tokens if token.key in {*FORMS, "WHERE", "{"}), None)
    if tokens and not (form and form.key in FORMS):
        yield at(form or tokens[-1], _("A query begins with SELECT, ASK, CONSTRUCT or DESCRIBE."))
    elif form and form.key != "DESCRIBE" and not any(token.key == "{" for token in tokens):
        where = next((token for token in tokens if token.key == "WHERE"), form)
        yield at(where, _("The patterns must stand in WHERE { … }."))
    elif form and form.key == "CONSTRUCT" and sum(token.key in ("WHERE", "{") for token in tokens) == 1:
        yield at(form, _("The patterns must stand in WHERE { … }."))
    # For each open bracket: itself, or the last clause of the query that it holds.
    inside = ["top"]
    for before, token, after in neighbours(tokens):
        key, clause = token.key, inside[-1]
        if clause == "top" and key in (".", ";"):
            yield at(token, _("Declare a prefix as PREFIX name: <address>, with no full stop."))
        elif clause == "SELECT" and key == ",":
            yield at(token, _("Only spaces part the variables after SELECT. Delete the comma."))
        elif clause == "SELECT" and key in ("WHERE", "{") and before.key in _BEFORE_COLUMNS:
            yield at(before, _("Name variables after SELECT, or write *."))
        elif clause == "SELECT" and after.key == "(" and token.kind == "word" and key not in _BEFORE_COLUMNS:
            yield at(token, _("A computed column needs brackets and a name, as in (COUNT(?x) AS ?count)."))
        elif clause == "SELECT" and (token.kind in ("name", "string") or key in (".", "A")):
            yield at(token, _("The patterns must stand in WHERE { … }."))
        elif key in ("WHERE", "OPTIONAL", "MINUS", "UNION", "EXISTS") and after.key != "{":
            yield at(token, _("%(text)s must be followed by { … }."))
        elif key in ("FILTER", "BIND") and after.kind not in ("word", "name", "iri") and after.key != "(":
            yield at(token, _("%(text)s must be followed by ( … )."))
        elif key in ("ORDER", "GROUP") and after.key != "BY":
            yield at(token, _("Write %(other)s in place of %(text)s."), other=f"{key} BY")
        elif key in ("ASC", "DESC") and after.key != "(":
            yield at(token, _("Write the direction first, as in ORDER BY DESC(?x)."))
        elif key in ("LIMIT", "OFFSET") and not after.text.isdecimal():
            yield at(token, _("%(text)s must be followed by a whole number."))
        elif key in MODIFIERS and clause in ("{", "SELECT"):
            yield at(token, _("%(text)s belongs after the closing brace of WHERE."))
        elif key in MODIFIERS and MODIFIERS[key] < MODIFIERS.get(clause, 0):
            yield at(token, _("The order is GROUP BY, HAVING, ORDER BY, LIMIT."))
        elif key in IN_PATTERN and (clause == "WHERE" or clause in MODIFIERS):
            yield at(token, _("%(text)s belongs between the braces of WHERE."))
        elif key in (".", ";", ",") and (clause == "WHERE" or clause in MODIFIERS):
            yield at(token, _("This punctuation mark is one too many."))
        if key in FORMS or key in MODIFIERS or key in ("WHERE", "FROM"):
            inside[-1] = key
        elif key in _CLOSERS:
            inside[-1] = "WHERE" if key == "{" and clause in (*FORMS, "FROM") else clause
            inside.append("column" if key == "(" and clause == "SELECT" else key)
        elif key == "AS" and clause == "column":
            inside[-1] = "("
        elif key in _CLOSERS.values() and inside.pop() == "column":
            yield at(token, _("A computed column needs brackets and a name, as in (COUNT(?x) AS ?count)."))


def in_grouping(tokens: list[Token]) -> Slips:
    keys = [token.key for token in tokens]
    if keys.count("SELECT") != 1 or not ("GROUP" in keys or AGGREGATES & set(keys)):
        return
    after_group = tokens[keys.index("GROUP") + 2 :] if "GROUP" in keys else []
    grouped = {token.text for token in takewhile(lambda each: each.key not in MODIFIERS, after_group)}
    depth = 0
    for token in takewhile(lambda each: each.key not in ("WHERE", "{"), tokens[keys.index("SELECT") :]):
        depth += (token.key == "(") - (token.key == ")")
        if not depth and (token.kind == "variable" or token.key == "*") and token.text not in grouped:
            yield at(
                token, _("Beside a count or a group, SELECT can only name variables of GROUP BY, and not %(text)s.")
            )
