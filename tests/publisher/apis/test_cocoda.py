import json
import shutil
import subprocess

import pytest

from tests.support import BASE, EXAMPLE, ROOT, run, tq
from tools.waiting import waiting_for


@pytest.fixture
def cluster(both_engines):
    return both_engines


@pytest.mark.outside
def test_cocodas_client_browses_and_all_is_valid(demo, tmp_path):
    if not (npm := shutil.which("npm")):
        pytest.skip("There is no npm.")
    client = shutil.copytree(ROOT / "tests/jskos_client", tmp_path / "client")
    with waiting_for("npm to fetch Cocoda's client"):
        subprocess.run([npm, "install", "--ignore-scripts", "--no-audit"], cwd=client, check=True, capture_output=True)
    run("convert", EXAMPLE, "--to", "jskos", "-o", tmp_path / "concepts.ndjson")
    command = ["node", "walk.js", demo + "jskos/", tmp_path / "concepts.ndjson"]
    done = subprocess.run(command, cwd=client, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == {
        "invalid": [],
        "schemes": 8,
        "reached": 43,
        "details": ["Exilpresse"],
        "ancestors": ["Periodika", "Gedruckte Sammlungen"],
        "suggestion": "2.2.1 Exilpresse",
    }


def test_convert_writes_the_concepts_of_the_api(example):
    lines = run("convert", EXAMPLE, "--to", "jskos", "--base-url", BASE).stdout.splitlines()
    served, link = [], "/jskos/voc/concepts?limit=45"
    while link:
        response = example.get(link)
        served += response.json
        link = next(
            (part.split(">")[0].strip("< ") for part in response.headers["Link"].split(",") if "next" in part), None
        )
        link = link and link.removeprefix(BASE[:-1])
    assert served == list(map(json.loads, lines)) and response.headers["X-Total-Count"] == str(len(lines))


def test_look_ups_and_search(site):
    found = site(tq(1, "Briefe", notation="A 1"), tq(2, "Briefmarken", under=1), tq(3, "Briefe", scheme="xd"))

    def ids(path, **parameters):
        return [item["uri"].rpartition("/")[2] for item in found.get(f"/jskos/{path}", query_string=parameters).json]

    assert (
        ids("search", search="brief", voc=BASE + "scheme/xe") == ids("concepts", voc=BASE + "scheme/xe") == ["1", "2"]
    )
    assert ids("concepts/search", query="brief", voc="urn:unknown") == ids("search") == ids("narrower") == []
    assert ids("concepts", notation="a 1") == ids("concepts/ancestors", uri=BASE + "record/2") == ["1"]
    assert ids("data", uri=f"{BASE}record/3|{BASE}scheme/xe|urn:unknown") == ["xe", "3"]
    assert ids("voc/search", search="exil") == ["xe"]
    assert found.get("/jskos/voc?limit=x").json["status"] == 400
