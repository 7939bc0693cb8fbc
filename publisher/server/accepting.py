"""Takes connections from a listening socket."""

import asyncio
import select
import socket
import sys
import threading
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

BACKLOG = 2048

IN_A_THREAD = sys.platform == "win32"
"""There the event loop closes its listener for good if a client has gone before it is accepted."""


@asynccontextmanager
async def accepting(listener: socket.socket, make_protocol: Callable[[], asyncio.Protocol]) -> AsyncIterator[None]:
    loop = asyncio.get_running_loop()
    if not IN_A_THREAD:
        server = await loop.create_server(make_protocol, sock=listener, backlog=BACKLOG)
        try:
            yield
        finally:
            server.close()
        return

    async def connect(client: socket.socket) -> None:
        try:
            await loop.connect_accepted_socket(make_protocol, client)
        except OSError:
            client.close()

    def accept() -> None:
        while not stopped.is_set():
            try:
                if select.select([listener], [], [], 0.1)[0]:
                    asyncio.run_coroutine_threadsafe(connect(listener.accept()[0]), loop)
            except (ConnectionError, BlockingIOError):
                pass
            except OSError:  # the system may be out of sockets
                time.sleep(0.01)

    listener.setblocking(False)
    stopped, thread = threading.Event(), threading.Thread(target=accept, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        await asyncio.to_thread(thread.join)
