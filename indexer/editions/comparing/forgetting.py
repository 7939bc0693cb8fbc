"""Decides which former text the history may repeat, on 410 pages and in the list of changes.

Only a class or a catalogued title says what it was, and only if it left or was renamed in an ordinary way. What comes
from a finding aid never does: that is where names are, and a name is taken out of it by deleting or retitling.
"""

import re
from collections import defaultdict
from collections.abc import Iterator

from msgspec.structs import replace

from indexer.editions.comparing.history import History
from indexer.editions.comparing.previous import PreviousEditions
from indexer.editions.earlier_formats import came_from_a_finding_aid
from indexer.linking.corpus import Corpus
from indexer.shared.model import Change, Concept, Title, Tombstone
from indexer.shared.withheld import NAMELESS, nameless, words

_PLACEHOLDER = re.compile(
    r"""\bN\.?\ ?N\b | \bX{3,}\b | \.\.\. | … | [*?█_]{2,} | anonym | \b(?: gesperrt | geschwärzt | gelöscht | entfernt
    | entfällt | unbekannt | ungenannt | vertraulich | intern | geschützt | ohne\ (?:titel|namen?) | redacted | withheld
    | removed | deleted | restricted | confidential | unknown | unnamed | untitled )(?:e[mnrs]?)?\b""",
    re.VERBOSE | re.IGNORECASE,
)


def hides_a_name(before: str, after: str) -> bool:
    """`Akte Anna Roth` has become `Akte N.N.`, `Akte A. R.` or `Akte 17`."""
    old, new = words(before), words(after)
    return new < old or len(_PLACEHOLDER.findall(after)) > len(_PLACEHOLDER.findall(before))


def forget(history: History, corpus: Corpus, previous: PreviousEditions) -> bool:
    """Blanks the history in place. True if the live edition shows some of what is now forgotten."""
    forgetting, of_titles = _Forgetting(history, corpus, previous), history.title_tombstones
    history.tombstones = {id: forgetting.tombstone(each) for id, each in history.tombstones.items()}
    history.title_tombstones = lambda: map(forgetting.tombstone, of_titles())
    altered = [change for change in history.changes if forgetting.blank(change)]
    return bool(altered) or forgetting.blanks_a_title


