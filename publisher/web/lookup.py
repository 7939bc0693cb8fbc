"""Finds what a URL names, or raises the right way to say that it is not here."""

from werkzeug.exceptions import Gone, NotFound

from indexer.rdf.uris import title_path
from indexer.shared.ids import normal_id
from indexer.shared.model import Node, PlacedTitle, Scheme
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
        raise (
            Moved(f"record/{tombstone.successors[0]}{ending}")
            if tombstone.status == "merged"
            else Withdrawn(tombstone, f"record/{id}")
        )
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
            raise Withdrawn(tombstone, title_path(normal))
    raise NotFound


def find_scheme(v: RequestContext, code: str) -> Scheme:
    if scheme := v.edition.schemes.get(code):
        return scheme
    raise Gone if v.edition.had_scheme(code) else NotFound
