"""Answers a search in one edition. Pages and all APIs come through here."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from indexer.editions.store import Store
from indexer.search.analysis import analyse, literal_key
from indexer.search.eras import era_counts
from indexer.search.keys import Key
from indexer.search.schema import FACETS, VALUE_FACETS
from indexer.search.spans import LISTED_LEVELS, MARK, is_bulk
from indexer.shared.errors import BadQuery
from indexer.shared.memo import MEGABYTE, Memo, bytes_of
from indexer.shared.model import Entity, Node, PlacedTitle, Scheme, Span
from publisher.reading.search.citations.resolver import Citations, Cited, Missing
from publisher.reading.search.deprecated import LiveFirst
from publisher.reading.search.engine import All, Answer, Best, Between, Clause, Engine, Question, Scored, Tokens
from publisher.reading.search.filters import NAME_FILTERS, linked_to, named_in_words
from publisher.reading.search.lexicon import Lexicon
from publisher.reading.search.meaning import Meaning, understand
from publisher.reading.search.names.direction import Direction, Directions, Party
from publisher.reading.search.names.index import NameIndex
from publisher.reading.search.periods import QueryPeriod, overlapping
from publisher.reading.search.plan import LABEL, exclusions, whole_names
from publisher.reading.search.query_correction import other_readings, usual_spelling
from publisher.reading.search.similar.finder import Similar
from publisher.reading.search.similar.fusion import ByMeaning, Ranking, fused
from publisher.reading.search.syntax import ParsedQuery

MAX_QUERY_LENGTH = 500
MAX_DEPTH = 10_000
"""How far into the hits one can page. It is Elasticsearch's limit, kept on both engines."""

SORTS = {
    "relevance": "score",
    "notation": "rank",
    "label": "label_order",
    "date": "oldest_first",
    "-date": "newest_first",
}
KINDS = ("records", "titles", "all")
_BRANCHES_COUNTED = 10_000
_OPENED_FACET, _NAMESAKES = 500, 20
_COSTLY_TOTAL, _REMEMBERED_ANSWERS = 5000, 8 * MEGABYTE
_REMEMBERED_WORDS = 10_000
_FUSED = 40
_TIMES_AS_MANY = 3
"""The hits that another spelling must have, to be suggested beside a query's own."""


@dataclass(frozen=True)
class Search:
    text: str = ""
    chosen: tuple[tuple[str, str], ...] = ()  # each one of VALUE_FACETS or NAME_FILTERS, and a value
    first_year: int | None = None
    last_year: int | None = None
    sort: str = "relevance"
    offset: int = 0
    limit: int = 20
    facets: bool = False
    opened: str = ""  # the facet that lists many values
    typing: bool = False  # the last word may be unfinished
    filters: tuple[Clause, ...] = ()  # further conditions, from the functions below or `SearchService.below`
    kind: str = "records"
    similar: bool = False  # fill the first page with what is near the query
    periods: bool = True  # a number may be read as a date
    roles: bool = False  # the text may say who wrote to whom
    direction: Direction | None = None  # the service reads it from the text
    addressed: Clause | None = None  # what the text names as an address
    cited: Cited = field(default_factory=Cited)  # the service reads it from the text

    def values(self, name: str) -> list[str]:
        return [value for each, value in self.chosen if each == name]

    def size_of(self, facet: str) -> int:
        return _OPENED_FACET if facet == self.opened else FACETS[facet].size

    @property
    def under(self) -> str:
        return "".join(self.values("under"))

    @property
    def undated(self) -> "Search":
        return replace(self, first_year=None, last_year=None)


class Suggestion(NamedTuple):
    text: str
    total: int


@dataclass(frozen=True)
class Result:
    total: int
    hits: list[Node | PlacedTitle]
    typed: ParsedQuery  # what was searched for
    corrected: bool = False
    facets: dict[str, list[tuple[str, int]]] = field(default_factory=dict)  # by the facet's field
    branches: list[tuple[Node, int]] = field(default_factory=list)
    similar: list[Node | PlacedTitle] = field(default_factory=list)
    periods: list[QueryPeriod] = field(default_factory=list)  # read from the query
    suggestion: Suggestion | None = None  # a correction that was not made
    missing: Missing | None = None
    direction: Direction | None = None
    cut: list[str] = field(default_factory=list)  # the names of the facets that have more values
    by_meaning: frozenset[int] = frozenset()  # the ranks of those in `similar` that are near in meaning

    @property
    def nodes(self) -> list[Node]:
        """The records among the hits."""
        return [hit for hit in self.hits if isinstance(hit, Node)]


def in_schemes(codes: Sequence[str]) -> Clause:
    return Tokens("scheme", codes or [""])


def any_notation(notations: Sequence[str]) -> Clause:
    return Tokens("terms_keys", [Key.NOTATION + literal_key(notation) for notation in notations])


def named(text: str) -> Clause:
    """The records whose id, notation or label is the text."""
    return Tokens("terms_keys", [kind + literal_key(text) for kind in (Key.ID, Key.NOTATION, Key.LABEL)])


