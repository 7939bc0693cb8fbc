"""Puts a search to the engine, with its filters, its order and the counts of its facets."""

from dataclasses import replace

from indexer.editions.store import Store
from indexer.search.eras import era_counts
from indexer.search.schema import FACETS, VALUE_FACETS
from indexer.search.spans import is_bulk
from indexer.shared.memo import MEGABYTE, Memo, bytes_of
from indexer.shared.model import Scheme, Span
from publisher.reading.search.branches import BranchClauses
from publisher.reading.search.citations.resolver import Cited
from publisher.reading.search.deprecated import LiveFirst
from publisher.reading.search.engine import All, Answer, Best, Clause, Engine, Question, Scored, Tokens
from publisher.reading.search.filters import NAME_FILTERS, in_schemes, linked_to, named, named_in_words
from publisher.reading.search.lexicon import Lexicon
from publisher.reading.search.meaning import Meaning
from publisher.reading.search.names.index import NameIndex
from publisher.reading.search.periods import overlapping
from publisher.reading.search.plan import LABEL, exclusions, whole_names
from publisher.reading.search.request import MAX_DEPTH, SORTS, Search

_BRANCHES_COUNTED = 10_000
_COSTLY_TOTAL, _REMEMBERED_ANSWERS = 5000, 8 * MEGABYTE


class Asker:
    def __init__(self, engine: Engine, store: Store, schemes: dict[str, Scheme], has_titles: bool) -> None:
        self._engine, self._store, self._schemes, self._has_titles = engine, store, schemes, has_titles
        self._costly: Memo[Answer] = Memo(_REMEMBERED_ANSWERS, bytes_of)
        self._live_first = LiveFirst(engine)
        self.lexicon, self.names = Lexicon(store), NameIndex(store)
        self.branches = BranchClauses(engine, store, has_titles)

    def ask(self, meaning: Meaning, search: Search) -> Answer:
        """Remembers what is asked most often: the beginnings of words, and the words with many hits to count."""
        key = repr((meaning.typed.text, search))
        if known := self._costly.get(key):
            return known
        answer = self._ask_engine(meaning, search)
        return self._costly.put(key, answer) if search.typing or answer.total > _COSTLY_TOTAL else answer

    def exists(self, clause: Clause) -> bool:
        return bool(self._engine.ask(Question(All([], filters=[clause]), "rank", 0, 1)).total)

    def filters(self, search: Search) -> list[Clause]:
        filters = [*(self._facet_filter(name, value) for name, value in search.chosen), *search.filters]
        if self._has_titles and search.kind != "all":
            filters.append(Tokens("kind", [search.kind.removesuffix("s")]))
        elif search.kind == "titles":
            filters.append(in_schemes([]))
        return filters + overlapping(Span.of_years(search.first_year, search.last_year))

    def _ask_engine(self, meaning: Meaning, search: Search) -> Answer:
        clause = meaning.clause(self.lexicon, search.typing)
        if search.direction:
            directed = All([clause or Scored(1, All([]))], filters=[search.direction.clause])
            clause = Best([directed, Scored(LABEL, named(search.text))])
        elif clause and search.addressed:
            clause = Best([search.addressed, Scored(1, named(meaning.typed.text))])
        elif clause and (search.cited.winners or search.cited.written):
            clause = self._with_cited(clause, meaning, search.cited)
        order = "place" if search.sort == "notation" and self._has_titles else SORTS[search.sort]
        is_mixed = self._has_titles and search.kind == "all"
        # Branches are counted by their slots, and hits of one kind need no counting.
        uncounted = ("record",) if is_mixed else ("record", "kind")
        counted = {
            facet.field: search.size_of(name) + 1 for name, facet in FACETS.items() if facet.values not in uncounted
        }
        wanted = All([clause] if clause else [], filters=self.filters(search))
        answer = self._live_first.ask(
            Question(
                wanted,
                "rank" if order == "score" and not clause else order,
                search.offset,
                min(search.limit, MAX_DEPTH - search.offset),
                counted if search.facets else {},
                self._next_slots(search) if search.facets else range(0),
                "slots" if search.under else "top_slots",
            )
        )
        if search.facets:
            eras = answer.facets["era"]
            if search != search.undated:  # a click puts another period in the place of the chosen one
                anytime = replace(wanted, filters=self.filters(search.undated))
                eras = self._engine.ask(Question(anytime, "rank", 0, 1, {"era": counted["era"]})).facets["era"]
            answer.facets["era"] = era_counts(eras)
        if search.facets and not is_mixed:
            only = "title" if search.kind == "titles" else "record"
            answer.facets["kind"] = [(only, answer.total)] if answer.total else []
        if search.facets and (top := self.branches.span_top(search.under)):
            for child in self._store.children(top, 0, _BRANCHES_COUNTED):
                if is_bulk(child, top):
                    inside = Question(
                        replace(wanted, filters=[*wanted.filters, self.branches.span(child)]), "rank", 0, 1
                    )
                    if total := self._engine.ask(inside).total:
                        answer.slots[child.slots[0]] = total
        largest = sorted(answer.slots.items(), key=lambda item: (-item[1], item[0]))[: search.size_of("under") + 1]
        return replace(answer, slots=dict(largest))

    def _with_cited(self, clause: Clause, meaning: Meaning, cited: Cited) -> Clause:
        if cited.written and len(meaning.branches) < 2:
            clause = Best([All([clause], filters=[Best(cited.written)]), *whole_names(meaning.literal, False)])
        excluded = exclusions(meaning.typed, self.lexicon, len(meaning.typed.in_order))
        return Best([clause, All([Best(cited.winners)], excluded=excluded)])

    def _facet_filter(self, name: str, value: str) -> Clause:
        if role := NAME_FILTERS.get(name):
            return Best(
                [linked_to(role, [each.id for each in self.names.with_words(value)]), named_in_words(role, value)]
            )
        facet = VALUE_FACETS[name]
        if facet.values == "record" and (top := self.branches.span_top(value)):
            return self.branches.span(top)
        return linked_to(name, [value]) if facet.values == "entity" else Tokens(facet.field, [value])

    def _next_slots(self, search: Search) -> range:
        """The slots of the next level down: below the chosen branch, or at the top of the schemes."""
        parent = (
            self._store.find(search.under)
            if search.under
            else self._schemes.get(next(iter(search.values("scheme")), ""))
        )
        count = parent.children if parent else sum(scheme.children for scheme in self._schemes.values())
        return self._store.slots(parent, min(count, _BRANCHES_COUNTED))
