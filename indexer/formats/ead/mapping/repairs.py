"""Mends what exporting systems do to the text of a component, before it is read."""

import re
from html import unescape

from lxml import etree

from indexer.formats.ead.component import Element, local_name
from indexer.formats.ead.mapping.prose import attribute, line_of

_BREAKS = "br|p|div|li|ul|ol|tr|table|tbody|h[1-6]|blockquote"
_TAGS = f"{_BREAKS}|a|b|i|u|em|strong|span|font|sub|sup|small|cite|td|th"
_TAG = re.compile(rf"(?i:</?({_TAGS})((?:\s+[\w:-]+\s*=[^<>]*)?)\s*/?>)|\((br) ?/?\)")
# Angle brackets also qualify names, as in "Theater <Berlin>", so it takes more than an opening tag.
_IS_HTML = re.compile(rf"(?i:</(?:{_TAGS})>|<br\s*/?>|<a\s+href)|\(br ?/?\)")
_HREF = re.compile(r"""href\s*=\s*["']?([^"'\s]+)""", re.IGNORECASE)
_WITHIN_A_WORD = ("emph", "abbr", "expan", "foreign", "lb", "ptr", "extptr")
_MEASURES = ("extent", "dimensions")


def repair(component: Element) -> None:
    for element in list(component.iter()):
        if (text := element.text) and _IS_HTML.search(text):
            element.text, element[:0] = _from_html(text)
        if (tail := element.tail) and element is not component and _IS_HTML.search(tail):
            element.tail, added = _from_html(tail)
            if (parent := element.getparent()) is not None:
                after = parent.index(element) + 1
                parent[after:after] = added
        if len(element):
            _part_words(element)
        elif local_name(element.tag) in _MEASURES:
            _add_unit(element)


def _from_html(text: str) -> tuple[str, list[Element]]:
    """The text up to the first tag, and EAD's own elements for the rest."""
    pieces, elements = _TAG.split(text), []
    for at in range(1, len(pieces), 4):
        tag, attributes, mark, following = pieces[at : at + 4]
        if href := _HREF.search(attributes or ""):
            element = etree.Element("extptr", href=_unescaped(href[1]))
        else:
            element = etree.Element("lb" if re.fullmatch(_BREAKS, (tag or mark).lower()) else "emph")
        element.tail = " " * (tag in ("td", "th")) + _unescaped(following)
        elements.append(element)
    return _unescaped(pieces[0]), elements


def _unescaped(text: str) -> str:
    """Only whole references, since `&sect=` in an address is none."""
    return re.sub(r"&#?\w+;", lambda found: unescape(found[0]).replace("\f", " "), text)


def _part_words(parent: Element) -> None:
    """A name, title or number begins a word of its own. An ending may follow it, as in `<persname>Kant</persname>s`."""
    former = None
    for child in parent:
        between = (parent.text if former is None else former.tail) or ""
        tail = child.tail or " "
        if not (between[-1:].isspace() and tail[0].isspace()) and local_name(child.tag) not in _WITHIN_A_WORD:
            text = "".join(map(str, child.itertext())) or " "
            before = between or ("" if former is None else "".join(map(str, former.itertext())))
            if text[0].isalnum() and (before[-1:].isalnum() or before.endswith((",", ";", ":", ".", ")"))):
                if former is None:
                    parent.text = f"{between} "
                else:
                    former.tail = f"{between} "
            if not text[-1].isspace() and (tail[0].isupper() or tail[0].isdigit()):
                child.tail = f" {tail}"
        if former is not None and between.isspace() and former.tag == child.tag and _lists_references(parent, child):
            former.tail = "; "
        former = child


def _lists_references(parent: Element, child: Element) -> bool:
    return (local_name(parent.tag), local_name(child.tag)) == ("abstract", "ref")


def _add_unit(measure: Element) -> None:
    """`<extent unit="Karten">14</extent>` says nothing without its attribute."""
    text = line_of(measure)
    if text and not re.search(r"[^\W\d]{2}|[^\W\dx]", text):
        unit, kind = attribute(measure, "unit"), attribute(measure, "type", "localtype")
        measure.text = f"{text} {unit}" if unit else f"{text} ({kind})" if kind else text