class SearchService:
    def __init__(
        self, engine: Engine, store: Store, schemes: dict[str, Scheme], title_pages: bool, by_meaning: ByMeaning | None
    ) -> None:
        self.engine, self._store, self._schemes = engine, store, schemes
        self._costly: Memo[Answer] = Memo(_REMEMBERED_ANSWERS, bytes_of)
        self._live_first = LiveFirst(engine)
        self._lexicon = Lexicon(store)
        self._similar = Similar(engine, store)
        self._by_meaning = by_meaning
        self._citations = Citations(engine, store, self.below)
        self.names = NameIndex(store)
        self._directions = Directions(self.names, self._exists)
        self._hides_titles = not title_pages and any(scheme.all_titles for scheme in schemes.values())
        self._has_titles = title_pages and any(scheme.all_titles for scheme in schemes.values())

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
        ids = [id for id in party.ids[:_NAMESAKES] if len(party.ids) == 1 or self._exists(linked_to(party.role, [id]))]
        return [entity for id in ids if (entity := self._store.entity(id))]

    @cached_property
    def sorts_by_date(self) -> bool:
        return self._exists(Between("oldest_first", low=-(2**31)))

    @cached_property
    def all_values(self) -> dict[str, list[str]]:
        """The most frequent levels and genres of the edition."""
        counted = self.engine.ask(Question(All([]), "rank", 0, 1, {"level": 50, "genre": 100})).facets
        return {name: [value for value, _ in counts] for name, counts in counted.items()}

    def _exists(self, clause: Clause) -> bool:
        return bool(self.engine.ask(Question(All([], filters=[clause]), "rank", 0, 1)).total)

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
        answer, cited = self._ask(meant, search), search.cited
        searched, suggestion = self._reconsidered(meant, search, answer)
        if searched is not meant:
            answer = self._ask(searched, search)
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
        answer = self._ask(rest, replace(search, direction=direction))
        found = Result(answer.total, self._at(answer.ranks), meant.typed, periods=rest.periods, direction=direction)
        return replace(found, facets=answer.facets, branches=self._branch_counts(answer))

    def _reconsidered(self, meant: Meaning, search: Search, answer: Answer) -> tuple[Meaning, Suggestion | None]:
        """What to search for, which is what was meant unless it surely has a slip, and what else to suggest."""
        if not meant.typed.in_order or search.addressed or search.cited.is_decisive:
            return meant, None
        with_periods = search.periods and not search.typing
        counted = replace(search, offset=0, limit=1, facets=False)
        by_words = replace(counted, cited=Cited())  # a cited fonds is a hit whatever the words are
        if self._ask(meant, by_words).total if search.cited.winners else answer.total:
            usual = usual_spelling(meant.typed, self._lexicon) if search.similar else ""
            total = self._ask(understand(usual, with_periods), counted).total if usual else 0
            return meant, Suggestion(usual, total) if total >= _TIMES_AS_MANY * max(answer.total, 1) else None
        for text, is_sure in other_readings(meant.typed, self._lexicon) if self._matches_nothing(meant, search) else ():
            corrected = understand(text, with_periods)
            if self._ask(corrected, by_words).total:
                if is_sure:
                    return corrected, None
                return meant, Suggestion(text, self._ask(corrected, counted).total)
        return meant, None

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
        filters = self._filters(search) + (meaning.dates() if meaning.periods and self._has_dates else [])
        if typed.excluded:
            filters.append(All([], excluded=exclusions(typed, self._lexicon, len(typed.in_order))))
        if not self._by_meaning:
            return self._similar.find(typed.in_order, filters, answer.ranks, room), []
        by_letters = self._similar.find(typed.in_order, filters, answer.ranks, max(room, _FUSED))
        is_known = all(map(self._lexicon.knows, typed.in_order))
        by_meaning = self._by_meaning(meaning.topic, is_known, filters, answer.ranks, max(room, _FUSED))
        return fused(Ranking(by_letters), by_meaning)[:room], by_meaning.ranks

    @cached_property
    def _has_dates(self) -> bool:
        """In a thesaurus nothing is dated, and the years of `Deutsches Reich (1871-1945)` must not bar all."""
        return bool(self.engine.ask(Question(Between("first_year", high=9999), "rank", 0, 1)).total)

    def below(self, nodes: Sequence[Node]) -> Clause:
        """Under any of these records, and not one of them."""
        ids = [node.id for node in nodes] or [""]
        branches = Best([Tokens("branch", ids), *map(self._span, self._span_tops(nodes))])
        return All([branches], excluded=[Tokens("terms_keys", [Key.ID + id.lower() for id in ids])])

    def _span(self, top: Node) -> Clause:
        fields = ("rank", "holder") if self._has_titles else ("rank",)
        return Best([Between(name, top.rank, self._last_rank(top)) for name in fields])

    def _last_rank(self, top: Node) -> int:
        return self._store.following(top.rank, top.descendants, 1)[0].rank

    def _span_tops(self, nodes: Sequence[Node]) -> list[Node]:
        """Those of the records whose branches this edition has indexed as spans, less any inside another."""
        deep = {node.rank: node for node in nodes if node.children and len(self._store.path(node)) >= LISTED_LEVELS}
        if not deep:
            return []
        marked = All([], filters=[Tokens("branch", [MARK + node.id for node in deep.values()])])
        tops: list[Node] = []
        for rank in self.engine.ask(Question(marked, "rank", 0, len(deep))).ranks:
            if not tops or rank > self._last_rank(tops[-1]):
                tops.append(deep[rank])
        return tops

    def _span_top(self, id: str) -> Node | None:
        node = self._store.find(id) if id else None
        return node if node and self._span_tops([node]) else None

    def _ask(self, meaning: Meaning, search: Search) -> Answer:
        """Remembers what is asked most often: the beginnings of words, and the words with many hits to count."""
        key = repr((meaning.typed.text, search))
        if known := self._costly.get(key):
            return known
        answer = self._ask_engine(meaning, search)
        return self._costly.put(key, answer) if search.typing or answer.total > _COSTLY_TOTAL else answer

    def _ask_engine(self, meaning: Meaning, search: Search) -> Answer:
        clause = meaning.clause(self._lexicon, search.typing)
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
        wanted = All([clause] if clause else [], filters=self._filters(search))
        answer = self._live_first.ask(
            Question(
                wanted,
                "rank" if order == "score" and not clause else order,
                search.offset,
                min(search.limit, MAX_DEPTH - search.offset),
                counted if search.facets else {},
                self._branches(search) if search.facets else range(0),
                "slots" if search.under else "top_slots",
            )
        )
        if search.facets:
            eras = answer.facets["era"]
            if search != search.undated:  # a click puts another period in the place of the chosen one
                anytime = replace(wanted, filters=self._filters(search.undated))
                eras = self.engine.ask(Question(anytime, "rank", 0, 1, {"era": counted["era"]})).facets["era"]
            answer.facets["era"] = era_counts(eras)
        if search.facets and not is_mixed:
            only = "title" if search.kind == "titles" else "record"
            answer.facets["kind"] = [(only, answer.total)] if answer.total else []
        if search.facets and (top := self._span_top(search.under)):
            for child in self._store.children(top, 0, _BRANCHES_COUNTED):
                if is_bulk(child, top):
                    inside = Question(replace(wanted, filters=[*wanted.filters, self._span(child)]), "rank", 0, 1)
                    if total := self.engine.ask(inside).total:
                        answer.slots[child.slots[0]] = total
        largest = sorted(answer.slots.items(), key=lambda item: (-item[1], item[0]))[: search.size_of("under") + 1]
        return replace(answer, slots=dict(largest))

    def _with_cited(self, clause: Clause, meaning: Meaning, cited: Cited) -> Clause:
        if cited.written and len(meaning.branches) < 2:
            clause = Best([All([clause], filters=[Best(cited.written)]), *whole_names(meaning.literal, False)])
        excluded = exclusions(meaning.typed, self._lexicon, len(meaning.typed.in_order))
        return Best([clause, All([Best(cited.winners)], excluded=excluded)])

    def _has_no_words(self, meaning: Meaning, search: Search) -> bool:
        """Whether nothing in the edition has the words of the query, whatever it cites."""
        return not self._ask(meaning, Search(limit=1, kind="all", periods=search.periods)).total

    def _matches_nothing(self, meaning: Meaning, search: Search) -> bool:
        """Where a filter took the hits away, the words were right and are not to be corrected."""
        unfiltered = Search(limit=1, typing=search.typing, kind="all")
        if meaning.periods:
            meaning = understand(" OR ".join(branch.rest.text for branch in meaning.branches), with_periods=False)
        elif not self._filters(search):
            return True
        return not self._ask(meaning, replace(unfiltered, periods=False)).total

    def _filters(self, search: Search) -> list[Clause]:
        filters = [*(self._facet_filter(name, value) for name, value in search.chosen), *search.filters]
        if self._has_titles and search.kind != "all":
            filters.append(Tokens("kind", [search.kind.removesuffix("s")]))
        elif search.kind == "titles":
            filters.append(in_schemes([]))
        return filters + overlapping(Span.of_years(search.first_year, search.last_year))

    def _facet_filter(self, name: str, value: str) -> Clause:
        if role := NAME_FILTERS.get(name):
            return Best(
                [linked_to(role, [each.id for each in self.names.with_words(value)]), named_in_words(role, value)]
            )
        facet = VALUE_FACETS[name]
        if facet.values == "record" and (top := self._span_top(value)):
            return self._span(top)
        return linked_to(name, [value]) if facet.values == "entity" else Tokens(facet.field, [value])

    def _branches(self, search: Search) -> range:
        """The slots of the next level down: below the chosen branch, or at the top of the schemes."""
        parent = (
            self._store.find(search.under)
            if search.under
            else self._schemes.get(next(iter(search.values("scheme")), ""))
        )
        count = parent.children if parent else sum(scheme.children for scheme in self._schemes.values())
        return self._store.slots(parent, min(count, _BRANCHES_COUNTED))
