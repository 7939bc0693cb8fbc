"""Recognises the tag of an internal field where it is mistyped, or does not stand where a tag belongs."""

import re
import unicodedata
from functools import partial

from indexer.files.text import check_decoded, quoted_end

_MISTYPED = re.compile(
    r"""\W{0,4} (?:
        (?P<note> (?: (?:Feld\s*)? [6b]\W?[6b]\W?7(?!\d\d) | 0667 | 66\d7(?!\d) | (?:66|67|676|766)(?=[\s$ƒ:]+[^\s\d])
                    | 66[^\s\d.,)](?=\s) | 6[^\s\d.,]7(?=\s) | [^\s\d]67(?=\s)
                    | [0O]?\ ?5[0O]\ ?C(?![a-z]) | [0O]5[0O]\ ?C ) (?:/\d{1,3})? )
      | 9[0O][13](?!\d) (?:/\d{1,3})? | [0O]47\ ?A\ ?/?\ ?\d+ | 999(?=\s*[$ƒ]) | [0O]7[0O][AB](?:/\d+)?
      | [0O]{2}(?:A|1[X@]) | [0O]42@
    ) [\s:.]*""",
    re.VERBOSE | re.IGNORECASE,
)
_ANYWHERE = re.compile(r"(?<!\d)(?:667|90[13])(?!\d)|[0O]5[0O] ?C|047A", re.IGNORECASE)
_TAG_FIRST = re.compile(r"\W{0,4}(?:\d{9} )?\d{3}(?!\d)[A-Z@]?(?:/\d+)?")


def as_internal(line: str) -> tuple[str, str] | None:
    """The PICA+ tag and the content of a line that seems meant as an internal field."""
    start = unicodedata.normalize("NFKC", line[:24])
    if found := _MISTYPED.match(start):
        return "050C" if found["note"] else "047A/01", start[found.end() :] + line[24:]
    return None


def safe_start(text: str) -> str:
    """For a finding about text that could not be read: it ends where an internal field may begin."""
    found = _MISTYPED.match(text) or _ANYWHERE.search(text)
    return (text[: found.end()] + "…" if found and text[found.end() :] else text)[:100]


def safe_first_line(text: str) -> str:
    """Of a file in no known format. Any tag may be that of a local field, so nothing after it is quoted."""
    line = unicodedata.normalize("NFKC", text.strip().split("\n", 1)[0][:200])
    found = _TAG_FIRST.match(line)
    return f"{found[0]}…" if found and line[found.end() :] else safe_start(line)


def safe_end(text: str) -> str:
    return safe_start(text) if _ANYWHERE.search(text) else quoted_end(text)


check_bytes = partial(check_decoded, quote=safe_end)
