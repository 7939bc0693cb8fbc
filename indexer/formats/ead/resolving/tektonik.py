"""Finds the finding aid of each fonds that a Tektonik lists."""

from collections import defaultdict

from msgspec.structs import replace

from indexer.formats.ead.resolving.records import combined
from indexer.formats.ead.resolving.repositories import is_same
from indexer.shared.model import Concept, Fonds


def pairs(roots: list[Concept], listed: list[Concept]) -> dict[str, Concept]:
    """The Tektonik's record, by the id of each finding aid that has one. A name that fits several counts for none."""
    named: dict[str, list[Concept]] = defaultdict(list)
    for root in roots:
        if root.fonds and not root.fonds.is_tektonik:
            for name in (root.id, *root.fonds.names):
                named[name].append(root)
    offers = []
    for entry in listed:
        fonds = entry.fonds or Fonds()
        for name in (entry.id, *fonds.names):
            found = [root for root in named.get(name, ()) if not name.startswith("own") or _is_near(root, entry)]
            if len(found) == 1:
                offers.append((name != entry.id, name.startswith("own"), entry.id, found[0].id, entry))
    found_for: dict[str, Concept] = {}
    used = set()
    for _, _, id, root_id, entry in sorted(offers, key=lambda offer: offer[:4]):
        if root_id not in found_for and (entry.finding_aid_id, id) not in used:
            found_for[root_id] = entry
            used.add((entry.finding_aid_id, id))
    return found_for


def _is_near(root: Concept, entry: Concept) -> bool:
    return root.scheme == entry.scheme or bool(
        root.fonds and entry.fonds and is_same(root.fonds.repository, entry.fonds.repository)
    )


def joined(root: Concept, entry: Concept) -> Concept:
    """The fonds in its place. It keeps both halves, so that an update can replace either."""
    both = replace(combined(root, entry), links=entry.links, sort_form=entry.sort_form)
    both.fonds = Fonds(merged_from=[_placeless(root), _placeless(entry)])
    return both


def _placeless(concept: Concept) -> Concept:
    links, relations = ([replace(each, line=0) for each in lined] for lined in (concept.links, concept.relations))
    return replace(concept, file="", line=0, links=links, relations=relations)
