"""The indexer is killed, or runs out of space, while a client reads. TEST_KILLS=50 gives the long version."""

import os
import random
import re
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from indexer.editions.folder.directory import KEPT
from tests.support import serving, tq, write

pytestmark = pytest.mark.outside

KILLS = int(os.environ.get("TEST_KILLS", "5"))
RECORDS = 1500
READS = [
    "search.json?q=Mappe&size=50",
    "record/1",
    "record/1/dump.nt",
    "dump.ttl",
    "sparql?query=SELECT DISTINCT ?l { ?s skos:prefLabel ?l }",
]


def read_until(stop, url):
    """Every answer must be whole, and of one edition. Returns the editions seen."""
    seen = set()
    with requests.Session() as session:
        while not stop.is_set():
            for path in READS:
                response = session.get(url + path)
                editions = set(re.findall(r"Fassung(\d+)", response.text))
                assert response.status_code == 200 and len(editions) == 1, (path, response.status_code, editions)
                seen |= editions
                time.sleep(0.02)
    return seen


def test_no_request_fails_and_the_next_run_succeeds(tmp_path, both_engines):
    resource = pytest.importorskip("resource")
    if not hasattr(resource, "prlimit"):
        pytest.skip("A file size limit for another process needs Linux.")
    options = ["--data", str(tmp_path / "data")]
    if both_engines:
        options += ["--elasticsearch", both_engines.urls, "--elasticsearch-prefix", both_engines.prefix]

    def indexer(version, file_size=None):
        records = (tq(id, f"Mappe Fassung{version}", under=[id // 10] * (id > 9)) for id in range(1, RECORDS))
        command = [sys.executable, "-m", "tektonik", "index", write(tmp_path, *records), *options]
        process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        if file_size:
            resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (file_size, file_size))
        return process

    assert "is live" in indexer(0).communicate()[1]
    chance, stop = random.Random(1), threading.Event()
    with serving("serve", *options) as url, ThreadPoolExecutor(1) as pool:
        reader = pool.submit(read_until, stop, url)
        try:
            started = time.monotonic()
            assert "is live" in indexer(1).communicate()[1]
            duration = time.monotonic() - started
            for version in range(2, KILLS + 2):
                process = indexer(version)
                time.sleep(chance.uniform(0.2, 1.05) * duration)
                process.kill()
                process.communicate()
            for size in (1, 4_000, 60_000, 300_000):
                process = indexer(998, size)
                message = process.communicate()[1]
                assert process.returncode == 1 and re.fullmatch(r"Error: .*\n", message), message
            assert "is live" in indexer(999).communicate()[1]
            assert "Fassung999" in requests.get(url + READS[0]).text
        finally:
            stop.set()
        assert "1" in reader.result() and "998" not in reader.result()
    assert len(list((tmp_path / "data/editions").iterdir())) == KEPT
    if both_engines:
        assert len(requests.get(f"{both_engines.urls}/{both_engines.prefix}-*").json()) == KEPT
