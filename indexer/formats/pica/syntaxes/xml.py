"""PICA XML, PICA import XML, PPXML, MARCXML and MABxml, by themselves or inside a saved SRU or OAI-PMH response."""

from collections.abc import Iterable, Iterator
from typing import Any, cast

from lxml import etree

from indexer.files.oai import OAI
from indexer.files.source import LINES_PER_FINDING, BrokenRecord, Source
from indexer.files.text import check_size, decoded
from indexer.files.xml import SAFE, refusal, source_line, without_entities
from indexer.formats.pica.batches.collection import read_collection
from indexer.formats.pica.batches.outcome import Mapped
from indexer.formats.pica.batches.pool import BatchPool
from indexer.formats.pica.legacy.pnd import from_pnd
from indexer.formats.pica.marc import from_marc
from indexer.formats.pica.oai import Envelope
from indexer.formats.pica.record import Field, Record, checked_pairs, checked_tag
from indexer.formats.pica.rules import INDICATOR
from indexer.shared.cleaning import clean_value
from indexer.shared.errors import TektonikError
from indexer.shared.ids import normal_id
from indexer.shared.messages import msg

_Element = etree._Element
_WATCHED = ["{*}record", "{*}datensatz", "{*}diagnostic", "{*}error", f"{OAI}request", f"{OAI}ListRecords"]
_FIELD_PARTS = [f"{{*}}{name}" for name in ("datafield", "controlfield", "subfield", "tag", "subf", "feld", "uf")]
_LOOSE_TEXT = etree.XPath("(.|*[*])/text()[normalize-space()]")
_PIECE = 32 * 1024


def read_xml(source: Source, pool: BatchPool | None = None) -> Iterator[Record | Mapped]:
    return read_collection(source, pool, _records, without_entities(source, decoded(source)))


def _records(source: Source, pieces: Iterable[bytes]) -> Iterator[Record]:
    envelope = Envelope(source.name)
    for element in _elements(source, pieces):
        line = source_line(element)
        source.spend(LINES_PER_FINDING, line)
        try:
            if record := envelope.news(element) or _record(source, element, line):
                yield record
        except BrokenRecord as error:
            source.broken(error.line or line, error.message, "\n".join(map(str, element.itertext())), _ppn(element))


def _ppn(record: _Element) -> str:
    ppn = record.findtext(".//*[@tag='003@']/*[@code='0']") or record.findtext(".//*[@id='003@']/*[@id='0']")
    return normal_id((ppn or "").strip())


