"""The whole input, linked and ready to be published."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from tektonik.indexer.entities import Entities
from tektonik.indexer.findings import Report
from tektonik.indexer.hierarchy.tree import arrange
from tektonik.indexer.intake import Intake
from tektonik.indexer.model import Entry, Scheme
from tektonik.indexer.progress import Progress, silent
from tektonik.indexer.readers import Input, read
from tektonik.indexer.settings import Settings, by_language
from tektonik.indexer.tables import CODES


class Corpus:
    def __init__(self, intake: Intake, settings: Settings, progress: Progress = silent) -> None:
        self.intake, self.settings, self.report, self._progress = intake, settings, intake.report, progress
        progress("Linking", 0, None)
        self.hierarchy = arrange(intake, settings, self.report)
        self.entities = Entities(intake)
        self.schemes = {code: self._scheme(code) for code in self.hierarchy.tops}
        for node in self.hierarchy.nodes:
            self.schemes[node.scheme].size += 1

    def entries(self) -> Iterator[Entry]:
        """Every record, in the order of the tree. Walk it once: findings are made on the way."""
        hierarchy = self.hierarchy
        for node in hierarchy.nodes:
            if node.rank % 1000 == 0:
                self._progress("Writing", node.rank, len(hierarchy.nodes))
            concept = self.intake[node.id]
            relations = self.entities.relations(concept, self.report)
            references = hierarchy.references.get(node.id, [])
            yield Entry(concept, node, relations, references, hierarchy.unresolved.get(node.id, []))

    def _scheme(self, code: str) -> Scheme:
        chosen = self.settings.scheme(code)
        titles = by_language(chosen.title) or CODES["schemes"].get(code) or {"de": code}
        tops = self.hierarchy.tops[code]
        return Scheme(code, titles, by_language(chosen.description), 0, tops[0].slots[0], len(tops))


@contextmanager
def load_corpus(given: Input, settings: Settings, report: Report, progress: Progress = silent) -> Iterator[Corpus]:
    with closing(Intake(report)) as intake:
        intake.take(read(given, report, progress))
        intake.require_concepts(", ".join(given.files[:3]) + (", …" if given.files[3:] else ""))
        yield Corpus(intake, settings, progress)
