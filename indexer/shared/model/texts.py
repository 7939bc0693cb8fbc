"""Texts in a language, and statements of foreign vocabularies."""

import builtins

from msgspec import Struct

from indexer.shared.tables import Labels


class Text(Struct, frozen=True, array_like=True, gc=False):
    value: str
    language: str = "de"


class Triple(Struct, frozen=True, order=True, array_like=True, gc=False):
    """A statement of a foreign vocabulary. A blank node is `_:` and a label."""

    subject: str
    property: str
    value: str
    kind: str = ""  # empty for a node; for a text, `@` and its language if it has one; else the IRI of a datatype

    @builtins.property
    def is_blank(self) -> bool:
        return not self.kind and self.value.startswith("_:")


def tag_for(labels: Labels, language: str) -> str | None:
    """The key for that language: its plain tag, else the first with a region or script."""
    if labels.get(language):
        return language
    return min((tag for tag in labels if tag.startswith(f"{language}-")), default=None)


def best_tag(labels: Labels, language: str) -> str:
    """The key for that language, else for German, else for English, else the first."""
    if labels.get(language):
        return language
    return tag_for(labels, language) or tag_for(labels, "de") or tag_for(labels, "en") or next(iter(labels), "")


def in_language(labels: Labels, language: str) -> str:
    return labels.get(language) or labels.get(best_tag(labels, language), "")
