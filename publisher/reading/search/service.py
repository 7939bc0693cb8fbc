"""Answers a search in one edition. Pages and all APIs come through here."""

import unicodedata
from dataclasses import replace
from functools import cached_property

from indexer.editions.store import Store
from indexer.search.analysis import analyse
from indexer.search.schema import FACETS, VALUE_FACETS
from indexer.shared.errors import BadQuery
from indexer.shared.model import Entity, Node, PlacedTitle, Scheme
from publisher.reading.search.asking import Asker
from publisher.reading.search.citations.resolver import Citations
from publisher.reading.search.corrector import Corrector
from publisher.reading.search.engine import All, Answer, Between, Engine, Question
from publisher.reading.search.filters import any_notation, in_schemes, linked_to, named
from publisher.reading.search.meaning import Meaning, understand
from publisher.reading.search.names.direction import Direction, Directions, Party
from publisher.reading.search.plan import exclusions
from publisher.reading.search.request import KINDS, MAX_DEPTH, MAX_QUERY_LENGTH, SORTS, Result, Search
from publisher.reading.search.similar.finder import Similar
from publisher.reading.search.similar.fusion import ByMeaning, Ranking, fused, has_words

__all__ = ["KINDS", "MAX_DEPTH", "MAX_QUERY_LENGTH", "SORTS", "Result", "Search", "SearchService"]
__all__ += ["any_notation", "in_schemes", "named"]

_NAMESAKES, _FUSED = 20, 40
_REMEMBERED_WORDS = 10_000


