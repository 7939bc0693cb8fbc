"""Which record counts as the fonds of a hit: the outermost above it that is one."""

from indexer.shared.model import Concept


def is_fonds(concept: Concept) -> bool:
    """A Tektonik calls the archive itself a collection, so inside EAD that level does not count."""
    if concept.fonds:
        return not concept.fonds.is_tektonik
    return concept.level == "fonds" or (concept.level == "collection" and not concept.finding_aid_id)
