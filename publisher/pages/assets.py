"""Style sheets, scripts and images."""

import gzip
import mimetypes
from functools import cache
from pathlib import Path

from flask import Blueprint, Response, request
from werkzeug.exceptions import NotFound

from indexer.shared.logo import MEDIA_TYPES
from publisher.web.branding import branding_files, file_version
from publisher.web.context import RequestContext

blueprint = Blueprint("assets", __name__)

# The system's table is not to be trusted with these: on Windows it may call a script text/plain.
_TEXT_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


@cache
def _content(path: Path, packed: bool) -> bytes:
    return gzip.compress(path.read_bytes(), mtime=0) if packed else path.read_bytes()


def _lifetime(version: str) -> str:
    return "max-age=31536000, immutable" if request.args.get("v") == version else "max-age=300"


@blueprint.get("/static/<path:name>")
def static(v: RequestContext, name: str) -> Response:
    theme = v.theme
    if not (path := theme.files.get(f"static/{name}")):
        raise NotFound
    packed = path.suffix in _TEXT_TYPES and request.accept_encodings["gzip"] > 0
    kind = _TEXT_TYPES.get(path.suffix) or mimetypes.guess_type(name)[0] or "application/octet-stream"
    lifetime = _lifetime(theme.version)
    headers = {"Cache-Control": lifetime, "Vary": "Accept-Encoding"} | ({"Content-Encoding": "gzip"} if packed else {})
    return Response(_content(path, packed), headers=headers, mimetype=kind)


@blueprint.get("/static/settings/<name>")
def branding(v: RequestContext, name: str) -> Response:
    if not (content := branding_files(v.edition.settings).get(name)):
        return static(v, f"settings/{name}")
    kind = MEDIA_TYPES.get(name.rpartition(".")[2], "text/css")
    return Response(content, headers={"Cache-Control": _lifetime(file_version(content))}, mimetype=kind)


@blueprint.get("/favicon.ico")
def favicon(v: RequestContext) -> Response:
    return static(v, "icon.svg")
