"""Turns OR, AND and NOT into plain queries, of which a hit must match one."""

import re
from collections.abc import Iterator
from itertools import product

from indexer.search.analysis import split

_OR, _AND, _NOT = ("OR", "ODER"), ("AND", "UND"), ("NOT", "NICHT")
OPERATORS = (*_OR, *_AND, *_NOT)
_TOKEN = re.compile(r'-?["„“”»«][^"„“”»«]*["„“”»«]|[()]|[^\s()]+')
# NOT excludes a call number as a whole, and not just its first letter.
_NOT_CALL_NUMBER = re.compile(r"\b(NOT|NICHT) ((?:[A-Z]\w*[A-Z]\w* )?[A-Z]{1,2} \d[\w.-]*(?:/\w+)*)(?![^\s)])")
_DEEPEST = 10

_Branch = list[str]


class _TooLong(Exception):
    pass


def alternatives(text: str, most_words: int) -> list[str]:
    """Empty without an operator. Brackets are ignored where multiplying them out would take too many words."""
    tokens = _TOKEN.findall(_NOT_CALL_NUMBER.sub(r'\1 "\2"', text))
    # With nothing to join, it is a word: IN NOT.
    if not any(token in (OPERATORS if at else _NOT) for at, token in enumerate(tokens[:-1])):
        return []
    try:
        branches = _group(iter(tokens), most_words, 0)
    except _TooLong:
        branches = _group((token for token in tokens if token not in "()"), None, 0)
    # Exclusions go first, where no comma or `und` before them makes their hyphen German's own.
    return [" ".join(sorted(branch, key=lambda term: not term.startswith("-"))) for branch in branches]


def _group(tokens: Iterator[str], most_words: int | None, depth: int) -> list[_Branch]:
    """OR binds less than AND or a space. What NOT excludes after a word is excluded from the whole group."""
    if depth > _DEEPEST:
        raise _TooLong
    done: list[_Branch] = []
    current: list[_Branch] = [[]]
    excluded: _Branch = []
    is_negated = False
    for token in tokens:
        if token == ")" and depth:
            break
        if token in _OR:
            done, current = done + current, [[]]
        elif token in _NOT:
            is_negated = not is_negated
        elif token == "(" or (token not in _AND and split(token)):
            operand = (_group(tokens, most_words, depth + 1) or [[]]) if token == "(" else [[token]]
            if is_negated:
                operand = [list(terms) for terms in product(*[map(_negated, each) for each in _few(operand) if each])]
            if is_negated and most_words and len(operand) == 1 and any(current):
                excluded += operand[0]
            else:
                current = [before + after for before in current for after in operand]
            is_negated = False
            _check([branch + excluded for branch in done + current], most_words)
    return [branch + excluded for branch in done + current if branch]


def _few(branches: list[_Branch]) -> list[_Branch]:
    if sum(len(branch) for branch in branches if len(branch) > 1) > _DEEPEST:
        raise _TooLong
    return branches


def _check(branches: list[_Branch], most_words: int | None) -> None:
    if most_words and sum(len(split(term)) for branch in branches for term in branch) > most_words:
        raise _TooLong


def _negated(term: str) -> str:
    return term[1:] if term.startswith("-") else "-" + term
