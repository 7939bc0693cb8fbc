"""The deletions of an OAI-PMH server. They wait until a reader finds what they name."""

from collections import defaultdict

from indexer.shared.dates import is_older
from indexer.shared.findings import Place, Report
from indexer.shared.messages import msg
from indexer.shared.model import Deletion


class StagedDeletions:
    def __init__(self) -> None:
        self.count = 0
        self.waiting: dict[str, Deletion] = {}
        """By identifier. A reader takes out those that it has carried out."""
        self._identifiers: dict[str, str] = {}

    def add(self, deletion: Deletion) -> None:
        self.count += 1
        self.waiting[deletion.identifier] = deletion
        if deletion.id:
            self._identifiers[deletion.id] = deletion.identifier

    def revoke(self, id: str, modified: str) -> None:
        """A record that follows its deletion in the input is back, unless it is older."""
        deletion = self.waiting.get(self._identifiers.get(id, ""))
        if deletion and not is_older(modified, deletion.modified):
            del self.waiting[deletion.identifier]

    def report_unused(self, report: Report) -> None:
        by_file: dict[str, list[Deletion]] = defaultdict(list)
        for deletion in self.waiting.values():
            by_file[deletion.file].append(deletion)
        self.waiting.clear()
        for file, deletions in by_file.items():
            message = msg("deletions-unmatched", len(deletions), deletions[0].identifier)
            report.add("server-message", Place(file, deletions[0].line), message)
