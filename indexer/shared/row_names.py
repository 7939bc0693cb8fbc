"""Findings about a table name a row by its number and its label, since its id is nowhere in the table."""

from collections.abc import Iterable

import msgspec

from indexer.shared.messages import Message, msg
from indexer.shared.tables import MAPPINGS, Labels

TABLE_ADVICE = msgspec.toml.decode((MAPPINGS / "table_advice.toml").read_bytes(), type=dict[str, Labels])
_IN_TABLES = {"cycle-broken": (0, 1, 2), "links-to-itself": (0, 1), "notation-ambiguous": (1,), "refers-onward": (0, 1)}
_IN_TABLES |= dict.fromkeys(("notation-shared", "sibling-label-shared", "related-in-hierarchy"), (0,))
_IN_TABLES |= dict.fromkeys(("ancestor-of-other-parent", "both-above-and-below", "too-many-ancestors"), (0,))
"""The messages that rows can get, with the arguments that are ids."""


class RowNames:
    def __init__(self) -> None:
        self._by_id: dict[str, tuple[int, str]] = {}
        self._labels: dict[str, dict[int, str]] = {}

    def add(self, file: str, rows: Iterable[tuple[str, int, str]]) -> None:
        """The id, number and label of each public row."""
        labels = self._labels.setdefault(file, {})
        for id, number, label in rows:
            self._by_id[id], labels[number] = (number, label), label

    def name(self, file: str, number: int, id: str) -> Message | None:
        """None unless the file is a table."""
        if file not in self._labels or not number:
            return None
        known = self._by_id.get(id)
        label = known[1] if known and known[0] == number else self._labels[file].get(number)
        return msg("table-row", number, label) if label else msg("table-row-number", number)

    def named_in(self, message: Message) -> Message:
        arguments = list(message.arguments)
        for at in _IN_TABLES.get(message.code, ()):
            ids = argument if isinstance(argument := arguments[at], tuple) else str(argument).split(" > ")
            named = tuple(msg("table-row", row[0], row[1]) if (row := self._by_id.get(str(id))) else id for id in ids)
            arguments[at] = named if isinstance(argument, tuple) else msg("table-rows-upwards", named)
        return Message(message.code, tuple(arguments))
