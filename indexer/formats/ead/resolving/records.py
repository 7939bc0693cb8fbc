"""Makes records of components, and one record of two that describe the same fonds."""

from typing import TypeVar

from msgspec.structs import replace

from indexer.formats.ead.mapping.description import ComponentDescription
from indexer.shared.labels import separate_labels
from indexer.shared.model import Concept, Description, Link, Text

_T = TypeVar("_T")


def as_record(description: ComponentDescription, id: str, parent: str, file: str, finding_aid_id: str) -> Concept:
    content = description.content
    shared = {name: getattr(content, name) for name in Description.__struct_fields__}
    shared |= {"id": id, "finding_aid_id": finding_aid_id}
    return Concept(
        **shared,
        type="Tq",
        file=file,
        line=description.line,
        sort_form=f"{description.position:08}" if parent else "",
        labels={content.language: content.title},
        links=[Link("parent", parent, line=description.line)] if parent else [],
    )


def combined(first: Concept, second: Concept, with_label: bool = True) -> Concept:
    """The first, with what only the second says."""
    spans = [(period.first, period.last) for period in first.periods if period.first is not None]
    names = [(relation.entity.id, relation.roles) for relation in first.relations]
    texts = [(note.text, note.links) for note in first.notes]
    labels = [Text(label, language) for language, label in second.labels.items() if with_label]
    concept = replace(
        first,
        call_numbers=_both(first.call_numbers, second.call_numbers),
        synonyms=[*first.synonyms, *second.synonyms, *(label for label in labels if label.value != first.label)],
        notes=first.notes + [note for note in second.notes if (note.text, note.links) not in texts],
        periods=_both(first.periods, [each for each in second.periods if (each.first, each.last) not in spans]),
        relations=first.relations + [each for each in second.relations if (each.entity.id, each.roles) not in names],
        numbers=_both(first.numbers, second.numbers),
        languages=_both(first.languages, second.languages),
        extents=_both(first.extents, second.extents),
        containers=first.containers or second.containers,
        graph_notes=_both(first.graph_notes, second.graph_notes),
        objects=_both(first.objects, second.objects),
    )
    separate_labels(concept)
    return concept


def _both(first: list[_T], second: list[_T]) -> list[_T]:
    return first + [each for each in second if each not in first]
