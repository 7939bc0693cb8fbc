"""Tells the syntax of a file from its beginning."""

import re

from indexer.files.json import is_json
from indexer.files.source import Source
from indexer.files.xml import is_xml
from indexer.formats.interface import Likelihood
from indexer.formats.pica.legacy import aleph, mab, pnd_printed
from indexer.formats.pica.syntaxes import pasted, pica3, plain

_RECORD_ELEMENT = re.compile(r"<(\w+:)?(datafield|controlfield|leader|subf|datensatz|searchRetrieveResponse|OAI-PMH)\b")
_JSON_FIELD = re.compile(r'\[\s*"[012]\d\d[A-Z@]"\s*,')


def recognise(source: Source, text: str) -> str | None:
    if is_xml(text):
        return "xml" if _RECORD_ELEMENT.search(text) else None
    if is_json(text):
        return "json" if _JSON_FIELD.search(text) else None
    if mab.LEADER.search(text[:2000]):
        return "mab"
    if re.match(r"\s*\d{5}.{5}22\d{5}.{7}\d{12}", text):
        return "marc"
    if "\x1d" in text and "\x1f" in text:
        if re.search(r"\x1d *\n", text) and not re.search(r"\x1e[^\n]*\x1e", text):
            return "import"
        return "binary" if re.search(r"\x1d[^\n]*\x1f", text) else "normalized"
    return None


def guess(source: Source, text: str) -> tuple[Likelihood, str] | None:
    """By how many lines begin as a field of each syntax does."""
    lines = pasted.with_line_feeds(text).split("\n", 2000)[:2000]
    lines = [pasted.without_bullet(pasted.bare(line)) for line in lines]
    if any(map(pnd_printed.NAME_LINE.match, lines)):
        return Likelihood.LIKELY, "aleph"
    votes = {
        "normalized": sum(line.count(" \x1f") for line in lines),
        "aleph": sum(bool(aleph.LINE.match(line)) for line in lines),
        "plain": sum(bool(plain.STARTS_FIELD.match(line)) for line in lines),
        "pica3": sum(bool(pica3.STARTS_FIELD.match(line)) and line[3:4].isspace() for line in lines),
    }
    best = max(votes, key=votes.__getitem__)
    if votes[best] and (best != "pica3" or any(line[:3] in ("005", "153", "797") for line in lines)):
        return Likelihood.LIKELY, best
    return None
