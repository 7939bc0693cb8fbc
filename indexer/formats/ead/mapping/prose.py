"""The text of an element, with its paragraphs, lists and tables as lines."""

import re

from indexer.formats.ead.component import COMPONENTS, Element, local_name
from indexer.formats.ead.mapping.rules import EAD, word
from indexer.shared.cleaning import clean_value
from indexer.shared.iris import web_iri
from indexer.shared.model import LIST_ITEM, DigitalObject

# Marks that XML cannot contain: the end of a line, the beginning of an item, and what parts two neighbours.
_BREAK, _ITEM, _COMMA, _CELL, _COLON = "\x01", "\x02", "\x03", "\x04", "\x05"
_SEPARATORS = {_COMMA: ", ", _CELL: " | ", _COLON: ": "}
_JOINT = re.compile("(?<! )[ \x03-\x05]*[\x03-\x05][ \x03-\x05]*")
_BLOCKS = ("p", "lb", "head", "list", "chronlist", "table", "row", "listhead", "blockquote", "address", "addressline")
_PARTS = ("part", "extent", "dimensions", "physfacet", "event", "script", "datesingle", "daterange")
_NOTES = EAD.notes.keys() - {"dimensions", "physfacet", "descriptivenote"}
_AROUND = {
    **dict.fromkeys((*_BLOCKS, *_NOTES - {"unittitle", "container", "dao"}), (_BREAK, _BREAK)),
    **dict.fromkeys(("item", "defitem", "chronitem", "indexentry", "relation"), (_BREAK + _ITEM, _BREAK)),
    **dict.fromkeys(("entry", "head01", "head02", "head03"), ("", _CELL)),
    **dict.fromkeys(("descriptivenote", "daodesc", "footnote"), (_BREAK, _BREAK)),
    "label": ("", _COLON),
}
# Elements that hold other elements and no prose, and what parts those.
_BETWEEN = {
    **dict.fromkeys(_NOTES - {"unittitle", "abstract", "physloc", "didnote", "materialspec"}, _BREAK),
    **dict.fromkeys(("physdesc", "langmaterial", "languageset", "indexentry", "namegrp", "ptrgrp"), _COMMA),
    **dict.fromkeys(("eventgrp", "chronitemset", "dateset", "relation", "origination"), _COMMA),
    **dict.fromkeys(("defitem", "chronitem"), _COLON),
    "physdescstructured": " ",
    "daterange": "–",
}
_DANGLING = re.compile(r""" ?[,;:](["'”’»]?)$""")
_STAND_INS = ("standarddate", "normal", "langcode")


def attribute(element: Element, *names: str) -> str:
    """The first of these that has a value."""
    for name in names:
        if (value := element.get(name)) and (value := _tidy(value)):
            return value
    return ""


def link_attribute(element: Element, name: str) -> str:
    """With or without the namespace of XLink."""
    for key, value in element.items():
        if local_name(key) in (name, f"link{name}"):
            return _tidy(str(value))
    return ""


def line_of(element: Element | None) -> str:
    if element is None:
        return ""
    if not len(element):
        return _tidy(element.text or "")
    return " ".join(line.removeprefix(LIST_ITEM) for line in lines_of(element, []))


def label_of(element: Element) -> str:
    """Without the comma that led on to the dates in print, also inside a closing quotation mark."""
    line = line_of(element)
    return _DANGLING.sub(r"\1", line) or line


def has_own_words(element: Element) -> bool:
    return any(word(text) for text in (element.text, *(inner.tail for inner in element)) if text and text.strip())


def first_link(element: Element) -> str:
    """The first web address that something inside it points to."""
    addresses = (link_attribute(inner, "href") for inner in element.iterdescendants())
    return next(filter(None, map(web_iri, addresses)), "")


def lines_of(element: Element, links: list[DigitalObject], without: Element | None = None) -> list[str]:
    """Adds what it points to to `links`: web addresses, and ids of its own file after a `#`."""
    pieces: list[str] = []
    _gather(element, local_name(element.tag), pieces, links, without)
    lines, is_item = [], False
    for piece in "".join(pieces).split(_BREAK):
        is_item = is_item or _ITEM in piece
        line = " ".join(piece.replace(_ITEM, "").split()).strip(" \x03\x04\x05")
        if line := clean_value(line if line.isprintable() else _JOINT.sub(_joint, line)):
            lines.append(LIST_ITEM + line if is_item else line)
            is_item = False
    return lines


def _joint(match: re.Match[str]) -> str:
    separator = _SEPARATORS[max(match[0].replace(" ", ""))]
    return " " if separator != " | " and match.string[match.start() - 1] in ",;:" else separator


def _tidy(text: str) -> str:
    return clean_value(" ".join(text.split()))


def _gather(
    element: Element, name: str, pieces: list[str], links: list[DigitalObject], without: Element | None = None
) -> None:
    start, text = len(pieces), element.text or ""
    pieces.append(text)
    between, former = _BETWEEN.get(name, ""), ""
    for child in element:
        inner = local_name(child.tag)
        if child is not without and inner not in COMPONENTS:
            before, after = _AROUND.get(inner, ("", ""))
            if name == "defitem":
                before = after = ""
            if former and not text.strip():
                is_run = inner in _PARTS or (inner == former and inner in ("language", "date", *EAD.names))
                pieces.append(_COMMA if is_run and between in ("", " ") else between)
            elif inner in ("unitdate", "date", "num") and (text[-1:].isalnum() or text.endswith((",", ";", ":"))):
                pieces.append(" ")
            pieces.append(before)
            _gather(child, inner, pieces, links)
            pieces.append(after)
            former = inner
        pieces.append(text := child.tail or "")
    if element.keys():
        if not (former or text.strip()):
            pieces.append(attribute(element, *_STAND_INS))
        if name in ("ref", "ptr", "refloc", "ptrloc") and (target := attribute(element, "target")):
            links.append(DigitalObject(f"#{target.removeprefix('#')}"))
        if address := link_attribute(element, "href"):
            if address.startswith("#") and address[1:]:
                links.append(DigitalObject(address))
            elif url := web_iri(address):
                links.append(DigitalObject(url, link_attribute(element, "title")))
            elif address.startswith("mailto:") and not "".join(pieces[start:]).strip():
                pieces.append(address.removeprefix("mailto:"))
        if attribute(element, "render").endswith("quote"):
            pieces[start:] = ['"', "".join(pieces[start:]).strip(), '"']
