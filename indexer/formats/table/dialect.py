"""What Tektonik's own CSV does to a cell, and how that is undone."""

import re
from collections.abc import Iterable

from indexer.shared.model import Note

_HEADING = re.compile(r"⟦([^⟧]*)⟧ ?")
_ADDRESS = re.compile(r" ?⟨([^⟨⟩]*)⟩")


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
