"""Sets the components aside, and makes records and titles of them when all finding aids are known."""

import re
from collections import defaultdict
from collections.abc import Iterator

from indexer.files.oai import last_part
from indexer.files.source import Source
from indexer.files.xml import is_xml
from indexer.formats.ead import excerpts
from indexer.formats.ead.resolving.components import ComponentResolver
from indexer.formats.ead.resolving.ids import is_generated, name_keys
from indexer.formats.ead.resolving.outline import outline
from indexer.formats.ead.resolving.staging import StagedComponents
from indexer.formats.ead.stream import read_ead
from indexer.formats.interface import Reader
from indexer.shared.ids import derived_id
from indexer.shared.messages import msg
from indexer.shared.model import Concept, Deletion, Title
from indexer.staging.store import StagingStore

_EAD = re.compile(r"\A(?:[^<]++|<!--.*?-->|<(?!!--|(?:[\w.-]+:)?ead[\s>]))*+<(?!!--)", re.DOTALL | re.I)
# In METS, much else may stand before the first finding aid.
_IN_METS = re.compile(r"""<(?:[\w.-]+:)?mets\s[^>]*["'](?:urn:isbn:1-931666-22-9|http://ead3\.archivists\.org)""")


class EadReader(Reader):
    syntaxes = ("ead",)
    excerpts = staticmethod(excerpts.excerpts)

    def __init__(self, staging: StagingStore, is_check: bool = False) -> None:
        super().__init__(staging, is_check)
        self._components = StagedComponents(staging)

    @staticmethod
    def recognise(source: Source, text: str) -> str | None:
        return "ead" if is_xml(text) and (_EAD.search(text) or _IN_METS.search(text)) else None

    def read(self, source: Source, syntax: str) -> None:
        for component in source.counted(read_ead(source, self.staging.settings.publish_drafts), syntax):
            if isinstance(component, Deletion):
                self.staging.deletions.add(component)
                continue
            self._components.add(component)
            if identifier := component.oai_identifier:
                self.staging.deletions.waiting.pop(identifier, None)
                if not component.is_withheld:  # it keeps the identifier for the day when that is deleted
                    self._components.documents[-1].names.append(_oai_key(identifier))

    def finish(self) -> None:
        staging = self.staging
        if staging.is_update and staging.live:
            self._components.recognise_withheld(staging.live.concepts())
        if staging.finding_aids:
            staging.found_instead.append(msg("found-internal-finding-aids", len(staging.finding_aids)))

    def unresolved(self) -> Iterator[Concept | Title]:
        for document in self._components.documents:
            yield from outline(document, self._components)

    def resolve(self) -> None:
        staging, documents = self.staging, self._components.documents
        if deleted := self._take_deletions():
            documents[:] = [each for each in documents if each.finding_aid_id not in deleted]
            for id in [concept.id for concept in staging if concept.finding_aid_id in deleted]:
                staging.remove(id)
            staging.titles.remove_finding_aids(deleted)
        kept = [each for each in staging.kept_fonds if each.finding_aid_id not in deleted]
        ComponentResolver(self._components, kept, staging).run()

    def _take_deletions(self) -> set[str]:
        """The finding aids that they name. One that did not come by OAI-PMH is known only by a unique name."""
        named: dict[str, set[str]] = defaultdict(set)
        roots = [root for root in self.staging.kept_fonds if not root.links]
        kept = [(root.finding_aid_id, root.fonds.names) for root in roots if root.fonds]
        for id, names in (*kept, *((each.finding_aid_id, each.names) for each in self._components.documents)):
            for name in names:
                named[name].add(id)
        deleted: set[str] = set()
        for identifier in list(self.staging.deletions.waiting) if named else ():
            end = last_part(identifier)
            keys = [_oai_key(identifier), *name_keys(identifier, end if is_generated(end) else "")]
            if found := next((named[key] for key in keys if len(named.get(key, ())) == 1), None):
                deleted |= found
                del self.staging.deletions.waiting[identifier]
        return deleted


def _oai_key(identifier: str) -> str:
    return derived_id("oai", identifier)
