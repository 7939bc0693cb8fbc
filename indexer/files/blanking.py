"""The text of a marked-up file for excerpts. What is internal may span lines, so the text is blanked as a whole."""

import re
from collections.abc import Callable, Container, Iterable, Iterator

from indexer.files.source import Source
from indexer.files.text import decoded

BLANK = "░░░"
SUBFIELD_MARK, FIELD_MARK = "▼", "▲"
MAX_TEXT = 50_000_000
"""Characters. What comes later has no context."""

_TOKEN = re.compile(
    r"""(?P<aside><!--.*?(?:-->|\Z)|<!DOCTYPE[^>\[]*+\[.*?(?:\]\s*>\s*(?=<[^!])|\Z))
    | <!\[CDATA\[.*?(?:\]\]>|\Z) | <\?.*?(?:\?>|\Z)
    | <(?P<end>/?)(?P<name>[\w.:-]++)(?P<attributes>(?:[^<>"']++|"[^"<]*+"|'[^'<]*+'|["'])*+)>?""",
    re.DOTALL | re.VERBOSE,
)


def whole_text(source: Source, limit: int = MAX_TEXT) -> str:
    """It ends soon after the limit."""
    pieces, size = [], 0
    for piece in decoded(source):
        pieces.append(piece)
        if (size := size + len(piece)) > limit:
            break
    return "".join(pieces)


def numbered(pieces: Iterable[str]) -> Iterator[tuple[int, str]]:
    return enumerate("".join(pieces).removesuffix("\n").split("\n"), 1)


def _blanked(text: str) -> str:
    return "\n".join(BLANK if line.strip() else "" for line in text.split("\n"))


def blanked_xml(
    text: str,
    why_internal: Callable[[str, str], str],
    fields: Container[str] = (),
    has_run_on: Callable[[str], bool] = lambda text: False,
) -> Iterator[str]:
    """The text need not be well formed. An internal element that is never closed blanks all that follows.

    `why_internal` takes an element's name and attributes. It gives the one attribute that is shown of an internal
    element, as the others may tell its content. An element among `fields` is blanked where `has_run_on` says so.
    """
    done, inside, depth, field = 0, "", 0, ""
    for token in _TOKEN.finditer(text):
        name, is_empty = token["name"], token[0].endswith("/>")
        if inside:
            if name == inside and not is_empty and not (depth := depth + (-1 if token["end"] else 1)):
                yield _blanked(text[done : token.start()]) + token[0]
                done, inside = token.end(), ""
            continue
        content = text[done : token.start() if name else token.end()]
        if field and has_run_on(content):  # an internal field has run into this one
            if name == field and token["end"]:
                yield _blanked(content) + token[0]
                done, field = token.end(), ""
            else:
                inside, depth, field = field, 1, ""
            continue
        yield text[done : token.start()]
        done = token.end()
        if name and name.rpartition(":")[2] in fields:
            field = "" if token["end"] or is_empty else name
        if token["aside"]:
            yield _blanked(token[0])
        elif name and not token["end"] and (reason := why_internal(name, token["attributes"])):
            yield f"<{name} {reason}{'/' * is_empty}>" + "\n" * token[0].count("\n")
            inside, depth, field = "" if is_empty else name, 1, ""
        else:
            yield token[0]
    yield _blanked(text[done:]) if inside else text[done:]
