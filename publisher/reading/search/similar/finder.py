"""From the words of a query to the ranks of what is similar."""

from collections.abc import Collection
from functools import cached_property

from indexer.editions.store import Store
from indexer.search.analysis import Word, analyse
from indexer.search.keys import Key
from publisher.reading.search.engine import All, Clause, Engine, Question, Tokens
from publisher.reading.search.similar.candidates import candidates
from publisher.reading.search.similar.grams import GramQuery, Weights, telling
from publisher.reading.search.similar.profiles import Profile, Profiles
from publisher.reading.search.similar.ranking import compare, is_convincing, nearest, ranked, signs

_MOST_WORDS, _SHORTEST_PART = 12, 4
_CANDIDATES, _MOST_NEIGHBOURS = 80, 50
_WORDS_COUNTED = 40_000
"""The most frequent of an edition. They tell how rare each run of letters is."""


class Similar:
    def __init__(self, engine: Engine, store: Store) -> None:
        self._engine, self._store = engine, store

    @cached_property
    def _weights(self) -> Weights:
        return Weights(self._store.frequent_words(_WORDS_COUNTED))

    @cached_property
    def _profiles(self) -> Profiles:
        return Profiles(self._store, self._weights)

    def find(self, words: list[Word], filters: list[Clause], hits: Collection[int], count: int) -> list[int]:
        """Ranks of records and titles that pass the filters and are no hits, best first."""
        found = list(dict.fromkeys(telling(words)))[:_MOST_WORDS]
        if not found or count <= 0:
            return []
        query = GramQuery(found, self._known_parts(found), self._weights)
        wanted = All([candidates(found, self._weights)], filters=filters)
        ranks = self._engine.ask(Question(wanted, "score", 0, max(_CANDIDATES, len(hits) + count))).ranks
        known = {rank: self._profiles[rank] for rank in ranks}
        known |= self._further([rank for each in known.values() for rank in each.successors], known, filters)
        compared = [compare(query, profile) for profile in known.values()]
        if not any(is_convincing(query, each) for each in nearest(compared)):
            return []
        seeds = nearest([each for each in compared if not each.profile.deprecated])
        around = [rank for seed in seeds for rank in (*seed.profile.parents, *seed.profile.related)]
        compared += [compare(query, profile) for profile in self._further(around, known, filters).values()]
        best = [rank for rank in ranked(signs(query, compared, seeds)) if rank not in hits]
        deprecated = {each.profile.rank for each in compared if each.profile.deprecated}
        return sorted(best, key=deprecated.__contains__)[:count]

    def _known_parts(self, found: list[Word]) -> list[Word]:
        texts = [word.folded for word in found]
        cuts = [(text[:at], text[at:]) for text in texts for at in range(3, len(text) - 2)]
        known = self._store.spellings([part for cut in cuts for part in cut if len(part) >= _SHORTEST_PART])
        return telling(analyse(folded) for folded, _, _ in known)

    def _further(self, ranks: list[int], known: Collection[int], filters: list[Clause]) -> dict[int, Profile]:
        """Records that the engine did not give, as far as they pass the filters."""
        new = [rank for rank in dict.fromkeys(ranks) if rank not in known]
        profiles = {rank: self._profiles[rank] for rank in new[:_MOST_NEIGHBOURS]}
        if not (filters and profiles):
            return profiles
        any_of_them = Tokens("terms_keys", [Key.ID + profile.id.lower() for profile in profiles.values()])
        passing = self._engine.ask(Question(All([], filters=[any_of_them, *filters]), "rank", 0, 2 * len(profiles)))
        return {rank: profile for rank, profile in profiles.items() if rank in passing.ranks}
