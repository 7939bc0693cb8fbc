"""An answer that is saved as a file."""

import gzip
import unicodedata
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from urllib.parse import quote

from flask import Response, request

from publisher.web.context import RequestContext
from publisher.web.negotiation import conditional, entity_tag
from publisher.web.ranges import Content, whole_or_part

CSV_TYPE = "text/csv; charset=utf-8"
_SPELLED = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})

_Body = Callable[[], Iterable[bytes]]


def download(
    v: RequestContext, name: str, media_type: str, body: _Body | Path, translated: bool = False, is_small: bool = False
) -> Response:
    """Streams a file, compressed if the client takes that. A path is that of a gzip file."""
    compress = request.accept_encodings["gzip"] > 0
    variant = ("gzip" if compress else "plain") + f"-{v.language}" * translated

    def make() -> Response:
        tag = entity_tag(v, variant)
        key = (v.edition.folder, tag, request.path)
        if not isinstance(body, Path):
            content = Content(key, (lambda: _compressed(body())) if compress else body, is_small)
        elif compress:
            content = Content(key, partial(_read, body), True, (body.stat().st_size, partial(_read, body)))
        else:
            content = Content(key, partial(_read, body, unpack=True), True)
        if translated or v.exported:  # the first is made for one reader
            response = Response(content.chunks(), content_type=media_type)
        else:
            response = whole_or_part(content, tag, media_type)
        response.headers["Content-Disposition"] = attachment(name)
        if compress:
            response.headers["Content-Encoding"] = "gzip"
        return response

    response = conditional(v, variant, make)
    response.headers["Vary"] = "Accept-Encoding" + ", Accept-Language" * translated
    return response


def attachment(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name.translate(_SPELLED)).encode("ascii", "ignore").decode()
    return f'attachment; filename="{plain}"' + f"; filename*=UTF-8''{quote(name)}" * (plain != name)


def _compressed(chunks: Iterable[bytes]) -> Iterator[bytes]:
    compressor = zlib.compressobj(3, wbits=31)
    yield from filter(None, map(compressor.compress, chunks))
    yield compressor.flush()


def _read(path: Path, start: int = 0, unpack: bool = False) -> Iterator[bytes]:
    with gzip.open(path) if unpack else path.open("rb") as file:
        file.seek(start)
        while chunk := file.read(256 * 1024):
            yield chunk
