"""Finds what a URL names, or raises the right way to say that it is not here."""

from werkzeug.exceptions import Gone, NotFound

from indexer.rdf.uris import title_path
from indexer.shared.ids import normal_id
from indexer.shared.model import Node, PlacedTitle, Scheme, Tombstone
from publisher.web.context import RequestContext
from publisher.web.failures import Moved, Withdrawn
from publisher.web.negotiation import split_suffix


def find_record(v: RequestContext, id: str, ending: str = "") -> Node:
    """A redirect keeps the URL's `ending`, and so its format."""
    if node := v.edition.store.find(id):
        return node
    id = normal_id(id)
    if v.edition.store.find(id):
        raise Moved(f"record/{id}{ending}")
    if tombstone := v.edition.tombstone(id):
        if tombstone.status == "merged":
            raise Moved(f"record/{tombstone.successors[0]}{ending}")
        if v.edition.store.titles.find(id) or _has_left_as(tombstone, v.edition.title_tombstone(id)):
            suffix = split_suffix(id + ending)[1]
            raise Moved(title_path(id) + (suffix and f".{suffix}"))
        raise Withdrawn(tombstone, f"record/{id}")
    raise NotFound


def find_title(v: RequestContext, name: str) -> tuple[PlacedTitle, str]:
    """The title, and the suffix of the URL. An id may itself end like a suffix, so the whole name is tried first."""
    titles, readings = v.edition.store.titles, dict([(name, ""), split_suffix(name)])
    for id, suffix in readings.items():
        if placed := titles.find(id):
            return placed, suffix
    for id in readings:
        if titles.find(normal := normal_id(id)):
            raise Moved(title_path(normal) + name[len(id) :])
        if tombstone := v.edition.title_tombstone(normal):
            if v.edition.store.find(normal) or _has_left_as(tombstone, v.edition.tombstone(normal)):
                raise Moved(f"record/{normal}{name[len(id) :]}")
            raise Withdrawn(tombstone, title_path(normal))
    raise NotFound


def _has_left_as(former: Tombstone, other: Tombstone | None) -> bool:
    """Whether a record became a title, or the reverse, and has since left. Its later address says how."""
    return former.status == "converted" and other is not None and other.status != "converted"


def find_scheme(v: RequestContext, code: str) -> Scheme:
    if scheme := v.edition.schemes.get(code):
        return scheme
    raise Gone if v.edition.had_scheme(code) else NotFound