class _Forgetting:
    def __init__(self, history: History, corpus: Corpus, previous: PreviousEditions) -> None:
        self._corpus, self._previous, self._withheld = corpus, previous, corpus.report.withheld
        self._nodes = {node.id: node for node in corpus.hierarchy.nodes}
        self._tombstones = history.tombstones
        self._redacted = previous.redactions.ids | corpus.staging.taken_down
        self._public = {word for node in self._nodes.values() for word in self._withheld.words_in(node.text)}
        self._names: dict[str, list[str]] = defaultdict(list)
        """All that each thing was called, with the last name last."""
        for change in history.changes:
            self._names[change.id] += [change.before, change.text] if change.kind == "renamed" else [change.text]
        present = {id: text for id in self._names if (text := self._text(id)) is not None}
        for id, text in present.items():
            self._names[id].append(text)
        # Where an id is made from the label, a new label looks like one thing that leaves and another that comes.
        added = (each for each in history.new_changes if each.kind == "added" and _PLACEHOLDER.search(each.text))
        self._hiding = self._withheld.origins | {thing.origin for each in added if (thing := self._present(each.id))}

        self._gone = {id for id, each in history.tombstones.items() if self._leaves_nameless(each)}
        self.blanks_a_title = False
        for tombstone in history.title_tombstones():
            if tombstone.label != NAMELESS and self._leaves_nameless(tombstone):
                self._gone.add(tombstone.id)
                self.blanks_a_title = True
            if tombstone.id in self._redacted:  # its collection may have left with it
                self._gone.update(step for step, _ in tombstone.path if step in history.tombstones)
        self._renamed = {id for id in present if self._loses_former_names(id)}
        self._unnamed = (self._gone | self._redacted) - present.keys()  # a record may have become a title
        self._renamed |= {id for id in self._names.keys() - present.keys() if self._loses_former_names(id)}
        self._texts = {name for id in self._unnamed for name in self._names.get(id, ())}
        self._texts |= {name for id in self._renamed for name in self._names[id] if name != self._names[id][-1]}

    def tombstone(self, tombstone: Tombstone) -> Tombstone:
        """Its path has the names that the ancestors have now."""
        tombstone = replace(tombstone, path=[(id, self._label(id)) for id, _ in tombstone.path])
        return nameless(tombstone) if tombstone.id in self._gone else tombstone

    def blank(self, change: Change) -> bool:
        was, is_hidden = (change.text, change.before), change.id in self._unnamed or change.id in self._renamed
        if is_hidden:
            change.text = NAMELESS if change.id in self._unnamed else self._names[change.id][-1]
        if change.before and (
            is_hidden if change.kind == "renamed" else not self._texts.isdisjoint(_parts(change.before))
        ):
            change.before = NAMELESS
        return was != (change.text, change.before)

    def _label(self, id: str) -> str:
        known = self._nodes.get(id) or self._tombstones.get(id)
        return known.label if known and id not in self._gone else NAMELESS

    def _leaves_nameless(self, tombstone: Tombstone) -> bool:
        id, stub = tombstone.id, self._corpus.staging.ended.get(tombstone.id)
        merged_into = tombstone.successors if tombstone.status == "merged" else []
        published = self._published(id)
        return (
            tombstone.label == NAMELESS
            or not self._redacted.isdisjoint([id, *merged_into, *(step for step, _ in tombstone.path)])
            or self._is_internal(tombstone.label)
            or bool(stub and stub.label and stub.label != tombstone.label)
            or bool(published and (self._is_archival(published) or published.origin in self._hiding))
            or came_from_a_finding_aid(id)
            or self._was_recalled(id, is_live=bool(published))
        )

    def _loses_former_names(self, id: str) -> bool:
        *earlier, last = self._names[id]
        if not (former := set(earlier) - {last, NAMELESS}):
            return False
        thing = self._present(id)
        return (
            id in self._redacted
            or any(hides_a_name(name, last) or self._is_internal(name) for name in former)
            or bool(thing and (self._is_archival(thing) or thing.origin in self._withheld.origins))
        )

    def _was_recalled(self, id: str, is_live: bool) -> bool:
        """Whether only an edition that was rolled back or damaged had it, or such an edition had forgotten it."""
        live, recalled = self._previous.live, self._previous.recalled
        ends = [end for store in recalled if (end := store.tombstone(id) or store.titles.tombstone(id))]
        if is_live or (live and (live.tombstone(id) or live.titles.tombstone(id))):
            return any(end.label == NAMELESS for end in ends)
        return bool(ends) or any(store.find(id) or store.titles.as_tombstone(id, "") for store in recalled)

    def _is_internal(self, text: str) -> bool:
        return not self._withheld.words_in(text) <= self._public

    def _is_archival(self, thing: Concept | Title) -> bool:
        """A table is a finding aid where it lists titles."""
        if thing.origin != "table" or isinstance(thing, Title):
            return bool(thing.finding_aid_id) or thing.origin == "table"
        nodes = (self._nodes.get(thing.id), self._previous.live and self._previous.live.find(thing.id))
        return bool(thing.finding_aid_id) or any(node.all_titles for node in nodes if node)

    def _text(self, id: str) -> str | None:
        if node := self._nodes.get(id):
            return node.text
        found = self._corpus.staging.titles.find(id)
        return found[0].title if found and id in self._corpus.placement else None

    def _present(self, id: str) -> Concept | Title | None:
        found = self._corpus.staging.titles.find(id)
        return found[0] if found else self._corpus.staging.find(id)

    def _published(self, id: str) -> Concept | Title | None:
        if not (live := self._previous.live):
            return None
        node, placed = live.find(id), live.titles.find(id)
        return live.entry(node).concept if node else placed.title if placed else None


def _parts(names: str) -> Iterator[str]:
    """Each name that a list with commas may hold, since a name may have commas too."""
    parts = names.split(", ")
    return (", ".join(parts[start:end]) for start in range(len(parts)) for end in range(start + 1, len(parts) + 1))
