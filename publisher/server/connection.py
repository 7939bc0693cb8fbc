"""Uvicorn's connection, with limits on how long a client may take and how much it may send."""

import asyncio
from functools import partial
from http import HTTPStatus
from typing import Any
from urllib.parse import quote_from_bytes

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol, RequestResponseCycle

CLIENT_TIMEOUT = 30
"""Seconds for a whole request to arrive. A client may read nothing of an answer for twice as long."""

MAX_TARGET = 65_534
MAX_HEAD = 400_000
_MAX_PIPELINED = 100
_CHECKS = 6


class TimedConnection(HttpToolsProtocol):
    _idle = _stalled = 0  # in checks
    _unsent = _head_size = 0  # in bytes
    _in_body = _refused = False
    _in_first_line = True
    _answering: RequestResponseCycle | None = None

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        self._timer: asyncio.TimerHandle = self.loop.call_later(CLIENT_TIMEOUT / _CHECKS, self._check_timeouts)

    def connection_lost(self, exc: Exception | None) -> None:
        self._timer.cancel()
        if self._answering:  # Uvicorn tells only the last of several pipelined requests
            self._answering.disconnected = True
            self._answering.message_event.set()
        super().connection_lost(exc)

    def data_received(self, data: bytes) -> None:
        if self._refused:
            return
        if not self._in_body:
            self._head_size += len(data)
            if self._in_first_line:  # curl sends an umlaut as it is typed, which the parser would refuse
                line, end, rest = data.partition(b"\n")
                self._in_first_line = not end
                if not line.isascii():
                    data = quote_from_bytes(line, bytes(range(128))).encode() + end + rest
        self._unset_keepalive_if_required()
        try:
            self._parse(data)
        except httptools.HttpParserError:
            too_long = len(getattr(self, "url", b"")) > MAX_TARGET
            self._refuse(HTTPStatus.REQUEST_URI_TOO_LONG if too_long else HTTPStatus.BAD_REQUEST)
        if len(self.pipeline) > _MAX_PIPELINED:
            self.transport.abort()
        if self._head_size > MAX_HEAD:
            self._refuse(HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE)

    def _parse(self, data: bytes) -> None:
        while data:
            try:
                return self.parser.feed_data(data)
            except httptools.HttpParserUpgrade as upgrade:
                # Java's client offers HTTP/2 this way. The parser then skips the body, so we read it without the offer.
                method, version = self.parser.get_method(), self.parser.get_http_version().encode()
                if method == b"CONNECT":
                    return self._refuse(HTTPStatus.METHOD_NOT_ALLOWED)
                lines = [b"%b: %b\r\n" % header for header in self.headers if header[0] != b"upgrade"]
                data = b"%b %b HTTP/%b\r\n%b\r\n%b" % (
                    method,
                    self.url,
                    version,
                    b"".join(lines),
                    data[upgrade.args[0] :],
                )
                self.parser = httptools.HttpRequestParser(self)

    def on_headers_complete(self) -> None:
        if self.parser.should_upgrade():
            return
        self._head_size, self._in_body = 0, True
        super().on_headers_complete()
        self.scope["extensions"] = {"tektonik": {"abort": self.transport.abort}}

    def on_message_complete(self) -> None:
        if self._in_body:
            self._idle, self._in_body, self._in_first_line = 0, False, True
            super().on_message_complete()

    def _start_asgi_task(self, cycle: RequestResponseCycle, app: Any) -> None:
        self._answering = cycle
        super()._start_asgi_task(
            cycle, partial(_unchunked, cycle, app) if cycle.scope["http_version"] == "1.0" else app
        )

    def resume_writing(self) -> None:
        self._stalled = 0
        super().resume_writing()

    def _check_timeouts(self) -> None:
        self._timer = self.loop.call_later(CLIENT_TIMEOUT / _CHECKS, self._check_timeouts)
        unsent = self.transport.get_write_buffer_size()
        self._stalled = self._stalled + 1 if unsent and unsent == self._unsent else 0
        self._unsent = unsent
        answering = self.pipeline or (self.cycle and not self.cycle.response_complete and not self._in_body)
        self._idle = 0 if answering or unsent else self._idle + 1
        if self._stalled >= 2 * _CHECKS:
            self.transport.abort()
        elif self._idle > _CHECKS:
            self._refuse(HTTPStatus.REQUEST_TIMEOUT)

    def _refuse(self, status: HTTPStatus) -> None:
        amid_answer = self.pipeline or (self.cycle and self.cycle.response_started and not self.cycle.response_complete)
        if not (self._refused or amid_answer or self.transport.is_closing()):
            text = f"{status.value} {status.phrase}"
            headers = f"content-type: text/plain\r\ncontent-length: {len(text) + 1}\r\nconnection: close"
            self.transport.write(f"HTTP/1.1 {text}\r\n{headers}\r\n\r\n{text}\n".encode())
        self._refused = True
        self.transport.close()


async def _unchunked(cycle: RequestResponseCycle, app: Any, scope: Any, receive: Any, send: Any) -> None:
    """HTTP/1.0 knows no chunks: there a stream ends with its connection."""

    async def send_plain(message: Any) -> None:
        cycle.chunked_encoding, cycle.expected_content_length = False, len(message.get("body", b""))
        await send(message)

    await app(scope, receive, send_plain)
