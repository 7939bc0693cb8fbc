"""Gives a download its length, and answers a request for a part of it."""

import threading
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass

from flask import Response, request
from werkzeug.exceptions import RequestedRangeNotSatisfiable, ServiceUnavailable

from indexer.shared.memo import Memo

_WAIT_SECONDS = 2
_lengths: Memo[int] = Memo(2000)
_counting = threading.Lock()


@dataclass(frozen=True)
class Content:
    """Bytes that are the same each time they are made."""

    key: Hashable
    chunks: Callable[[], Iterable[bytes]]
    is_soon_counted: bool  # else that is worth it only for a range
    stored: tuple[int, Callable[[int], Iterable[bytes]]] | None = None  # of a file: its size, and a reader from a place

    def length(self) -> int | None:
        """None if something else is being counted: that may take long, and must not take every thread."""
        if self.stored:
            return self.stored[0]
        if _lengths.get(self.key) is None and _counting.acquire(timeout=_WAIT_SECONDS):
            try:
                if _lengths.get(self.key) is None:
                    _lengths.put(self.key, sum(map(len, self.chunks())))
            finally:
                _counting.release()
        return _lengths.get(self.key)

    def part(self, start: int, end: int) -> Iterator[bytes]:
        """What is skipped gives empty chunks, at which the server can see that the client has gone."""
        at, chunks = (start, self.stored[1](start)) if self.stored else (0, self.chunks())
        for chunk in chunks:
            yield chunk[max(start - at, 0) : end - at]
            if (at := at + len(chunk)) >= end:
                return


def whole_or_part(content: Content, tag: str, media_type: str) -> Response:
    asked = _asked(tag)
    length = content.length() if asked or content.is_soon_counted else None
    if not asked:
        response = Response(content.chunks(), content_type=media_type)
        if length is not None:
            response.content_length = length
    elif length is None:
        raise ServiceUnavailable(retry_after=10)
    else:
        start, end = asked[0] if asked[0] >= 0 else max(length + asked[0], 0), min(asked[1] or length, length)
        if start >= length:
            raise RequestedRangeNotSatisfiable(length)
        response = Response(content.part(start, end), 206, content_type=media_type)
        response.content_length = end - start
        response.headers["Content-Range"] = f"bytes {start}-{end - 1}/{length}"
    response.headers["Accept-Ranges"] = "bytes"
    return response


def _asked(tag: str) -> tuple[int, int | None] | None:
    """Several ranges get the whole, as does a range of another edition."""
    wanted = request.range if request.method == "GET" and request.headers.get("If-Range", tag) == tag else None
    return wanted.ranges[0] if wanted and wanted.units == "bytes" and len(wanted.ranges) == 1 else None
