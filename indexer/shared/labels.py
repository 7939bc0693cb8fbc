"""The labels of a record."""

from indexer.shared.model import Concept, Text


def separate_labels(concept: Concept) -> None:
    """Leaves each text in one role only, as SKOS demands (S13)."""
    if concept.synonyms or concept.hidden:
        taken = {Text(value, language) for language, value in concept.labels.items()}
        concept.synonyms = [text for text in dict.fromkeys(concept.synonyms) if text not in taken]
        taken.update(concept.synonyms)
        concept.hidden = [text for text in dict.fromkeys(concept.hidden) if text not in taken]
