"""Whether a record has what a reconciliation query says of it. The search itself checks notations and ancestors."""

from collections.abc import Callable, Iterable

from indexer.search.analysis import spelled
from indexer.shared.model import Entry
from publisher.web.context import RequestContext

STEP = " › "


def path_steps(path: str) -> list[str]:
    """`dump.csv` has `>` between them."""
    return path.replace(" > ", STEP).split(STEP)


def _paths(v: RequestContext, entry: Entry) -> list[str]:
    return [v.place(entry.node, whole=True), STEP.join(step.label for step in v.edition.store.path(entry.node))]


def _names(v: RequestContext, entry: Entry) -> list[str]:
    entities = [relation.entity for relation in entry.relations]
    return [name for each in entities for name in (each.label, each.full_label, *each.variants)]


VALUES: dict[str, Callable[[RequestContext, Entry], Iterable[str]]] = {
    "label": lambda v, entry: [entry.node.label, *entry.concept.labels.values()],
    "path": _paths,
    "uri": lambda v, entry: [entry.node.id],
    "gnd": lambda v, entry: [relation.entity.gnd for relation in entry.relations],
    "names": _names,
}


def meets(v: RequestContext, entry: Entry, conditions: dict[str, list[str]]) -> bool:
    """One value of each property is enough. A `uri` comes as an id, and a `gnd` as a number."""
    return all(
        not set(values).isdisjoint(VALUES[name](v, entry))
        if name == "uri"
        else not set(map(_key, values)).isdisjoint(map(_key, VALUES[name](v, entry)))
        for name, values in conditions.items()
    )


def _key(text: str) -> str:
    return " ".join(spelled(STEP.join(path_steps(text))).split())
