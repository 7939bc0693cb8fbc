"""What the readers have left out because it is internal. It is never shown or stored."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from indexer.shared.model import Description, Tombstone

NAMELESS = "[…]"
_WORD = re.compile(r"[^\W_]{3,}")


def words(text: str) -> set[str]:
    """Numbers and very short words name nobody."""
    return {word for word in _WORD.findall(unicodedata.normalize("NFC", text).casefold()) if not word.isdigit()}


def nameless(tombstone: Tombstone) -> Tombstone:
    return replace(tombstone, notation="", label=NAMELESS)


def _key(cell: str) -> int:
    return hash("".join(filter(str.isalnum, unicodedata.normalize("NFC", cell).casefold())) or cell)


class _WithheldRecord(NamedTuple):
    origin: str
    scheme: str
    cells: frozenset[int]


class Withheld:
    def __init__(self) -> None:
        self._ids: set[str] = set()
        self.origins: set[str] = set()
        """The families of formats that have withheld a whole record."""
        self.words: set[str] = set()
        self._by_cell: defaultdict[int, list[_WithheldRecord]] = defaultdict(list)
        self._groups: set[int] = set()

    def __bool__(self) -> bool:
        return bool(self.words or self.origins)

    def add_text(self, *texts: str) -> None:
        self.words |= words(" ".join(texts))

    def add_record(self, origin: str, cells: Iterable[str], id: str = "", scheme: str = "") -> None:
        """`id` and `scheme` are those that it would have had, where the reader can tell."""
        texts = [cell for cell in cells if cell.strip()]
        self.add_text(*texts)
        self.origins.add(origin)
        self._ids.update(filter(None, [id]))
        record = _WithheldRecord(origin, scheme, frozenset(map(_key, texts)))
        for cell in record.cells:
            self._by_cell[cell].append(record)

    def add_group(self, label: str) -> None:
        """One that only withheld rows of a table name. It may have public rows in another."""
        self._groups.add(_key(label))

    @property
    def has_groups(self) -> bool:
        return bool(self._groups)

    def is_group(self, label: str) -> bool:
        return _key(label) in self._groups

    def words_in(self, text: str) -> set[str]:
        return words(text) & self.words if self.words else set()

    def matches(self, published: Description, label: str, scheme: str = "") -> bool:
        """Whether a withheld record has its lasting id, or else its label and its call number."""
        return (published.id in self._ids and published.id_kind != "local") or any(
            record.origin == published.origin
            and (not scheme or record.scheme in ("", scheme))
            and (not published.call_number or _key(published.call_number) in record.cells)
            for record in self._by_cell.get(_key(label), ())
        )
