"""The texts that ids are derived from. These rules are frozen: reading a title or call number better changes no URI."""

from msgspec import Struct

from indexer.formats.ead.component import Element, local_name
from indexer.formats.ead.mapping.header import repository_of
from indexer.formats.ead.mapping.prose import attribute, first_link, label_of, line_of, lines_of
from indexer.formats.ead.mapping.rules import EAD, GROUPS, word
from indexer.shared.iris import web_iri
from indexer.shared.model import Repository

_KINDS = {name: kind for kind, names in EAD.unitids.items() for name in names}


class IdBasis(Struct, array_like=True, gc=False):
    level: str = ""  # it tells whether a top component is the fonds again
    title: str = ""
    call_number: str = ""
    containers: str = ""
    repository: Repository | None = None


def id_basis(component: Element) -> IdBasis:
    """To be taken before the component is repaired."""
    level = attribute(component, "level").lower()
    basis = IdBasis(attribute(component, "otherlevel") or level if level == "otherlevel" else level)
    containers, other = [], ""
    for element in _parts(component):
        name = local_name(element.tag)
        if name == "unittitle":
            basis.title = basis.title or label_of(element)
        elif name == "unitid" and not basis.call_number:
            label = attribute(element, "type", "localtype", "label").rstrip(": ")
            kind = _KINDS.get(word(label)) or _KINDS.get(word(attribute(element, "label"))) if label else "present"
            if kind == "present":
                basis.call_number = line_of(element)
            elif not (kind or other or label in EAD.unitids or web_iri(line_of(element) or first_link(element))):
                other = line_of(element)
        elif name == "container" and (value := line_of(element)):
            label = attribute(element, "type", "localtype", "label")
            containers.append(f"{label[:1].upper()}{label[1:]} {value}".lstrip())
        elif name == "repository":
            basis.repository = basis.repository or _repository(element)
    basis.call_number, basis.containers = basis.call_number or other, ", ".join(containers)
    return basis


def _parts(group: Element) -> list[Element]:
    return [part for child in group for part in (_parts(child) if local_name(child.tag) in GROUPS else [child])]


def _repository(element: Element) -> Repository | None:
    if next(element.iter("{*}corpname", "{*}name", "{*}persname", "{*}famname"), None) is not None:
        return repository_of(element)
    lines = lines_of(element, [], element.find("{*}address"))
    return Repository("", lines[0]) if lines else None
