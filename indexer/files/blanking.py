"""The lines of XML, JSON and Turtle. What is internal may span lines, so the text is blanked as a whole."""

import re
from collections.abc import Iterator

from indexer.files.source import Source
from indexer.files.text import decoded
from indexer.formats.pica.blanking import BLANK, before_internal, is_shown, is_shown_in_marc

FORMATS = ("xml", "ead", "json", "turtle", "rdfxml", "jsonld", "jskos")
MAX_TEXT = 50_000_000
"""Characters. What comes later has no context."""

_TOKEN = re.compile(
    r"""(?P<aside><!--.*?(?:-->|\Z)|<!DOCTYPE[^>\[]*+\[.*?(?:\]\s*>\s*(?=<[^!])|\Z))
    | <!\[CDATA\[.*?(?:\]\]>|\Z) | <\?.*?(?:\?>|\Z)
    | <(?P<end>/?)(?P<name>[\w.:-]++)(?P<attributes>(?:[^<>"']++|"[^"<]*+"|'[^'<]*+'|["'])*+)>?""",
    re.DOTALL | re.VERBOSE,
)
_AUDIENCE = re.compile(r"""audience\s*=\s*["']?[^"']*(?:intern|&)""", re.IGNORECASE)
_INTERNAL_AS_A_WHOLE = re.compile(rf"<(?:[\w.-]+:)?archdesc\s[^<]*?{_AUDIENCE.pattern}|<!ATTLIST[^<]*audience", re.I)
_TAG = re.compile(r"""\b(?:tag|id|nr)\s*=\s*["']([^"']*)""")
_OCCURRENCE = re.compile(r"""\bocc(?:urrence)?\s*=\s*["'](\d+)""")
_FIELD_ELEMENTS = ("datafield", "controlfield", "tag", "feld")
_JSON_FIELD = re.compile(
    r'\[\s*"(\d{3}[A-Z@])"\s*,\s*(?:null|"/?(\d*)")(?:\s*,\s*"\w"\s*,\s*"(?:[^"\\\n]|\\.)*+")*+\s*\]'
)


def names_editorial_notes(source: Source) -> bool:
    tail = ""
    for piece in decoded(source):
        if "editorialnote" in (tail + piece).lower():
            return True
        tail = piece[-20:]
    return False


def lines(source: Source, format: str) -> Iterator[tuple[int, str]]:
    pieces, size = [], 0
    for piece in decoded(source):
        pieces.append(piece)
        if (size := size + len(piece)) > MAX_TEXT:
            break
    text = "".join(pieces)
    if format == "ead" and _INTERNAL_AS_A_WHOLE.search(text):
        return
    if format in ("xml", "ead", "json"):
        text = "".join(_json(text) if format == "json" else _xml(text, has_fields=format == "xml"))
    yield from enumerate(text.removesuffix("\n").split("\n"), 1)


def _blanked(text: str) -> str:
    return "\n".join(BLANK if line.strip() else "" for line in text.split("\n"))


def _xml(text: str, has_fields: bool) -> Iterator[str]:
    """The text need not be well formed. An internal element that is never closed blanks all that follows."""
    done, inside, depth, field = 0, "", 0, ""
    for token in _TOKEN.finditer(text):
        name, is_empty = token["name"], token[0].endswith("/>")
        if inside:
            if name == inside and not is_empty and not (depth := depth + (-1 if token["end"] else 1)):
                yield _blanked(text[done : token.start()]) + token[0]
                done, inside = token.end(), ""
            continue
        content = text[done : token.start() if name else token.end()]
        if has_fields and field and before_internal(content) != content:  # an internal field has run into this one
            if name == field and token["end"]:
                yield _blanked(content) + token[0]
                done, field = token.end(), ""
            else:
                inside, depth, field = field, 1, ""
            continue
        yield text[done : token.start()]
        done = token.end()
        if name and name.rpartition(":")[2] in _FIELD_ELEMENTS:
            field = "" if token["end"] or is_empty else name
        if token["aside"]:
            yield _blanked(token[0])
        elif name and not token["end"] and (reason := _why_internal(name, token["attributes"], has_fields)):
            yield f"<{name} {reason}{'/' * is_empty}>" + "\n" * token[0].count("\n")
            inside, depth, field = "" if is_empty else name, 1, ""
        else:
            yield token[0]
    yield _blanked(text[done:]) if inside else text[done:]


def _why_internal(name: str, attributes: str, has_fields: bool) -> str:
    """The one attribute that is shown of an internal element, as the others may tell its content."""
    if _AUDIENCE.search(attributes):
        return 'audience="internal"'
    if not has_fields or name.rpartition(":")[2] not in _FIELD_ELEMENTS:
        return ""
    if not (tag := _TAG.search(attributes)):
        return BLANK
    occurrence = _OCCURRENCE.search(attributes)
    is_public = is_shown_in_marc(tag[1]) if len(tag[1]) == 3 else _is_shown(tag[1], occurrence and occurrence[1])
    return "" if is_public else " ".join(tag[0].split()) + tag[0][-len(tag[1]) - 1]


def _is_shown(tag: str, occurrence: str | None) -> bool:
    return is_shown(f"{tag}/{occurrence:0>2}" if occurrence else tag)


def _json(text: str) -> Iterator[str]:
    """Only whole public fields are shown, and the punctuation between them."""
    done = 0
    for field in _JSON_FIELD.finditer(text):
        yield _punctuation(text[done : field.start()])
        is_public = _is_shown(field[1], field[2]) and before_internal(field[0]) == field[0]
        yield field[0] if is_public else f'["{field[1]}", {BLANK}]' + "\n" * field[0].count("\n")
        done = field.end()
    yield _punctuation(text[done:])


def _punctuation(text: str) -> str:
    return re.sub(r"[^\s\[\],][^\n\[\]]*", BLANK, text)
