"""What a data folder remembers of all that must not be public. It holds ids and digests, and no text."""

from pathlib import Path

import msgspec

from indexer.editions import disk
from indexer.shared.errors import TektonikError

_COPIES = ("redactions.json", "ledger/redactions.json")


class Redaction(msgspec.Struct):
    id: str
    time: str
    past: bool = False  # the present version stays
    below: set[str] = set()  # also what was later found below it, or recognised under another id
    digests: set[str] = set()  # to recognise these by
    editions: set[str] = set()  # that have the text

    @property
    def ids(self) -> set[str]:
        return {self.id, *self.below}


class Redactions(msgspec.Struct):
    by_id: dict[str, Redaction] = {}
    internal: set[str] = set()  # editions that show what a later input marked as internal
    purged: set[str] = set()  # editions that go with the next one

    @property
    def ids(self) -> set[str]:
        return {id for each in self.by_id.values() for id in each.ids}

    @property
    def barred(self) -> set[str]:
        """The editions that must not become public again."""
        return self.internal.union(*(each.editions for each in self.by_id.values()))

    def shown_in(self, edition: str) -> list[str]:
        return [id for id, each in self.by_id.items() if edition in each.editions]

    def add(self, new: Redaction) -> None:
        known = self.by_id.setdefault(new.id, new)
        known.past &= new.past
        known.below |= new.below


def read_redactions(data: Path) -> Redactions:
    """A damaged list is never taken for an empty one."""
    damaged = []
    for path in (data / name for name in _COPIES):
        try:
            return msgspec.json.decode(disk.with_retries(path.read_bytes), type=Redactions)
        except (FileNotFoundError, NotADirectoryError):
            continue
        except (OSError, UnicodeError, msgspec.MsgspecError):
            damaged.append(path)
    if damaged:
        raise TektonikError(
            f"{damaged[0]} is damaged, so it is not known what is redacted. Restore it from a backup, "
            "or delete it and its copy in ledger/, and redact everything again."
        )
    return Redactions()


def write_redactions(data: Path, redactions: Redactions) -> None:
    """Also mends a copy that is missing or damaged."""
    content = msgspec.json.format(msgspec.json.encode(redactions, order="sorted"))
    paths = [data / name for name in _COPIES]
    if redactions == Redactions() and not any(map(Path.exists, paths)):
        return
    for path in paths:
        if not path.exists() or path.read_bytes() != content:
            path.with_suffix(".new").write_bytes(content)
            disk.put_in_place(path.with_suffix(".new"), path)
