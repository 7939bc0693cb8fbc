import socket
import threading
from contextlib import ExitStack

import pytest

from publisher.server.bridge import Bridge
from publisher.server.http_server import HttpServer


@pytest.fixture
def bridged():
    """Serves a WSGI application with one thread, and returns a function that opens a connection and sends bytes."""
    with ExitStack() as stack:

        def serve(app, listener=None):
            listener = listener or socket.create_server(("127.0.0.1", 0))
            address, server = listener.getsockname(), HttpServer(Bridge(app, lambda environ: False, 1, 1000, True))
            thread = threading.Thread(target=server.run, args=(stack.enter_context(listener),))
            thread.start()
            stack.callback(thread.join)
            stack.callback(server.stop)

            def connect(request):
                client = stack.enter_context(socket.create_connection(address, timeout=20))
                client.sendall(request)
                return client

            connect.server, connect.thread = server, thread
            return connect

        yield serve
