"""What a search asks for, and what it gives."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from indexer.search.schema import FACETS
from indexer.shared.model import Node, PlacedTitle
from publisher.reading.search.citations.resolver import Cited, Missing
from publisher.reading.search.engine import Clause
from publisher.reading.search.names.direction import Direction
from publisher.reading.search.periods import QueryPeriod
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
_OPENED_FACET = 500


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
