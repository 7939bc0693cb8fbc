"""A record or a title that a search found, for the page and as JSON."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from indexer.rdf.uris import title_path
from indexer.search.texts import note_texts
from indexer.shared.model import Node, PlacedTitle, Relation, Title
from publisher.reading.budget import Steps
from publisher.reading.search.highlight import Highlighter, Pieces
from publisher.web.context import RequestContext


class ListedHit(NamedTuple):
    address: str
    notation: str
    label: Pieces
    language: str
    scheme: str
    steps: Steps
    passage: Pieces  # the place that matches, if the label does not
    context: str = ""  # what stands above a title that says nothing alone
    details: str = ""


def listed(v: RequestContext, hit: Node | PlacedTitle, highlighter: Highlighter) -> ListedHit:
    label = highlighter.pieces(_label(v, hit))
    passage: Pieces = []
    if not (highlighter.is_idle or highlighter.is_spent or any(matches for _, matches in label)):
        texts = _record_texts(v, hit) if isinstance(hit, Node) else _title_texts(v, hit.title, highlighter)
        passage = highlighter.passage(texts)
    node, steps = _place(v, hit)
    if isinstance(hit, Node):
        language = "en" if v.language == "en" and hit.english else hit.language
        notation, details = v.short(hit.shown_notation), v.translate("deprecated") if hit.deprecated else ""
        return ListedHit(f"record/{hit.id}", notation, label, language, hit.scheme, steps, passage, details=details)
    title = hit.title
    return ListedHit(
        title_path(title.id),
        "" if title.call_number == title.title else v.short(title.call_number),
        label,
        title.language,
        node.scheme,
        steps,
        passage,
        v.context(title, node),
        v.short(", ".join(filter(None, (title.creator, "" if title.dates in title.title else title.dates)))),
    )


def as_json(v: RequestContext, hit: Node | PlacedTitle, highlighter: Highlighter) -> dict[str, Any]:
    label, (node, steps) = _label(v, hit), _place(v, hit)
    if isinstance(hit, Node):
        kind, id, uri, notation = "record", hit.id, v.edition.uris.record(hit), hit.notation
    else:
        kind, id, uri, notation = "title", hit.title.id, v.edition.uris.title(hit.title.id), hit.title.call_number
    described = {
        "id": id,
        "kind": kind,
        "uri": uri,
        "label": label,
        "notation": v.short(notation),
        "scheme": node.scheme,
        "scheme_label": v.short(v.text(v.edition.schemes[node.scheme].titles)),
        "path": [{"id": step.id, "label": v.name(step)} for step in steps],
        "highlight": _offsets(highlighter.pieces(label)),
    }
    return described | {"path_cut": True} if steps.is_cut else described


def _label(v: RequestContext, hit: Node | PlacedTitle) -> str:
    return v.name(hit) if isinstance(hit, Node) else v.short(hit.title.title)


def _place(v: RequestContext, hit: Node | PlacedTitle) -> tuple[Node, Steps]:
    """The record itself or the one that holds the title, and the path down to the hit."""
    if isinstance(hit, Node):
        return hit, v.steps(hit)
    holder = v.edition.store.node(hit.holders[0])
    return holder, v.steps_to(holder)


def _record_texts(v: RequestContext, node: Node) -> list[str]:
    entry = v.edition.store.entry(node)
    concept = entry.concept
    return [
        *concept.labels.values(),
        *(synonym.value for synonym in concept.synonyms),
        *_names(entry.relations),
        *note_texts(concept),
        *(hidden.value for hidden in concept.hidden),
        *(number.value for number in concept.numbers),
    ]


def _title_texts(v: RequestContext, title: Title, highlighter: Highlighter) -> list[str]:
    if highlighter.is_in_number(title.call_number):
        return []
    numbers = [*title.call_numbers[1:], *(number.value for number in title.numbers)]
    return [
        *filter(highlighter.is_in_number, numbers),
        *note_texts(title),
        *_names(v.edition.names(title)),
    ]


def _names(relations: list[Relation]) -> Iterator[str]:
    for relation in relations:
        yield relation.entity.label
        yield from (f"{variant} → {relation.entity.label}" for variant in relation.entity.variants)


def _offsets(pieces: Pieces) -> list[tuple[int, int]]:
    offsets, at = [], 0
    for text, matches in pieces:
        if matches:
            offsets.append((at, at + len(text)))
        at += len(text)
    return offsets
