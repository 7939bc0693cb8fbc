"""What comes of a batch: its records and its findings, in the order in which they arose."""

from msgspec import Struct

from indexer.formats.pica.record import Record
from indexer.shared.findings import Place
from indexer.shared.messages import Message


class _Event(Struct, array_like=True, tag=True, gc=False):
    pass


class PendingFinding(_Event):
    """The arguments of `Report.add`."""

    code: str
    where: Place
    message: Message
    tag: str
    line: int


class Broken(_Event):
    """The arguments of `Source.broken`."""

    line: int
    message: Message
    text: str
    id: str


class Unmapped(_Event):
    record: Record


class Mapped(_Event):
    """A Tq or Tk record of which nothing is needed any more but its concept."""

    id: str
    line: int
    modified: str
    has_relations: bool
    concept: bytes  # as MessagePack
    passed_over: tuple[str, ...]  # as in `Record`
    findings: list[PendingFinding] = []  # of the mapper


class BatchOutcome(Struct, array_like=True):
    events: list[PendingFinding | Broken | Unmapped | Mapped]
    passed_over: dict[str, dict[str, int]]  # as in `Report`
    spent: int  # of the source's allowance
    internal_words: set[str] = set()  # as in `Withheld`
