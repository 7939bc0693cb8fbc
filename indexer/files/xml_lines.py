"""The line of an XML element, also in a long file."""

from lxml import etree

_KEPT_BELOW = 65535


def source_line(element: etree._Element) -> int:
    """libxml2 keeps an element's line in 16 bits. Beyond that, it gives the line in which the next text ends."""
    line = element.sourceline or 0
    if line < _KEPT_BELOW:
        return line
    while not element.text and len(element):
        element = element[0]
    text = element.text or element.tail or ""
    return line - text.count("\n") if text.isspace() else line
