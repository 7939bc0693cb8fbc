"""The headers of an OAI-PMH response, whatever format its records have."""

import re

from lxml import etree

from indexer.files.xml import source_line
from indexer.shared.model import Deletion

OAI = "{http://www.openarchives.org/OAI/2.0/}"


def deletion_in(header: etree._Element, file: str) -> Deletion | None:
    identifier = header.findtext(f"{OAI}identifier", "").strip()
    if header.get("status") != "deleted" or not identifier:
        return None
    day = re.match(r"\s*(\d{4}-\d\d-\d\d)", header.findtext(f"{OAI}datestamp", ""))
    return Deletion(identifier, file, source_line(header), modified=day[1] if day else "")


def last_part(identifier: str) -> str:
    return re.split(r"[:/=)]", identifier.rstrip("/"))[-1]


def identifier_around(element: etree._Element) -> str:
    """That of the OAI record in which the element stands, if any."""
    record = next(element.iterancestors(f"{OAI}record"), None)
    return "" if record is None else record.findtext(f"{OAI}header/{OAI}identifier", "").strip()
