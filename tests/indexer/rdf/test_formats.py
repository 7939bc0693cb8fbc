import subprocess
import sys

import pytest
import rdflib

import tektonik
from tests.support import BASE, EXAMPLE, RDFLIB_FORMATS, run, tq, write

FORMATS = {"turtle": "turtle", "ntriples": "nt", "jsonld": "json-ld"}


def test_every_resource_is_the_same_graph_in_all_formats(example):  # pitfall 24
    paths = ["/index", "/vocab", "/scheme/xe", "/entity/118540238"]
    for path in paths + [f"/record/{id}" for id in example.ids(size=1000)]:
        graphs = [set(example.graph(f"{path}.{suffix}")) for suffix in RDFLIB_FORMATS]
        assert graphs[0] and all(graph == graphs[0] for graph in graphs), path


def test_awkward_text_is_the_same_in_all_formats(site):
    found = site(
        tq(1, '<a href="x">&amp; \\ \'"""]]> \x07\u2028😀', "044F $Se$a@id\n050E $a\\n\t.$uhttp://x.org/a b|[1]%")
    )
    graphs = [set(found.graph(f"/record/1.{suffix}")) for suffix in RDFLIB_FORMATS]
    assert len(graphs[0]) == 12 and all(graph == graphs[0] for graph in graphs)


@pytest.mark.parametrize("to", FORMATS)
def test_convert_gives_the_graph_of_the_api_across_batches(to, tmp_path):
    many = write(tmp_path, *(tq(n, f"Stelle {n}", under=[1] * (n > 1)) for n in range(1, 1100)))  # over any batch
    expected = tektonik.to_graph(EXAMPLE, many, base_url=BASE)
    assert len(set(expected.subjects(rdflib.RDF.type, rdflib.SKOS.Concept))) > 1100
    output = run("convert", EXAMPLE, many, "--to", to, "--base-url", BASE).stdout
    assert set(rdflib.Graph().parse(data=output, format=FORMATS[to])) == set(expected)


@pytest.mark.parametrize("to", FORMATS)
def test_the_same_input_gives_the_same_bytes(to):
    files = sorted(EXAMPLE.glob("*.pica"))
    command = [sys.executable, "-m", "tektonik", "convert", "--to", to]
    first, second = (
        subprocess.run([*command, *each], capture_output=True, check=True) for each in (files, files[::-1])
    )
    assert first.stdout == second.stdout != b""
