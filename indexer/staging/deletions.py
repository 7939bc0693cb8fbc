"""Applies the deletions of an OAI-PMH server, which name a record, title, GND record or finding aid and no more."""

from collections import defaultdict
from typing import TYPE_CHECKING

from msgspec.structs import replace

from indexer.formats.ead.component import Component
from indexer.formats.ead.resolving.ids import is_generated, name_keys
from indexer.formats.pica.batches.outcome import Mapped
from indexer.formats.pica.mapping.dates import is_older, last_change
from indexer.formats.pica.oai import Deletion, last_part
from indexer.formats.pica.record import Record, derived_id
from indexer.shared.findings import Place, excerpt
from indexer.shared.model import Authority, Concept, Entity, Title

if TYPE_CHECKING:
    from indexer.staging.store import StagingStore


def _key(identifier: str) -> str:
    return derived_id("oai", identifier)


def _keys(identifier: str) -> list[str]:
    """A finding aid that did not come by OAI-PMH is known only by a name that cannot be another's."""
    end = last_part(identifier)
    return [_key(identifier), *name_keys(identifier, end if is_generated(end) else "")]


class Deletions:
    def __init__(self, staging: "StagingStore") -> None:
        self.given = 0
        self._intake = staging
        self._waiting: dict[str, Deletion] = {}
        self._identifiers: dict[str, str] = {}

    def add(self, deletion: Deletion) -> None:
        self.given += 1
        self._waiting[deletion.identifier] = deletion
        if deletion.id:
            self._identifiers[deletion.id] = deletion.identifier

    def note_record(self, record: Record | Mapped) -> None:
        """A record that follows its deletion in the input is back, unless it is older."""
        deletion = self._waiting.get(self._identifiers.get(record.id, "")) if self._identifiers else None
        if not deletion:
            return
        if not is_older(record.modified if isinstance(record, Mapped) else last_change(record), last_change(deletion)):
            del self._waiting[deletion.identifier]

    def note_aid(self, archdesc: Component) -> None:
        """A finding aid keeps its OAI identifier among its names, for the day when that is deleted."""
        self._waiting.pop(archdesc.oai_identifier, None)
        if not archdesc.is_withheld:
            self._intake.aids.documents[-1].names.append(_key(archdesc.oai_identifier))

    def apply(self, fonds: list[Concept]) -> list[Concept]:
        """Once the intake has all else. Returns those of the published fonds that stay."""
        if not self._waiting:
            return fonds
        ended = self._end_aids(fonds)
        unknown: dict[str, list[Deletion]] = defaultdict(list)
        for deletion in self._waiting.values():
            if not (deletion.id and self._end(deletion)):
                unknown[deletion.file].append(deletion)
        self._waiting.clear()
        for file, deletions in unknown.items():
            first = deletions[0]
            example = excerpt(first.identifier, 200)
            message = f"{len(deletions):,} deletion(s) name nothing that is here; the first is {example}."
            self._intake.report.add("server-message", Place(file, first.line), message)
        return [each for each in fonds if each.finding_aid_id not in ended]

    def _end_aids(self, fonds: list[Concept]) -> set[str]:
        staging, documents = self._intake, self._intake.aids.documents
        named: dict[str, set[str]] = defaultdict(set)
        roots = [(each.finding_aid_id, each.fonds.names) for each in fonds if each.fonds and not each.links]
        for finding_aid_id, names in (*roots, *((each.finding_aid_id, each.names) for each in documents)):
            for name in names:
                named[name].add(finding_aid_id)
        ended: set[str] = set()
        for identifier in list(self._waiting) if named else ():
            if found := next((named[key] for key in _keys(identifier) if len(named.get(key, ())) == 1), None):
                ended |= found
                del self._waiting[identifier]
        if ended:
            documents[:] = [each for each in documents if each.finding_aid_id not in ended]
            for id in [concept.id for concept in staging if concept.finding_aid_id in ended]:
                staging.remove(id)
            rows = [(row,) for row, title in staging.holdings.by_id() if title.finding_aid_id in ended]
            staging.holdings.db.executemany("DELETE FROM title WHERE rowid = ?", rows)
        return ended

    def _end(self, deletion: Deletion) -> bool:
        """False if nothing has its PPN."""
        staging, id, day = self._intake, deletion.id, last_change(deletion)
        if id in staging.ended:
            return True
        if id in staging:
            concept = staging[id]
            if not concept.pica:  # the id of a row or of a SKOS concept is no PPN
                return False
            if self._is_current(deletion, concept.modified):
                staging.remove(id)
                modified = max(day, concept.modified)
                staging.add(replace(concept, status="withdrawn", successors=[], modified=modified))
        elif (changed := staging.holdings.modified(id)) is not None:
            if self._is_current(deletion, changed):
                staging.holdings.restore(Title(id=id), max(day, changed), deletion.file)
        elif entity := staging.authorities.resolve(link := Entity("", "", id)):
            if not staging.authorities.endings(link):
                staging.authorities.add(
                    Authority(entity, modified=f"{day} 23:59:59" if day else "", status="withdrawn")
                )
        else:
            return False
        return True

    def _is_current(self, deletion: Deletion, modified: str) -> bool:
        if is_outdated := is_older(last_change(deletion), modified):
            self._intake.report.add("outdated-record", deletion, "It was changed after this deletion, and stays.")
        return not is_outdated