def _elements(source: Source, pieces: Iterable[bytes]) -> Iterator[_Element]:
    """Each record element when it is whole. It is then dropped, with all that stands before it."""
    parser = etree.XMLPullParser(tag=_WATCHED, remove_comments=True, remove_pis=True, **SAFE)
    size, line = 0, 1
    try:
        for piece in pieces:
            for start in range(0, len(piece), _PIECE):
                parser.feed(piece[start : start + _PIECE])
                for fatal in parser.feed_error_log.filter_from_fatals():  # of an unknown entity, lxml raises nothing
                    message = f"{fatal.message}, line {fatal.line}, column {fatal.column}"
                    raise etree.XMLSyntaxError(message, fatal.type, fatal.line, fatal.column)
                size += min(_PIECE, len(piece) - start)
                for _, element in parser.read_events():
                    size, line = 0, source_line(element) or line
                    yield element
                    element.clear()
                    while element.getprevious() is not None and (parent := element.getparent()) is not None:
                        del parent[0]
                check_size(source, size // 4, line)  # markup takes far more room than PICA's marks
        parser.close()
    except etree.XMLSyntaxError as error:
        raise refusal(source, error) from error


def _name(element: _Element) -> str:
    tag = element.tag
    return tag[tag.rfind("}") + 1 :] if isinstance(tag, str) else ""


def _text(element: _Element) -> str:
    if not len(element):
        return clean_value(element.text or "")
    if next(element.iter(etree.Entity), None) is not None:
        raise BrokenRecord(msg("xml-entity-used"), source_line(element))
    if (inner := next(element.iterdescendants(*_FIELD_PARTS), None)) is not None:  # which may be internal
        raise BrokenRecord(msg("field-inside-subfield"), source_line(inner))
    for mark in element.iter("{*}ns"):  # MABxml's words that do not sort
        mark.text = f"<<{mark.text or ''}>>"
    return clean_value("".join(map(str, element.itertext())))


def _record(source: Source, element: _Element, line: int) -> Record | None:
    name = _name(element)
    if name in ("diagnostic", "error"):
        raise TektonikError(msg("server-error", _text(element)), source.name, line)
    if name == "datensatz":
        fields = [_mab_field(child, line) for child in element.iterchildren("{*}feld")]
        return from_pnd(Record(fields, source.name, line), element.get("typ", ""))
    if not len(element) or name != "record":
        return None
    first = _name(element[0])
    if first in ("global", "owner"):
        return Record([_pica_field(tag, "id", "occ", "id") for tag in element.iter("{*}tag")], source.name, line)
    if first in ("leader", "controlfield", "datafield"):
        _report_loose_text(source, element, line)
    if first == "datafield" and len(element[0].get("tag", "")) > 3:
        return Record([_pica_field(child, "tag", "occurrence", "code") for child in element], source.name, line)
    if first in ("header", "metadata") and element.find("{*}metadata//{*}datafield") is not None:
        return _from_import(source, element, line)
    if first in ("leader", "controlfield", "datafield"):
        return from_marc(Record([_marc_field(child) for child in element], source.name, line), source.report)
    return _from_envelope(source, element, line)


def _report_loose_text(source: Source, record: _Element, line: int) -> None:
    """It is not quoted, since nothing tells whether it is internal."""
    for text in cast(list[Any], _LOOSE_TEXT(record)):
        at = source_line(text.getparent()) or line
        source.note("skipped-line", at, msg("text-outside-subfield"))


def _from_import(source: Source, element: _Element, line: int) -> Record:
    """PICA import XML has the fields directly in `metadata`, and those of a copy in an `item` there."""
    fields = [_pica_field(child, "tag", "occurrence", "code") for child in element.iter("{*}datafield")]
    record = Record(fields, source.name, line)
    if not record.id and (ppn := element.findtext("{*}header/{*}identifier", "").strip()):
        fields.append(Field("003@", [("0", ppn)], line))
    if _is_deleted(element) and not record.all("008@"):
        fields.append(Field("008@", [("a", "d")], line))
    return record


def _is_deleted(element: _Element) -> bool:
    return any(header.get("status") in ("deleted", "delete") for header in element.iterchildren("{*}header"))


def _from_envelope(source: Source, element: _Element, line: int) -> Record | None:
    """The `record` of SRU or OAI-PMH. Its content has been read already, unless it was packed as a string."""
    if _is_deleted(element):
        identifier = element.findtext("{*}header/{*}identifier", "")
        source.note("server-message", line, msg("deleted-without-record", identifier))
    packed = element.findtext("{*}recordData", "").strip()
    for inner in _elements(source, without_entities(source, [packed])) if packed else ():
        return _record(source, inner, line)
    return None


def _pica_field(element: _Element, tag_name: str, occurrence_name: str, code_name: str) -> Field:
    line, occurrence = source_line(element), element.get(occurrence_name, "").strip()
    tag = checked_tag(element.get(tag_name, "") + (f"/{occurrence:0>2}" if occurrence else ""), line)
    return Field(tag, checked_pairs([(child.get(code_name, ""), _text(child)) for child in element], tag, line), line)


def _marc_field(element: _Element) -> Field:
    subfields = []
    for child in element:
        text = child.text or ""
        # Nearly every value is clean already, and a call costs more than this test.
        is_clean = text.isascii() and text.isprintable() and not len(child)
        subfields.append((child.get("code") or "?", text.strip() if is_clean else _text(child)))
    # In a control field positions count, so its spaces stay.
    subfields = subfields or [("a", (element.text or "").strip("\r\n"))]
    if (tag := element.get("tag")) is None:
        tag = "LDR" if _name(element) == "leader" else ""
    elif len(subfields) > 1 and tag[:1] == "7":
        subfields.append((INDICATOR, element.get("ind2", "").strip()))
    return Field(tag, subfields, source_line(element))


def _mab_field(element: _Element, line: int) -> Field:
    subfields = [(child.get("code") or "?", _text(child)) for child in element.iterchildren("{*}uf")]
    tag = element.get("nr", "") + element.get("ind", "").strip()
    return Field(tag, subfields or [("a", _text(element))], source_line(element) or line)
