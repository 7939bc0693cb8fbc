"""Starting, pages, search, and long mixed load. The load comes from wrk, on the loopback address."""

import random
import re
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

import psutil

from benchmarks import indexing
from benchmarks.bench import ENGINES, TEKTONIK, Bench, Server, cost, median_seconds, percentile, running
from benchmarks.generate import Words, ppn
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.manifest import RECORDS
from indexer.editions.store import Store
from indexer.rdf.uris import title_path
from publisher.server.worker import THREADS
from tools.maven import Unavailable

_QUERIES = 1000
SOAK_SECONDS = 1800
_SAMPLES = 12
_WARM_UP = 60  # seconds, in which a worker meets the upper levels of the tree


class Load(NamedTuple):
    requests: int
    rate: float
    errors: int


def load(bench: Bench, server: Server, paths: list[str], connections: int, seconds: int) -> Load:
    if not shutil.which("wrk"):
        raise Unavailable("There is no wrk.")
    listed = bench.folder / "paths.txt"
    listed.write_text("\n".join(paths), encoding="ascii")
    options = [
        "-t1",
        f"-c{connections}",
        f"-d{seconds}s",
        "--timeout",
        "30s",
        "-s",
        str(Path(__file__).with_name("load.lua")),
    ]
    text = subprocess.check_output(["wrk", *options, f"http://127.0.0.1:{server.port}", "--", str(listed)], text=True)
    failures = " ".join(re.findall(r"(?:Socket errors|Non-2xx or 3xx responses): (.*)", text))
    (requests,), (rate,) = re.findall(r"(\d+) requests in", text), re.findall(r"Requests/sec: *([\d.]+)", text)
    return Load(int(requests), float(rate), sum(map(int, re.findall(r"\d+", failures))))


def records(size: int, count: int, ending: str = "") -> list[str]:
    chance = random.Random(ending)
    return [f"/record/{ppn(chance.randrange(size))}{ending}" for _ in range(count)]


def _titles(bench: Bench, count: int) -> list[str]:
    """Of the edition that the part `holdings` makes."""
    if not (bench.folder / "holdings" / "CURRENT").exists():
        list(indexing.holdings(bench))
    store = Store(DataDirectory(bench.folder / "holdings").live() / RECORDS)
    ids = list(store.titles.published())
    return [f"/{title_path(id)}" for id in random.Random(1).sample(ids, min(count, len(ids)))]


def searches(seed: int, count: int) -> dict[str, list[str]]:
    """Words are asked for as often as they occur in labels, so many queries have a tenth of all records as hits."""
    chance = random.Random(seed)
    words = Words(random.Random(1))
    words.chance = chance
    return {
        "search": ["/search.json?" + urlencode({"q": words.phrase(chance.choice((1, 1, 2)))}) for _ in range(count)],
        "suggest": ["/suggest?" + urlencode({"q": words.phrase(1)[: chance.randint(2, 8)]}) for _ in range(count)],
    }


def startup(bench: Bench) -> Iterator[str]:
    flask = median_seconds([sys.executable, "-c", "import flask"], 15)
    usage = median_seconds([*TEKTONIK, "--help"], 15)
    starts = []
    for _ in range(5):
        with bench.serve(bench.large) as server:
            starts.append(server.startup)
    serve = statistics.median(starts)
    yield f"import flask: {flask * 1000:.0f} ms; --help: {usage * 1000:.0f} ms, {usage / flask:.1f} times"
    yield f"serve to its first page at {bench.large:,}: {serve * 1000:.0f} ms, {serve / flask:.1f} times"


