"""Divides what a client sends into requests, and writes each anew in the plain form that Uvicorn reads rightly."""

from collections import deque
from dataclasses import dataclass, field
from http import HTTPStatus
from urllib.parse import quote_from_bytes

import httptools

MAX_TARGET = 65_534
MAX_HEAD = 400_000


@dataclass(slots=True)
class IncomingRequest:
    version: str
    parts: list[bytes] = field(default_factory=list)
    """What has arrived and is not yet passed on."""
    is_whole: bool = False


class _Refused(Exception):
    """Stops the parser."""


class RequestReader:
    """`refusal` is the answer to what follows the last whole request. Nothing is read after it."""

    def __init__(self) -> None:
        self.requests: deque[IncomingRequest] = deque()
        self.refusal: HTTPStatus | None = None
        self.is_amid_request = False
        self._parser = httptools.HttpRequestParser(self)
        self._target, self._headers = b"", list[tuple[bytes, bytes]]()
        self._in_body = self._is_chunked = False
        self._in_first_line = True
        self._head_size = 0  # or that of the trailers

    def feed(self, data: bytes) -> None:
        self._head_size += len(data)
        if self._in_first_line:  # curl sends an umlaut as it is typed, which the parser would refuse
            line, end, rest = data.partition(b"\n")
            self._in_first_line = not end
            if not line.isascii():
                data = quote_from_bytes(line, bytes(range(128))).encode() + end + rest
        while data and not self.refusal:
            try:
                self._parser.feed_data(data)
                break
            except httptools.HttpParserUpgrade as upgrade:
                # Java's client offers HTTP/2 this way. The parser then skips the body, so we read it without the offer.
                data = self._head() + data[upgrade.args[0] :]
                self._parser = httptools.HttpRequestParser(self)
            except httptools.HttpParserError:
                self.refusal = self.refusal or HTTPStatus.BAD_REQUEST
        if self._head_size > MAX_HEAD:
            self.refusal = self.refusal or HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE

    def on_message_begin(self) -> None:
        self._target, self._headers, self.is_amid_request = b"", [], True

    def on_url(self, part: bytes) -> None:
        self._target += part
        if len(self._target) > MAX_TARGET:
            self._stop(HTTPStatus.REQUEST_URI_TOO_LONG)

    def on_header(self, name: bytes, value: bytes) -> None:
        if not self._in_body:  # a trailer has passed no proxy's checks of headers
            self._headers.append((name.lower(), value))

    def on_headers_complete(self) -> None:
        version, names = self._parser.get_http_version(), [name for name, _ in self._headers]
        if self._parser.get_method() == b"CONNECT":
            self._stop(HTTPStatus.METHOD_NOT_ALLOWED)
        if names.count(b"host") not in ((0, 1) if version == "1.0" else (1,)):
            self._stop(HTTPStatus.BAD_REQUEST)
        if not self._parser.should_upgrade():
            self._head_size, self._in_body, self._in_first_line = 0, True, False
            self._is_chunked = b"transfer-encoding" in names
            self.requests.append(IncomingRequest(version, [self._head()]))

    def on_body(self, part: bytes) -> None:
        self._head_size = 0
        if part:
            self.requests[-1].parts.append(b"%x\r\n%b\r\n" % (len(part), part) if self._is_chunked else part)

    def on_message_complete(self) -> None:
        if self._in_body:
            if self._is_chunked:
                self.requests[-1].parts.append(b"0\r\n\r\n")
            self.requests[-1].is_whole = self._in_first_line = True
            self._head_size, self._in_body, self.is_amid_request = 0, False, False

    def _head(self) -> bytes:
        method, version = self._parser.get_method(), self._parser.get_http_version().encode()
        lines = b"".join([b"%b: %b\r\n" % header for header in self._headers if header[0] != b"upgrade"])
        return b"%b %b HTTP/%b\r\n%b\r\n" % (method, self._target, version, lines)

    def _stop(self, status: HTTPStatus) -> None:
        self.refusal = status
        raise _Refused
