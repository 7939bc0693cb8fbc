"""How the next edition differs from the live one, for each scheme and for the titles."""

from collections.abc import Iterator
from heapq import merge
from itertools import groupby

from indexer.editions.store import Store
from indexer.linking.corpus import Corpus
from indexer.shared.model import Change


def changes_by_scheme(corpus: Corpus, live: Store | None, changes: list[Change]) -> dict[str, list[Change]]:
    """A record counts for the scheme in which it is published, and a new one for that which it joins."""
    schemes = {node.id: node.scheme for node in corpus.hierarchy.nodes} if changes else {}
    grouped: dict[str, list[Change]] = {}
    for change in changes:
        old = live.find(change.id) if live and change.kind != "added" else None
        grouped.setdefault(old.scheme if old else schemes.get(change.id, ""), []).append(change)
    return grouped


def title_changes(corpus: Corpus, live: Store | None) -> Iterator[Change]:
    """Both sides come in the order of their ids, so neither is held in memory."""
    homes: dict[str, str] = {}
    if live:
        homes = {id: id for id in live.ids()}
        homes |= {g.id: g.successors[0] for g in live.tombstones() if g.status == "merged" and g.successors[0] in homes}
    before = (
        (title.id, False, title.title, {homes[id] for id in title.classes if id in homes})
        for title in (live.titles.by_id() if live else ())
    )
    after = ((title.id, True, title.title, {node.id for node in nodes}) for title, nodes in corpus.placement.by_id())
    for id, versions in groupby(merge(before, after), key=lambda version: version[0]):
        (_, is_new, text, classes), *later = versions
        if not later:
            yield Change("added" if is_new else "withdrawn", id, text, "")
            continue
        _, _, new_text, new_classes = later[0]
        if new_text != text:
            yield Change("renamed", id, new_text, "", text)
        if {corpus.redirects.get(each, each) for each in classes} != new_classes:
            yield Change("moved", id, new_text, "", ", ".join(sorted(classes)))