class SearchService:
    def __init__(
        self, engine: Engine, store: Store, schemes: dict[str, Scheme], title_pages: bool, by_meaning: ByMeaning | None
    ) -> None:
        has_titles = any(scheme.all_titles for scheme in schemes.values())
        self.engine, self._store, self._by_meaning = engine, store, by_meaning
        self._asker = Asker(engine, store, schemes, has_titles and title_pages)
        self.names, self.below = self._asker.names, self._asker.branches.below
        self._corrector = Corrector(self._asker)
        self._similar = Similar(engine, store)
        self._citations = Citations(engine, store, self.below)
        self._directions = Directions(self.names, self._asker.exists)
        self._hides_titles = has_titles and not title_pages

    def search(self, search: Search) -> Result:
        if search.sort.endswith("date") and not self.sorts_by_date:
            raise BadQuery("Hits can be sorted by date once the data has been indexed again.", 0)
        result = self._result(search)
        if not search.facets:
            return result
        sizes = {name: len(counts) for name, counts in result.facets.items()} | {"branch": len(result.branches)}
        cut = [name for name, facet in VALUE_FACETS.items() if sizes[facet.field] > search.size_of(name)]
        shown = {FACETS[name].field: result.facets[FACETS[name].field][:-1] for name in cut if name != "under"}
        fewest = min(reversed(result.branches), key=lambda branch: branch[1]) if "under" in cut else None
        branches = [branch for branch in result.branches if branch is not fewest]
        return replace(result, facets=result.facets | shown, branches=branches, cut=cut)

    def direction(self, search: Search) -> Direction | None:
        """How the text can be read as who wrote to whom."""
        return None if search.addressed else self._directions.of(unicodedata.normalize("NFC", search.text))

    def named(self, party: Party) -> list[Entity]:
        """Of those called so, the ones that have the role anywhere."""
        ids = [
            id
            for id in party.ids[:_NAMESAKES]
            if len(party.ids) == 1 or self._asker.exists(linked_to(party.role, [id]))
        ]
        return [entity for id in ids if (entity := self._store.entity(id))]

    @cached_property
    def sorts_by_date(self) -> bool:
        return self._asker.exists(Between("oldest_first", low=-(2**31)))

    @cached_property
    def all_values(self) -> dict[str, list[str]]:
        """The most frequent levels and genres of the edition."""
        counted = self.engine.ask(Question(All([]), "rank", 0, 1, {"level": 50, "genre": 100})).facets
        return {name: [value for value, _ in counts] for name, counts in counted.items()}

    def _result(self, search: Search) -> Result:
        """Each facet has one value more than is shown, if there is one."""
        text = " ".join(unicodedata.normalize("NFC", search.text).split())
        if len(text) > MAX_QUERY_LENGTH:
            raise BadQuery("The query is over the limit of %(limit)s characters.", MAX_QUERY_LENGTH)
        if search.offset >= MAX_DEPTH:
            raise BadQuery("Only the first %(limit)s hits can be paged through. Narrow the search.", MAX_DEPTH)
        if analyse.cache_info().currsize > _REMEMBERED_WORDS:  # its own bound suits the indexer
            analyse.cache_clear()
        meant = understand(text, search.periods and not search.typing)
        if not (search.typing or search.addressed):
            search = replace(search, cited=self._citations.of(text))
        if search.roles and not search.cited.is_decisive and (direction := self.direction(search)):
            return self._directed(meant, search, direction)
        answer, cited = self._asker.ask(meant, search), search.cited
        searched, suggestion = self._corrector.reconsidered(meant, search, answer)
        if searched is not meant:
            answer = self._asker.ask(searched, search)
        missing = None if self._hides_titles or searched is not meant else cited.missing
        similar, by_meaning = self._near(meant, search, answer)
        return Result(
            answer.total,
            self._at(answer.ranks),
            searched.typed,
            searched is not meant,
            answer.facets,
            self._branch_counts(answer),
            self._at(similar),
            searched.periods,
            suggestion,
            missing if missing and (missing.is_sure or self._has_no_words(meant, search)) else None,
            by_meaning=frozenset(by_meaning).intersection(similar),
        )

    def _directed(self, meant: Meaning, search: Search, direction: Direction) -> Result:
        rest = understand(direction.rest, search.periods)
        answer = self._asker.ask(rest, replace(search, direction=direction))
        found = Result(answer.total, self._at(answer.ranks), meant.typed, periods=rest.periods, direction=direction)
        return replace(found, facets=answer.facets, branches=self._branch_counts(answer))

    def _branch_counts(self, answer: Answer) -> list[tuple[Node, int]]:
        return [(self._store.at_slot(slot), answer.slots[slot]) for slot in sorted(answer.slots)]

    def _at(self, ranks: list[int]) -> list[Node | PlacedTitle]:
        store = self._store
        return [store.node(rank) if store.is_record(rank) else store.titles.at(rank) for rank in ranks]

    def _near(self, meaning: Meaning, search: Search, answer: Answer) -> tuple[list[int], list[int]]:
        """What fills the first page, and what is near in meaning. The words count as typed, even if corrected."""
        typed, room = meaning.typed, search.limit - answer.total
        if not search.similar or search.offset or room <= 0 or not typed.in_order:
            return [], []
        if search.addressed or search.cited.is_decisive:
            return [], []
        filters = self._asker.filters(search) + (meaning.dates() if meaning.periods and self._has_dates else [])
        if typed.excluded:
            filters.append(All([], excluded=exclusions(typed, self._asker.lexicon, len(typed.in_order))))
        if not (self._by_meaning and has_words(typed.in_order)):
            return self._similar.find(typed.in_order, filters, answer.ranks, room), []
        by_letters = self._similar.find(typed.in_order, filters, answer.ranks, max(room, _FUSED))
        by_meaning = self._by_meaning(meaning.topic, filters, answer.ranks, max(room, _FUSED))
        return fused(Ranking(by_letters), by_meaning)[:room], by_meaning.ranks

    @cached_property
    def _has_dates(self) -> bool:
        """In a thesaurus nothing is dated, and the years of `Deutsches Reich (1871-1945)` must not bar all."""
        return bool(self.engine.ask(Question(Between("first_year", high=9999), "rank", 0, 1)).total)

    def _has_no_words(self, meaning: Meaning, search: Search) -> bool:
        """Whether nothing in the edition has the words of the query, whatever it cites."""
        return not self._asker.ask(meaning, Search(limit=1, kind="all", periods=search.periods)).total
