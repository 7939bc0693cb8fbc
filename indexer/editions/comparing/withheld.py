"""Keeps the history from repeating what was public once and is internal now.

What is internal is never read, so it cannot be told which of the things that leave a finding aid have become internal.
If the finding aid has anything internal, they all leave without their names.
"""

from msgspec.structs import replace

from indexer.editions.store import Store
from indexer.linking.corpus import Corpus
from indexer.shared.model import Change, Concept, Node, Tombstone

NAMELESS = "[…]"


class Withheld:
    def __init__(self, corpus: Corpus, live: Store | None, present: dict[str, Node]) -> None:
        self._now: dict[str, Node | None] = {}
        """The records and titles whose former names must go, each with the record that it is now."""
        self._texts: set[str] = set()
        staging = corpus.staging
        if not (live and staging.partly_internal):
            return
        published = [(concept.id, _aids(concept)) for concept in live.concepts() if concept.finding_aid_id]
        known = {finding_aid_id for _, each in published for finding_aid_id in each}
        # A finding aid has another id once what its id came from is internal.
        suspects = staging.partly_internal | (
            known - staging.finding_aids if staging.partly_internal - known else set()
        )
        for id, each in published:
            if each & suspects and (old := live.find(id)) and (id not in present or present[id].text != old.text):
                self._now[id] = present.get(id)
                self._texts.add(old.text)
        for title in live.titles.by_id():
            if title.finding_aid_id in suspects and title.id not in corpus.placement:
                self._now[title.id] = None

    def tombstone(self, tombstone: Tombstone) -> Tombstone:
        if not self._now:
            return tombstone
        tombstone = replace(
            tombstone, path=[(id, self._label(id) if id in self._now else label) for id, label in tombstone.path]
        )
        return replace(tombstone, notation="", label=NAMELESS) if tombstone.id in self._now else tombstone

    def change(self, change: Change) -> Change:
        if change.id in self._now:
            node = self._now[change.id]
            return replace(change, text=node.text if node else NAMELESS, before=change.before and NAMELESS)
        if change.kind == "moved" and change.before in self._texts:
            return replace(change, before=NAMELESS)
        return change

    def _label(self, id: str) -> str:
        return node.label if (node := self._now[id]) else NAMELESS


def _aids(concept: Concept) -> set[str]:
    return {
        concept.finding_aid_id,
        *(half.finding_aid_id for half in (concept.fonds.merged_from if concept.fonds else ())),
    }
