"""Runs a WSGI application so that no thread ever waits for a client.

A request is read whole on the event loop before the application sees it. A streamed answer is made one chunk at a
time, and the next only when the client has taken the last.
"""

import asyncio
import io
import logging
import sqlite3
import sys
import time
import zlib
from collections.abc import Awaitable, Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from urllib.parse import unquote
from wsgiref.types import WSGIApplication, WSGIEnvironment

import msgspec

from publisher.server.access_log import log_request

MAX_BUFFERED = 256_000_000
"""Bytes of answers that may wait for their clients. Beyond that, the client that has been idle longest is dropped."""

_PIECE = 64 * 1024
_log = logging.getLogger("tektonik")

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]


class _WsgiResponse:
    """The application's side of one request."""

    def __init__(self, abort: Callable[[], None]) -> None:
        self.abort = abort
        self.status, self.sent = 500, 0
        self.headers: list[tuple[bytes, bytes]] = []
        self.chunk, self.more = b"", True
        self._remaining: int | None = None
        self._body: Iterable[bytes] = ()
        self._chunks: Iterator[bytes] = iter(())

    def begin(self, app: WSGIApplication, environ: WSGIEnvironment) -> None:
        self._body = app(environ, self._start)
        self._chunks = iter(self._body)
        if self._remaining is not None or self.status in (204, 304):  # it is ready, and no stream
            self.advance()

    def advance(self) -> None:
        """Makes the next chunk. An empty part says that the application is still on its way to the next bytes."""
        parts, size, more = [], 0, False
        for part in self._chunks:
            parts.append(part)
            size += len(part)
            if more := size >= _PIECE or not size:
                break
        if self._remaining is not None:
            self._remaining -= size
        self.chunk, self.more = b"".join(parts), more and self._remaining != 0

    def close(self) -> None:
        if close := getattr(self._body, "close", None):
            close()

    def _start(self, status: str, headers: list[tuple[str, str]], exc_info: Any = None) -> Any:
        self.status = int(status[:3])
        self.headers = [(name.encode(), value.encode()) for name, value in headers]
        self._remaining = next((int(value) for name, value in headers if name == "Content-Length"), None)


class Bridge:
    """An ASGI application. What `is_quick` accepts is answered on the event loop, which saves two changes of thread."""

    def __init__(
        self, app: WSGIApplication, is_quick: Callable[[WSGIEnvironment], bool], threads: int, max_body: int, log: bool
    ) -> None:
        self._app, self._is_quick, self._max_body, self._log = app, is_quick, max_body, log
        self._requests = ThreadPoolExecutor(threads, "request")
        self._streams = ThreadPoolExecutor(2, "stream")  # however many there are, they leave time for pages
        self._buffered: dict[_WsgiResponse, int] = {}  # the one that has been idle longest is first

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        started, environ = time.perf_counter(), _environ(scope)
        response = _WsgiResponse(scope["extensions"]["tektonik"]["abort"])
        try:
            if not await self._read_body(environ, receive):
                response.status = 408
                return
            if self._is_quick(environ):
                response.begin(self._app, environ)
            else:
                await asyncio.get_running_loop().run_in_executor(self._requests, response.begin, self._app, environ)
            await send({"type": "http.response.start", "status": response.status, "headers": response.headers})
            if response.more or len(response.chunk) > _PIECE:
                await self._stream(response, receive, send)
            else:
                await send({"type": "http.response.body", "body": response.chunk})
                response.sent = len(response.chunk)
        finally:
            response.close()
            if self._log:
                log_request(scope, response.status, response.sent, time.perf_counter() - started)

    async def _read_body(self, environ: WSGIEnvironment, receive: Receive) -> bool:
        """False if it never came. A body over the limit is not read: the application refuses it by its length."""
        length, body = int(environ.get("CONTENT_LENGTH", 0)), io.BytesIO()
        if environ.pop("HTTP_TRANSFER_ENCODING", None) or 0 < length <= self._max_body:
            more = True
            while more and body.tell() <= self._max_body:
                message = await receive()
                if message["type"] == "http.disconnect":
                    return False
                body.write(message["body"])
                more = message["more_body"]
            environ["CONTENT_LENGTH"] = str(body.tell())
            body.seek(0)
        environ["wsgi.input"] = body
        return True

    async def _stream(self, response: _WsgiResponse, receive: Receive, send: Send) -> None:
        """An error on the way breaks the connection, so that no client takes a part for the whole."""
        disconnected = asyncio.create_task(_disconnect(receive))
        try:
            while not disconnected.done():
                self._buffer(response)
                for at in range(0, len(response.chunk), _PIECE):
                    piece = response.chunk[at : at + _PIECE]
                    await send({"type": "http.response.body", "body": piece, "more_body": True})
                    await asyncio.sleep(0)  # a quick client must not keep the loop either
                    if disconnected.done() or response not in self._buffered:
                        await disconnected
                        return
                    response.sent += len(piece)
                    self._buffered[response] = self._buffered.pop(response)
                self._buffered.pop(response, None)
                if not response.more:
                    await send({"type": "http.response.body"})
                    return
                response.chunk = b""
                try:
                    await asyncio.get_running_loop().run_in_executor(self._streams, response.advance)
                except (sqlite3.Error, msgspec.DecodeError, zlib.error, EOFError, OSError) as error:
                    _log.error("A download was broken off, since the edition cannot be read: %s", error)
                    response.abort()
                    await disconnected
        finally:
            disconnected.cancel()
            self._buffered.pop(response, None)

    def _buffer(self, response: _WsgiResponse) -> None:
        total = sum(self._buffered.values()) + len(response.chunk)
        while self._buffered and total > MAX_BUFFERED:
            idle = next(iter(self._buffered))
            total -= self._buffered.pop(idle)
            idle.abort()
        self._buffered[response] = len(response.chunk)


async def _disconnect(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass


def _environ(scope: Message) -> WSGIEnvironment:
    (host, port), client = scope["server"] or ("", 0), scope["client"] or ("", 0)
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote(scope["raw_path"].decode("latin-1"), "latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_PROTOCOL": "HTTP/" + scope["http_version"],
        "SERVER_NAME": host,
        "SERVER_PORT": str(port),
        "REMOTE_ADDR": client[0],
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": "http",
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
    }
    for name, value in scope["headers"]:
        if b"_" not in name:  # it could pass for the header with a hyphen
            key, text = name.decode("latin-1").upper().replace("-", "_"), value.decode("latin-1").strip()
            key = key if key in ("CONTENT_TYPE", "CONTENT_LENGTH") else "HTTP_" + key
            environ[key] = f"{environ[key]},{text}" if key in environ else text
    return environ
