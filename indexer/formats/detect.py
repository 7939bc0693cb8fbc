"""Tells a file's format from its beginning."""

import re

from indexer.files import foreign
from indexer.files.source import Source
from indexer.files.text import preview
from indexer.formats.pica.legacy import aleph, mab, pnd_printed
from indexer.formats.pica.syntaxes import pasted, pica3, plain
from indexer.formats.table.delimited import looks_delimited, sniff
from indexer.formats.table.rows import without_headings
from indexer.shared.errors import Unreadable
from indexer.shared.findings import excerpt

_BEGINS_RECORD = re.compile(r"^\s*(?:00[123][@AB] |005\s+T)", re.MULTILINE)
_RECORD_ELEMENT = re.compile(r"<(\w+:)?(datafield|controlfield|leader|subf|datensatz|searchRetrieveResponse|OAI-PMH)\b")
_EAD = re.compile(r"\A(?:[^<]++|<!--.*?-->|<(?!!--|(?:[\w.-]+:)?ead[\s>]))*+<(?!!--)", re.DOTALL)
_TURTLE = re.compile(
    r"\A(?:\s|#.*\n)*+(?:@prefix|@base|(?i:prefix|base)\s+[\w-]*[:<]|(?:<\w+:[^\s>]*>|_:\w+)\s+(?:<|a\s))"
)
_JSON = {
    "json": re.compile(r'\[\s*"[012]\d\d[A-Z@]"\s*,'),
    "jsonld": re.compile(r'"@(?:id|graph)"\s*:|"@context"\s*:\s*+(?!"[^"]*jskos)'),
    "jskos": re.compile(r'"uri"\s*:'),
}


def detect(source: Source) -> str:
    """The name of the format, or Unreadable with what the file is instead."""
    if refusal := foreign.refusal(source.name, source.head):
        raise refusal
    if source.head.startswith(b"PK\x03\x04"):  # any other zip file has been unpacked or refused
        return "xlsx"
    text = preview(source)
    if not text.strip():
        raise Unreadable(f"{source.name}: the file is empty.")
    if text.count("\x00") > len(text) / 500:
        raise Unreadable(f"{source.name}: this is binary data, not a file of records.")
    if marked := _by_its_marks(source, text):
        return marked
    table = None if "\x1f" in text else sniff(text)
    if table and table[1].score > 1 and not _BEGINS_RECORD.search("\n".join(text.split("\n", 60)[: table[1].number])):
        return "csv"
    lines = pasted.with_line_feeds(text).split("\n", 2000)[:2000]
    lines = [pasted.without_bullet(pasted.bare(line)) for line in lines]
    if any(map(pnd_printed.NAME_LINE.match, lines)):
        return "aleph"
    votes = {
        "normalized": sum(line.count(" \x1f") for line in lines),
        "aleph": sum(bool(aleph.LINE.match(line)) for line in lines),
        "plain": sum(bool(plain.STARTS_FIELD.match(line)) for line in lines),
        "pica3": sum(bool(pica3.STARTS_FIELD.match(line)) and line[3:4].isspace() for line in lines),
    }
    best = max(votes, key=votes.__getitem__)
    if votes[best] and (best != "pica3" or any(line[:3] in ("005", "153", "797") for line in lines)):
        return best
    if table:
        return "csv"
    if looks_delimited(text) and source.name.lower().endswith((".csv", ".tsv")):
        raise without_headings(source.name)
    start = excerpt(text.strip().split("\n", 1)[0])
    raise Unreadable(f"{source.name}: no records were found in the text that begins {start}.")


def _by_its_marks(source: Source, text: str) -> str | None:
    if "\x1f" not in text and _TURTLE.search(text):
        return "turtle"
    if re.match(r"\s*<[?!\w]", text) and "\x1f" not in text and ">" in text:
        if _EAD.search(text):
            return "ead"
        if _RECORD_ELEMENT.search(text):
            return "xml"
        root = re.search(r"<(\w[\w:.-]*)", text)
        if root and root[1].rpartition(":")[2] == "RDF":
            return "rdfxml"
        raise Unreadable(f"{source.name}: this is XML or HTML ({excerpt(root[1] if root else '')}) with no records.")
    if re.match(r'\s*(\[\s*[\[{]|\{\s*")', text):
        for format, marks in _JSON.items():
            if marks.search(text):
                return format
        raise Unreadable(f"{source.name}: this is JSON with no records.")
    if mab.LEADER.search(text[:2000]):
        return "mab"
    if re.match(r"\s*\d{5}.{5}22\d{5}.{7}\d{12}", text):
        return "marc"
    if "\x1d" in text and "\x1f" in text:
        if re.search(r"\x1d *\n", text) and not re.search(r"\x1e[^\n]*\x1e", text):
            return "import"
        return "binary" if re.search(r"\x1d[^\n]*\x1f", text) else "normalized"
    return None
