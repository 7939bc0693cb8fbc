"""Reduces text to plain lower-case letters, for ordering and for search."""

import re
import unicodedata

# Letters that Unicode does not decompose into a base letter and an accent.
PLAIN_LETTERS = {"æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i", "ħ": "h"}
_SPECIAL = re.compile(f"[{''.join(PLAIN_LETTERS)}]")
# Accents of Latin, Greek and Cyrillic, the vowel points of Hebrew and Arabic, and invisible characters.
_ACCENTS = re.compile("[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u064b-\u065f\xad\u200b-\u200f\u2060]")


def without_accents(text: str) -> str:
    """Ä becomes a, é becomes e and ß becomes ss."""
    if text.isascii():
        return text.lower()
    if (german := text.lower().replace("ä", "a").replace("ö", "o").replace("ü", "u").replace("ß", "ss")).isascii():
        return german
    text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    return text if text.isascii() else unicodedata.normalize("NFC", _SPECIAL.sub(lambda m: PLAIN_LETTERS[m[0]], text))
