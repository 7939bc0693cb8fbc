"""The families of formats, and which of them a file belongs to."""

from indexer.files import foreign
from indexer.files.json import is_json
from indexer.files.source import Source
from indexer.files.text import preview
from indexer.files.xml import is_xml, root_name
from indexer.formats.ead.reader import EadReader
from indexer.formats.interface import Reader
from indexer.formats.pica.internal import safe_first_line
from indexer.formats.pica.reader import PicaReader
from indexer.formats.skos.reader import SkosReader
from indexer.formats.table.reader import TableReader
from indexer.shared.errors import EmptyFile, Unreadable
from indexer.shared.messages import msg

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
        raise Unreadable(refusal, source.name)
    text = preview(source)
    if not text.strip():
        raise EmptyFile(msg("file-empty"), source.name)
    if text.count("\x00") > len(text) / 500 and not source.is_zip:
        raise Unreadable(msg("binary-data"), source.name)
    for family in FAMILIES:
        if syntax := family.recognise(source, text):
            return syntax
    if is_xml(text):
        raise Unreadable(msg("no-records-in-xml", root_name(text)), source.name)
    if is_json(text):
        raise Unreadable(msg("no-records-in-json"), source.name)
    if guesses := [guess for family in FAMILIES if (guess := family.guess(source, text))]:
        return max(guesses)[1]
    raise Unreadable(msg("no-records-in-text", safe_first_line(text)), source.name)
