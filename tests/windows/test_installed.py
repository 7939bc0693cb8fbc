"""The installed command, through the system's shell. `make wine` runs this on Windows, without tests.support."""

import json
import os
import re
import socket
import struct
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Queue
from threading import Thread
from urllib.parse import urlsplit

import openpyxl
import psutil
import pytest
import requests

ROOT = Path(__file__).parents[2]
BASE = "http://127.0.0.1:8000/findbuch/"
ENVIRONMENT = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
PATIENCE = 300


def end(process):
    with suppress(psutil.NoSuchProcess):
        for each in (*psutil.Process(process.pid).children(recursive=True), process):
            with suppress(psutil.NoSuchProcess):
                each.kill()
    process.wait(PATIENCE)


@contextmanager
def started(command, folder, **variables):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    process = subprocess.Popen(command, shell=True, cwd=folder, env=ENVIRONMENT | variables, **pipes)
    try:
        yield process
    finally:
        if process.poll() is None:
            end(process)


def shell(command, folder, **variables):
    with started(command, folder, **variables) as process:
        output = process.communicate(timeout=PATIENCE)[0].decode(errors="replace")
    assert process.returncode == 0, output
    return output


@contextmanager
def serving(command, folder):
    with started(command, folder, TEKTONIK_PORT="0", TEKTONIK_SPARQL_TIMEOUT=str(PATIENCE)) as process:
        output, lines = "", Queue()
        Thread(target=lambda: [*map(lines.put, process.stdout), lines.put(b"")], daemon=True).start()
        while not (found := re.search(r"Serving at (\S+)", output)):
            line = lines.get(timeout=PATIENCE)
            assert line, output
            output += line.decode(errors="replace")
        yield found[1]


def get(url, **parameters):
    return requests.get(url, parameters, timeout=PATIENCE)


def labels(url, query):
    return [hit["label"] for hit in get(url + "search.json", q=query, kind="all").json()["hits"]]


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)


def pages_with(text, folder):
    return [path for path in folder.rglob("*") if path.is_file() and text.encode() in path.read_bytes()]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    shell(f'tektonik index "{ROOT / "tektonik/example"}"', folder, TEKTONIK_JOBS="2")
    with serving("tektonik serve --workers 2", folder) as url:
        yield folder, url


def test_what_worker_processes_have_indexed_is_searched_and_queried(server):
    _, url = server
    assert labels(url, "Exilpresse")[0] == "Exilpresse"
    answer = get(url + "sparql", query='SELECT ?s { ?s skos:prefLabel "Exilpresse"@de }').json()
    assert answer["results"]["bindings"][0]["s"]["value"].startswith("http://127.0.0.1:8000/record/")
    assert "Exilpresse" in get(url + "dump.ttl").text


def test_the_server_outlives_aborted_connections(server):
    _, url = server
    linger = struct.pack("HH" if os.name == "nt" else "ii", 1, 0)  # closing then resets
    for number in range(600):
        with socket.create_connection(("127.0.0.1", urlsplit(url).port), PATIENCE) as connection:
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, linger)
            connection.sendall((b"", b"GET /", b"GET /robots.txt HTTP/1.1\r\nHost: a\r\n\r\n")[number % 3])
    assert get(url).status_code == 200


def test_the_server_follows_update_rollback_and_redact(server):
    folder, url = server
    (folder / "new.pica").write_text("002@ $0Tq\n003@ $0900\n008A $axe\n045A $jZeppelinpost\n", encoding="utf-8")

    def follows(command, hits):
        shell(f"tektonik {command}", folder)
        until(lambda: labels(url, "Zeppelinpost") == hits)

    follows("index new.pica --update", ["Zeppelinpost"])
    follows("rollback", [])
    follows("index new.pica --update", ["Zeppelinpost"])
    assert get(url + "sparql", query='ASK { ?s ?p "Zeppelinpost"@de }').json()["boolean"]
    follows("redact 900", [])
    assert get(url + "record/900").status_code == 410
    assert json.loads(shell("tektonik status --verify --format json", folder))


def test_the_german_page(tmp_path):
    page = (ROOT / "docs/windows.md").read_text(encoding="utf-8").replace("https://example.org/findbuch/", BASE)
    commands = "".join(re.findall(r"```bat\n(.*?)```", page, re.DOTALL)).splitlines()
    init, serve, check, index, export, index_again, export_again, redact, export_last = commands[2:]
    (home := tmp_path / "Jürgen Müller").mkdir()
    workbook, site = home / "findbuch/findbuch.xlsx", home / "website"

    shell(init, home)
    with serving(serve, home) as url:
        assert "Stadtarchiv Musterau" in get(url).text
        assert labels(url, "Mühlenbrücken") == ["Neubau der Mühlenbrücke"]

    book = openpyxl.load_workbook(workbook)
    book.active.delete_rows(2, 100)
    for number, title in enumerate(("Deichbau", "Fährbetrieb", "Sielordnung", "Streit mit Hinnerk Ohlsen"), 1):
        book.active.append(["Deichverband", "Aufsicht", f"D {number}", title, None, "1900", None, "Schimmelbefall"])
    book.save(workbook)
    shell(check, home)
    assert "Prüfbericht" in (home / "bericht.html").read_text(encoding="utf-8")
    with serving(serve, home) as url:
        assert (labels(url, "Fährbetrieb"), labels(url, "Mühlenbrücke")) == (["Fährbetrieb"], [])

    shell(index, home)
    shell(export, home)
    assert pages_with("Fährbetrieb", site) and (site / "pagefind/pagefind.js").is_file()
    assert pages_with("Schimmelbefall", site) == pages_with("Mühlenbrücke", site) == []

    book.active["D2"] = "Deicherhöhung"
    book.save(workbook)
    shell(index_again, home)
    shell(export_again, home)
    assert pages_with("Deicherhöhung", site / "title")

    (withdrawn,) = [path for path in pages_with("Ohlsen", site / "title") if path.suffix == ".ttl"]
    shell(redact.replace("ADRESSE", f"{BASE}title/{withdrawn.stem}"), home)
    shell(export_last, home)
    assert pages_with("Ohlsen", site) == [] != pages_with("Sielordnung", site)
