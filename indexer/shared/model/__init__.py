"""What the input says, whatever its format. Editions store these structures."""

from indexer.shared.model.description import (
    LIST_ITEM,
    Authority,
    Container,
    Description,
    DigitalObject,
    Entity,
    Extent,
    Note,
    Number,
    Period,
    Relation,
    Span,
    condition,
)
from indexer.shared.model.history import Change, TitleState, Tombstone
from indexer.shared.model.records import Collection, Concept, Deletion, Fonds, Link, Match, Repository, Scheme, Title
from indexer.shared.model.texts import Text, Triple, best_tag, in_language, tag_for
from indexer.shared.model.tree import FROM_ABOVE, FROM_BELOW, Entry, Node, NoteTargets, PlacedTitle, Reference
