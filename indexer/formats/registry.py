"""The families of formats, and which of them a file belongs to."""

from indexer.files import foreign
from indexer.files.json import is_json
from indexer.files.source import Source
from indexer.files.text import preview
from indexer.files.xml import is_xml, root_name
from indexer.formats.ead.reader import EadReader
from indexer.formats.interface import Reader
from indexer.formats.pica.reader import PicaReader
from indexer.formats.skos.reader import SkosReader
from indexer.formats.table.reader import TableReader
from indexer.shared.errors import Unreadable
from indexer.shared.findings import excerpt

FAMILIES: tuple[type[Reader], ...] = (
    TableReader,
    EadReader,
    PicaReader,
    SkosReader,
)
READERS = {syntax: family for family in FAMILIES for syntax in family.syntaxes}


def detect(source: Source) -> str:
    """The name of the syntax, or Unreadable with what the file is instead."""
    if refusal := foreign.refusal(source.name, source.head):
        raise refusal
    text = preview(source)
    if not text.strip():
        raise Unreadable(f"{source.name}: the file is empty.")
    if text.count("\x00") > len(text) / 500 and not source.is_zip:
        raise Unreadable(f"{source.name}: this is binary data, not a file of records.")
    for family in FAMILIES:
        if syntax := family.recognise(source, text):
            return syntax
    if is_xml(text):
        raise Unreadable(f"{source.name}: this is XML or HTML ({excerpt(root_name(text))}) with no records.")
    if is_json(text):
        raise Unreadable(f"{source.name}: this is JSON with no records.")
    if guesses := [guess for family in FAMILIES if (guess := family.guess(source, text))]:
        return max(guesses)[1]
    start = excerpt(text.strip().split("\n", 1)[0])
    raise Unreadable(f"{source.name}: no records were found in the text that begins {start}.")
