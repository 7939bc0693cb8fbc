"""453 and 753 that give nothing but a PPN. Their text is the target's name, which may come later in the input."""

from collections.abc import Callable, Iterator

from indexer.formats.pica.mapping.concepts import add_linked_name, bare_links
from indexer.formats.pica.record import Field, Record
from indexer.formats.pica.rules import PICA3_TAGS
from indexer.shared.findings import Report
from indexer.shared.ids import normal_id
from indexer.shared.messages import msg
from indexer.shared.model import Concept, Entity
from indexer.staging.authorities import StagedAuthorities


class LinkedNames:
    def __init__(self, authorities: StagedAuthorities, report: Report) -> None:
        self._authorities, self._report = authorities, report
        self._waiting: list[tuple[str, str, list[Field]]] = []

    def note(self, record: Record, concept: Concept) -> None:
        if "\n044" in concept.pica and (fields := bare_links(record)):
            self._waiting.append((concept.id, concept.pica, fields))

    def completed(self, find: Callable[[str], Concept | None]) -> Iterator[Concept]:
        """The waiting concepts, with the names that the input has for them."""
        waiting, self._waiting = self._waiting, []
        for id, text, fields in waiting:
            if (concept := find(id)) and concept.pica == text:  # or another version has taken its place
                for field in fields:
                    ppn = normal_id(field.first("9"))
                    target = self._authorities.resolve(Entity("subject", "", ppn)) or find(ppn)
                    if target and target.label:
                        add_linked_name(concept, field, target.label, self._report)
                    else:
                        message = msg("target-absent", ppn)
                        self._report.add("absent-target", concept, message, PICA3_TAGS[field.tag], field.line)
                yield concept
