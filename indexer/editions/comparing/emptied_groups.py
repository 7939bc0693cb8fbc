"""A table's group that has no row of its own is published only as long as a public row names it."""

from collections import defaultdict

from indexer.editions.store import Store
from indexer.staging.store import StagingStore


def emptied_groups(staging: StagingStore, live: Store | None, withheld: set[str]) -> set[str]:
    """Those that only withheld rows name now. One that holds rows of another table stays."""
    is_named = staging.report.withheld.is_group
    if not (live and staging.report.withheld.has_groups):
        return set()
    unnamed = [each for each in staging.vanished() if each.id not in withheld]
    groups = {each.id for each in unnamed if each.origin == "table" and is_named(each.label)}
    holds: dict[str, set[str]] = defaultdict(set)
    for concept in unnamed:
        for link in concept.links:
            if link.kind == "parent":
                holds[link.ppn].add(concept.id)
    for title, _, _ in live.known_titles() if groups else ():
        if title.id not in withheld and not staging.is_taken(title.id):
            groups.difference_update(title.classes)
    for concept in staging if groups else ():
        groups.difference_update(link.ppn for link in concept.links if link.kind == "parent")
    while staying := {id for id in groups if not holds[id] <= groups}:
        groups -= staying
    return groups
