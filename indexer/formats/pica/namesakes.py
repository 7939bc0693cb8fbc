"""Tells apart typed records that have the same caption, and neither a PPN nor a notation."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TypeVar

from indexer.formats.pica.record import Record
from indexer.shared.ids import derived_id, normal_id

_Item = TypeVar("_Item")


class Namesakes:
    """Their ids are derived from the caption. Only where those clash do the parents count too."""

    def __init__(self) -> None:
        self._parents: dict[str, set[tuple[str, ...]]] = defaultdict(set)

    def told_apart(self, items: Iterable[_Item]) -> Iterator[_Item]:
        """From the first such record on the file is waiting back, so that no id depends on the order within it."""
        waiting: list[_Item] = []
        found: list[Record] = []
        for item in items:
            if isinstance(item, Record) and is_named_by_caption(item):
                found.append(item)
                self._parents[item.id].add(_parents(item))
            if found:
                waiting.append(item)
            else:
                yield item
        for record in found:
            if len(self._parents[record.id]) > 1:
                id = derived_id(record.first("008A", "a"), record.id, *_parents(record))
                record.all("003@")[0].subfields = [("0", id)]
        yield from waiting


def is_named_by_caption(record: Record) -> bool:
    if not record.number_optional or record.first("045A", "a"):
        return False
    caption = " ".join(record.first("045A", "j").split())
    return bool(caption) and record.id == derived_id(record.first("008A", "a"), record.first("045A", "h"), caption)


def _parents(record: Record) -> tuple[str, ...]:
    links = [field for field in record.all("045C") if field.first("4").lower() in ("nueb", "")]
    return tuple(sorted({normal_id(link.first("9")) or " ".join(link.first("a").split()) for link in links}))
