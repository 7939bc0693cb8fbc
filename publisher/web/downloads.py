"""An answer that is saved as a file."""

import unicodedata
import zlib
from collections.abc import Callable, Iterable, Iterator
from urllib.parse import quote

from flask import Response, request

from publisher.web.context import RequestContext
from publisher.web.negotiation import conditional

CSV_TYPE = "text/csv; charset=utf-8"
_SPELLED = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})

_Body = Callable[[], Iterable[bytes]]


def download(
    v: RequestContext, name: str, media_type: str, plain: _Body, gzipped: _Body | None = None, translated: bool = False
) -> Response:
    """Streams a file, compressed if the client takes that."""
    compress = request.accept_encodings["gzip"] > 0

    def make() -> Response:
        body = (gzipped() if gzipped else _compressed(plain())) if compress else plain()
        response = Response(body, content_type=media_type)
        response.headers["Content-Disposition"] = attachment(name)
        if compress:
            response.headers["Content-Encoding"] = "gzip"
        return response

    response = conditional(v, ("gzip" if compress else "plain") + f"-{v.language}" * translated, make)
    response.headers["Vary"] = "Accept-Encoding" + ", Accept-Language" * translated
    return response


def attachment(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name.translate(_SPELLED)).encode("ascii", "ignore").decode()
    return f'attachment; filename="{plain}"' + f"; filename*=UTF-8''{quote(name)}" * (plain != name)


def _compressed(chunks: Iterable[bytes]) -> Iterator[bytes]:
    compressor = zlib.compressobj(3, wbits=31)
    yield from filter(None, map(compressor.compress, chunks))
    yield compressor.flush()
