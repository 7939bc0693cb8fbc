"""One worker process: the application under Uvicorn, for as long as the supervisor lives."""

import gc
import math
import os
import pickle
import signal
import socket
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from indexer.shared.errors import TektonikError
from indexer.shared.workers.process import Channel
from publisher.app import MAX_BODY, make_app
from publisher.server.bridge import Bridge
from publisher.server.http_server import HttpServer

THREADS = 32
"""They wait for a search engine or a query process, and never for a client."""

_RETIRING_SECONDS = 3600


def main(channel: Channel) -> None:
    """Sends an empty message when it is ready, or the reason why it cannot start."""
    options, handle, metrics, grace = pickle.loads(channel.receive())
    if sys.platform == "win32":
        listener = socket.fromshare(handle)
    else:
        listener = socket.socket(fileno=handle)
    if metrics:  # prometheus_client reads this when `make_app` imports it
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = metrics
    try:
        app = make_app(options)
    except (TektonikError, OSError) as error:
        channel.send(str(error).encode(errors="replace"))
        return
    threads = THREADS + options.sparql.queries
    server = HttpServer(Bridge(app, app.extensions["gate"].is_quick, threads, MAX_BODY, options.access_log))
    _allow_many_connections()
    sys.setswitchinterval(0.001)  # how long a thread that computes may keep the event loop waiting
    gc.freeze()  # what is loaded now stays, and the collector need not look at it again
    threading.Thread(target=_stop_when_asked, args=(channel, server, grace), daemon=True).start()
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # Uvicorn handles it, and afterwards raises it again
    channel.send(b"")
    server.run(listener)


def _stop_when_asked(channel: Channel, server: HttpServer, grace: float) -> None:
    """By a signal, or by the supervisor, which hangs up or dies. A message from it says that we have a successor."""
    waiting, deadline = ThreadPoolExecutor(1), math.inf
    message = waiting.submit(channel.receive)
    while not server.is_stopping and time.monotonic() < deadline:
        if message.done():
            if message.exception():
                break
            server.retire()
            message, deadline = waiting.submit(channel.receive), time.monotonic() + _RETIRING_SECONDS
        time.sleep(0.1)
    server.stop()
    time.sleep(grace)
    os._exit(0)


def _allow_many_connections() -> None:
    if sys.platform != "win32":
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            wanted = 10_000 if most == resource.RLIM_INFINITY else min(most, 65_536)
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(allowed, wanted), most))
