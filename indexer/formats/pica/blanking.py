"""What of a field may be shown. In doubt it is blanked, as a mistyped tag may be an internal one."""

import re

from indexer.shared.tables import FIELDS, is_public

BLANK = "░░░"
SUBFIELD_MARK, FIELD_MARK = "▼", "▲"
_INSIDE = re.compile(
    r"(?<!\d)(?:667(?!\d)|90[13](?=\s*[$ƒ\x1f]))|[0O]5[0O] ?C|047A|001[X@]|042@|070[AB]", re.IGNORECASE
)
# Of MARC and MAB: not 667 or a slip of it, no local field, and of 8XX only MAB's names.
_PUBLIC_NUMBER = re.compile(r"(?!66|6.7|.67|676|766)[0-7][0-8]\d|8[03]0|LDR|FMT")


def is_shown(tag: str) -> bool:
    """For a tag of PICA3 or PICA+."""
    return is_public(FIELDS[tag].pica if tag in FIELDS else re.sub("/0+$", "", tag))


def is_shown_in_marc(tag: str) -> bool:
    return bool(_PUBLIC_NUMBER.fullmatch(tag))


def before_internal(text: str) -> str:
    """Up to where an internal field may have run into a public one."""
    found = _INSIDE.search(text)
    return f"{text[: found.end()]} {BLANK}" if found else text


def with_marks(text: str) -> str:
    return text.replace("\x1f", SUBFIELD_MARK).replace("\x1e", FIELD_MARK).replace("\x1d", "").strip("\n")
