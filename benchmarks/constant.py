"""A Flask route that does nothing, to measure Tektonik's against."""

import socket
import sys

from flask import Flask

from publisher.server.bridge import Bridge
from publisher.server.http_server import HttpServer

app = Flask(__name__)


@app.get("/")
def constant() -> str:
    return "constant"


if __name__ == "__main__":  # as Tektonik serves a record: on the event loop, with no change of thread
    bridge = Bridge(app, lambda _: True, threads=1, max_body=0, log=False)
    HttpServer(bridge).run(socket.create_server(("127.0.0.1", int(sys.argv[-1]))))
