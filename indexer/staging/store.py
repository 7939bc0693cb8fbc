"""The records, titles, authorities, schemes and deletions of the input, on disk, so that memory need not hold them."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence

import msgspec

from indexer.shared.errors import TektonikError
from indexer.shared.findings import Report
from indexer.shared.messages import Message, msg
from indexer.shared.model import Collection, Concept, Scheme
from indexer.shared.settings import Settings
from indexer.staging.authorities import StagedAuthorities
from indexer.staging.deletions import StagedDeletions
from indexer.staging.published import Published
from indexer.staging.titles import StagedTitles

_encode = msgspec.msgpack.Encoder().encode
_decode_concept = msgspec.msgpack.Decoder(Concept).decode


class StagingStore:
    def __init__(
        self,
        report: Report,
        is_update: bool = False,
        live: Published | None = None,
        schemes: Sequence[Scheme] = (),
        settings: Settings | None = None,
    ) -> None:
        """`schemes` are those of the live edition."""
        self.report, self.is_update, self.live, self.live_schemes = report, is_update, live, schemes
        self.settings = settings or Settings()
        self.passed_over: Counter[str] = Counter()
        """Records of other types."""
        self.ended: dict[str, Concept] = {}
        """Records that announce their own end. They are not among the concepts."""
        self.schemes: dict[str, Scheme] = {}
        """By code: those that the input names, or that are kept."""
        self.described_schemes: dict[str, Scheme] = {}
        """Those that the input makes statements about, even if they have no concept."""
        self.unnamed_schemes: dict[str, Scheme] = {}
        """By code, those that the input does not name, each as it would be if it had to stand apart."""
        self.collections: list[Collection] = []
        self.finding_aids: set[str] = set()
        """Their ids, also of those that are internal as a whole. Each replaces all of its published version."""
        self.taken_down: set[str] = set()
        """The ids of what is redacted, or was published and is withheld now."""
        self.kept_fonds: list[Concept] = []
        """What an update keeps of fonds. Their reader adds them, since each may now have a place in a Tektonik."""
        self.cut_short: set[str] = set()
        """The ids of the records in which a file breaks off."""
        self.heading_lines: dict[tuple[str, int], int] = {}
        """For `check`: the line of a record's notation and label, by the record's file and line."""
        self.has_news = False
        """Whether the input is a sound update even if it has put nothing here."""
        self.found_instead: list[Message] = []
        """For the refusal of an input that has no record."""
        # The empty name gives a temporary file that disappears even if the process is killed.
        self.db = sqlite3.connect("")
        self.db.executescript("""
            PRAGMA journal_mode = OFF; PRAGMA cache_size = -32000;
            CREATE TABLE concept (id TEXT PRIMARY KEY, has_relations INTEGER, data BLOB);
            CREATE INDEX with_relations ON concept (id) WHERE has_relations;
        """)
        self.authorities, self.titles = StagedAuthorities(self.db), StagedTitles(self.db)
        self.deletions = StagedDeletions()

    def close(self) -> None:
        self.db.close()

    def find(self, id: str) -> Concept | None:
        row = self.db.execute("SELECT data FROM concept WHERE id = ?", (id,)).fetchone()
        return _decode_concept(row[0]) if row else None

    def is_taken(self, id: str) -> bool:
        return id in self or self.titles.modified(id) is not None

    def vanished(self) -> Iterator[Concept]:
        """The published records of which the input says nothing."""
        for node in self.live.nodes() if self.live else ():
            if self.live and node.id not in self and node.id not in self.ended:
                concept = self.live.concept(node)
                yield from [] if concept.from_titles else [concept]

    @property
    def is_usable(self) -> bool:
        """Whether it has anything that could change an edition."""
        counts = (self.authorities.count, self.titles.taken, self.deletions.count)
        return bool(self.has_news or self.finding_aids or self.ended or any(counts) or len(self))

    def rewrite(self, concept: Concept) -> None:
        self.db.execute("UPDATE concept SET data = ? WHERE id = ?", (_encode(concept), concept.id))

    def remove(self, id: str) -> None:
        self.ended.pop(id, None)
        self.db.execute("DELETE FROM concept WHERE id = ?", (id,))

    def require_concepts(self, names: str) -> None:
        """Refuses an input that has nothing to publish, and says what it has instead."""
        if len(self) or self.titles.has_collections:
            return
        found = [msg("found-of-type", count, kind) for kind, count in self.passed_over.most_common(8)]
        if self.authorities.count:
            found.append(msg("found-authorities", self.authorities.count))
        if self.titles.taken:
            found.append(msg("found-titles", self.titles.taken))
        found += self.found_instead
        if ended := max(len(self.ended), self.deletions.count):
            found.append(msg("found-ended", ended))
        if errors := self.report.count("error"):
            found.append(msg("found-broken", errors))
        if skipped := self.report.counts["skipped-file"]:
            found.append(msg("found-other-files", skipped))
        raise TektonikError(msg("nothing-usable", found or msg("found-nothing")), names)

    def __len__(self) -> int:
        return int(self.db.execute("SELECT count(*) FROM concept").fetchone()[0])

    def __iter__(self) -> Iterator[Concept]:
        """In the order of the input, which is that of the disk."""
        for (data,) in self.db.execute("SELECT data FROM concept"):
            yield _decode_concept(data)

    def __getitem__(self, id: str) -> Concept:
        return _decode_concept(self.db.execute("SELECT data FROM concept WHERE id = ?", (id,)).fetchone()[0])

    def with_relations(self) -> Iterator[Concept]:
        """In the order of their ids, so that no result depends on the order of the input."""
        for (data,) in self.db.execute("SELECT data FROM concept WHERE has_relations ORDER BY id"):
            yield _decode_concept(data)

    def several(self, ids: list[str]) -> Iterator[Concept]:
        """In the order given."""
        sql = "SELECT data FROM json_each(?) AS wanted CROSS JOIN concept ON concept.id = value ORDER BY wanted.rowid"
        return (_decode_concept(data) for (data,) in self.db.execute(sql, (json.dumps(ids),)).fetchall())

    def __contains__(self, id: str) -> bool:
        return bool(self.db.execute("SELECT 1 FROM concept WHERE id = ?", (id,)).fetchone())

    def add_scheme(self, scheme: Scheme) -> None:
        known = self.schemes.setdefault(scheme.code, scheme)
        known.titles, known.descriptions = known.titles or scheme.titles, known.descriptions or scheme.descriptions
        if not (known.statements or self.is_update):
            known.statements, known.described_as = scheme.statements, scheme.described_as

    def add_packed(self, id: str, has_relations: bool, concept: bytes) -> None:
        """As `add`, for a concept that a worker has made into MessagePack."""
        if id in self.ended or not self._insert_packed(id, has_relations, concept):
            self.add(_decode_concept(concept))

    def add(self, concept: Concept, is_published: bool = False) -> None:
        if is_published and concept.from_titles:
            return
        if concept.id not in self.ended and self._insert(concept):
            return
        other = self.ended.get(concept.id) or self[concept.id]
        first, second = (concept, other) if is_published else (other, concept)
        kept, dropped = (first, second) if first.modified > second.modified > "" else (second, first)
        if kept is concept:
            self.remove(kept.id)
            self._insert(kept)
        if not is_published:
            reason = msg("changed-later") if kept.modified > dropped.modified > "" else msg("comes-later")
            self.report.add("duplicate-id", dropped, msg("duplicate-replaced", kept.file, kept.line, reason), "797")
        elif kept is concept:
            self.report.add("duplicate-id", dropped, msg("published-record-newer"), "797")

    def _insert(self, concept: Concept) -> bool:
        """False if the id is taken."""
        if not concept.status:
            return self._insert_packed(concept.id, bool(concept.relations), _encode(concept))
        if is_free := concept.id not in self:
            self.ended[concept.id] = concept
        return is_free

    def _insert_packed(self, id: str, has_relations: bool, data: bytes) -> bool:
        sql = "INSERT OR IGNORE INTO concept VALUES (?, ?, ?)"
        return bool(self.db.execute(sql, (id, has_relations, data)).rowcount)
