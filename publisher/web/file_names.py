"""The names under which downloads are saved."""

import re

from indexer.shared.model import Node, Scheme, in_language

_LONGEST = 70


def file_name(text: str, fallback: str, ending: str) -> str:
    """Letters, digits and hyphens only, which every file system takes."""
    stem = "-".join(re.findall(r"[^\W_]+", text) or re.findall(r"[^\W_]+", fallback)) or "download"
    return (stem if len(stem) <= _LONGEST else stem[:_LONGEST].rsplit("-", 1)[0]) + ending


def branch_name(root: Node | Scheme, ending: str) -> str:
    if isinstance(root, Node):
        return file_name(root.text, root.id, ending)
    return file_name(in_language(root.titles, "de"), root.code, ending)
