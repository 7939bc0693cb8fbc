"""Whole labels, dates and counts, which no edition stores in the order that Skosmos asks for.

A process copies them into a temporary SQLite file when they are first needed. So every format and either search
engine gives the same answers, and a site that nobody asks this way pays nothing.
"""

import sqlite3
import threading
import time
import weakref
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any

from werkzeug.exceptions import ServiceUnavailable, UnprocessableEntity

from indexer.rdf.formats import batches
from indexer.shared.model import Concept, Node, Text
from indexer.shared.terms import SKOS, TYPE
from publisher.reading.edition import Edition

PREFERRED, ALTERNATIVE, HIDDEN, NOTATION = range(4)
PROPERTIES = ("prefLabel", "altLabel", "hiddenLabel")
CONCEPT = SKOS + "Concept"
DIGITS, OTHERS = "0-9", "!*"

PROCESSOR_SECONDS = 2.0
WAITING_SECONDS = 10.0
MAX_WAITING = 16  # half of a worker's threads

_TABLES = """
    PRAGMA journal_mode = OFF; PRAGMA cache_size = -16000;
    CREATE TABLE label (key TEXT, text TEXT, language TEXT, kind INT, letter TEXT, rank INT, scheme TEXT, guest INT);
    CREATE TABLE dated (scheme TEXT, property TEXT, date TEXT, rank INT);
    CREATE TABLE edge (parent INT, child INT);
    CREATE TABLE member (class TEXT, rank INT);  -- of a type by its URI, or of a collection by its id
"""
_INDEXES = """
    CREATE INDEX by_key ON label (key, kind, language);
    CREATE INDEX by_scheme ON label (scheme, key, kind, language, letter);
    CREATE INDEX by_rank ON label (rank);
    CREATE INDEX by_date ON dated (scheme, property, date DESC, rank);
    CREATE INDEX downwards ON edge (parent, child);
    CREATE INDEX upwards ON edge (child, parent);
    CREATE INDEX by_class ON member (class, rank);
"""

_indexes: "weakref.WeakKeyDictionary[Edition, Future[LabelIndex]]" = weakref.WeakKeyDictionary()
_starting = threading.Lock()
QUEUE = threading.BoundedSemaphore(MAX_WAITING)


def types_of(concept: Concept) -> list[str]:
    types = (each for each in concept.statements if each.subject == concept.uri and each.property == TYPE)
    return list(dict.fromkeys([CONCEPT, *(each.value for each in types if not each.kind and not each.is_blank)]))


class LabelIndex:
    """The counts are by scheme. A deprecated concept is counted and dated, but has no labels here."""

    def __init__(self, edition: Edition) -> None:
        self.label_counts: defaultdict[str, Counter[tuple[str, int]]] = defaultdict(Counter)  # language, kind
        self.type_counts: defaultdict[str, Counter[tuple[str, bool]]] = defaultdict(Counter)  # type, deprecated
        self.letters: defaultdict[str, set[tuple[str, str]]] = defaultdict(set)  # language, letter
        self._db, self._lock = sqlite3.connect("", check_same_thread=False), threading.Lock()
        weakref.finalize(self, self._db.close)
        self._db.executescript(_TABLES)
        for batch in batches(zip(edition.store.nodes(), edition.store.concepts(), strict=True), 200):
            rows: defaultdict[str, list[tuple[object, ...]]] = defaultdict(list)
            for node, concept in batch:
                self._add(edition, node, concept, rows)
            for table, values in rows.items():
                if values:
                    self._db.executemany(f"INSERT INTO {table} VALUES ({','.join('?' * len(values[0]))})", values)
        self._db.executescript(_INDEXES)

    def _add(self, edition: Edition, node: Node, concept: Concept, rows: dict[str, list[tuple[object, ...]]]) -> None:
        rank, types = node.rank, types_of(concept)
        groups = [group.id for group in edition.collections_with.get(edition.uris.record(node), ())]
        rows["edge"] += [(parent, rank) for parent in node.parents]
        rows["member"] += [(name, rank) for name in (*types[1:], *groups)]
        preferred = [Text(value, tag) for tag, value in concept.labels.items()]
        numbers = (concept.notation, *concept.call_numbers[1:])
        notations = [Text(value, "") for value in numbers if value not in concept.labels.values()]
        for code in node.schemes:
            for name in types:
                self.type_counts[code][name, node.deprecated] += 1
            dates = (("created", concept.created), ("modified", concept.modified))
            rows["dated"] += [(code, name, date, rank) for name, date in dates if date]
            for kind, names in enumerate(
                () if node.deprecated else (preferred, concept.synonyms, concept.hidden, notations)
            ):
                for label in names:
                    if not (key := label.value.casefold()):
                        continue
                    tag, first = label.language.lower(), key[0]
                    letter = first.upper() if first.isalpha() else DIGITS if "0" <= first <= "9" else OTHERS
                    rows["label"].append((key, label.value, tag, kind, letter, rank, code, code != node.scheme))
                    self.label_counts[code][tag, kind] += 1
                    if kind <= ALTERNATIVE:
                        self.letters[code].add((tag, letter))

    def rows(self, sql: str, values: Mapping[str, object]) -> list[Any]:
        """One query runs at a time, and not for long."""
        with _queued():
            if not self._lock.acquire(timeout=WAITING_SECONDS):
                raise _busy()
            try:
                end = time.thread_time() + PROCESSOR_SECONDS
                self._db.set_progress_handler(lambda: time.thread_time() > end, 50_000)
                return self._db.execute(sql, values).fetchall()
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_INTERRUPT:
                    raise
                raise UnprocessableEntity(
                    f"the search was stopped after {PROCESSOR_SECONDS:g} s; ask for fewer hits or a longer beginning"
                ) from None
            finally:
                self._lock.release()


def label_index(edition: Edition) -> LabelIndex:
    """It is made in a thread of its own, which goes on when a request gives up waiting."""
    with _starting:
        future = _indexes.get(edition)
        if future is None:
            future = _indexes[edition] = Future()
            threading.Thread(target=_make, args=(edition, future), name="labels", daemon=True).start()
    if future.done():
        return future.result()
    with _queued():
        try:
            return future.result(WAITING_SECONDS)
        except TimeoutError:
            raise ServiceUnavailable("the labels of this edition are being indexed", retry_after=10) from None


def _make(edition: Edition, future: Future[LabelIndex]) -> None:
    try:
        future.set_result(LabelIndex(edition))
    except Exception as error:  # those who wait report it, and the next request tries again
        with _starting:
            del _indexes[edition]
        future.set_exception(error)


@contextmanager
def _queued() -> Iterator[None]:
    if not QUEUE.acquire(blocking=False):
        raise _busy()
    try:
        yield
    finally:
        QUEUE.release()


def _busy() -> ServiceUnavailable:
    return ServiceUnavailable("too many searches are waiting", retry_after=2)
