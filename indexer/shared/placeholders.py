"""The placeholders in the addresses of a configuration."""

import re
from collections.abc import Iterator
from typing import Any

from indexer.shared.messages import Message, msg

_KNOWN: dict[str, tuple[str, ...]] = {
    "catalogue_url": ("{id}", "{notation}"),
    "title_url": ("{id}",),
    "order_url": ("{call_numbers}", "{titles}", "{uris}"),
    **dict.fromkeys(("media_url", "licence", "imprint", "privacy"), ()),
}
_BRACES = re.compile(r"\{[^{}]*\}|\{\w*|\w*\}")


def unknown_placeholders(config: dict[str, Any]) -> Iterator[Message]:
    """Only a file is asked this. An edition keeps its settings, and must open with what its release accepted."""
    tables = {"": config} | {f"schemes.{code}.": table for code, table in config.get("schemes", {}).items()}
    for start, table in tables.items():
        for name, known in _KNOWN.items():
            for found in _BRACES.findall(table.get(name, "")):
                if not known:
                    yield msg("placeholder-not-taken", start + name, found)
                elif found not in known:
                    yield msg("placeholder-unknown", start + name, found, list(known))
