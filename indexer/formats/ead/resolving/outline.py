"""A finding aid before its components have their ids and places."""

from collections.abc import Iterator

from msgspec.structs import replace

from indexer.formats.ead.resolving import ids
from indexer.formats.ead.resolving.records import as_record
from indexer.formats.ead.resolving.staging import FindingAid, StagedComponents
from indexer.shared.model import Concept, Fonds, Title


def outline(document: FindingAid, components: StagedComponents) -> Iterator[Concept | Title]:
    """Its fonds, and each component as a title."""
    aid, top, owner = document.finding_aid_id, document.wrapped, ids.repository_key(document.owner)
    root = as_record(top if top and top.has_title else document.archdesc, aid, "", document.file, aid)
    call_numbers = document.archdesc.content.call_numbers or (top.content.call_numbers if top else [])
    yield replace(root, call_numbers=call_numbers, fonds=Fonds(document.repository))
    for number, (description, is_repeated) in enumerate(components.components(document)):
        if not (top and description.depth == 1):
            kind = ids.id_kind(description, is_repeated)
            id = ids.component_id(description, owner, aid, "") if kind == "unique" else f"{aid} {number}"
            yield replace(description.content, id=id, id_kind=kind, finding_aid_id=aid)
