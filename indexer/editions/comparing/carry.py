"""What the next edition takes over from the live one: all that an update leaves alone, and what is broken now."""

import re
from collections import Counter
from collections.abc import Iterator

from msgspec.structs import replace

from indexer.editions.store import Store
from indexer.shared.damage import UnidentifiedRecord
from indexer.shared.dates import is_older
from indexer.shared.findings import Place
from indexer.shared.messages import msg
from indexer.shared.model import Authority, Concept, Title, Tombstone
from indexer.staging.store import StagingStore


def drop_outdated(staging: StagingStore, departed: dict[str, Tombstone]) -> None:
    """An update does not undo a record's end with data from before it."""
    for id, tombstone in departed.items():
        staged = staging.ended.get(id) or (staging[id] if tombstone.modified and id in staging else None)
        if staged and is_older(staged.modified, tombstone.modified):
            staging.remove(id)
            staging.report.add("outdated-record", staged, msg("ended-later", msg(tombstone.status), tombstone.modified))


def fill_update(staging: StagingStore, live: Store) -> None:
    """Adds what is published, unless the input has it in a version that is no older, or has its finding aid."""
    report, replaced = staging.report, staging.finding_aids
    for concept in live.concepts():
        if concept.fonds:
            merged_from = [
                replace(part, file=part.file or concept.file) for part in concept.fonds.merged_from or [concept]
            ]
            staging.kept_fonds += [part for part in merged_from if part.finding_aid_id not in replaced]
        elif concept.finding_aid_id not in replaced and not _is_title_now(concept, staging):
            staging.add(concept, is_published=True)
    for authority in live.authorities():
        if staging.authorities.restore(authority):
            place = Place("the update", id=authority.entity.id)
            report.add("outdated-record", place, msg("published-gnd-record-newer"))
    for entity, numbers in live.entities():
        if entity.from_record:
            staging.authorities.add(Authority(entity, numbers), replace=False)
    for title, modified, file in live.known_titles():
        if title.finding_aid_id in replaced or (title.finding_aid_id and title.id in staging):
            continue
        staged = staging.titles.modified(title.id)
        if staged is None or is_older(staged, modified) or title.id in staging.cut_short:
            staging.titles.restore(title, modified, file)
        if staged and is_older(staged, modified):
            place = Place("the update", id=title.id)
            report.add("outdated-record", place, msg("published-title-newer", modified))


def _is_title_now(concept: Concept, staging: StagingStore) -> bool:
    """Each library network counts its own PPNs, so a title with that of a record may be another thing."""
    return not concept.pica and staging.titles.modified(concept.id) is not None


def keep_cut_records(staging: StagingStore, live: Store) -> None:
    """The record in which a file breaks off gives way to its published version."""
    for id in staging.cut_short:
        if node := live.find(id):
            staging.remove(id)
            _keep(staging, live.concept(node))


def keep_broken(staging: StagingStore, live: Store, guess: bool) -> None:
    """Adds the published version of each record, GND record and title that is broken in a full export."""
    damage = staging.report.damage
    if not (damage.broken or damage.unidentified or staging.cut_short):
        return
    suspects = _Suspects(damage.unidentified if guess else [])
    others: list[Concept] = []
    for concept in staging.vanished():
        if concept.finding_aid_id:  # it is read whole or not at all, and what it lacks may have become internal
            continue
        if {concept.id, concept.uri} & damage.broken or suspects.claim(concept.uri or concept.id, concept.label):
            _keep(staging, concept)
        elif len(others) <= len(damage.unidentified):
            others.append(concept)
    for title, modified, file in live.known_titles():
        is_missing = staging.titles.modified(title.id) is None
        if not (title.classes or title.is_collection) or title.finding_aid_id:
            continue
        if title.id in staging.cut_short or (
            is_missing and (title.id in damage.broken or suspects.claim(title.id, title.title.split(" : ")[0]))
        ):
            staging.titles.restore(title, modified, file)
            staging.report.add("kept-record", Place("the input", id=title.id), msg("broken-record-kept", title.title))
    for authority, numbers in _gnd_records(live):
        if not damage.broken.isdisjoint(numbers) or any(suspects.claim(number, "") for number in numbers):
            staging.authorities.add(authority, replace=False)
    if len(others) <= suspects.illegible():  # as many are missing as are garbled, so they may be the same
        for concept in others:
            _keep(staging, concept)


def keep_authorities(staging: StagingStore, live: Store) -> None:
    """GND records do not say from which file they came. So while any file is cut or unreadable, none is staged up."""
    damage = staging.report.damage
    if not (files := [*damage.cut, *damage.unreadable]):
        return
    kept = 0
    for authority, _ in _gnd_records(live):
        is_cut = authority.entity.ppn in staging.cut_short
        kept += staging.authorities.add(authority, replace=is_cut) or is_cut
    if kept:
        staging.report.add("kept-record", Place(files[0]), msg("gnd-records-kept", kept))


def remember_removed_titles(staging: StagingStore, live: Store) -> None:
    """Keeps the date of each title that a full export lacks, so that no older update brings it back."""
    for title, modified, _ in live.known_titles():
        if modified and staging.titles.modified(title.id) is None:
            staging.titles.restore(Title(id=title.id), modified, "")


def _gnd_records(live: Store) -> Iterator[tuple[Authority, list[str]]]:
    dated = {authority.entity.id: authority for authority in live.authorities()}
    return ((dated.get(each.id) or Authority(each, ids), ids) for each, ids in live.entities() if each.from_record)


def _keep(staging: StagingStore, concept: Concept) -> None:
    staging.add(concept, is_published=True)
    staging.report.add("kept-record", Place("the input", id=concept.id), msg("broken-record-kept", concept.label))


class _Suspects:
    """Broken records without an id. They are recognised by an id or a whole label that stands in their text."""

    def __init__(self, records: list[UnidentifiedRecord]) -> None:
        self._records = records
        self._claims: Counter[int] = Counter()
        self._by_value: dict[str, list[int]] = {}
        for number, record in enumerate(records):
            text = record.text.replace("@", "")
            values = re.split(r'[$ƒ\x1f]\w|^\d{3} |["\n\x1e]', text, flags=re.MULTILINE)
            for value in {*map(str.strip, values), *re.findall(r"[\w-]{6,}", " ".join(values))} - {""}:
                self._by_value.setdefault(value, []).append(number)

    def claim(self, id: str, label: str) -> bool:
        found = self._by_value.get(id) or self._by_value.get(label) or []
        self._claims.update(found)
        return bool(found)

    def illegible(self) -> int:
        """How many are garbled, and were not recognised."""
        return sum(not (record.is_legible or self._claims[number]) for number, record in enumerate(self._records))
