"""Maps each record by its type, and stages it."""

from indexer.files.source import Source
from indexer.formats.interface import Reader
from indexer.formats.pica import detection, excerpts
from indexer.formats.pica.batches.outcome import Mapped
from indexer.formats.pica.batches.pool import BatchPool
from indexer.formats.pica.checks import check_record
from indexer.formats.pica.cuts import find_unmarked_cuts
from indexer.formats.pica.deletions import apply_deletions
from indexer.formats.pica.mapping.authorities import KINDS, map_authority
from indexer.formats.pica.mapping.concepts import map_concept
from indexer.formats.pica.mapping.dates import last_change
from indexer.formats.pica.mapping.linked_names import LinkedNames
from indexer.formats.pica.mapping.passed_over import count_of_authority, count_of_title
from indexer.formats.pica.mapping.titles import map_title
from indexer.formats.pica.namesakes import Namesakes
from indexer.formats.pica.oai import DeletedRecord, NoChanges, deleted_identifier
from indexer.formats.pica.parsing import PARSERS, parse
from indexer.formats.pica.record import Record
from indexer.formats.pica.syntaxes.plain import write_plain
from indexer.shared.findings import Report
from indexer.shared.ids import ID, normal_id
from indexer.shared.messages import msg
from indexer.shared.model import Deletion
from indexer.shared.tables import CODES
from indexer.staging.store import StagingStore


class PicaReader(Reader):
    syntaxes = tuple(PARSERS)
    recognise = staticmethod(detection.recognise)
    guess = staticmethod(detection.guess)
    excerpts = staticmethod(excerpts.excerpts)

    def __init__(self, staging: StagingStore, is_check: bool = False) -> None:
        super().__init__(staging, is_check)
        self._pool, self._namesakes = BatchPool(), Namesakes()
        self._linked_names = LinkedNames(staging.authorities, self.report)
        self._last_records: dict[str, Record] = {}  # by file

    def read(self, source: Source, syntax: str) -> None:
        staging = self.staging
        for record in self._namesakes.told_apart(parse(source, syntax, None if self.is_check else self._pool)):
            if isinstance(record, Mapped):
                staging.deletions.revoke(record.id, record.modified)
                for each in record.findings:
                    self.report.add(each.code, each.where, each.message, each.tag, each.line)
                staging.add_packed(record.id, record.has_relations, record.concept)
            elif isinstance(record, NoChanges):
                staging.has_news = True
            else:
                if self.is_check:
                    check_record(record, self.report)
                if not isinstance(record, DeletedRecord):
                    self._last_records[record.file] = record
                    if staging.deletions.count:
                        staging.deletions.revoke(record.id, last_change(record))
                self._add_record(record)

    def finish(self) -> None:
        cut = self.report.damage.cut
        self.staging.cut_short |= {last.id for file, last in self._last_records.items() if cut.get(file) == last.line}
        self.staging.cut_short.discard("")

    def resolve(self) -> None:
        apply_deletions(self.staging)
        for concept in self._linked_names.completed(self.staging.find):
            self.staging.rewrite(concept)

    def find_cuts(self) -> None:
        if self.staging.live:
            find_unmarked_cuts(self.staging, self.staging.live, self._last_records)

    def close(self) -> None:
        self._pool.close()

    def _add_record(self, record: Record) -> None:
        if (kind := record.type) in CODES["types"]:
            if concept := map_concept(record, self.report):
                self._linked_names.note(record, concept)
                self.staging.add(concept)
                for heading in record.all("045A")[:1] if self.is_check else ():
                    self.staging.heading_lines[concept.file, concept.line] = heading.line
            else:
                self._note_broken(record)
        elif kind in KINDS:
            self._add_authority(record)
        elif not kind and (identifier := deleted_identifier(record)):
            self.staging.deletions.add(Deletion(identifier, record.file, record.line, record.id, last_change(record)))
        elif not kind:
            self.report.add("missing-type", record, msg("type-missing"), "005")
            self._note_broken(record)
        elif not (kind[0] != "T" and record.id and self._add_title(record)):
            self.staging.passed_over[kind] += 1
            has_mistyped_type = kind[0] in "Tt" and record.all("045A")
            if has_mistyped_type or (not record.id and map_title(record, Report()).classes):
                self._note_broken(record)

    def _add_title(self, record: Record) -> bool:
        """In an update, even one that nothing holds is staged: it takes the place of its former self."""
        title = map_title(record, self.report, self.staging.settings.media_url)
        if is_wanted := bool(title.classes) or title.is_collection or self.staging.is_update:
            self.staging.titles.add(title, last_change(record), record.file)
            count_of_title(record, title, self.report)
        return is_wanted

    def _note_broken(self, record: Record) -> None:
        ids = [normal_id(id) for field in record.all("003@") for id in field.all("0") if ID.fullmatch(id)]
        self.report.damage.add_record(ids, record.file, record.line, write_plain(record.fields), is_legible=True)

    def _add_authority(self, record: Record) -> None:
        authority = map_authority(record)
        count_of_authority(record, authority, self.report)
        if not authority.entity.id:
            self.report.add("missing-id", record, msg("gnd-number-missing"), "797")
        elif not self.staging.authorities.add(authority):
            self.report.add("duplicate-id", record, msg("gnd-record-repeated"), "797")
