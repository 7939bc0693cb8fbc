"""Stands between a client and Uvicorn: passes on one request at a time, and limits how long the client may take."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Any

from publisher.server.bridge import Message, Receive, Send
from publisher.server.request_reader import RequestReader

CLIENT_TIMEOUT = 30
"""Seconds for a whole request to arrive. A client may read nothing of an answer for twice as long."""

_MAX_PIPELINED = 100
_CHECKS = 6


@dataclass
class Connections:
    """What the connections of one server share."""

    app: Callable[[Message, Receive, Send], Awaitable[None]]
    make_protocol: Callable[["TimedConnection", str], asyncio.Protocol]
    """Uvicorn's side of a connection, for a version of HTTP."""
    open: set["TimedConnection"] = field(default_factory=set)
    are_ending: bool = False


class TimedConnection(asyncio.Protocol):
    def __init__(self, connections: Connections) -> None:
        self._all, self._reader = connections, RequestReader()
        self._protocol: asyncio.Protocol | None = None
        self._idle = self._stalled = 0  # in checks
        self._unsent = 0  # in bytes
        self._answer_begun = self._answer_ended = False  # to the first of the reader's requests
        self._is_paused = self._sends_no_more = False

    def connection_made(self, transport: Any) -> None:
        self._transport: asyncio.Transport = transport
        self._all.open.add(self)
        self._check_later()

    def connection_lost(self, exc: Exception | None) -> None:
        self._all.open.discard(self)
        self._timer.cancel()
        if self._protocol:
            self._protocol.connection_lost(exc)

    def data_received(self, data: bytes) -> None:
        self._reader.feed(data)
        if len(self._reader.requests) > _MAX_PIPELINED + 1:
            self._transport.abort()
        self._advance()

    def eof_received(self) -> bool:
        """The client may still be reading."""
        self._sends_no_more = True
        if self._reader.is_amid_request:
            self._reader.refusal = self._reader.refusal or HTTPStatus.BAD_REQUEST
        self._advance()
        return True

    def pause_writing(self) -> None:
        if self._protocol:
            self._protocol.pause_writing()

    def resume_writing(self) -> None:
        self._stalled = 0
        if self._protocol:
            self._protocol.resume_writing()

    async def answer(self, scope: Message, receive: Receive, send: Send) -> None:
        """Runs the application for the request that Uvicorn was given last."""

        async def send_watched(message: Message) -> None:
            if message["type"] == "http.response.start":
                self._answer_begun = True
                if self._all.are_ending and len(self._reader.requests) == 1:
                    message["headers"] = [*message["headers"], (b"connection", b"close")]
            await send(message)

        scope["extensions"] = {"tektonik": {"abort": self._transport.abort}}
        await self._all.app(scope, receive, send_watched)
        self._answer_ended, self._idle = True, 0
        self._advance()

    def _advance(self) -> None:
        requests = self._reader.requests
        while requests and not self._transport.is_closing():
            first = requests[0]
            if first.parts:
                if not self._protocol:
                    self._protocol = self._all.make_protocol(self, first.version)
                    self._protocol.connection_made(self._transport)
                data, first.parts = b"".join(first.parts), []
                self._protocol.data_received(data)
            if not (first.is_whole and self._answer_ended):
                break
            requests.popleft()
            self._answer_begun = self._answer_ended = False
        if self._transport.is_closing():
            return
        if self._reader.refusal and not self._is_answering():
            self._refuse(self._reader.refusal)
        elif self._sends_no_more:
            if not requests:
                self._transport.close()
        elif len(requests) > 1:
            self._is_paused = True
            self._transport.pause_reading()
        elif self._is_paused:
            self._is_paused = False
            self._transport.resume_reading()

    def _is_answering(self) -> bool:
        return bool(self._reader.requests and self._reader.requests[0].is_whole)

    def _check_later(self) -> None:
        self._timer = asyncio.get_running_loop().call_later(CLIENT_TIMEOUT / _CHECKS, self._check_timeouts)

    def _check_timeouts(self) -> None:
        self._check_later()
        unsent = self._transport.get_write_buffer_size()
        self._stalled = self._stalled + 1 if unsent and unsent == self._unsent else 0
        self._unsent = unsent
        self._idle = 0 if self._is_answering() or unsent else self._idle + 1
        if self._stalled >= 2 * _CHECKS:
            self._transport.abort()
        elif self._idle > _CHECKS:
            if self._protocol and not self._reader.is_amid_request:  # it has had its answers
                self._transport.close()
            else:
                self._refuse(HTTPStatus.REQUEST_TIMEOUT)

    def _refuse(self, status: HTTPStatus) -> None:
        if not (self._answer_begun or self._transport.is_closing()):
            text = f"{status.value} {status.phrase}"
            headers = f"content-type: text/plain\r\ncontent-length: {len(text) + 1}\r\nconnection: close"
            self._transport.write(f"HTTP/1.1 {text}\r\n{headers}\r\n\r\n{text}\n".encode())
        self._transport.close()
