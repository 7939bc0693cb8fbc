"""What was added, renamed, moved and withdrawn, as a page and as a feed."""

from flask import Blueprint, Response

from indexer.rdf.uris import title_path
from publisher.web.context import RequestContext
from publisher.web.parameters import LIST_SIZE, pager
from publisher.web.rendering import page, xml

blueprint = Blueprint("changes", __name__)


@blueprint.get("/changes")
@blueprint.get("/changes.<any(atom):suffix>")
def changes(v: RequestContext, suffix: str = "") -> Response:
    store = v.edition.store
    paging = pager(store.change_count(), LIST_SIZE)
    listed = store.changes(paging.offset, LIST_SIZE)
    if suffix:
        return xml(v, "changes.atom", "application/atom+xml", changes=listed, paging=paging, title_path=title_path)
    return page(v, "changes.html", changes=listed, paging=paging)
