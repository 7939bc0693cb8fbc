"""Gives every component its id and its place, once all finding aids are known."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import groupby

from msgspec.structs import replace

from indexer.formats.ead.mapping.description import ComponentDescription
from indexer.formats.ead.mapping.rules import EAD, word
from indexer.formats.ead.resolving import ids
from indexer.formats.ead.resolving.inheritance import Inheritance
from indexer.formats.ead.resolving.records import as_record, combined
from indexer.formats.ead.resolving.references import References
from indexer.formats.ead.resolving.repositories import is_same, schemes_of, similar_schemes
from indexer.formats.ead.resolving.staging import FindingAid, StagedComponents
from indexer.formats.ead.resolving.tektonik import joined, pairs
from indexer.shared.findings import Place
from indexer.shared.messages import Message, msg
from indexer.shared.model import Concept, Fonds, Note
from indexer.shared.names import named_entity
from indexer.staging.store import StagingStore


class ComponentResolver:
    def __init__(self, components: StagedComponents, kept: list[Concept], staging: StagingStore) -> None:
        """`kept` has the published fonds that stay, from finding aids and from a Tektonik."""
        self._components, self._staging, self._report = components, staging, staging.report
        self._roots = {each.id: each for each in kept if not each.links}
        self._listed = [each for each in kept if each.links]
        self._listed_ids = {each.id for each in self._listed}
        self._absent: dict[str, str] = {}

    def run(self) -> None:
        published = dict(self._roots)
        # Of two files with one finding aid, the later comes first, and the other adds what it lacks.
        documents = sorted(self._components.documents, key=lambda each: (each.finding_aid_id, each.fonds, -each.number))
        versions = [list(same) for _, same in groupby(documents, key=lambda each: (each.finding_aid_id, each.fonds))]
        roots = [self._root(same) for same in versions]
        schemes = schemes_of(self._roots.values(), self._staging.settings.repositories)
        for root, one, other in similar_schemes(self._roots, schemes):
            self._report.add("similar-repositories", root, msg("repository-spelling", one, other))
        moved = {
            root.finding_aid_id: schemes[id].code for id, root in published.items() if root.scheme != schemes[id].code
        }
        for concept in [concept for concept in self._staging if concept.finding_aid_id in moved] if moved else ():
            self._staging.remove(concept.id)
            self._staging.add(replace(concept, scheme=moved[concept.finding_aid_id]))
        for entry in self._listed:
            entry.scheme = moved.get(entry.finding_aid_id, entry.scheme)
        for id, root in self._roots.items():
            root.scheme = schemes[id].code
            self._staging.add_scheme(schemes[id])
        for same, root in zip(versions, roots, strict=True):
            known: set[str] = set()
            for document in same:
                added = self._add_components(document, root, known)
                known |= {id for id in added if len(same) > 1}
        self._add_fonds()

    def _root(self, versions: list[FindingAid]) -> Concept:
        document, id = versions[0], versions[0].finding_aid_id
        for other in versions[1:]:
            message = msg("finding-aid-repeated", document.file)
            self._report.add("repeated-finding-aid", Place(other.file, other.archdesc.line, id), message)
        if id in self._roots:
            message = msg("finding-aid-id-shared", self._roots[id].file)
            id = ids.qualified(id, *document.fonds)
            self._report.add("repeated-finding-aid", Place(document.file, document.archdesc.line, id), message)
        root = as_record(document.archdesc, id, "", document.file, document.finding_aid_id)
        if top := document.wrapped:
            inner = as_record(top, id, "", document.file, document.finding_aid_id)
            root = combined(root, inner, with_label=False)
            if top.has_title:
                outer = replace(inner, labels=root.labels)
                root = combined(replace(root, labels=inner.labels), outer, document.archdesc.has_title)
        root.fonds = Fonds(document.repository, document.names, document.is_tektonik)
        root.id_kind = "local"
        self._roots[id] = root
        return root

    def _add_components(self, document: FindingAid, root: Concept, known: set[str]) -> Iterator[str]:
        """Yields the ids that it adds. `known` has those from other versions of the finding aid."""
        path, owner = [root.id], ids.repository_key(document.owner)
        repository, keeper, seen = document.repository, document.owner, Counter[str]()
        inherited = [Inheritance(named_entity("body", root.label)).through(root)]
        references = References(document.targets, self._report)
        for description in filter(None, (document.archdesc, document.wrapped)):
            references.add(description, root.id, document.file)
        for description, is_repeated in self._components.components(document):
            del path[description.depth :], inherited[description.depth :]
            inherited.append(inherited[-1].through(description.content))
            if description.depth == 1:
                repository = (document.is_tektonik and description.repository) or document.repository
                keeper = (document.is_tektonik and description.basis.repository) or document.owner
                if document.wrapped:
                    path.append(root.id)
                    repository, keeper = document.repository, document.owner
                    continue
            content, basis, parent = description.content, description.basis, path[-1]
            links = [name for name in (*description.finding_aids, description.own_id) if name]
            if description.is_fonds and (name := next((each for each in links if "://" not in each), "")):
                id = ids.aid_id(keeper, name)
            else:
                id = ids.component_id(description, owner, root.id, parent)
            if is_repeated:
                self._tell_repeated(description, document, msg("in-this-file"))
                id = ids.qualified(id, parent, basis.call_number, basis.title, content.dates, basis.containers)
                seen[id] += 1
                id = ids.qualified(id, str(seen[id])) if seen[id] > 1 else id
            if id in known:
                path.append(id)
                continue
            yield id
            if self._is_taken(id, description):
                self._tell_repeated(description, document, msg("in-another-finding-aid"))
                while self._is_taken(id, description):
                    id = ids.qualified(id, root.id, basis.title)
            path.append(id)
            content.id_kind = ids.id_kind(description, is_repeated)
            if (other := description.repository) and other.name and not is_same(other, repository):
                rule = EAD.notes["repository"]
                content.notes.append(Note(rule.property, other.name, content.language, kind=rule.kind))
            references.add(description, id, document.file)
            if description.is_title:
                content.id, content.classes, content.position = id, [parent], description.position
                content.finding_aid_id = document.finding_aid_id
                references.then(content, partial(self._staging.titles.add, content, "", document.file))
                continue
            concept = as_record(description, id, parent, document.file, document.finding_aid_id)
            concept.scheme = root.scheme
            if description.is_fonds:
                concept.fonds = Fonds(repository, ids.name_keys(*links, word(basis.call_number)))
                self._listed.append(concept)
                self._listed_ids.add(id)
                self._absent[id] = next(iter(links), "")
            else:
                references.then(concept, partial(self._staging.add, concept))
        references.resolve()

    def _is_taken(self, id: str, description: ComponentDescription) -> bool:
        return id in self._listed_ids if description.is_fonds else self._staging.is_taken(id)

    def _tell_repeated(self, description: ComponentDescription, document: FindingAid, where: Message) -> None:
        place, call_number = Place(document.file, description.line), description.content.call_number
        if description.own_id:
            self._report.add("repeated-id", place, msg("component-id-repeated", description.own_id, where))
        elif call_number:
            self._report.add("repeated-call-number", place, msg("call-number-repeated", call_number, where))

    def _add_fonds(self) -> None:
        entries = pairs(list(self._roots.values()), self._listed)
        for id, root in self._roots.items():
            self._staging.add(joined(root, entries[id]) if id in entries else root)
        used = {entry.id for entry in entries.values()}
        for entry in self._listed:
            if entry.id not in used:
                if name := self._absent.get(entry.id):
                    self._report.add("absent-finding-aid", entry, msg("finding-aid-absent", name, entry.label))
                self._staging.add(replace(entry, id=ids.qualified(entry.id)) if entry.id in self._roots else entry)
