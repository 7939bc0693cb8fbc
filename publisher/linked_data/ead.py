"""A branch as an EAD(DDB) finding aid, and a scheme as a Tektonik."""

from collections.abc import Iterable

from flask import Blueprint, Response
from werkzeug.exceptions import NotFound

from indexer.convert.ead.documents import EadWriter
from indexer.shared.model import Concept, Node, Relation, Scheme, Title
from publisher.reading.edition import Edition
from publisher.web.context import RequestContext
from publisher.web.downloads import download
from publisher.web.file_names import branch_name
from publisher.web.lookup import find_record, find_scheme

blueprint = Blueprint("ead", __name__)

_XML = "application/xml; charset=utf-8"
_BATCH = 500


@blueprint.get("/record/<id>/ead.xml")
def finding_aid(v: RequestContext, id: str) -> Response:
    node = find_record(v, id, "/ead.xml")
    return download(v, branch_name(node, ".xml"), _XML, lambda: _writer(v.edition).finding_aid(node))


@blueprint.get("/scheme/<code>/ead.xml")
def tektonik(v: RequestContext, code: str) -> Response:
    scheme = find_scheme(v, code)
    if not v.edition.manifest.settings.state:
        raise NotFound(v.translate("An EAD(DDB) Tektonik needs the key `state` in this site's configuration."))
    return download(v, branch_name(scheme, ".xml"), _XML, lambda: _writer(v.edition).tektonik([scheme]))


def _writer(edition: Edition) -> EadWriter:
    manifest = edition.manifest
    return EadWriter(
        _EditionTree(edition), edition.uris, manifest.settings, manifest.created[:10], edition.has_title_pages
    )


class _EditionTree:
    def __init__(self, edition: Edition) -> None:
        self._edition, self._store = edition, edition.store

    def node(self, rank: int) -> Node:
        return self._store.parent(rank)

    def children(self, parent: Node | Scheme) -> Iterable[Node]:
        return self._store.each_child(parent)

    def concept(self, node: Node) -> tuple[Concept, list[Relation]]:
        entry = self._store.entry(node)
        return entry.concept, entry.relations

    def titles(self, node: Node) -> Iterable[tuple[Title, list[Relation]]]:
        for offset in range(0, node.titles, _BATCH):
            yield from ((title, self._edition.names(title)) for title in self._store.titles.of(node, offset, _BATCH))
