"""Tells whether a new edition would say the same as the live one."""

import hashlib
from collections.abc import Iterable
from datetime import date
from functools import cache
from itertools import zip_longest
from pathlib import Path

from msgspec.structs import replace

from indexer.editions.comparing.history import History
from indexer.editions.identity.past import knows_them_otherwise
from indexer.editions.manifest import Manifest
from indexer.editions.source_lines import take_lines
from indexer.editions.store import Store
from indexer.linking.corpus import Corpus
from indexer.shared.model import Entry, Title
from indexer.shared.tables import MAPPINGS


def build_fingerprint() -> str:
    """The year counts too, since a span that has not ended is searched up to it."""
    return f"{_code_digest()}-{date.today().year}"


@cache
def _code_digest() -> str:
    files = [*Path(__file__).parents[2].rglob("*.py"), *(file for file in MAPPINGS.iterdir() if file.is_file())]
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()[:16]


def says_the_same(corpus: Corpus, history: History, manifest: Manifest, live: Store) -> bool:
    """Where in which file a record stands does not count. The cheapest comparisons come first."""
    entities = corpus.entities
    return (
        not history.new_changes
        and not remembers_more(corpus, live)
        and (manifest.build_fingerprint, manifest.settings) == (build_fingerprint(), corpus.settings)
        and manifest.schemes == list(corpus.schemes.values())
        and history.tombstones == {tombstone.id: tombstone for tombstone in live.tombstones()}
        and entities.aliases == dict(live.rows("SELECT number, id FROM alias"))
        and all(entities.by_id.get(entity.id) == entity for entity, _ in live.entities())
        and _equal(
            (_without_lines(title) for title, _ in corpus.placement.by_id()), map(_without_lines, live.titles.by_id())
        )
        and _has_the_same_entries(corpus, live)
    )


def remembers_more(corpus: Corpus, live: Store) -> bool:
    """Whether the source ids, the unpublished titles or the dates of titles and GND records differ."""
    if knows_them_otherwise(corpus.staging.db, live):
        return True
    before, after = (
        ((state.id, state.modified, state.unplaced) for state in states if state.modified or state.unplaced)
        for states in (live.title_states(), corpus.placement.states())
    )
    return not (_equal(before, after) and _equal(live.authorities(), corpus.staging.authorities.remembered()))


def _has_the_same_entries(corpus: Corpus, live: Store) -> bool:
    report = corpus.report
    findings, counts = list(report.coded), report.counts.copy()
    if _equal(map(_unplaced, corpus.entries()), map(live.entry, live.nodes())):
        return True
    report.coded, report.counts = findings, counts  # building walks the entries again, and finds the same
    return False


def _equal(first: Iterable[object], second: Iterable[object]) -> bool:
    return all(one == other for one, other in zip_longest(first, second))


def _without_lines(title: Title) -> Title:
    return replace(title, relations=[replace(relation, line=0) for relation in title.relations])


def _unplaced(entry: Entry) -> Entry:
    take_lines(entry)
    return entry
