"""What could not be read of an input. Unlike the findings, it is never abridged: published records depend on it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from indexer.shared.messages import Message

_MOST_UNIDENTIFIED = 1000
_LONGEST_TEXT = 20_000


class UnidentifiedRecord(NamedTuple):
    """A broken record that does not tell its id."""

    file: str
    line: int
    text: str
    is_legible: bool  # all its fields were read


@dataclass
class Damage:
    files: set[str] = field(default_factory=set)
    """Each file that was read."""
    open_ended: set[str] = field(default_factory=set)
    """Files whose last line lacks its end. That alone is no damage."""
    cut: dict[str, int] = field(default_factory=dict)
    """Files that end in mid-record, with the line."""
    unreadable: dict[str, Message | str] = field(default_factory=dict)
    """Files in a folder that were passed over, with the reason."""
    empty: set[str] = field(default_factory=set)
    """Those of them that have no content."""
    broken: set[str] = field(default_factory=set)
    """The ids and URIs of broken records."""
    unidentified: list[UnidentifiedRecord] = field(default_factory=list)

    def add_record(self, ids: list[str], file: str, line: int, text: str, is_legible: bool = False) -> None:
        self.broken.update(ids)
        if not ids and len(self.unidentified) < _MOST_UNIDENTIFIED:
            self.unidentified.append(UnidentifiedRecord(file, line, text[:_LONGEST_TEXT], is_legible))
