"""Keeps the components on disk until the whole input has been read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import msgspec

from indexer.formats.ead.component import Component
from indexer.formats.ead.mapping.description import ComponentDescription, ComponentMapper
from indexer.formats.ead.mapping.header import EadHeader, read_header
from indexer.formats.ead.mapping.passed_over import unmapped_parts
from indexer.formats.ead.mapping.rules import word
from indexer.formats.ead.resolving.held_findings import HeldFindings
from indexer.formats.ead.resolving.ids import aid_id, name_keys, own_key
from indexer.formats.ead.resolving.repositories import is_same
from indexer.shared.model import Concept, Fonds, Repository
from indexer.staging.store import StagingStore

_encode = msgspec.msgpack.Encoder().encode
_decode = msgspec.msgpack.Decoder(ComponentDescription).decode
_FONDS = ("fonds", "collection")


@dataclass
class FindingAid:
    """One `ead` element."""

    number: int
    file: str
    finding_aid_id: str
    repository: Repository
    owner: Repository  # the repository as ids have it
    names: list[str]
    archdesc: ComponentDescription
    wrapped: ComponentDescription | None  # its only top component, if that describes the same fonds
    is_tektonik: bool
    targets: set[str]  # the ids that its references name

    @property
    def fonds(self) -> tuple[str, str]:
        """Its title and call number, which tell apart finding aids that share an identifier."""
        basis = (self.wrapped if self.wrapped and self.wrapped.has_title else self.archdesc).basis
        return basis.title, basis.call_number


class StagedComponents:
    def __init__(self, staging: StagingStore) -> None:
        self.documents: list[FindingAid] = []
        self._withheld: list[Fonds] = []
        self._staging, self._db, self._report = staging, staging.db, staging.report
        self._describer: ComponentMapper | None = None
        self._held = HeldFindings(self._report)
        self._targets: set[str] = set()
        self._last_top: ComponentDescription | None = None
        self._db.execute("CREATE TABLE component (document INTEGER, number INTEGER, key TEXT, data BLOB)")
        self._db.execute("CREATE INDEX in_order ON component (document, number)")

    def add(self, component: Component) -> None:
        if component.is_withheld:
            self._take_back(component)
            if component.depth:
                return
        self._describer = self._describer or ComponentMapper(
            component.header, self._held.latest, self._staging.settings.media_url
        )
        description = self._describer.describe(component)
        self._held.close(component)
        self._targets.update(target for note in description.content.notes for target in note.targets)
        if component.depth:
            row = (len(self.documents), component.number, own_key(description, component.parent), _encode(description))
            self._db.execute("INSERT INTO component VALUES (?, ?, ?, ?)", row)
            if component.depth == 1:
                self._last_top = description
        else:
            self._finish(component, description)
            self._describer, self._last_top, self._targets = None, None, set()

    def _take_back(self, component: Component) -> None:
        """All that was read of the components inside it."""
        self._describer = None
        self._held.drop_inside(component)
        inside, place = "FROM component WHERE document = ? AND number > ?", (len(self.documents), component.number)
        for (data,) in self._db.execute(f"SELECT data {inside}", place):
            content = _decode(data).content
            names = (each.entity.label for each in content.relations)
            self._report.withheld.add_text(content.title, *names, *(note.text for note in content.notes))
        self._db.execute(f"DELETE {inside}", place)

    def _finish(self, component: Component, archdesc: ComponentDescription) -> None:
        header, top, content = read_header(component.header), self._last_top, archdesc.content
        top = top if top and top.position == 0 and _is_same_fonds(archdesc, top, header, component) else None
        repository = _repository(archdesc.repository, top.repository if top else None, header, component)
        basis = archdesc.basis
        owner = _repository(basis.repository, top.basis.repository if top else None, header, component)
        # Some systems put the archive's own id on each of its finding aids.
        bodies = [body.get("id", "") for body in component.element.iterfind("{*}did/{*}repository/{*}corpname")]
        not_its_own = {word(name) for name in (*bodies, owner.code, owner.name, "")}
        names = [name for name in header.names if word(name) not in not_its_own]
        if header.title and not archdesc.has_title:
            content.title = basis.title = header.title
        generated = archdesc.own_id if len(archdesc.own_id) > 12 else ""
        finding_aid_id = aid_id(owner, next(iter(names), generated or basis.call_number or basis.title))
        self._staging.finding_aids.add(finding_aid_id)
        call_number = content.call_number or (top.content.call_number if top else "")
        keys = name_keys(*names, archdesc.own_id, top.own_id if top else "", word(call_number))
        if component.is_withheld:
            self._withheld += [Fonds(repository, keys), Fonds(owner, keys)]
            return
        if component.header is not None:
            taken = content.title, repository, names
            self._report.pass_over("EAD", unmapped_parts(component.header, taken, is_header=True))
        known_as = len(self.documents), component.file, finding_aid_id, repository, owner, keys
        self.documents.append(FindingAid(*known_as, archdesc, top, component.is_in_tektonik, self._targets))

    def recognise_withheld(self, published: Iterable[Concept]) -> None:
        """One that is internal as a whole may now hide what its id came from, so any of its names counts."""
        for concept in published if self._withheld else ():
            for part in (concept.fonds.merged_from or [concept]) if concept.fonds else ():
                if part.fonds and not part.links and any(_is_same_aid(part.fonds, each) for each in self._withheld):
                    self._staging.finding_aids.add(part.finding_aid_id)

    def components(self, document: FindingAid) -> Iterator[tuple[ComponentDescription, bool]]:
        """In the order of the file, each with whether another has the same key."""
        sql = "SELECT key FROM component WHERE document = ? GROUP BY key HAVING count(*) > 1"
        repeated = {key for (key,) in self._db.execute(sql, (document.number,))}
        sql = "SELECT key, data FROM component WHERE document = ? ORDER BY number"
        for key, data in self._db.execute(sql, (document.number,)):
            yield _decode(data), key in repeated


def _repository(outer: Repository | None, inner: Repository | None, header: EadHeader, aid: Component) -> Repository:
    stated = ((inner or outer) if aid.is_in_tektonik else (outer or inner)) or Repository()
    return Repository(stated.code or header.agency.code, stated.name or header.agency.name)


def _is_same_aid(one: Fonds, other: Fonds) -> bool:
    return is_same(one.repository, other.repository) and not set(one.names).isdisjoint(other.names)


def _is_same_fonds(
    archdesc: ComponentDescription, top: ComponentDescription, header: EadHeader, component: Component
) -> bool:
    outer, inner = archdesc.basis, top.basis
    if top.is_title or top.is_fonds:
        return False
    if top.own_id in header.names or (outer.call_number and outer.call_number == inner.call_number):
        return True
    if inner.level not in (*_FONDS, outer.level):
        return False
    is_wrapper = component.is_in_tektonik or component.element.get("type") == "Findbuch"
    is_one_level = inner.level == outer.level in _FONDS and not (outer.call_number and inner.call_number)
    return is_wrapper or is_one_level or not (archdesc.has_title and top.has_title) or outer.title == inner.title
