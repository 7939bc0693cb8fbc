"""Uvicorn, with our connections in front of its own."""

import asyncio
import socket
from typing import Any

import uvicorn
from uvicorn.protocols.http.h11_impl import H11Protocol
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from publisher.server.accepting import accepting
from publisher.server.bridge import Bridge
from publisher.server.connection import CLIENT_TIMEOUT, Connections, TimedConnection

_POLL_SECONDS = 0.1


class HttpServer:
    """Any thread may call `stop` and `retire`."""

    def __init__(self, bridge: Bridge) -> None:
        config = uvicorn.Config(
            _answer,
            interface="asgi3",
            ws="none",
            lifespan="off",
            proxy_headers=False,
            server_header=False,
            access_log=False,
            log_level="error",
            timeout_keep_alive=2 * CLIENT_TIMEOUT,  # ours comes first
        )
        self._uvicorn = uvicorn.Server(config)
        self._connections = Connections(bridge, self._make_protocol)

    def run(self, listener: socket.socket) -> None:
        with asyncio.Runner(loop_factory=self._uvicorn.config.get_loop_factory()) as runner:
            runner.get_loop().set_exception_handler(_unless_client_left)
            runner.run(self._serve(listener))

    @property
    def is_stopping(self) -> bool:
        return self._uvicorn.should_exit

    def stop(self) -> None:
        """Finishes the answers that are under way. SIGTERM does the same."""
        self._uvicorn.should_exit = True

    def retire(self) -> None:
        """Leaves new connections to other workers, and stops when its own have ended, each after one more answer."""
        self._connections.are_ending = True

    async def _serve(self, listener: socket.socket) -> None:
        serving, connections = asyncio.create_task(self._uvicorn.serve(sockets=[])), self._connections
        async with accepting(listener, lambda: TimedConnection(connections)):
            while not (connections.are_ending or self.is_stopping or serving.done()):
                await asyncio.sleep(_POLL_SECONDS)
        await asyncio.sleep(_POLL_SECONDS)  # those accepted last are open by then
        while connections.open and not (self.is_stopping or serving.done()):
            await asyncio.sleep(_POLL_SECONDS)
        self.stop()
        await serving

    def _make_protocol(self, connection: TimedConnection, version: str) -> asyncio.Protocol:
        protocol = H11Protocol if version == "1.0" else HttpToolsProtocol  # the quicker one would send it chunks
        return protocol(self._uvicorn.config, self._uvicorn.server_state, {"connection": connection})


async def _answer(scope: Any, receive: Any, send: Any) -> None:
    await scope["state"]["connection"].answer(scope, receive, send)


def _unless_client_left(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """On Windows, closing a connection that the client has reset is an error."""
    if not isinstance(context.get("exception"), ConnectionError):
        loop.default_exception_handler(context)
