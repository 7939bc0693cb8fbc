"""Leads each `ref` and `ptr` to the record or title that it names, which may stand later in the file."""

from collections.abc import Callable

from indexer.formats.ead.mapping.description import ComponentDescription
from indexer.shared.findings import Place, Report
from indexer.shared.messages import msg
from indexer.shared.model import Description, Note


class References:
    def __init__(self, targets: set[str], report: Report) -> None:
        self._targets, self._report = targets, report
        self._ids: dict[str, str] = {}
        self._notes: list[tuple[Note, Place]] = []
        self._waiting: list[Callable[[], object]] = []

    def add(self, description: ComponentDescription, id: str, file: str) -> None:
        for anchor in self._targets.intersection(description.anchors):
            self._ids.setdefault(anchor, id)
        self._notes += [(note, Place(file, description.line, id)) for note in description.content.notes if note.targets]

    def then(self, unit: Description, store: Callable[[], object]) -> None:
        """Stores it now, or once its references are resolved."""
        if any(note.targets for note in unit.notes):
            self._waiting.append(store)
        else:
            store()

    def resolve(self) -> None:
        for note, place in self._notes:
            for target in note.targets:
                if target not in self._ids:
                    self._report.add("unresolved-reference", place, msg("reference-unresolved", target))
            ids = dict.fromkeys(self._ids.get(target, place.id) for target in note.targets)
            note.targets = [id for id in ids if id != place.id]
        for store in self._waiting:
            store()
