"""Decides whether a query is corrected, or gets a suggestion."""

from dataclasses import replace

from publisher.reading.search.asking import Asker
from publisher.reading.search.citations.resolver import Cited
from publisher.reading.search.engine import Answer
from publisher.reading.search.meaning import Meaning, understand
from publisher.reading.search.query_correction import other_readings, usual_spelling
from publisher.reading.search.request import Search, Suggestion

_TIMES_AS_MANY = 3
"""The hits that another spelling must have, to be suggested beside a query's own."""


class Corrector:
    def __init__(self, asker: Asker) -> None:
        self._asker = asker

    def reconsidered(self, meant: Meaning, search: Search, answer: Answer) -> tuple[Meaning, Suggestion | None]:
        """What to search for, which is what was meant unless it surely has a slip, and what else to suggest."""
        if not meant.typed.in_order or search.addressed or search.cited.is_decisive:
            return meant, None
        with_periods = search.periods and not search.typing
        counted = replace(search, offset=0, limit=1, facets=False)
        by_words = replace(counted, cited=Cited())  # a cited fonds is a hit whatever the words are
        if self._asker.ask(meant, by_words).total if search.cited.winners else answer.total:
            usual = usual_spelling(meant.typed, self._asker.lexicon) if search.similar else ""
            total = self._asker.ask(understand(usual, with_periods), counted).total if usual else 0
            return meant, Suggestion(usual, total) if total >= _TIMES_AS_MANY * max(answer.total, 1) else None
        for text, is_sure in (
            other_readings(meant.typed, self._asker.lexicon) if self._matches_nothing(meant, search) else ()
        ):
            corrected = understand(text, with_periods)
            if self._asker.ask(corrected, by_words).total:
                if is_sure:
                    return corrected, None
                return meant, Suggestion(text, self._asker.ask(corrected, counted).total)
        return meant, None

    def _matches_nothing(self, meaning: Meaning, search: Search) -> bool:
        """Where a filter took the hits away, the words were right and are not to be corrected."""
        unfiltered = Search(limit=1, typing=search.typing, kind="all")
        if meaning.periods:
            meaning = understand(" OR ".join(branch.rest.text for branch in meaning.branches), with_periods=False)
        elif not self._asker.filters(search):
            return True
        return not self._asker.ask(meaning, replace(unfiltered, periods=False)).total
