"""What Tektonik's own CSV does to a cell, and how that is undone."""

import re
from collections.abc import Iterable

from indexer.shared.model import Note

# With German settings Excel divides at semicolons, so a cell may also begin after one.
_CELL_START = re.compile(r"^|(?<=[;\t\r\n])")
_GUARD = re.compile(r"(?<=[;\t\r\n])'")
# An apostrophe of the text counts as a blank here, so that it is never mistaken for a guard.
_BLANKS_AND_SIGN = re.compile(r"""(?:[;\t\r\n]|^)[\s"']*([=+\-@])?""")
_SUSPECT = re.compile(r"""(?:^|[\s;"'])[=+\-@]""")
_HEADING = re.compile(r"⟦([^⟧]*)⟧ ?")
_ADDRESS = re.compile(r" ?⟨([^⟨⟩]*)⟩")


def guarded(text: str) -> str:
    """With an apostrophe wherever a spreadsheet could begin a formula."""

    def guard(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        marked = _CELL_START.sub("'", found[0])
        return marked if found.start() == 0 and found[0][0] != ";" else marked[1:]

    return _BLANKS_AND_SIGN.sub(guard, text) if _SUSPECT.search(text) else text


def unguarded(text: str) -> str:
    def unguard(found: re.Match[str]) -> str:
        return _GUARD.sub("", found[0]).removeprefix("'") if found[1] else found[0]

    return _BLANKS_AND_SIGN.sub(unguard, text) if "'" in text else text


def joined(values: Iterable[str]) -> str:
    return " | ".join(value.replace("|", "\\|") for value in values)


def divided(cell: str) -> list[str]:
    return [value.replace("\\|", "|") for value in cell.split(" | ") if value]


def note_text(note: Note) -> str:
    """`⟦Heading⟧ text ⟨address⟩`. The same brackets in the text itself are followed by a backslash."""
    text = note.text.replace("⟦", "⟦\\").replace("⟨", "⟨\\")
    addresses = [f"⟨{address}⟩" for address in (*note.links, *note.unlinked)]
    return " ".join(filter(None, [note.heading and f"⟦{note.heading}⟧", text, *addresses]))


def note_parts(text: str) -> tuple[str, str, list[str]]:
    """The heading, the text and the addresses."""
    heading = None if text.startswith("⟦\\") else _HEADING.match(text)
    text = text[heading.end() :] if heading else text
    addresses = [found for found in _ADDRESS.findall(text) if not found.startswith("\\")]
    text = _ADDRESS.sub(lambda found: found[0] if found[1].startswith("\\") else "", text)
    return heading[1] if heading else "", text.replace("⟦\\", "⟦").replace("⟨\\", "⟨"), addresses
