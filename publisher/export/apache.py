"""The rules that give an export content negotiation, redirects and 410 on Apache."""

from typing import NamedTuple

from indexer.rdf.formats import MEDIA_TYPES
from publisher.web.negotiation import FORMATS, OFFERS
from publisher.web.theme import Theme

GONE = "gone.html"
"""Marks the folder of what was withdrawn. It is the page, with links that hold at the URI, which has no last slash."""

# Apache's patterns cannot compare numbers, so each tenth of a quality is tried in turn.
_QUALITIES = [
    r"(?:;\s*q=1[.0]*\s*)?",
    *(rf";\s*q=0\.{tenth}\d*\s*" for tenth in range(9, 0, -1)),
    r";\s*q=0\.0+[1-9]\d*\s*",
]


class Redirect(NamedTuple):
    path: str  # not encoded
    target: str
    is_permanent: bool


def _literal(text: str) -> str:
    """A pattern for just this text, of which no character means anything to the configuration's parser."""
    return "".join(
        chr(byte) if bytes([byte]).isalnum() or byte in b"/-" else f"\\x{byte:02x}" for byte in text.encode()
    )


def htaccess(theme: Theme, redirects: list[Redirect]) -> str:
    offers = {suffix: "|".join(_literal(kind) for each, kind in OFFERS if each == suffix) for suffix in FORMATS}
    rules = [each._replace(path=_literal(each.path)) for each in sorted(redirects, reverse=True)]
    template = theme.environment("en").get_template("export/htaccess.txt")
    return template.render(offers=offers, types=MEDIA_TYPES, qualities=_QUALITIES, redirects=rules, gone=GONE)
