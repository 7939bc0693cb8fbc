"""What the records hold: the page and the RDF of a title."""

from functools import partial

from flask import Blueprint, Response
from msgspec.structs import replace
from werkzeug.routing import BaseConverter

from indexer.rdf.uris import title_path
from indexer.shared.model import Node, PlacedTitle
from publisher.pages import schema_org
from publisher.pages.holdings import Holdings
from publisher.pages.records import LINKS_SHOWN, whole_or_streamed
from publisher.pages.side_tree import title_tree
from publisher.reading.graphs import Graphs
from publisher.use.citing import as_ris
from publisher.use.offer import offer
from publisher.web.context import RequestContext
from publisher.web.lookup import find_title
from publisher.web.negotiation import Graph, negotiate
from publisher.web.rendering import page

blueprint = Blueprint("titles", __name__)

_HOLDERS_SHOWN = 50


class _RestOfPath(BaseConverter):
    """The rest of the path. Unlike with `path`, it may begin with a slash, as the id of a title may."""

    regex, part_isolating = ".+", False


blueprint.record_once(lambda state: state.app.url_map.converters.update(rest=_RestOfPath))


@blueprint.get("/title/<rest:name>")
def title(v: RequestContext, name: str) -> Response:
    if name.endswith(".ris") and not (v.edition.store.titles.find(name) or v.edition.title_tombstone(name)):
        return as_ris(v, "title", name.removesuffix(".ris"))
    placed, suffix = find_title(v, name)

    def graph() -> Graph:
        return whole_or_streamed(v, Graphs(v.edition).title(placed))

    return negotiate(v, title_path(placed.title.id), suffix, partial(_page, v, placed), graph)


def _page(v: RequestContext, placed: PlacedTitle) -> Response:
    store, title = v.edition.store, placed.title
    shown = replace(placed, title=replace(title, relations=title.relations[:LINKS_SHOWN]))
    holder, *others = map(store.node, placed.holders[:_HOLDERS_SHOWN])
    path, holdings = store.path(holder), Holdings(v, holder)
    index = holdings.contents.index_of_title(placed.position)
    first = max(0, index - 1)
    near = holdings.contents.parts(first, index + 2)
    before, after = near[: index - first], near[index - first + 1 :]
    if not holdings.contents.is_finding_aid:  # a subdivision is no neighbour of a book
        before = [part for part in before if not isinstance(part, Node)]
    relations = v.edition.names(shown.title)
    return page(
        v,
        "title.html",
        title=title,
        use=offer(v, placed),
        relations=relations,
        unshown=len(title.relations) - len(shown.title.relations) + len(placed.holders[_HOLDERS_SHOWN:]),
        holder=holder,
        others=others,
        steps=[*path, holder],
        number=placed.position + 1,
        list_link=holdings.link(index),
        previous=before[-1] if before else None,
        following=after[0] if after else None,
        tree=title_tree(v, path, holder, title, index),
        schema_org=schema_org.of_title(v, title, relations, [*path, holder], others),
        graph=Graphs(v.edition, variants=False).title(shown),
    )
