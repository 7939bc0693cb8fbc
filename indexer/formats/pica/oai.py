"""What an OAI-PMH response says besides its records: that one is deleted, or that nothing has changed."""

import re

from lxml import etree

from indexer.files.oai import OAI, deletion_in, last_part
from indexer.files.xml import source_line
from indexer.formats.pica.record import Field, Record
from indexer.shared.ids import normal_id

_EAD_PREFIX = re.compile(r"(?<![a-z])(ape)?ead", re.IGNORECASE)


class DeletedRecord(Record):
    """It has no type, since a header does not tell what is deleted. Its PPN is the end of the identifier."""

    identifier: str = ""


class NoChanges(Record):
    """A list of the changes since some time, which is empty. It has no fields."""


class Envelope:
    """Is shown the elements of a file as they end."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._lists_changes = self._has_records = self._has_finding_aids = False

    def news(self, element: etree._Element) -> Record | None:
        line = source_line(element)
        if element.tag == f"{OAI}request":
            self._lists_changes = bool(element.get("from"))
            self._has_finding_aids |= bool(_EAD_PREFIX.search(element.get("metadataPrefix", "")))
        elif element.tag == f"{OAI}ListRecords" and self._lists_changes and not self._has_records:
            return NoChanges([], self._file, line, converted=True)
        elif element.tag == f"{OAI}record":
            self._has_records = True
            return next(map(self._deletion, element.iterchildren(f"{OAI}header")), None)
        return None

    def _deletion(self, header: etree._Element) -> Record | None:
        if not (deletion := deletion_in(header, self._file)):
            return None
        ppn = "" if self._has_finding_aids else normal_id(last_part(deletion.identifier))
        day = deletion.modified and f"0000:{deletion.modified.replace('-', '')}"
        values = (("001B", "0", day), ("003@", "0", ppn), ("008@", "a", "d"))
        fields = [Field(tag, [(code, value)], deletion.line) for tag, code, value in values if value]
        return DeletedRecord(fields, self._file, deletion.line, converted=True, identifier=deletion.identifier)


def deleted_identifier(record: Record) -> str:
    """Also of a deletion that was converted to PICA, and so has nothing but a date, a PPN and the code for deleted."""
    if isinstance(record, DeletedRecord):
        return record.identifier
    is_bare = all(field.tag in ("001B", "003@", "008@") for field in record.fields)
    return record.id if is_bare and record.first("008@", "a") == "d" else ""
