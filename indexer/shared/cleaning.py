"""Takes control characters out of text, and brings it to NFC."""

import re
import unicodedata

CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1c\x7f\ufffe\uffff]")
_NOT_IN_A_VALUE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    """NFC, with a space for each control character that is not a line end or a PICA mark."""
    return unicodedata.normalize("NFC", CONTROLS.sub(" ", text))


def clean_value(text: str) -> str:
    """The value of a subfield from XML, JSON or MARC, where any character can be written."""
    if text.isprintable():
        return (text if text.isascii() else unicodedata.normalize("NFC", text)).strip()
    return unicodedata.normalize("NFC", _NOT_IN_A_VALUE.sub(" ", text)).strip()
