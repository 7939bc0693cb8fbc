"""Maps every record of the input and sets it aside on disk, so that memory need not hold the input."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator

import msgspec

from indexer.formats.ead.component import Component
from indexer.formats.ead.resolving.components import ComponentResolver
from indexer.formats.ead.resolving.staging import StagedComponents
from indexer.formats.pica.batches.outcome import Mapped
from indexer.formats.pica.mapping.authorities import KINDS, map_authority
from indexer.formats.pica.mapping.concepts import ID, map_concept
from indexer.formats.pica.mapping.dates import last_change
from indexer.formats.pica.mapping.linked_names import LinkedNames
from indexer.formats.pica.mapping.passed_over import count_of_authority, count_of_title
from indexer.formats.pica.mapping.titles import map_title
from indexer.formats.pica.oai import Deletion, NoChanges, as_deletion
from indexer.formats.pica.record import Record, normal_id
from indexer.formats.pica.syntaxes.plain import write_plain
from indexer.formats.skos.reader import Vocabularies
from indexer.formats.skos.resource import Resource
from indexer.formats.table.columns import RULES
from indexer.formats.table.mapping import map_row
from indexer.formats.table.row import Row
from indexer.linking.row_report import RowReport
from indexer.loading import Item
from indexer.shared.errors import TektonikError
from indexer.shared.findings import Report
from indexer.shared.model import Concept, Scheme, Title
from indexer.shared.tables import CODES
from indexer.staging.authorities import StagedAuthorities
from indexer.staging.deletions import Deletions
from indexer.staging.titles import StagedTitles

_encode = msgspec.msgpack.Encoder().encode
_decode_concept = msgspec.msgpack.Decoder(Concept).decode


class StagingStore:
    def __init__(self, report: Report, is_update: bool = False) -> None:
        self._tables: set[str] = set()
        self.report: Report = RowReport(report, self._tables)
        self.is_update = is_update
        self.passed_over: Counter[str] = Counter()
        self.ended: dict[str, Concept] = {}
        """Records that announce their own end. They are not among the concepts."""
        self.schemes: dict[str, Scheme] = {}
        """Those that came as SKOS or in a table, by code."""
        self.last_records: dict[str, Record] = {}
        """By file."""
        self.cut_short: set[str] = set()
        """The ids of the records in which a file breaks off."""
        # The empty name gives a temporary file that disappears even if the process is killed.
        self._db = sqlite3.connect("")
        self._db.executescript("""
            PRAGMA journal_mode = OFF; PRAGMA cache_size = -32000;
            CREATE TABLE concept (id TEXT PRIMARY KEY, has_relations INTEGER, data BLOB);
            CREATE INDEX with_relations ON concept (id) WHERE has_relations;
        """)
        self.authorities = StagedAuthorities(self._db)
        self._linked_names = LinkedNames(self.authorities, report)
        self.holdings = StagedTitles(self._db)
        self.aids = StagedComponents(self._db, report)
        self.vocabularies = Vocabularies(self._db, report)
        self._deletions = Deletions(self)
        self._says_no_changes = False

    def close(self) -> None:
        self._db.close()

    def take(self, records: Iterable[Item]) -> None:
        for record in records:
            self._take_one(record)
        self._end_input()

    def _take_one(self, record: Item) -> None:
        if isinstance(record, Mapped):
            self._add_mapped(record)
        elif isinstance(record, Resource):
            self.vocabularies.resources.add(record)
        elif isinstance(record, Row):
            self._add_row(record)
        elif isinstance(record, Component):
            self.aids.add(record)
            if record.oai_identifier:
                self._deletions.note_aid(record)
        elif isinstance(record, NoChanges):
            self._says_no_changes = True
        elif isinstance(record, Deletion):
            self._deletions.add(record)
        else:
            self._deletions.note_record(record)
            self._add_record(record)
            self.last_records[record.file] = record

    def _end_input(self) -> None:
        for concept in self.vocabularies.concepts():
            self.add(concept)
        self.schemes |= self.vocabularies.schemes
        cut = self.report.damage.cut
        self.cut_short = {last.id for file, last in self.last_records.items() if cut.get(file) == last.line} - {""}
        if not self.is_update:
            self.settle_aids([])

    def settle_aids(self, kept: list[Concept]) -> None:
        """Turns the finding aids into records and titles. In an update that waits for the fonds that are kept."""
        ComponentResolver(self.aids, self._deletions.apply(kept), self).run()
        self.aids.clear()
        # By now an update has the published GND records too.
        for concept in self._linked_names.completed(self._find):
            self._db.execute("UPDATE concept SET data = ? WHERE id = ?", (_encode(concept), concept.id))

    def _find(self, id: str) -> Concept | None:
        row = self._db.execute("SELECT data FROM concept WHERE id = ?", (id,)).fetchone()
        return _decode_concept(row[0]) if row else None

    def is_taken(self, id: str) -> bool:
        return id in self or self.holdings.modified(id) is not None

    def add_title(self, title: Title, file: str) -> None:
        self.holdings.add(title, "", file)

    def _add_mapped(self, mapped: Mapped) -> None:
        self._deletions.note_record(mapped)
        for pending_findings in mapped.findings:
            self.report.add(
                pending_findings.code,
                pending_findings.where,
                pending_findings.message,
                pending_findings.tag,
                pending_findings.line,
            )
        if mapped.id in self.ended or not self._insert_packed(mapped.id, mapped.has_relations, mapped.concept):
            self.add(_decode_concept(mapped.concept))

    def _add_record(self, record: Record) -> None:
        if (kind := record.type) in CODES["types"]:
            if concept := map_concept(record, self.report):
                self._linked_names.note(record, concept)
                self.add(concept)
            else:
                self._note_broken(record)
        elif kind in KINDS:
            self._add_authority(record)
        elif not kind and (deletion := as_deletion(record)):
            self._deletions.add(deletion)
        elif not kind:
            self.report.add("missing-type", record, "The record has no type.", "005")
            self._note_broken(record)
        elif kind[0] != "T" and record.id and ((title := map_title(record)).classes or self.is_update):
            # In an update, one with no class takes the place of its former self.
            self.holdings.add(title, last_change(record), record.file)
            count_of_title(record, title, self.report)
        else:
            self.passed_over[kind] += 1
            has_mistyped_type = kind[0] in "Tt" and record.all("045A")
            if has_mistyped_type or (not record.id and map_title(record).classes):
                self._note_broken(record)

    def _note_broken(self, record: Record) -> None:
        ids = [normal_id(id) for field in record.all("003@") for id in field.all("0") if ID.fullmatch(id)]
        self.report.damage.add_record(ids, record.file, record.line, write_plain(record.fields), is_legible=True)

    @property
    def is_usable(self) -> bool:
        """Whether it has anything that could change an edition."""
        if (self.vocabularies.has_groups and self.is_update) or self._deletions.given or self._says_no_changes:
            return True
        return bool(len(self) or self.ended or self.authorities.count or self.holdings.taken or self.aids.given)

    def remove(self, id: str) -> None:
        self.ended.pop(id, None)
        self._db.execute("DELETE FROM concept WHERE id = ?", (id,))

    def require_concepts(self, names: str) -> None:
        """Refuses an input that has nothing to publish, and says what it has instead."""
        if len(self):
            return
        found = [f"{count:,} of type {kind}" for kind, count in self.passed_over.most_common(8)]
        if self.authorities.count:
            found.append(f"{self.authorities.count:,} authority records")
        if self.holdings.taken:
            found.append(f"{self.holdings.taken:,} titles")
        if self.aids.given:
            found.append(f"{len(self.aids.given):,} finding aid(s) that are internal as a whole")
        if self.schemes:
            found.append("a concept scheme without its concepts")
        elif self.vocabularies.resources.subjects:
            found.append("RDF with no skos:Concept")
        if ended := max(len(self.ended), self._deletions.given):
            found.append(f"{ended:,} deleted, merged or split")
        if errors := self.report.count("error"):
            found.append(f"{errors:,} broken")
        if skipped := self.report.counts["skipped-file"]:
            found.append(f"{skipped:,} file(s) of another kind")
        raise TektonikError(f"{names}: no usable Tq or Tk record; found {', '.join(found) or 'nothing'}.")

    def __len__(self) -> int:
        return int(self._db.execute("SELECT count(*) FROM concept").fetchone()[0])

    def __iter__(self) -> Iterator[Concept]:
        """In the order of the input, which is that of the disk."""
        for (data,) in self._db.execute("SELECT data FROM concept"):
            yield _decode_concept(data)

    def __getitem__(self, id: str) -> Concept:
        return _decode_concept(self._db.execute("SELECT data FROM concept WHERE id = ?", (id,)).fetchone()[0])

    def with_relations(self) -> Iterator[Concept]:
        """In the order of their ids, so that no result depends on the order of the input."""
        for (data,) in self._db.execute("SELECT data FROM concept WHERE has_relations ORDER BY id"):
            yield _decode_concept(data)

    def several(self, ids: list[str]) -> Iterator[Concept]:
        """In the order given."""
        sql = "SELECT data FROM json_each(?) AS wanted CROSS JOIN concept ON concept.id = value ORDER BY wanted.rowid"
        return (_decode_concept(data) for (data,) in self._db.execute(sql, (json.dumps(ids),)).fetchall())

    def __contains__(self, id: str) -> bool:
        return bool(self._db.execute("SELECT 1 FROM concept WHERE id = ?", (id,)).fetchone())

    def add_scheme(self, scheme: Scheme) -> None:
        known = self.schemes.setdefault(scheme.code, scheme)
        known.titles, known.descriptions = known.titles or scheme.titles, known.descriptions or scheme.descriptions
        if not (known.statements or self.is_update):
            known.statements, known.described_as = scheme.statements, scheme.described_as

    def _add_row(self, row: Row) -> None:
        self._tables.add(row.file)
        concept, scheme = map_row(row, self.report)
        if concept.id in self and (other := self[concept.id]).file not in self._tables:
            message = f"The record at {other.file}:{other.line} has the same id, and is used instead of this row."
            self.report.add("duplicate-id", concept, message)
            return
        self.add(concept)
        if scheme.titles:
            self.add_scheme(scheme)

    def _add_authority(self, record: Record) -> None:
        authority = map_authority(record)
        count_of_authority(record, authority, self.report)
        if not authority.entity.id:
            self.report.add("missing-id", record, "The GND record has no number.", "797")
        elif not self.authorities.add(authority):
            self.report.add("duplicate-id", record, "This GND record came before; the later change is used.", "797")

    def add(self, concept: Concept, is_published: bool = False) -> None:
        if is_published and not (concept.pica or concept.finding_aid_id or concept.uri):  # a row that an update keeps
            self._tables.add(concept.file)
            if concept.scheme == RULES.scheme.code:
                self.add_scheme(Scheme(concept.scheme, RULES.scheme.titles, {}))
        if concept.id not in self.ended and self._insert(concept):
            return
        other = self.ended.get(concept.id) or self[concept.id]
        first, second = (concept, other) if is_published else (other, concept)
        kept, dropped = (first, second) if first.modified > second.modified > "" else (second, first)
        if kept is concept:
            self.remove(kept.id)
            self._insert(kept)
        if not is_published:
            reason = "was changed later" if kept.modified > dropped.modified > "" else "comes later in the input"
            message = f"The record at {kept.file}:{kept.line} has the same id and {reason}, so it is used instead."
            self.report.add("duplicate-id", dropped, message, "797")
        elif kept is concept:
            self.report.add("duplicate-id", dropped, "The published record was changed later, and stays.", "797")

    def _insert(self, concept: Concept) -> bool:
        """False if the id is taken."""
        if not concept.status:
            return self._insert_packed(concept.id, bool(concept.relations), _encode(concept))
        if is_free := concept.id not in self:
            self.ended[concept.id] = concept
        return is_free

    def _insert_packed(self, id: str, has_relations: bool, data: bytes) -> bool:
        sql = "INSERT OR IGNORE INTO concept VALUES (?, ?, ?)"
        return bool(self._db.execute(sql, (id, has_relations, data)).rowcount)
