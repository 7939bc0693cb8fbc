"""Records and titles in their places."""

from msgspec import Struct

from indexer.shared.model.description import Period, Relation
from indexer.shared.model.records import Concept, Link, Title

FROM_BELOW, FROM_ABOVE = "from-below", "from-above"


class Node(Struct, array_like=True, gc=False):
    """A concept's place in the hierarchy, with enough of its name for a list or a path.

    The lists of children, and each scheme's top concepts, are rows of one table, so any part of a list is a range of
    rows. A slot is what a search counts hits by: one for each row, rising with it, but not moved by a new sibling.
    """

    id: str
    scheme: str
    notation: str
    label: str
    english: str = ""
    uri: str = ""
    rank: int = -1  # rises in the order of the tree, with gaps; it stays while the record stays in its place
    parents: tuple[int, ...] = ()  # ranks; unless it is a top concept, the first gives the main path
    top: bool = False
    slots: tuple[int, ...] = ()  # one for each list that it is in; the first is on the main path
    row: int = 0  # in the list on the main path
    first_row: int = 0  # of the list of its own children
    children: int = 0
    descendants: int = 0
    titles: int = 0  # that point at it
    all_titles: int = 0  # at it or at any descendant, each once
    deprecated: bool = False
    more_schemes: tuple[str, ...] = ()  # `scheme` is its home, which has its rank and counts it
    language: str = "de"  # of the label
    is_holding: bool = False  # it describes holdings, and is no class
    ordinal: int = 0  # of a holding: from 1 among the records and titles of its first parent that is one

    @property
    def schemes(self) -> tuple[str, ...]:
        return (self.scheme, *self.more_schemes)

    @property
    def shown_notation(self) -> str:
        """Empty where the label is the notation, or begins with it."""
        return "" if f"{self.label} ".startswith(f"{self.notation} ") else self.notation

    @property
    def text(self) -> str:
        return f"{self.shown_notation} {self.label}".lstrip()


class Reference(Struct, array_like=True, gc=False):
    """A resolved link outside the hierarchy."""

    kind: str  # related, also, see, seen (the target's view of a see), successor or predecessor
    node: Node  # without its rows, slots and counts
    lead_in: str = ""
    remark: str = ""


class NoteTargets(Struct, array_like=True, gc=False):
    """What the notes of a record or title refer to, as far as it is published."""

    records: dict[str, str]  # by id, with the URI if it has one of its own
    title_ids: list[str]


class Entry(Struct, array_like=True, gc=False):
    """A concept as it is published. `concept.links` stays as entered."""

    concept: Concept
    node: Node
    relations: list[Relation]  # with each entity as the whole input knows it
    references: list[Reference]
    unresolved: list[Link]
    implied_period: Period | None = None  # if it has no date of its own; the remark is FROM_BELOW or FROM_ABOVE
    targets: NoteTargets | None = None


class PlacedTitle(Struct, array_like=True, gc=False):
    """A title as it is published."""

    title: Title
    rank: int  # as of a record; those of titles follow those of all records
    holders: tuple[int, ...]  # ranks of records; the first gives the main path
    position: int  # in the list of that first holder
    ordinal: int = 0  # as of a record; 0 if only classes hold it
    context: str = ""  # of a holding whose title says nothing alone: what stands above it
    targets: NoteTargets | None = None
