"""The bridge and its connections, over real sockets."""

import http.client
import itertools
import threading

import pytest
from werkzeug import Request, Response

from publisher.server import bridge, connection

GET = b"GET / HTTP/1.1\r\nHost: x\r\n\r\n"
POST = b"POST / HTTP/1.1\r\nHost: x\r\n"


def answer(client):
    response = http.client.HTTPResponse(client)
    response.begin()
    return response


@Request.application
def echo(request):
    request.max_content_length = 1000
    return Response(f"{request.path} {request.args.get('q')} {request.get_data().decode()}")


class Endless:
    def __init__(self):
        self.made, self.closed = 0, threading.Event()

    def __call__(self, environ, start):
        start("200 OK", [])
        return self

    def __iter__(self):
        for _ in itertools.count():
            self.made += 1
            yield bytes(100_000)

    def close(self):
        self.closed.set()


@pytest.mark.parametrize(
    ("sent", "status", "text"),
    [
        (b"GET /B%C3%BC?q=%C3%A4 HTTP/1.1\r\n\r\n", 200, "/Bü ä "),
        ("GET /Bü?q=ä HTTP/1.1\r\n\r\n".encode(), 200, "/Bü ä "),
        (POST + b"Content-Length: 3\r\n\r\nabc", 200, "/ None abc"),
        (POST + b"Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\n1\r\nc\r\n0\r\n\r\n", 200, "/ None abc"),
        (POST + b"Connection: Upgrade\r\nUpgrade: h2c\r\nContent-Length: 3\r\n\r\nabc", 200, "/ None abc"),
        (POST + b"Content-Length: 1001\r\n\r\n", 413, "Too Large"),
        (POST + b"Transfer-Encoding: chunked\r\n\r\nfff\r\n" + bytes(2000), 413, "Too Large"),
        (b"GET /" + b"a" * 70_000 + b" HTTP/1.1\r\n\r\n", 414, "Too Long"),
        (POST + b"A: " + b"a" * connection.MAX_HEAD, 431, "Too Large"),
        (b"CONNECT x:1 HTTP/1.1\r\n\r\n", 405, "Not Allowed"),
        (b"nonsense\r\n\r\n", 400, "Bad Request"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_requests(bridged, sent, status, text):
    response = answer(bridged(echo)(sent))
    assert response.status == status and text in response.read().decode()


@pytest.mark.parametrize("sent", [b"", b"\r\n", b"GET / HTTP/1.1\r\nHo", POST + b"Content-Length: 9\r\n\r\nabc"])
def test_an_unfinished_request_holds_no_thread_and_is_given_up(bridged, monkeypatch, sent):
    monkeypatch.setattr(connection, "CLIENT_TIMEOUT", 0.6)
    connect = bridged(echo)
    slow = connect(sent)
    assert answer(connect(GET)).status == 200
    assert answer(slow).status == 408


def test_a_stream_waits_for_its_reader_and_gives_up(bridged, monkeypatch):
    monkeypatch.setattr(connection, "CLIENT_TIMEOUT", 0.5)
    app = Endless()
    bridged(app)(GET)
    assert app.closed.wait(20) and app.made < 200


@pytest.mark.parametrize("requests", [1, 3])
def test_a_stream_ends_with_its_client(bridged, caplog, requests):
    app = Endless()
    client = bridged(app)(GET * requests)
    client.recv(1)
    client.close()
    assert app.closed.wait(20) and "ERROR" not in caplog.text


def test_a_stream_that_fails_does_not_look_complete(bridged):
    def chunks():
        yield bytes(100_000)
        raise OSError("The disk is gone.")

    with pytest.raises(http.client.IncompleteRead):
        answer(bridged(Response(chunks()))(GET)).read()


def test_http_1_0_gets_no_chunks(bridged):
    client = bridged(Response(iter([b"a" * 100_000, b"b"])))(b"GET / HTTP/1.0\r\n\r\n")
    assert client.makefile("rb").read().partition(b"\r\n\r\n")[2] == b"a" * 100_000 + b"b"


def test_unread_answers_make_room_for_one_that_is_read(bridged, monkeypatch):
    monkeypatch.setattr(bridge, "MAX_BUFFERED", 50_000_000)
    connect = bridged(Response(bytes(30_000_000)))
    idle = answer(connect(GET))
    assert len(answer(connect(GET)).read()) == 30_000_000
    with pytest.raises((http.client.IncompleteRead, ConnectionError)):
        idle.read()
