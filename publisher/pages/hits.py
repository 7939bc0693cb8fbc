"""A record or a title that a search found, for the page and as JSON."""

from typing import Any, NamedTuple

from indexer.rdf.uris import title_path
from indexer.search.texts import note_texts
from indexer.search.volumes import series_name
from indexer.shared.captions import stand_in
from indexer.shared.model import FROM_BELOW, Node, PlacedTitle, Title
from publisher.pages.match_reasons import match_reason, name_texts
from publisher.reading.budget import Steps
from publisher.reading.search.highlight import Highlighter, Pieces
from publisher.web.context import RequestContext


class ListedHit(NamedTuple):
    unit: Node | Title
    address: str
    notation: str
    label: Pieces
    language: str
    scheme: str
    fonds: Node | None
    steps: Steps  # the parent, unless that is the fonds or is in `context`
    passage: Pieces  # the place that matches, if the label does not
    context: str = ""  # what stands above a title that says nothing alone
    details: str = ""
    series: tuple[int, str] | None = None  # of a volume: its holder's rank, and their common name


def listed(v: RequestContext, hit: Node | PlacedTitle, highlighter: Highlighter) -> ListedHit:
    supplied = "" if isinstance(hit, Node) else stand_in(hit.title)
    label = highlighter.pieces(supplied or _label(v, hit))
    passage: Pieces = []
    if not (highlighter.is_idle or highlighter.is_spent or any(matches for _, matches in label)):
        texts = _record_texts(v, hit) if isinstance(hit, Node) else _title_texts(v, hit.title, highlighter)
        passage = highlighter.passage(texts)
    node, path = _place(v, hit)
    fonds, dates = _fonds(v, hit, path), _dates(v, hit)[0]
    context = "" if isinstance(hit, Node) else v.context(hit.title, node)
    steps = _parent(v, node.scheme, path, fonds, context)
    if isinstance(hit, Node):
        language = "en" if v.language == "en" and hit.english else hit.language
        remarks = ["" if dates in hit.label else dates, v.translate("deprecated") if hit.deprecated else ""]
        notation, details = v.short(hit.shown_notation), v.short(", ".join(filter(None, remarks)))
        return ListedHit(
            hit, f"record/{hit.id}", notation, label, language, hit.scheme, fonds, steps, passage, details=details
        )
    title = hit.title
    return ListedHit(
        title,
        title_path(title.id),
        "" if title.call_number == title.title and not supplied else v.short(title.call_number),
        label,
        title.language,
        node.scheme,
        fonds,
        steps,
        passage,
        context,
        v.short(", ".join(filter(None, (title.creator, "" if title.dates in title.title else title.dates)))),
        (node.rank, name) if (name := series_name(title.title, node.label)) else None,
    )


def by_series(hits: list[ListedHit]) -> list[ListedHit]:
    """The volumes of a series follow the first of them."""
    groups: dict[object, list[ListedHit]] = {}
    for hit in hits:
        groups.setdefault(hit.series or hit.address, []).append(hit)
    return [hit for group in groups.values() for hit in group]


def as_json(v: RequestContext, hit: Node | PlacedTitle, highlighter: Highlighter, why: bool = False) -> dict[str, Any]:
    label, (node, steps) = _label(v, hit), _place(v, hit)
    if isinstance(hit, Node):
        kind, id, uri, notation = "record", hit.id, v.edition.uris.record(hit), hit.notation
    else:
        kind, id, uri, notation = "title", hit.title.id, v.edition.uris.title(hit.title.id), hit.title.call_number
    fonds, (dates, is_implied) = _fonds(v, hit, steps), _dates(v, hit)
    described: dict[str, Any] = {
        "id": id,
        "kind": kind,
        "uri": uri,
        "label": label,
        "notation": v.short(notation),
        "dates": v.short(dates),
        "fonds": fonds and {"id": fonds.id, "label": v.name(fonds), "notation": v.short(fonds.notation)},
        "scheme": node.scheme,
        "scheme_label": v.short(v.text(v.edition.schemes[node.scheme].titles)),
        "path": [{"id": step.id, "label": v.name(step)} for step in steps],
        "highlight": _offsets(highlighter.pieces(label)),
    }
    described |= {"dates_implied": True} if is_implied else {}
    described |= {"match": match_reason(v, hit, highlighter)} if why else {}
    return described | {"path_cut": True} if steps.is_cut else described


def _label(v: RequestContext, hit: Node | PlacedTitle) -> str:
    return v.name(hit) if isinstance(hit, Node) else v.short(hit.title.title)


def _dates(v: RequestContext, hit: Node | PlacedTitle) -> tuple[str, bool]:
    """As written, and whether they are those of what a record holds."""
    if isinstance(hit, PlacedTitle):
        return hit.title.dates, False
    entry = v.edition.store.entry(hit)
    if entry.implied_period and entry.implied_period.remark == FROM_BELOW:
        return entry.implied_period.text, True
    return ", ".join([period.text for period in entry.concept.periods]), False


def _fonds(v: RequestContext, hit: Node | PlacedTitle, path: Steps) -> Node | None:
    line = [*path, hit] if isinstance(hit, Node) else path
    return next((node for node in line if v.edition.is_fonds(node.rank)), None)


def _parent(v: RequestContext, scheme: str, path: Steps, fonds: Node | None, context: str) -> Steps:
    """The nearest record that neither the fonds nor the hit's own line names."""
    shown = v.shown_path(scheme, path)[1]
    named = context.count(" › ") + 1 if context else 0
    rest = [step for step in shown if step not in path[len(path) - named :]]
    above_fonds = path[: path.index(fonds) + 1] if fonds and fonds in path else []
    return Steps([step for step in rest if step not in above_fonds][-1:])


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
        *name_texts(entry.relations),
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
        *name_texts(v.edition.names(title)),
    ]


def _offsets(pieces: Pieces) -> list[tuple[int, int]]:
    offsets, at = [], 0
    for text, matches in pieces:
        if matches:
            offsets.append((at, at + len(text)))
        at += len(text)
    return offsets
