"""Ids that depend on what a finding aid says, and never on a file's name or on the order of the input."""

import re

from indexer.formats.ead.mapping.description import ComponentDescription
from indexer.formats.ead.mapping.rules import word
from indexer.shared.ids import derived_id
from indexer.shared.model import Repository

_GENERATED = re.compile(r"[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-|[0-9a-f]{20}|^[A-Z]{2}-\d+[_-].*\d{4}|^https?://", re.I)
_RANDOM = re.compile(r"[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-|(?=\d*[a-f])[0-9a-f]{20}|^https?://", re.I)
_WITH_AGENCY = re.compile(r"([A-Z]{2}-\d+)_")


def is_generated(name: str) -> bool:
    """Whether it is unique beyond its file, as a UUID is and `ref12` is not."""
    return bool(_GENERATED.search(name))


def repository_key(repository: Repository) -> str:
    return repository.code.lower() or word(repository.name)


def aid_id(repository: Repository, name: str) -> str:
    """Also the id of its fonds. apeEAD puts the agency before the name, and a Tektonik may go by another code."""
    agency = _WITH_AGENCY.match(name)
    owner = agency[1].lower() if agency else repository_key(repository)
    return derived_id("ead", owner, "aid", name[agency.end() :] if agency else name)


def own_key(description: ComponentDescription, parent: int) -> str:
    """What tells a component from the others in its file, unless that is repeated."""
    if description.own_id:
        return f"i{description.own_id}"
    if call_number := description.basis.call_number:
        return f"n{call_number}"
    return f"t{parent} {description.basis.title}"


def component_id(description: ComponentDescription, repository: str, finding_aid_id: str, parent: str) -> str:
    if own := description.own_id:
        return derived_id("ead", repository if is_generated(own) else finding_aid_id, "id", own)
    if call_number := description.basis.call_number:
        return derived_id("ead", finding_aid_id, "number", call_number)
    return derived_id("ead", parent, "title", description.basis.title)


def id_kind(description: ComponentDescription, is_repeated: bool) -> str:
    """An id with the code of an archive is unique too, but may be counted anew in each export."""
    return "unique" if _RANDOM.search(description.own_id) and not is_repeated else "local"


def qualified(id: str, *marks: str) -> str:
    return derived_id("ead", id, *marks)


def name_keys(*names: str) -> list[str]:
    """Names of a finding aid as an edition keeps them. One that begins with `any` holds in every repository."""
    return sorted({derived_id("any" if is_generated(name) else "own", name) for name in names if name})
