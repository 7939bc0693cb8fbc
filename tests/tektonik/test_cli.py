import gzip
import os
import socket
import subprocess
import sys

import pytest
import requests

from indexer.editions.folder.directory import DataDirectory
from tests.support import EXAMPLE, run, serving, tq, write

BROKEN = [tq(1, "Gut"), tq(2, "Schlecht", "45C $9x")]


def test_a_broken_record_is_reported_and_the_rest_is_published(tmp_path):
    path = write(tmp_path, *BROKEN)
    result = run("index", path, "--data", tmp_path / "data")
    assert (result.exit_code, result.stdout) == (0, "")
    assert f"{path}:10: error [broken-record] PPN 2" in result.stderr
    assert "Published 1 record in 1 scheme (xe 1); 1 error, 0 warnings." in result.stderr


def test_strict_refuses_and_leaves_the_output_as_it_was(tmp_path):
    output = write(tmp_path, "before", name="out.ttl")
    assert run("convert", write(tmp_path, *BROKEN), "--strict", "-o", output).exit_code == 1
    assert output.read_text() == "before"
    assert run("index", tmp_path / "records.pica", "--strict", "--data", tmp_path).exit_code == 1
    assert DataDirectory(tmp_path).names() == []


def test_standard_input_and_variables(tmp_path):
    variables = {"TEKTONIK_TO": "ntriples", "TEKTONIK_BASE_URL": "https://example.com/a b"}
    result = run("convert", "-", input=gzip.compress(tq(1, "Bücher").encode()), env=variables)
    assert (
        '<https://example.com/a%20b/record/1> <http://www.w3.org/2004/02/skos/core#prefLabel> "Bücher"@de'
        in result.stdout
    )


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [
        ("--base-url", "example.org", "must look like https://"),
        ("--base-url", "https://example.org/?a", "no query"),
        ("--encoding", "klingon", "is unknown"),
        ("--encoding", "zip", "is unknown"),
        ("--from", "excel", "is not one of"),
        ("--config", "titel = 'x'", "unknown field `titel`"),
        ("--config", "title = ", "line 1"),
        ("--config", "imprint = 'javascript:x'", "must begin with http"),
        ("--config", "[schemes.xe]\norder = 'roman'", "'roman'"),
    ],
)
def test_a_wrong_call_exits_with_2(tmp_path, option, value, cause):
    if option == "--config":
        value = write(tmp_path, value + "\n", name="site.toml")
    result = run("index", write(tmp_path, tq(1, "Briefe")), "--data", tmp_path / "data", option, value)
    assert result.exit_code == 2 and cause in result.stderr


def test_convert_does_not_overwrite_its_input(tmp_path):
    path = write(tmp_path, tq(1, "Briefe"))
    assert run("convert", path, "-o", path).exit_code == 2
    assert path.read_text() == tq(1, "Briefe")


def test_serve_names_what_is_missing(tmp_path):
    assert "run `tektonik index FILE` first" in run("serve", "--data", tmp_path, "--port", 0).stderr
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("demo", "--port", taken.getsockname()[1])
    assert result.exit_code == 1 and "Cannot listen" in result.stderr


def test_serve_indexes_and_follows_a_new_edition_on_all_workers(tmp_path):
    with serving("serve", write(tmp_path, tq(1, "Alt")), "--data", tmp_path / "data", "--workers", 2) as url:
        assert requests.get(url + "search.json").json()["hits"][0]["uri"] == url + "record/1"
        assert requests.head(url + "record/1").status_code == 200
        run("index", write(tmp_path, tq(1, "Neu")), "--data", tmp_path / "data")
        assert {requests.get(url + "search.json").json()["hits"][0]["label"] for _ in range(10)} == {"Neu"}


def test_a_terminal_gets_progress_bars(tmp_path):
    pty = pytest.importorskip("pty")
    reader, terminal = pty.openpty()
    command = [sys.executable, "-m", "tektonik", "index", EXAMPLE / "xe.pica", "--data", tmp_path]
    with (
        subprocess.Popen(command, stderr=terminal, env=os.environ | {"TERM": "xterm"}),
        open(reader, "rb", 0) as screen,
    ):
        os.close(terminal)
        shown = b""
        while b"is live" not in shown:
            shown += screen.read(4096)
    assert "━".encode() in shown and b"Processing" in shown
