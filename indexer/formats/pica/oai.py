"""What an OAI-PMH response says besides its records: that one is deleted, or that nothing has changed."""

import re

from lxml import etree

from indexer.files.xml_lines import source_line
from indexer.formats.pica.record import Field, Record, normal_id

OAI = "{http://www.openarchives.org/OAI/2.0/}"
_EAD_PREFIX = re.compile(r"(?<![a-z])(ape)?ead", re.IGNORECASE)


class Deletion(Record):
    """It has no type, since a header does not tell what is deleted. Its PPN is the end of the identifier."""

    identifier: str = ""


class NoChanges(Record):
    """A list of the changes since some time, which is empty. It has no fields."""


class Envelope:
    """Is shown the elements of a file as they end."""

    def __init__(self, file: str, has_finding_aids: bool = False) -> None:
        self._file, self._has_finding_aids = file, has_finding_aids
        self._lists_changes = self._has_records = False

    def news(self, element: etree._Element) -> Record | None:
        line = source_line(element)
        if element.tag == f"{OAI}request":
            self._lists_changes = bool(element.get("from"))
            self._has_finding_aids |= bool(_EAD_PREFIX.search(element.get("metadataPrefix", "")))
        elif element.tag == f"{OAI}ListRecords" and self._lists_changes and not self._has_records:
            return NoChanges([], self._file, line, converted=True)
        elif element.tag == f"{OAI}record":
            self._has_records = True
            return next(map(self.deletion, element.iterchildren(f"{OAI}header")), None)
        return None

    def deletion(self, header: etree._Element) -> Deletion | None:
        identifier, line = header.findtext(f"{OAI}identifier", "").strip(), source_line(header)
        if header.get("status") != "deleted" or not identifier:
            return None
        fields = [Field("008@", [("a", "d")], line)]
        if not self._has_finding_aids and (ppn := normal_id(last_part(identifier))):
            fields.insert(0, Field("003@", [("0", ppn)], line))
        # Only the day, since a datestamp is in UTC and a record's own time is local.
        if day := re.match(r"\s*(\d{4})-(\d\d)-(\d\d)", header.findtext(f"{OAI}datestamp", "")):
            fields.insert(0, Field("001B", [("0", f"0000:{''.join(day.groups())}")], line))
        return Deletion(fields, self._file, line, converted=True, identifier=identifier)


def last_part(identifier: str) -> str:
    return re.split(r"[:/=)]", identifier.rstrip("/"))[-1]


def identifier_around(element: etree._Element) -> str:
    """That of the OAI record in which the element stands, if any."""
    record = next(element.iterancestors(f"{OAI}record"), None)
    return "" if record is None else record.findtext(f"{OAI}header/{OAI}identifier", "").strip()


def as_deletion(record: Record) -> Deletion | None:
    """A deletion that was converted to PICA, and so has nothing but a date, a PPN and the code for deleted."""
    is_bare = all(field.tag in ("001B", "003@", "008@") for field in record.fields)
    if is_bare and record.id and record.first("008@", "a") == "d":
        return Deletion(record.fields, record.file, record.line, identifier=record.id)
    return None
