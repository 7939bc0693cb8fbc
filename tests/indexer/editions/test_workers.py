"""An edition is the same at any number of processes, and no worker outlives its run."""

import gzip
import os
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from importlib import import_module

import psutil
import pytest

from benchmarks.generate import as_marcxml, classes
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.manifest import DUMP_SUFFIXES, RECORDS, SEARCH, dump_path
from indexer.loading import Input, load_corpus
from indexer.shared.errors import TektonikError
from indexer.shared.findings import Report
from indexer.shared.settings import Settings
from indexer.shared.workers.jobs import cores
from indexer.shared.workers.worker import SubprocessWorker
from tests.support import PREFIXES, ROOT, run, tq, write

VOCABULARY = """
<http://v.example/> a skos:ConceptScheme; skos:prefLabel "Fremd"@de .
<http://v.example/1> a skos:Concept; skos:inScheme <http://v.example/>; skos:prefLabel "Eins"@de;
    <http://v.example/p> [ <http://v.example/q> "x" ] .
"""
TITLE = "002@ $0Aau\n003@ $0999\n021A $aEin Buch\n028A $9118540238$aGoethe\n045P $91\n"


def records(count):
    odd = {3: "060R $ax$4datb", 5: "050E $aText 050C $aIntern", 7: "099Z $aunknown", 11: "no field at all"}
    for number in range(1, count):
        fields = [odd[number % 400]] if number % 400 in odd else ["060R $a1933$b1945$4datb"] * (number % 2)
        yield tq(number, f"Stelle {number}", *fields, under=[number // 3] * (number > 2))
    yield tq(2, "Doppelt")


def content(data):
    folder = DataDirectory(data).path(DataDirectory(data).listing().names[0])
    with closing(sqlite3.connect(folder / RECORDS)) as db:
        rows = [line for line in db.iterdump() if '"change"' not in line]
    segments = sorted(file.read_bytes() for file in (folder / SEARCH).iterdir() if file.suffix in (".idx", ".term"))
    return rows, segments, [gzip.decompress(dump_path(folder, suffix).read_bytes()) for suffix in DUMP_SUFFIXES]


def test_output_and_findings_are_the_same_with_workers(tmp_path, monkeypatch):
    files = [write(tmp_path, *records(1300), TITLE), write(tmp_path, PREFIXES + VOCABULARY, name="v.ttl")]
    results = []
    for jobs in ("1", "3"):
        monkeypatch.setenv("TEKTONIK_JOBS", jobs)
        indexed, converted = run("index", *files, "--data", tmp_path / jobs), run("convert", *files, "--to", "ntriples")
        assert indexed.exit_code == 0 and "broken-record" in indexed.stderr, indexed.stderr
        results.append((content(tmp_path / jobs), indexed.stderr.rpartition("Edition")[0], converted.stderr))
        assert results[-1][0][2][DUMP_SUFFIXES.index("nt")] == converted.stdout_bytes
    assert results[0] == results[1]
    assert b"Ein Buch" in converted.stdout_bytes


def test_findings_keep_their_order_with_workers(tmp_path, monkeypatch):
    marc = "".join(map(as_marcxml, classes(600))).replace("<datafield", "loose<datafield", 1)
    files = [write(tmp_path, *records(1300)), write(tmp_path, f"<collection>{marc}</collection>", name="marc.xml")]
    results = []
    for jobs in ("1", "2"):
        monkeypatch.setenv("TEKTONIK_JOBS", jobs)
        report = Report()
        with load_corpus(Input(list(map(str, files))), Settings(), report) as corpus:
            results.append(
                (list(corpus.entries()), vars(report) | {"withheld": vars(report.withheld), "rows": vars(report.rows)})
            )
    assert results[0] == results[1]
    assert {"broken-record", "unknown-field", "duplicate-id", "wrapped-line", "skipped-line"} <= set(report.counts)


def test_a_wrong_number_of_jobs_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("TEKTONIK_JOBS", "0")
    result = run("index", write(tmp_path, tq(1, "A")), "--data", tmp_path / "data")
    assert result.exit_code == 2 and "TEKTONIK_JOBS must be a number" in result.stderr


def test_a_workers_error_is_raised_as_it_is(tmp_path):
    with (
        closing(SubprocessWorker(open, tmp_path / "absent" / "file")) as worker,
        pytest.raises(FileNotFoundError, match="absent"),
    ):
        worker.call("read").result()


def test_a_workers_death_is_an_error():
    with (
        closing(SubprocessWorker(os._exit, 9)) as worker,
        pytest.raises(TektonikError, match=r"unexpectedly \(status 9\)"),
    ):
        worker.call("anything", bytes(1_000_000)).result()


def test_what_a_worker_prints_is_not_taken_for_an_answer(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome\\nto this host', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with closing(SubprocessWorker(import_module, "os")) as worker:
        assert worker.call("write", 1, b"from a library").result() == 14


@pytest.mark.parametrize("executable", [None, "", "/absent/python", "/absent/uwsgi"])
def test_embedded_python_uses_no_workers_unless_told_to(monkeypatch, executable):
    monkeypatch.delenv("TEKTONIK_JOBS", raising=False)
    monkeypatch.setattr(sys, "executable", executable)
    assert cores(is_large=True) == 1
    with pytest.raises(TektonikError, match=r"cannot be started .* TEKTONIK_JOBS=1"):
        SubprocessWorker(dict)


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT"])
def test_a_busy_worker_ends_with_its_parent_and_does_not_run_its_script(tmp_path, how):
    script = tmp_path / "unguarded.py"
    script.write_text(
        "import contextlib, signal, threading\n"
        "from indexer.shared.workers.worker import SubprocessWorker\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "with contextlib.closing(SubprocessWorker(threading.Event)) as worker:\n"
        "    ready, never = worker.call('is_set'), worker.call('wait')\n"
        "    print(ready.result(), flush=True)\n"
        "    never.result()\n"
    )
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "env": os.environ | {"PYTHONPATH": str(ROOT)}}
    with subprocess.Popen([sys.executable, script], **options) as parent:
        assert parent.stdout.readline() == b"False\n"
        (worker,) = psutil.Process(parent.pid).children(recursive=True)
        parent.send_signal(getattr(signal, how))
        with suppress(psutil.NoSuchProcess):
            for _ in range(1000):
                if worker.status() == psutil.STATUS_ZOMBIE:
                    return
                time.sleep(0.02)
            worker.kill()
            parent.kill()
            pytest.fail("The worker is still running.")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
def test_a_full_disk_is_one_line_and_leaves_the_live_edition(tmp_path):
    import resource

    data = tmp_path / "data"
    assert run("index", write(tmp_path, tq(1, "Alt")), "--data", data).exit_code == 0
    before = content(data)
    result = subprocess.run(
        [sys.executable, "-m", "tektonik", "index", write(tmp_path, *records(300)), "--data", data],
        cwd=ROOT,
        env=os.environ | {"TEKTONIK_JOBS": "2"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1 and "Error: " in result.stderr and "Traceback" not in result.stderr
    assert content(data) == before and len(list((data / "editions").iterdir())) == 1
