"""Fills in the XML entities with which ontology editors shorten namespaces."""

import re

from indexer.files.source import Source
from indexer.shared.errors import TektonikError
from indexer.shared.messages import msg

MAX_GROWTH = 10

_COMMENT = r"(?><!--.*?-->)"
_TEXT = r"""(?:[^<&%{0}]|%[0-9A-Fa-f]{{2}}|&(?:amp|\#\w+);)*+"""
_DECLARATION = rf"""<!ENTITY\s++([\w.-]++)\s++("{_TEXT.format('"')}"|'{_TEXT.format("'")}')\s*+>"""
_DOCTYPE = re.compile(
    rf"(?:\s|{_COMMENT}|(?><\?.*?\?>))*+(<!DOCTYPE\s++[\w:.-]++\s*+\[(?:\s|{_COMMENT}|(?>{_DECLARATION}))*\]\s*+>)",
    re.DOTALL,
)
_USE = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)|&([\w.-]++);", re.DOTALL)


def filled_in(source: Source, text: str) -> str:
    """Only if the DOCTYPE declares nothing but plain text. Any other stays, for the caller to refuse."""
    if not (doctype := _DOCTYPE.match(text)):
        return text
    values: dict[str, str] = {
        name: quoted[1:-1].replace("\n", " ").replace('"', "&quot;").replace("'", "&apos;")
        for name, quoted in reversed(re.findall(f"{_COMMENT}|{_DECLARATION}", doctype[1], re.DOTALL))
        if name
    }
    room = MAX_GROWTH * len(text)

    def value(use: re.Match[str]) -> str:
        nonlocal room
        found = values.get(use[1], use[0])
        if (room := room - len(found)) < 0:
            raise TektonikError(msg("entities-too-long", MAX_GROWTH), source.name)
        return found

    return text[: doctype.start(1)] + "\n" * doctype[1].count("\n") + _USE.sub(value, text[doctype.end() :])
