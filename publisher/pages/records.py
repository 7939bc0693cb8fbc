"""The things that have a URI: the site, its schemes, records and entities, and its vocabulary."""

from functools import partial

from flask import Blueprint, Response
from msgspec.structs import replace
from werkzeug.exceptions import NotFound

from indexer.editions.store import deprecated_tops
from indexer.linking.hierarchy.order import label_key
from indexer.rdf.triples import describe_scheme, describe_whole_scheme
from indexer.rdf.values import Long, Subject
from indexer.rdf.vocabulary import terms
from indexer.shared.ids import normal_id
from indexer.shared.model import Node
from indexer.shared.terms import DCT
from publisher.pages import schema_org
from publisher.pages.entities import entity_page
from publisher.pages.foreign_facts import Facts
from publisher.pages.holdings import Holdings
from publisher.pages.side_tree import tree
from publisher.reading.description import describe_dataset, describe_vocabulary
from publisher.reading.graphs import Graphs
from publisher.use.offer import offer
from publisher.web import parameters
from publisher.web.context import RequestContext
from publisher.web.lookup import find_record, find_scheme
from publisher.web.negotiation import SUFFIX, Graph, conditional, negotiate, split_suffix
from publisher.web.parameters import LIST_SIZE, pager
from publisher.web.rendering import page

blueprint = Blueprint("records", __name__)

LINKS_SHOWN = 1000
STREAMED = 1000
"""With more children or links than this, RDF is streamed."""
PATHS_FETCHED = 6  # one more than is shown, which tells that there are more


def whole_or_streamed(v: RequestContext, described: list[Subject]) -> Graph:
    return described if len(described[0].statements) <= 2 * STREAMED else partial(v.edition.writer.stream, described)


@blueprint.get("/")
@blueprint.get(f"/index.{SUFFIX}")
@blueprint.get(f"/.{SUFFIX}")
def home(v: RequestContext, suffix: str = "") -> Response:
    edition = v.edition

    def graph() -> list[Subject]:
        schemes = [describe_scheme(edition.uris, scheme, []) for scheme in edition.schemes.values()]
        return describe_dataset(edition.uris, edition.manifest, sparql=not v.exported, dated=not v.exported) + schemes

    return negotiate(
        v, "index", suffix, lambda: page(v, "home.html", graph=graph(), schema_org=schema_org.of_site(v)), graph
    )


@blueprint.get("/scheme/<name>")
def scheme(v: RequestContext, name: str) -> Response:
    code, suffix = split_suffix(name)
    found, store = find_scheme(v, code), v.edition.store

    def html() -> Response:
        lists_deprecated = bool(found.deprecated_tops[1]) and parameters.text("list") == "deprecated"
        parent = deprecated_tops(found) if lists_deprecated else found
        paging, group_paging = pager(parent.children, LIST_SIZE), pager(len(found.collections), LIST_SIZE, "groups")
        tops = store.children(parent, paging.offset, LIST_SIZE)
        groups = sorted(found.collections, key=lambda each: label_key(v.text(each.labels)))
        shown = [describe_scheme(v.edition.uris, found, tops)]
        return page(
            v,
            "scheme.html",
            scheme=found,
            paging=paging,
            tops=tops,
            lists_deprecated=lists_deprecated,
            groups=groups[group_paging.offset : group_paging.offset + LIST_SIZE],
            group_paging=group_paging,
            statements=Facts(v, found.described_as or found.uri, found.statements),
            graph=shown,
            schema_org=schema_org.of_scheme(v, found, tops),
        )

    def graph() -> Graph:
        uris = v.edition.uris
        if found.children <= STREAMED:
            return list(describe_whole_scheme(uris, found, store.children(found), set()))
        own, *others = describe_whole_scheme(uris, found, [], set())
        tops = (uris.record(top) for top in v.edition.lists.children(found) if not top.deprecated)
        return partial(v.edition.writer.stream_long, Long(own, {"skos:hasTopConcept": tops}), others)

    return negotiate(v, f"scheme/{code}", suffix, html, graph)


@blueprint.get("/record/<name>")
def record(v: RequestContext, name: str) -> Response:
    id, suffix = split_suffix(name)
    node, store = find_record(v, id, name[len(id) :]), v.edition.store

    def html() -> Response:
        entry, paths = store.entry(node), store.paths(node, PATHS_FETCHED)
        (listed, paging), (titles, title_paging) = Holdings(v, node).requested()
        children = [part for part in listed if isinstance(part, Node)]
        shown_ids = [part.id for part in (*listed, *titles) if v.edition.has_title_pages and not isinstance(part, Node)]
        links = {name: getattr(entry, name) for name in ("references", "relations", "unresolved")}
        if unshown := sum(max(0, len(each) - LINKS_SHOWN) for each in links.values()):
            entry = replace(entry, **{name: each[:LINKS_SHOWN] for name, each in links.items()})
        concept, dates = entry.concept, (DCT + "created", DCT + "modified")
        return page(
            v,
            "record.html",
            statements=Facts(v, concept.uri, concept.statements, dates) if concept.statements else None,
            absent_successors=[
                name
                for name in concept.replaced_by[:LINKS_SHOWN]
                if not (v.edition.by_uri(name) or v.edition.successor(name))
            ],
            unshown=unshown,
            entry=entry,
            use=offer(v, node),
            paths=paths,
            tree=tree(v, paths[0], node),
            titles=titles,
            title_paging=title_paging,
            listed=listed,
            paging=paging,
            children=children,
            schema_org=schema_org.of_record(v, entry, paths[0]),
            graph=Graphs(v.edition, variants=False).record(entry, children, shown_ids),
        )

    def graph() -> Graph:
        graphs, entry = Graphs(v.edition), store.entry(node)
        if node.children + node.titles <= STREAMED:
            return whole_or_streamed(v, graphs.whole_record(entry))
        return partial(v.edition.writer.stream_long, *graphs.long_record(entry))

    return negotiate(v, f"record/{id}", suffix, html, graph)


@blueprint.get("/record/<id>.pica")
def record_source(v: RequestContext, id: str) -> Response:
    source = v.edition.store.entry(find_record(v, id, ".pica")).concept.pica
    if not source:  # it came as EAD, SKOS or a table
        raise NotFound
    return conditional(v, "pica", lambda: Response(source, content_type="text/plain; charset=utf-8"))


@blueprint.get("/entity/<name>")
def entity(v: RequestContext, name: str) -> Response:
    number, suffix = split_suffix(name)
    store = v.edition.store
    if not (found := store.entity(normal_id(number))):
        raise NotFound

    def graph() -> Graph:
        is_small = store.relation_count(found) + store.titles.count_naming(found) <= STREAMED
        described = Graphs(v.edition).entity(found)
        return list(described) if is_small else partial(v.edition.writer.stream, described)

    return negotiate(v, f"entity/{found.id}", suffix, partial(entity_page, v, found), graph)


@blueprint.get("/vocab")
@blueprint.get(f"/vocab.{SUFFIX}")
def vocabulary(v: RequestContext, suffix: str = "") -> Response:
    defined = terms(v.edition.manifest.roles)
    graph = partial(describe_vocabulary, v.edition.uris, v.edition.manifest)
    return negotiate(v, "vocab", suffix, partial(page, v, "vocab.html", terms=defined), graph)
