"""Carries out the deletions that name a PPN: of a record, a title or a GND record."""

from msgspec.structs import replace

from indexer.shared.dates import is_older
from indexer.shared.messages import msg
from indexer.shared.model import Authority, Deletion, Entity, Title
from indexer.staging.store import StagingStore


def apply_deletions(staging: StagingStore) -> None:
    for identifier, deletion in list(staging.deletions.waiting.items()):
        if deletion.id and (deletion.id in staging.ended or _end(staging, deletion)):
            del staging.deletions.waiting[identifier]


def _end(staging: StagingStore, deletion: Deletion) -> bool:
    """False if nothing has its PPN."""
    id, day = deletion.id, deletion.modified
    if concept := staging.find(id):
        if concept.origin != "pica":
            return False
        if _is_current(staging, deletion, concept.modified):
            staging.remove(id)
            staging.add(replace(concept, status="withdrawn", successors=[], modified=max(day, concept.modified)))
    elif found := staging.titles.find(id) or _published_collection(staging, id):
        title, changed, _ = found
        if _is_current(staging, deletion, changed):
            staging.titles.restore(Title(id=id, is_collection=title.is_collection), max(day, changed), deletion.file)
    elif entity := staging.authorities.resolve(link := Entity("", "", id)):
        if not staging.authorities.endings(link):
            staging.authorities.add(Authority(entity, modified=f"{day} 23:59:59" if day else "", status="withdrawn"))
    else:
        return False
    return True


def _published_collection(staging: StagingStore, id: str) -> tuple[Title, str, str] | None:
    """One that only the links to it describe."""
    if staging.live and (node := staging.live.find(id)) and staging.live.concept(node).from_titles:
        return Title(id=id, is_collection=True), "", ""
    return None


def _is_current(staging: StagingStore, deletion: Deletion, modified: str) -> bool:
    if is_outdated := is_older(deletion.modified, modified):
        staging.report.add("outdated-record", deletion, msg("changed-after-deletion"))
    return not is_outdated
