"""`tektonik demo` as an operator runs it."""

import http.client
import os
import re
import signal
import socket
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from types import SimpleNamespace

import psutil
import pytest
import requests
from prometheus_client.parser import text_string_to_metric_families

from tests.support import serving, tq, write


def eventually(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("It did not happen.")


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE


@pytest.fixture
def demo(tmp_path):
    log, scratch = tmp_path / "log", tmp_path / "scratch"
    scratch.mkdir()
    command = [sys.executable, "-m", "tektonik", "demo", "--port", "0", "--workers", "2", "--metrics", "--access-log"]
    with log.open("wb") as output:
        process = psutil.Popen(command, stderr=output, env=os.environ | {"TMPDIR": str(scratch)}, process_group=0)
    try:
        url = eventually(lambda: re.search(r"Serving at (\S+)", log.read_text()))[1]
        yield SimpleNamespace(process=process, url=url, log=log, scratch=scratch)
    finally:
        if process.poll() is None:
            process.terminate()
            process.wait(30)
    assert "Traceback" not in log.read_text()


def workers(demo):
    with suppress(psutil.NoSuchProcess):
        return [each for each in demo.process.children() if is_alive(each) and "server.worker" in str(each.cmdline())]
    return []


def test_dead_workers_are_replaced_and_their_counts_kept(demo):
    for _ in range(2):
        for _ in range(5):
            assert requests.get(demo.url + "vocab", timeout=60).status_code == 200
        for worker in (killed := workers(demo)):
            worker.kill()
        eventually(lambda: len(set(workers(demo)) - set(killed)) == 2)
    families = text_string_to_metric_families(requests.get(demo.url + "metrics", timeout=60).text)
    assert [s.value for f in families for s in f.samples if s.name == "tektonik_requests_total"] == [10]


def test_sighup_renews_the_workers_and_resets_no_request(demo):
    before, renewed = set(workers(demo)), threading.Event()

    def ask(headers):
        with closing(http.client.HTTPConnection(demo.url.split("/")[2], timeout=60)) as client:  # it never tries again
            seen = set()
            while not renewed.wait(0.005):
                client.request("GET", "/robots.txt", headers=headers)
                with client.getresponse() as response:
                    seen.add((response.status, bool(response.read())))
            return seen

    with ThreadPoolExecutor() as pool:
        clients = [pool.submit(ask, headers) for headers in [{}, {"Connection": "close"}] * 2]
        try:
            demo.process.send_signal(signal.SIGHUP)
            eventually(lambda: len(set(workers(demo)) - before) == 2 and not any(map(is_alive, before)))
        finally:
            renewed.set()
    assert [client.result() for client in clients] == [{(200, True)}] * 4
    assert requests.get(demo.url + "vocab", timeout=60).status_code == 200 and len(workers(demo)) == 2


def test_a_request_cannot_forge_a_line_of_the_log(demo):
    requests.get(demo.url + "record/a%0Ab?x=%0D", headers={"User-Agent": b'" 200 \\ \t\x85'}, timeout=60)
    (line,) = eventually(lambda: re.findall(r"^127.*\n", demo.log.read_text(), re.MULTILINE))
    request, agent = re.escape('"GET /record/a%0Ab?x=%0D HTTP/1.1"'), re.escape(r'"\x22 200 \x5c \x09\x85"')
    assert re.fullmatch(rf'127\.0\.0\.1 - - \[.*\] {request} 404 \d+ "-" {agent} [\d.]+\n', line)


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_nothing_is_left_behind(demo, name):
    assert requests.post(demo.url + "sparql", {"query": "ASK {}"}, timeout=60).status_code == 200
    address = ("127.0.0.1", int(demo.url.split(":")[2].strip("/")))
    with socket.create_connection(address) as slow:
        slow.sendall(b"POST /sparql HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\n")
        children = demo.process.children(recursive=True)
        assert any(demo.scratch.iterdir())
        (os.killpg if name == "SIGINT" else os.kill)(demo.process.pid, getattr(signal, name))  # as Ctrl+C does
        assert demo.process.wait(30) == (-signal.SIGKILL if name == "SIGKILL" else 0)
        eventually(lambda: not any(map(is_alive, children)))
    assert not any(demo.scratch.iterdir())
    socket.create_server(address).close()


def test_slow_clients_stop_nobody(tmp_path):
    records = write(tmp_path, tq(1, "A"), *(tq(n, f"Akte {n} " * 40, under=1) for n in range(2, 1500)))
    dumps = ["dump.nt", "scheme/xe/dump.nt", "record/1/dump.nt"]
    slow = [f"GET /{path} HTTP/1.1\r\nHost: x\r\n\r\n" for path in dumps]
    slow += ["POST /sparql HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nq", "GET / HTTP/1.1\r\nHo"]
    with serving("serve", records, "--data", tmp_path / "data") as url, ExitStack() as stack:
        whole = requests.get(url + dumps[1], timeout=60).content
        for request in slow * 40:
            client = stack.enter_context(socket.socket())
            client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            client.connect(("127.0.0.1", int(url.split(":")[2].strip("/"))))
            client.sendall(request.encode())
        for path in ("", "record/1", "record/2", "search?q=Akte"):
            assert requests.get(url + path, timeout=25).status_code == 200
        assert requests.post(url + "sparql", {"query": "ASK {}"}, timeout=25).json()["boolean"] is True
        assert requests.get(url + dumps[1], timeout=60).content == whole
