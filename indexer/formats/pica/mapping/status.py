"""Records that announce their own end: deleted (010), merged (682) or split (689)."""

from indexer.formats.pica.record import Record
from indexer.formats.pica.rules import FIELDS
from indexer.shared.ids import normal_id

_CODE, _REDIRECT, _SPLIT = (FIELDS[tag].pica for tag in ("010", "682", "689"))
STATUS_TAGS = frozenset({_CODE, _REDIRECT, _SPLIT})
STATUS_CODES = ("d", "zd", "u", "zu", "s", "p", "g")


def status_of(record: Record) -> tuple[str, list[str]]:
    """`withdrawn`, `merged`, `split` or nothing, and the PPNs of the successors."""
    code = record.first(_CODE, "a")
    target = record.first(_REDIRECT, "9")
    parts = [field.first("9") for field in record.all(_SPLIT)]
    if code in ("d", "zd"):
        return "withdrawn", []
    if any(parts):
        return "split", list(dict.fromkeys(normal_id(ppn) for ppn in (target, *parts) if ppn))
    if target:
        return "merged", [normal_id(target)]
    return "withdrawn" if code in STATUS_CODES else "", []
