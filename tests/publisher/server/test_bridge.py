"""The bridge and its connections, over real sockets."""

import http.client
import itertools
import re
import socket
import struct
import threading

import pytest
from werkzeug import Request, Response

from publisher.server import accepting, bridge, connection, request_reader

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
        (b"GET /B%C3%BC?q=%C3%A4 HTTP/1.1\r\nHost: x\r\n\r\n", 200, "/Bü ä "),
        ("GET /Bü?q=ä HTTP/1.1\r\nHost: x\r\n\r\n".encode(), 200, "/Bü ä "),
        (POST + b"Content-Length: 3\r\n\r\nabc", 200, "/ None abc"),
        (POST + b"Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\n1\r\nc\r\n0\r\n\r\n", 200, "/ None abc"),
        (POST + b"Connection: Upgrade\r\nUpgrade: h2c\r\nContent-Length: 3\r\n\r\nabc", 200, "/ None abc"),
        (POST + b"Content-Length: 1001\r\n\r\n", 413, "Too Large"),
        (POST + b"Transfer-Encoding: chunked\r\n\r\nfff\r\n" + bytes(2000), 413, "Too Large"),
        (b"GET /" + b"a" * 70_000 + b" HTTP/1.1\r\n\r\n", 414, "Too Long"),
        (POST + b"A: " + b"a" * request_reader.MAX_HEAD, 431, "Too Large"),
        (b"CONNECT x:1 HTTP/1.1\r\n\r\n", 405, "Not Allowed"),
        (b"GET / HTTP/1.1\r\n\r\n", 400, "Bad Request"),
        (POST + b"host: y\r\n\r\n", 400, "Bad Request"),
        (b"GET / HTTP/1.0\r\nHost: x\r\nHost: x\r\n\r\n", 400, "Bad Request"),
        (b"POST / HTTP/1.0\r\nContent-Length: 3\r\n\r\nabc", 200, "/ None abc"),
        (POST + b"Transfer-Encoding: chunked\r\n\r\n1\r\na\r\nnonsense\r\n", 400, "Bad Request"),
        (POST + b"Transfer-Encoding: chunked\r\nContent-Length: 1\r\n\r\n0\r\n\r\n", 400, "Bad Request"),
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


def statuses(client):
    return [int(status) for status in re.findall(rb"HTTP/1.1 (\d+)", client.makefile("rb").read())]


@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        (b"", []),
        (GET, [200]),
        (GET * 3, [200] * 3),
        (b"GET / HTTP/1.0\r\n\r\n", [200]),
        (GET + b"nonsense\r\n\r\n", [200, 400]),
        (GET + POST + b"Content-Length: 9\r\n\r\nabc", [200, 400]),
        (POST + b"Content-Length: 200000\r\n\r\n" + bytes(200_000) + GET, [413, 200]),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_client_that_half_closes_gets_its_answers(bridged, sent, expected):
    client = bridged(echo)(sent)
    client.shutdown(socket.SHUT_WR)
    assert statuses(client) == expected


def test_trailers_are_no_headers(bridged):
    app = Request.application(lambda request: Response(f"{request.headers.get('Accept')} {request.get_data()}"))
    client = bridged(app)(POST + b"Transfer-Encoding: chunked\r\n\r\n1\r\na\r\n0\r\nAccept: text/csv\r\n\r\n")
    assert answer(client).read() == b"None b'a'"


def test_a_client_that_asks_first_is_told_to_continue(bridged):
    client = bridged(echo)(POST + b"Expect: 100-continue\r\nContent-Length: 3\r\n\r\n")
    assert client.recv(100).startswith(b"HTTP/1.1 100")
    client.sendall(b"abc")
    assert answer(client).read() == b"/ None abc"


def test_an_idle_connection_is_closed_without_a_word(bridged, monkeypatch):
    monkeypatch.setattr(connection, "CLIENT_TIMEOUT", 0.3)
    assert statuses(bridged(echo)(GET)) == [200]


def test_a_retiring_server_answers_once_more_on_each_connection(bridged):
    connect = bridged(echo)
    silent, used = connect(b""), connect(GET)
    answer(used).read()
    connect.server.retire()
    for client in (silent, used):
        client.sendall(GET)
        assert answer(client).getheader("Connection") == "close"
    connect.thread.join(20)
    assert not connect.thread.is_alive()


class WindowsListener(socket.socket):
    """Windows reports a client that has gone before it was accepted as an error."""

    def accept(self):
        client, address = super().accept()
        try:
            client.getpeername()
        except OSError:
            client.close()
            raise OSError(22, "The specified network name is no longer available") from None
        return client, address


@pytest.mark.parametrize("in_a_thread", {True, accepting.IN_A_THREAD})
def test_aborted_connections_stop_nobody(bridged, monkeypatch, in_a_thread):
    monkeypatch.setattr(accepting, "IN_A_THREAD", in_a_thread)
    listener = WindowsListener(fileno=socket.create_server(("127.0.0.1", 0), backlog=500).detach())
    connect = bridged(echo, listener)
    for number in range(250):
        with connect(GET[: number % 40]) as client:
            client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    assert answer(connect(GET)).status == 200


def test_a_stream_that_skips_ends_with_its_client(bridged):
    class Skipping(Endless):
        def __iter__(self):
            return itertools.repeat(b"")

    app = Skipping()
    with bridged(app)(GET) as client:
        client.recv(1)
        client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    assert app.closed.wait(20)
