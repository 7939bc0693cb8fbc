"""Records and titles in their places."""

from msgspec import Struct

from indexer.shared.model.description import Relation
from indexer.shared.model.records import Concept, Link, Title


class Node(Struct, array_like=True, gc=False):
    """A concept's place in the hierarchy, with enough of its name for a list or a path.

    All lists of children, with each scheme's top concepts first, are numbered through as one row of slots.
    Any part of any list is then a range of numbers.
    """

    id: str
    scheme: str
    notation: str
    label: str
    english: str = ""
    uri: str = ""
    rank: int = -1  # its number in the order of the whole tree
    parents: tuple[int, ...] = ()  # ranks; unless it is a top concept, the first gives the main path
    top: bool = False
    slots: tuple[int, ...] = ()  # where it stands in the lists of children; the first is on the main path
    first_slot: int = 0  # where the list of its own children begins
    children: int = 0
    descendants: int = 0
    titles: int = 0  # that point at it
    all_titles: int = 0  # at it or at any descendant, each once
    deprecated: bool = False
    more_schemes: tuple[str, ...] = ()  # `scheme` is its home, which has its rank and counts it
    language: str = "de"  # of the label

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
    node: Node
    lead_in: str = ""
    remark: str = ""


class Entry(Struct, array_like=True, gc=False):
    """A concept as it is published. `concept.links` stays as entered."""

    concept: Concept
    node: Node
    relations: list[Relation]  # with each entity as the whole input knows it
    references: list[Reference]
    unresolved: list[Link]


class PlacedTitle(Struct, array_like=True, gc=False):
    """A title as it is published."""

    title: Title
    rank: int  # the ranks of titles follow those of the records, in the order of the tree
    holders: tuple[int, ...]  # ranks of records; the first gives the main path
    position: int  # in the list of that first holder