def pages(bench: Bench) -> Iterator[str]:
    granian = [sys.executable, "-m", "granian", "--interface", "wsgi", "--blocking-threads", str(THREADS + 2)]
    titles = _titles(bench, 300_000)
    with (
        running([*granian, "benchmarks.constant:app"], "/") as constant,
        running([sys.executable, "-m", "benchmarks.constant"], "/") as on_loop,
        bench.serve(bench.large) as server,
        running([*TEKTONIK, "serve", "--data", bench.folder / "holdings", "--workers", "1"], "/") as holdings,
    ):
        kinds = {"constant under Granian": (constant, ["/"]), "constant on our event loop": (on_loop, ["/"])}
        kinds |= {
            name: (server, records(bench.large, 300_000, end)) for name, end in (("page", ""), ("Turtle", ".ttl"))
        }
        kinds["title page"] = (holdings, titles)
        for name, seconds in (("page", _WARM_UP), ("title page", _WARM_UP // 2)):
            load(bench, kinds[name][0], kinds[name][1][3::4], 8, seconds)
        # In turns, so that a slow spell of the machine falls on all. No record is asked for in two turns.
        rounds = [
            {name: load(bench, asked, paths[turn::4] or paths, 8, 8) for name, (asked, paths) in kinds.items()}
            for turn in range(3)
        ]
    for name in kinds:
        rate, errors = (
            statistics.median(each[name].rate for each in rounds),
            sum(each[name].errors for each in rounds),
        )
        shares = [
            f"{statistics.median(each[name].rate / each[other].rate for each in rounds):.2f} of {other}"
            for other in list(kinds)[:2]
        ]
        yield f"{name} at {bench.large:,}: {rate:,.0f}/s, {', '.join(shares)}, {errors} errors"


def search(bench: Bench) -> Iterator[str]:
    """Twice, with other queries the second time: a server that has just started, and one that is in use."""
    for engine in ENGINES:
        for size in bench.sizes:
            with bench.serve(size, engine) as server:
                for seed, state in enumerate(("fresh", "in use")):
                    for kind, paths in searches(seed, _QUERIES).items():
                        answers = server.get(paths)
                        figures = f"p50 {percentile(answers, 0.5):.1f} ms, p95 {percentile(answers, 0.95):.1f} ms"
                        yield f"{kind}, {engine}, {size:,}, {state}: {figures}"


def similar(bench: Bench) -> Iterator[str]:
    """Queries with few hits or none. Their second page does the same work but for the list `similar`."""
    words = Words(random.Random(1))
    words.chance = random.Random(5)
    texts = [words.phrase(1) + words.phrase(1).lower() + " " + words.phrase(1) for _ in range(_QUERIES // 2)]
    kinds = {
        "any search": searches(1, _QUERIES)["search"],
        "few hits, with similar": ["/search.json?" + urlencode({"q": text}) for text in texts],
        "few hits, without": ["/search.json?" + urlencode({"q": text, "page": 2}) for text in texts],
    }
    for engine in ENGINES:
        with bench.serve(bench.large, engine) as server:
            server.get(searches(0, 200)["search"])
            in_turns = server.get(path for turn in zip(*kinds.values(), strict=False) for path in turn)
        for number, kind in enumerate(kinds):
            answers = in_turns[number :: len(kinds)]
            figures = f"p50 {percentile(answers, 0.5):.1f} ms, p95 {percentile(answers, 0.95):.1f} ms"
            yield f"{kind}, {engine}, {bench.large:,}: {figures}"


def soak(bench: Bench, seconds: int = SOAK_SECONDS) -> Iterator[str]:
    size = bench.middle
    paths = records(size, 50_000) + records(size, 20_000, ".ttl") + records(size, 5000, "/map")
    paths += [path for each in searches(3, 10_000).values() for path in each]
    paths += [path.replace(".json", "") for path in searches(4, 4000)["search"]]
    paths += ["/sparql?" + urlencode({"query": f"DESCRIBE <{path[1:]}>"}) for path in records(size, 1000)]
    random.Random(1).shuffle(paths)
    added = bench.folder / "added.txt"  # the same input would make no new edition
    added.write_text(f"005 Tq\n011 xe\n153 $jZugang {time.time_ns()}\n", encoding="utf-8")
    with bench.serve(size, workers=2) as server, ThreadPoolExecutor(2) as pool:
        before = server.get(["/healthz"])[0][1]
        loading = pool.submit(load, bench, server, paths, 64, seconds)
        indexing = pool.submit(cost, [*TEKTONIK, "index", bench.records(size), added, "--data", bench.data(size)])
        started, samples = time.monotonic(), []
        for number in range(1, _SAMPLES + 1):
            time.sleep(max(0, started + seconds * number / _SAMPLES - 0.5 - time.monotonic()))
            samples.append(_megabytes(server))
        switched = indexing.done() and server.get(["/healthz"])[0][1] != before
        requests, rate, errors = loading.result()
    yield f"64 connections at {size:,}: {requests:,} requests, {rate:,.0f}/s, {errors} errors"
    yield f"edition switched: {f'after {indexing.result().seconds:.0f} s' if switched else 'NO'}"
    for name, sizes in zip(("the larger worker", "all processes"), zip(*samples, strict=True), strict=True):
        third, end, listed = sizes[_SAMPLES // 3 - 1], sizes[-1], ", ".join(f"{size:.0f}" for size in sizes)
        yield f"private memory of {name} in MB, every {seconds / _SAMPLES:.0f} s: {listed}"
        yield f"after {seconds // 3} s: {third:.0f} MB; after {seconds} s: {end:.0f} MB, {end / third - 1:+.1%}"


def _megabytes(server: Server) -> tuple[float, float]:
    """The private memory of the larger worker, and of all processes with those for SPARQL."""
    supervisor, sizes = psutil.Process(server.pid), {}
    for process in supervisor.children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            memory = process.memory_info()
            sizes[process] = (memory.rss - memory.shared) / 1e6
    return max(sizes.get(worker, 0) for worker in supervisor.children()), sum(sizes.values())
