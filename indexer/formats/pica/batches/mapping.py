"""Maps a record where its batch is read, if nothing but its concept is needed later."""

from msgspec.msgpack import encode

from indexer.formats.pica.batches.outcome import Mapped
from indexer.formats.pica.mapping.concepts import bare_links, map_concept
from indexer.formats.pica.namesakes import is_named_by_caption
from indexer.formats.pica.record import Record
from indexer.shared.findings import Report
from indexer.shared.tables import CODES


def map_in_batch(record: Record, report: Report) -> Mapped | None:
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
