"""Reads and maps one batch, perhaps in a worker process. It sees nothing of the file but the batch."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from msgspec.msgpack import Decoder, encode

from indexer.files.source import MAX_IDLE_LINES, Source
from indexer.formats.pica.batches.outcome import BatchOutcome, Broken, Mapped, PendingFinding, Unmapped
from indexer.formats.pica.mapping.concepts import bare_links, map_concept
from indexer.formats.pica.namesakes import is_named_by_caption
from indexer.formats.pica.record import Record, give_id
from indexer.shared.errors import TektonikError
from indexer.shared.findings import Located, Place, Report
from indexer.shared.messages import Message
from indexer.shared.tables import CODES
from indexer.shared.withheld import Withheld

ReadBatch = Callable[[Source, Any], Iterable[Record]]

_decode_record = Decoder(Record).decode


class _Notes(Report):
    """Keeps each call for the real report."""

    def __init__(self, withheld: Withheld, lines_before: int = 0) -> None:
        self.withheld = withheld
        self.pending_findings: list[Any] = []
        self.left: list[tuple[str, Sequence[str]]] = []
        self._before = lines_before

    def in_file(self, line: int) -> int:
        return line and line + self._before

    def add(self, code: str, where: Located, message: Message, tag: str = "", line: int = 0) -> None:
        place = Place(where.file, self.in_file(where.line), where.id)
        self.pending_findings.append(PendingFinding(code, place, message, tag, self.in_file(line)))

    def pass_over(self, group: str, fields: Sequence[str]) -> None:
        if fields:
            self.left.append((group, fields))


class _Piece(Source):
    """Stands in for the file."""

    report: _Notes

    def __init__(self, name: str, lines_before: int) -> None:
        self.name, self.report, self.allowance = name, _Notes(Withheld(), lines_before), MAX_IDLE_LINES

    def broken(self, line: int, message: Message, text: str, id: str = "") -> None:
        self.report.pending_findings.append(Broken(self.report.in_file(line), message, text, id))


class BatchWork:
    def outcome(self, name: str, read: ReadBatch, batch: Any, lines_before: int) -> bytes | None:
        """None if the batch cannot be read by itself."""
        try:
            return encode(self._outcome(_Piece(name, lines_before), read, batch, lines_before))
        except (TektonikError, UnicodeEncodeError):  # MessagePack has no place for undecodable bytes
            return None

    def _outcome(self, piece: _Piece, read: ReadBatch, batch: Any, lines_before: int) -> BatchOutcome:
        notes, places = piece.report, []
        for record in read(piece, batch):
            if lines_before:
                _move(record, lines_before)
            places.append(len(notes.pending_findings))
            notes.pending_findings.append(Unmapped(record))
        for at in places[:-1]:  # the last may be the file's, which tells whether that is cut
            notes.pending_findings[at] = self._mapped(notes.pending_findings[at].record, notes)
        counted = Report()
        for group, fields in notes.left:
            counted.pass_over(group, fields)
        counts = {group: dict(each) for group, each in counted.passed_over.items()}
        return BatchOutcome(notes.pending_findings, counts, MAX_IDLE_LINES - piece.allowance, notes.withheld.words)

    def _mapped(self, record: Record, of_batch: _Notes) -> Mapped | Unmapped:
        give_id(record)
        as_read, notes = encode(record), _Notes(of_batch.withheld)  # the mapper may mend it
        if not (mapped := _mapped_alone(record, notes)):
            return Unmapped(_decode_record(as_read))
        mapped.findings = notes.pending_findings
        of_batch.left += notes.left
        return mapped


def _mapped_alone(record: Record, report: Report) -> Mapped | None:
    """None for a record of which more than its concept is needed later."""
    if record.type not in CODES["types"] or is_named_by_caption(record):
        return None
    concept = map_concept(record, report)
    if not concept or concept.status or ("\n044" in concept.pica and bare_links(record)):
        return None
    if record.passed_over and concept.type != "Tk":
        return None
    return Mapped(
        concept.id, record.line, concept.modified, bool(concept.relations), encode(concept), record.passed_over
    )


def _move(record: Record, lines: int) -> None:
    record.line += lines
    for field in record.fields:
        field.line += lines if field.line else 0
