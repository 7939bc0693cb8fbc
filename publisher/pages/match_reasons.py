"""Why a suggestion matches, where its label does not show it."""

from collections.abc import Iterator

from indexer.search.texts import note_texts
from indexer.shared.model import Node, PlacedTitle, Relation
from publisher.reading.search.highlight import Highlighter, Pieces
from publisher.web.context import RequestContext


def match_reason(v: RequestContext, hit: Node | PlacedTitle, highlighter: Highlighter) -> dict[str, str] | None:
    """The text that has most of the query, if it has a word that the label lacks."""
    label = v.label(hit) if isinstance(hit, Node) else hit.title.title
    shown = _marked(highlighter.pieces(label[:2000]))
    if len(shown) >= highlighter.size:
        return None
    best, reason = (0, 0), None
    for by, heading, texts in _sources(v, hit):
        for text in texts:
            if by == "call_number" and highlighter.is_in_number(text):
                return {"by": by, "label": heading, "text": v.short(text)}
            passage = highlighter.passage([text], 60)
            marked = _marked(passage)
            if marked - shown and (worth := (len(marked - shown), len(marked))) > best:
                best, reason = worth, {"by": by, "label": heading, "text": "".join(piece for piece, _ in passage)}
                if len(marked | shown) >= highlighter.size:
                    return reason
    return reason


def name_texts(relations: list[Relation]) -> Iterator[str]:
    for relation in relations:
        yield relation.entity.label
        yield from (f"{variant} → {relation.entity.label}" for variant in relation.entity.variants)


def _marked(pieces: Pieces) -> set[str]:
    return {text.casefold() for text, matches in pieces if matches}


def _sources(v: RequestContext, hit: Node | PlacedTitle) -> Iterator[tuple[str, str, list[str]]]:
    if isinstance(hit, Node):
        entry = v.edition.store.entry(hit)
        concept, names, above = entry.concept, list(name_texts(entry.relations)), v.steps(hit)
        other = [*concept.labels.values(), *(each.value for each in (*concept.synonyms, *concept.hidden))]
    else:
        names = [*name_texts(v.edition.names(hit.title)), hit.title.creator]
        other, above = [], v.steps_to(v.edition.store.node(hit.holders[0]))
    unit = entry.concept if isinstance(hit, Node) else hit.title
    heading = v.translate("Notation") if isinstance(hit, Node) and not unit.level else v.translate("Call number")
    yield "call_number", heading, [*unit.call_numbers, *(number.value for number in unit.numbers)]
    yield "synonym", v.translate("Other name"), other
    yield "name", v.translate("Name"), names
    yield "note", v.translate("In the description"), note_texts(unit)
    yield "path", v.translate("Part of"), [v.label(step) for step in reversed(above)]
