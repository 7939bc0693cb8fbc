"""The publication status that AtoM writes into a remark."""

from indexer.formats.ead.component import Element, local_name
from indexer.formats.ead.mapping.rules import EAD, word

STATUS = "publicationstatus"


def is_status(element: Element) -> bool:
    return any(
        local_name(key) in ("type", "localtype") and word(str(value)) == STATUS for key, value in element.items()
    )


def says_draft(status: str) -> bool:
    """A status that is not understood counts as one."""
    return bool(word(status)) and not word(status).startswith(tuple(EAD.published))


def is_draft(description: Element) -> bool:
    """By its own status, and not by that of a component inside it."""
    for child in description:
        name = local_name(child.tag)
        if name in ("did", "descgrp") and is_draft(child):
            return True
        if is_status(child):
            parts = (part for part in child if local_name(part.tag) != "head")
            texts = [child.text, *(f"{''.join(map(str, part.itertext()))}" for part in parts), *(e.tail for e in child)]
            if says_draft("".join(filter(None, texts))):
                return True
    return False
