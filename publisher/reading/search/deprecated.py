"""Ranks deprecated records below all live ones."""

from dataclasses import replace
from functools import cached_property

from indexer.search.keys import Key
from publisher.reading.search.engine import All, Answer, Engine, Question, Tokens

_DEPRECATED = Tokens("terms_keys", [Key.DEPRECATED])


class LiveFirst:
    """Scores have no room for it, so the two kinds are asked for in turn, where an edition has both."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @cached_property
    def _has_any(self) -> bool:
        return bool(self._engine.ask(Question(All([], filters=[_DEPRECATED]), "rank", 0, 1)).total)

    def ask(self, question: Question) -> Answer:
        answer = self._engine.ask(question)
        if question.order != "score" or answer.total < 2 or not self._has_any:
            return answer
        clause, offset, limit = question.clause, question.offset, question.limit
        live = self._engine.ask(Question(All([clause], excluded=[_DEPRECATED]), "score", offset, limit))
        if not (missing := len(answer.ranks) - len(live.ranks)):
            return replace(answer, ranks=live.ranks)
        rest = Question(All([clause], filters=[_DEPRECATED]), "score", max(0, offset - live.total), missing)
        return replace(answer, ranks=live.ranks + self._engine.ask(rest).ranks)
