"""The texts of a description that a search finds as it finds notes, live and in an export."""

from indexer.shared.languages import language_name
from indexer.shared.model import Description


def note_texts(unit: Description) -> list[str]:
    texts = [note.text for note in unit.notes] + [extent.text for extent in unit.extents]
    if unit.containers:
        texts.append(unit.container_text)
    texts += [language_name(tag.partition("-")[0], language) for tag in unit.languages for language in ("de", "en")]
    return [text for text in texts if text]
