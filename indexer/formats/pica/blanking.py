"""What of a field may be shown. In doubt it is blanked, as a mistyped tag may be an internal one."""

import re
from collections.abc import Iterator

from indexer.files.blanking import BLANK, FIELD_MARK, SUBFIELD_MARK, blanked_xml
from indexer.formats.pica.rules import FIELDS, is_public

_TAG = re.compile(r"""\b(?:tag|id|nr)\s*=\s*["']([^"']*)""")
_OCCURRENCE = re.compile(r"""\bocc(?:urrence)?\s*=\s*["'](\d+)""")
_FIELD_ELEMENTS = ("datafield", "controlfield", "tag", "feld")
_JSON_FIELD = re.compile(
    r'\[\s*"(\d{3}[A-Z@])"\s*,\s*(?:null|"/?(\d*)")(?:\s*,\s*"\w"\s*,\s*"(?:[^"\\\n]|\\.)*+")*+\s*\]'
)
_INSIDE = re.compile(
    r"(?<!\d)(?:667(?!\d)|90[13](?=\s*[$ƒ\x1f]))|[0O]5[0O] ?C|047A|001[X@]|042@|070[AB]", re.IGNORECASE
)
# Of MARC and MAB: not 667 or a slip of it, no local field, and of 8XX only MAB's names.
is_shown_in_marc = re.compile(r"(?!66|6.7|.67|676|766)[0-7][0-8]\d|8[03]0|LDR|FMT").fullmatch


def is_shown(tag: str) -> bool:
    """For a tag of PICA3 or PICA+. 047A is public in a Tq record, but internal in a title."""
    return is_public(FIELDS[tag].pica) if tag in FIELDS else tag[:4] != "047A" and is_public(re.sub("/0+$", "", tag))


def before_internal(text: str) -> str:
    """Up to where an internal field may have run into a public one."""
    found = _INSIDE.search(text)
    return f"{text[: found.end()]} {BLANK}" if found else text


def with_marks(text: str) -> str:
    return text.replace("\x1f", SUBFIELD_MARK).replace("\x1e", FIELD_MARK).replace("\x1d", "").strip("\n")


def public_xml(text: str) -> Iterator[str]:
    return blanked_xml(text, _why_internal, _FIELD_ELEMENTS, lambda content: before_internal(content) != content)


def _why_internal(name: str, attributes: str) -> str:
    if name.rpartition(":")[2] not in _FIELD_ELEMENTS:
        return ""
    if not (tag := _TAG.search(attributes)):
        return BLANK
    occurrence = _OCCURRENCE.search(attributes)
    is_public = is_shown_in_marc(tag[1]) if len(tag[1]) == 3 else _is_shown(tag[1], occurrence and occurrence[1])
    return "" if is_public else " ".join(tag[0].split()) + tag[0][-len(tag[1]) - 1]


def _is_shown(tag: str, occurrence: str | None) -> bool:
    return is_shown(f"{tag}/{occurrence:0>2}" if occurrence else tag)


def public_json(text: str) -> Iterator[str]:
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
