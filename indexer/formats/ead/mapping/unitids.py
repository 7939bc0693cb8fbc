"""Which `unitid` is the call number, and what the others are."""

import re
from functools import lru_cache

from indexer.formats.ead.component import Element
from indexer.formats.ead.mapping.prose import attribute
from indexer.formats.ead.mapping.rules import EAD, word

_KINDS = {name: kind for kind, names in EAD.unitids.items() for name in names}


def unitid_kind(element: Element) -> tuple[str, str]:
    """A key of [unitids], or nothing if its type is unknown; and what the file calls it."""
    name = attribute(element, "type", "localtype", "label").rstrip(": ")
    return _kind(word(name), word(attribute(element, "label"))) if name else "present", name


@lru_cache(maxsize=1000)
def _kind(*names: str) -> str:
    listed = (_KINDS[name] for name in names if name in _KINDS)
    fitting = (kind for name in names for kind, pattern in EAD.unitid_patterns.items() if re.search(pattern, name))
    return next(listed, "") or next(fitting, "")


def is_switch(value: str) -> bool:
    """Some systems keep their options in `unitid`, such as whether it is visible and what parts its numbers."""
    return word(value) in ("", "true", "false", "yes", "no", "ja", "nein", "null", "none")
