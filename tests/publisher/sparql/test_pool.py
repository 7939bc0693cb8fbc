import os
import subprocess
import sys
import time

import psutil
import pytest
from pyoxigraph import Store

from publisher.sparql.pool import Pool
from publisher.sparql.protocol import Limits, Task
from tests.support import ROOT

# As a venv's python.exe does, this starts the real interpreter and waits for it.
LAUNCHER = """#!{python}
import pathlib, subprocess, sys
child = subprocess.Popen([sys.executable, *sys.argv[1:]])
pathlib.Path(__file__).with_name("pid").write_text(str(child.pid))
child.wait()
"""
NUMBERS = " ".join(map(str, range(500)))
PRODUCT = " ".join(f"VALUES ?{name} {{ {NUMBERS} }}" for name in "abcd")
RUNAWAY = f"SELECT (COUNT(*) AS ?n) {{ {PRODUCT} }}"

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs executable scripts")


@pytest.fixture
def task(tmp_path):
    Store(tmp_path / "graph").flush()
    return lambda query: Task(str(tmp_path / "graph"), query, "https://example.org/", {}, "text/csv", None, 10**9, 600)


def launcher(path):
    path.write_text(LAUNCHER.format(python=sys.executable))
    path.chmod(0o755)
    return str(path)


@pytest.mark.parametrize(
    ("limits", "query", "limit"),
    [
        (Limits(seconds=60, memory=120), f"SELECT * {{ {PRODUCT} }} ORDER BY ?a", b"memory limit"),
        (Limits(seconds=3), RUNAWAY, b"time limit"),
    ],
    ids=["memory", "time"],
)
def test_limits_reach_the_worker_behind_a_launcher(tmp_path, monkeypatch, task, limits, query, limit):
    monkeypatch.setattr(sys, "executable", launcher(tmp_path / "python"))
    reply = Pool(limits).run(task(query))
    assert reply.status == 422 and limit in reply.body
    assert has_ended(int((tmp_path / "pid").read_text()))


def test_text_printed_at_start_up_is_not_taken_for_a_reply(tmp_path, monkeypatch, task):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome\\nto this host', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(ROOT)]))
    assert Pool(Limits(seconds=60)).run(task("ASK {}")).body == b"true"


def test_the_host_of_an_embedded_python_is_not_started(tmp_path, monkeypatch, task):
    monkeypatch.setattr(sys, "executable", launcher(tmp_path / "uwsgi"))
    with pytest.raises(OSError, match=r"uwsgi.*no Python interpreter"):
        Pool(Limits()).run(task("ASK {}"))
    assert not (tmp_path / "pid").exists()


@pytest.mark.parametrize(
    "query", [RUNAWAY, f"ASK {{ {PRODUCT} FILTER (?a + ?b + ?c + ?d < 0) }}"], ids=["select", "ask"]
)
def test_a_running_query_ends_with_a_killed_server(task, query):
    script = (
        "from publisher.sparql.pool import Pool; from publisher.sparql.protocol import Limits, Task\n"
        f"pool = Pool(Limits(seconds=600)); print(pool.run({task('ASK {}')!r}).status, flush=True)\n"
        f"pool.run({task(query)!r})"
    )
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE) as server:
        assert server.stdout.readline() == b"200\n"
        (worker,) = psutil.Process(server.pid).children(recursive=True)
        idle = worker.cpu_times().user
        while worker.cpu_times().user < idle + 0.3:
            time.sleep(0.05)
        server.kill()
    if not has_ended(worker.pid):
        worker.kill()
        pytest.fail("The query is still running.")


def has_ended(pid):
    try:
        process = psutil.Process(pid)
        for _ in range(400):
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
            time.sleep(0.05)
        return False
    except psutil.NoSuchProcess:
        return True
