"""What the tests share: real data, made-up records, and sites to ask."""

import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path

import lxml.html
import pytest
import rdflib
from click.testing import CliRunner

import tektonik
from indexer.editions.job import IndexJob
from indexer.editions.publish import publish
from indexer.formats.pica.namesakes import Namesakes
from indexer.formats.pica.parsing import PARSERS, parse
from indexer.formats.registry import READERS
from indexer.loading import Input, read_files
from indexer.shared.findings import Report
from indexer.shared.progress import silent
from indexer.shared.settings import load_settings
from indexer.staging.store import StagingStore
from publisher.app import make_app
from publisher.options import ServerOptions
from tektonik.cli import main
from tektonik.commands.serve import EXAMPLE  # noqa: F401
from tools.elasticsearch import Node
from tools.maven import Unavailable

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("TEST_DATA", ROOT.parent / "shared" / "data"))
BASE = "https://example.org/"
RDFLIB_FORMATS = {"ttl": "turtle", "jsonld": "json-ld", "nt": "nt", "rdf": "xml"}
PREFIXES = f"""
    @prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix dcterms: <http://purl.org/dc/terms/> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    @prefix gndo: <https://d-nb.info/standards/elementset/gnd#> . @prefix gnd: <https://d-nb.info/gnd/> .
    @prefix tk: <{BASE}vocab#> . @prefix r: <{BASE}record/> . @prefix s: <{BASE}scheme/> . @prefix e: <{BASE}entity/> .
"""


def data(name):
    if not (DATA / name).exists():
        pytest.skip(f"The public test data is absent: {name} is not in {DATA} (set TEST_DATA).")
    return DATA / name


def tq(id, label, *fields, notation="", under=(), scheme="xe", type="Tq"):
    """A record in plain PICA+."""
    lines = [f"002@ $0{type}", f"003@ $0{id}", *([f"008A $a{scheme}"] if scheme else [])]
    lines.append(f"045A {f'$a{notation}' if notation else ''}$j{label}")
    lines += [f"045C $9{parent}$4nueb" for parent in ([under] if isinstance(under, int | str) else under)]
    return "\n".join([*lines, *fields]) + "\n"


def write(folder, *records, name="records.pica"):
    path = folder / name
    path.write_text("\n".join(records), encoding="utf-8", newline="")
    return path


def pica_records(path, report=None, **options):
    """A file of another family is read too, for its refusals and findings."""
    records, namesakes, report = [], Namesakes(), report or Report()

    def read(source, syntax):
        if syntax in PARSERS:
            return records.extend(namesakes.told_apart(parse(source, syntax)))
        with closing(StagingStore(report)) as staging:
            READERS[syntax](staging).read(source, syntax)

    read_files(Input([str(path)], **options), report, silent, read)
    return records


def read_bytes(content, **options):
    """The records of a file, each as a list of tags with subfields, and the findings."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        report = Report()
        records = pica_records(path, report, **options)
    return [[(field.tag, field.subfields) for field in record.fields] for record in records], report.findings


def convert(*records):
    """The graph of records given as text, and the findings."""
    findings = []
    with tempfile.TemporaryDirectory() as folder:
        graph = tektonik.to_graph(write(Path(folder), *records), base_url=BASE, on_finding=findings.append)
    return graph, findings


def turtle(text):
    return rdflib.Graph().parse(data=PREFIXES + text, format="turtle")


def pairs(graph, property):
    return {(str(s).rpartition("/")[2], str(o).rpartition("/")[2]) for s, o in graph.subject_objects(property)}


def codes(findings):
    return sorted(finding.code for finding in findings)


def run(*arguments, **options):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False, **options)


class Site:
    def __init__(self, folder, files, base_url=BASE, config=None, **job):
        self.folder, self.report = folder, Report()
        inputs = Input([str(file) for file in files])
        self.manifest = publish(
            IndexJob(inputs, folder, base_url, settings=load_settings(config), **job), self.report
        ).manifest
        app = make_app(ServerOptions(folder, cluster=job.get("cluster")))
        app.testing = True
        self.client = app.test_client()

    def get(self, path, accept=None, **options):
        return self.client.get(path, **({"headers": {"Accept": accept}} if accept else {}), **options)

    def html(self, path, **options):
        response = self.get(path, **options)
        assert response.status_code == 200, (path, response.status_code)
        return lxml.html.fromstring(response.text)

    def text(self, path, **options):
        main = self.html(path, **options).xpath("//main")[0]
        for element in main.iter("dt", "dd"):
            element.tail = " "
        return " ".join(main.text_content().split())

    def graph(self, path):
        response = self.get(path)
        assert response.status_code == 200, (path, response.status_code)
        return rdflib.Graph().parse(data=response.data, format=RDFLIB_FORMATS[path.rpartition(".")[2]])

    def search(self, q="", route="/search.json", **parameters):
        response = self.get(route, query_string={"q": q, **parameters})
        assert response.status_code == 200, response.text
        return response.json

    def ids(self, q="", **parameters):
        return [hit["id"] for hit in self.search(q, **parameters)["hits"]]

    def labels(self, q="", **parameters):
        return [hit["label"] for hit in self.search(q, **parameters)["hits"]]

    def crawl(self, start):
        """The ids of all records that plain links lead to. Each page must answer 200."""
        seen, waiting = {start}, [start]
        while waiting:
            for link in self.html(waiting.pop()).xpath("//main//a/@href"):
                link = link.partition("#")[0]
                if re.fullmatch(r"/(record|scheme)/[\w-]+(\?page=\d+)?", link) and link not in seen:
                    seen.add(link)
                    waiting.append(link)
        return {link[8:].partition("?")[0] for link in seen if link.startswith("/record/")}


@contextmanager
def started_node(prepare=None, **options):
    try:
        node = Node(**options)
    except Unavailable as error:
        pytest.skip(f"No Elasticsearch can be started. {error}")
    with node:
        if prepare:
            prepare(node)
        node.start()
        yield node


@contextmanager
def serving(*arguments, command=(sys.executable, "-m", "tektonik"), **options):
    """Runs a real server on a free port of the loopback address, and yields its URL."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log"
        with log.open("wb") as output:
            process = subprocess.Popen([*command, *map(str, arguments), "--port", "0"], stderr=output, **options)
        try:
            for _ in range(2400):
                if found := re.search(r"Serving at (\S+)", log.read_text(errors="replace")):
                    break
                assert process.poll() is None, log.read_text(errors="replace")
                time.sleep(0.05)
            yield found[1]
        finally:
            process.terminate()
            process.wait(30)
        assert "Traceback" not in log.read_text(errors="replace"), log.read_text(errors="replace")
