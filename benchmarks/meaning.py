"""Search by meaning: how often it finds a concept by other words or in English, and what it costs."""

import argparse
import gzip
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlencode

import psutil
from pyoxigraph import Literal, RdfFormat, parse, serialize

from benchmarks import other_words
from benchmarks.bench import TEKTONIK, Bench, Cost, cost, running
from benchmarks.generate import titles
from benchmarks.other_words import Pair
from benchmarks.sites import edition_of
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.manifest import MODELS, VECTORS, read_manifest
from indexer.search.elastic.cluster import Cluster

_SKOS = "http://www.w3.org/2004/02/skos/core#"
_QUERIES = [
    f"{kind} {topic}"
    for kind in ("letters about", "history of", "reports on", "photographs of", "laws on")
    for topic in ("refugees", "railways", "music", "schools", "the harbour", "banks", "exile", "the theatre")
]


def without_english(thesaurus: Path, target: Path) -> list[Pair]:
    """Writes the thesaurus less its English texts. Returns each English label that is no German one, as a query."""
    triples = [quad.triple for quad in parse(gzip.decompress(thesaurus.read_bytes()), RdfFormat.TURTLE)]
    texts = [(each, each.object) for each in triples if isinstance(each.object, Literal)]
    english = {each for each, text in texts if text.language == "en"}
    serialize([each for each in triples if each not in english], target, RdfFormat.N_TRIPLES)
    labels = [(each, text) for each, text in texts if each.predicate.value in (_SKOS + "prefLabel", _SKOS + "altLabel")]
    german = {text.value.casefold() for _, text in labels if text.language == "de"}
    return sorted(
        Pair(text.value, "English label", frozenset([uri]))
        for each, text in labels
        if each in english and each.predicate.value.endswith("prefLabel") and text.value.casefold() not in german
        if "/descriptor/" in (uri := str(each.subject).strip("<>"))
    )


def quality(options: argparse.Namespace, folder: Path) -> Iterator[str]:
    file = folder / "german.nt"
    english = without_english(options.thesaurus, file)[:: options.every]
    pairs = [pair for pair in english + other_words.read_pairs(options.pairs) if pair.half == options.half]
    cluster = Cluster(options.elasticsearch, prefix="meaning-benchmark") if options.elasticsearch else None
    edition = edition_of(file, folder / "thesaurus", cluster, options.model)
    yield from other_words.table({"elasticsearch" if cluster else "embedded": edition}, pairs)


def costs(options: argparse.Namespace, folder: Path) -> Iterator[str]:
    with ExitStack() as stack:
        files = [Bench(folder, [options.records] * 3, stack).records(options.records)]
    if options.titles:
        files.append(folder / "titles.dat")
        with files[-1].open("wb") as file:
            file.writelines(title.encode() for title in titles(options.titles, options.records))
    data = folder / "cost"
    shutil.rmtree(data, ignore_errors=True)
    yield f"{options.records:,} records and {options.titles:,} titles"
    for number, (name, model) in enumerate([("no model", "none"), ("first", options.model), ("next", options.model)]):
        # Another base URL makes a new edition of the same input.
        spent = cost([*TEKTONIK, "index", *files, "--data", data, "--model", model, "--base-url", _base_url(number)])
        yield f"index, {name}: {_in_words(spent)}{_sizes(data)}"
        if name != "first":
            yield f"serve, {name}: {_serving(data)}"


def _base_url(number: int) -> str:
    return f"http://127.0.0.1:{8000 + number}/"


def _in_words(spent: Cost) -> str:
    return f"{spent.processor:.1f} s of processor time, {spent.seconds:.1f} s in all, {spent.megabytes:,.0f} MB"


def _sizes(data: Path) -> str:
    live = DataDirectory(data).live()
    edition, vectors, models = (
        sum(file.stat().st_size for file in each.rglob("*") if file.is_file()) / 1e6
        for each in (live, live / VECTORS, data / MODELS)
    )
    model = read_manifest(live).model
    encoded = f"; {model.encoded:,} of {model.texts:,} texts encoded" if model else ""
    return f"; edition {edition:,.0f} MB, of which vectors {vectors:,.0f} MB; model {models:,.0f} MB{encoded}"


def _serving(data: Path) -> str:
    with running([*TEKTONIK, "serve", "--data", data], "/search.json?q=refugees") as server:
        workers = psutil.Process(server.pid).children(recursive=True)
        before = sum(sum(each.cpu_times()[:2]) for each in workers)
        server.get(["/search.json?" + urlencode({"q": text, "kind": "all"}) for text in _QUERIES])
        spent = sum(sum(each.cpu_times()[:2]) for each in workers) - before
        resident = sum(each.memory_info().rss for each in workers)
    return f"{1000 * spent / len(_QUERIES):.0f} ms of processor time for a query without hits, {resident / 1e6:,.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", default="sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2")
    parser.add_argument("--folder", type=Path, help="keep inputs and editions here, so that no text is encoded twice")
    parts = parser.add_subparsers(required=True)
    part = parts.add_parser("quality")
    part.set_defaults(run=quality)
    part.add_argument("thesaurus", type=Path, help="STW, as gzipped Turtle")
    part.add_argument("pairs", type=Path, help="terms of another vocabulary, mapped to it")
    part.add_argument("--half", choices=["untuned", "tuning"], default="untuned")
    part.add_argument("--every", type=int, default=1, metavar="N", help="ask only every Nth English label")
    part.add_argument("--elasticsearch", metavar="URL")
    part = parts.add_parser("cost")
    part.set_defaults(run=costs)
    part.add_argument("--records", type=int, default=100_000)
    part.add_argument("--titles", type=int, default=0)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="tektonik-bench-") as scratch:
        folder = (options.folder or Path(scratch)).resolve()
        folder.mkdir(exist_ok=True)
        for line in options.run(options, folder):
            print(line, flush=True)


if __name__ == "__main__":
    main()
