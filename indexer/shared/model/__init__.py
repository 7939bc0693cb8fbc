"""What the input says, whatever its format. Editions store these structures."""

from indexer.shared.model.description import (
    LIST_ITEM,
    Authority,
    Description,
    DigitalObject,
    Entity,
    Note,
    Number,
    Period,
    Relation,
)
from indexer.shared.model.history import Change, TitleState, Tombstone
from indexer.shared.model.records import Collection, Concept, Deletion, Fonds, Link, Match, Repository, Scheme, Title
from indexer.shared.model.texts import Text, Triple, best_tag, in_language, tag_for
from indexer.shared.model.tree import Entry, Node, PlacedTitle, Reference

__all__ = [
    "LIST_ITEM",
    "Authority",
    "Change",
    "Collection",
    "Concept",
    "Deletion",
    "Description",
    "DigitalObject",
    "Entity",
    "Entry",
    "Fonds",
    "Link",
    "Match",
    "Node",
    "Note",
    "Number",
    "Period",
    "PlacedTitle",
    "Reference",
    "Relation",
    "Repository",
    "Scheme",
    "Text",
    "Title",
    "TitleState",
    "Tombstone",
    "Triple",
    "best_tag",
    "in_language",
    "tag_for",
]
