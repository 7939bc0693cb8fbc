"""One reference as RIS: by its own address, and through unAPI."""

from flask import Blueprint, Response, request
from werkzeug.exceptions import NotAcceptable, NotFound

from publisher.reading.references import RIS_TYPE, SourceReference, reference, ris_chunks
from publisher.use.entries import KINDS, entry, find
from publisher.web.context import RequestContext
from publisher.web.downloads import download
from publisher.web.failures import Moved
from publisher.web.file_names import file_name
from publisher.web.rendering import xml

blueprint = Blueprint("citing", __name__)


@blueprint.get("/record/<id>.ris", defaults={"kind": "record"})
def as_ris(v: RequestContext, kind: str, id: str) -> Response:
    try:
        return _file(v, reference(v.edition, find(v, kind, id), v.language))
    except Moved as moved:
        raise Moved(f"{moved.path}.ris") from None


@blueprint.get("/unapi")
def unapi(v: RequestContext) -> Response:
    """An id is `title/` or `record/` and the id of that."""
    if not (name := request.args.get("id")):
        return xml(v, "use/unapi.xml", id="")
    kind, _, id = name.partition("/")
    if kind not in KINDS or not (ref := entry(v, kind, id).ref):
        raise NotFound
    if not (wanted := request.args.get("format")):
        response = xml(v, "use/unapi.xml", id=name)
        response.status_code = 300 if response.status_code == 200 else response.status_code
        return response
    if wanted != "ris":
        raise NotAcceptable("This is available as ris.")
    return _file(v, ref)


def _file(v: RequestContext, ref: SourceReference) -> Response:
    return download(v, file_name(ref.name, ref.id, ".ris"), RIS_TYPE, lambda: ris_chunks([ref]), translated=True)
