"""What an edition remembers of earlier ones."""

from msgspec import Struct

from indexer.shared.model.records import Title


class TitleState(Struct, array_like=True, gc=False):
    """What an edition knows of a title without publishing it."""

    id: str
    modified: str
    file: str
    unplaced: Title | None  # the title itself, while no record holds it; without classes if it was removed


class Tombstone(Struct, array_like=True, gc=False):
    """A record that has left, as it last was."""

    id: str
    scheme: str
    notation: str
    label: str
    path: list[tuple[str, str]]  # id and label of each ancestor
    time: str
    status: str = "withdrawn"  # or merged, split, or converted: from a record to a title of that id, or the reverse
    successors: list[str] = []  # of a merged record: the end of its chain
    modified: str = ""  # the last date of change that the input gave for it


class Change(Struct, array_like=True, gc=False):
    kind: str  # added, renamed, moved, or the status of a tombstone
    id: str
    text: str
    time: str
    before: str = ""  # the former name, or the former parents
    edition: str = ""
    is_title: bool = False
    targets: list[str] = []  # the ids of the records that it was merged or split into, or moved under

    @property
    def day(self) -> str:
        return self.time[:10]
