import re
import subprocess
import sys

import lxml.etree
import lxml.html
import pytest
import requests
import schemathesis
import yaml

from indexer.search.schema import VALUE_FACETS
from tests.support import ROOT, serving, tq, write

PAGES_ONLY = (
    r"/(changes$|developers|entities|favicon|list$|openapi|robots|search$|sitemap-|static|tree|\.<)|/(map|register)$"
)
ALIASES = r"/(jskos/(concepts/|types|registries|$)|reconcile/$|rest/v1/<code>(/index)?$)"


@pytest.mark.outside
def test_schemathesis_finds_no_fault(demo, tmp_path):
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    options = ["--checks", checks, "--max-examples", "25", "--seed", "1", "--phases", "examples,coverage,fuzzing"]
    command = [sys.executable, "-m", "schemathesis.cli", "run", demo + "openapi.json", "--url", demo, *options]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and re.search(r"\d{3,} generated", done.stdout), done.stdout[-6000:] + done.stderr


def test_the_file_is_valid_openapi_and_is_what_the_site_serves(example):
    file = ROOT / "publisher/apis/openapi.yaml"
    schemathesis.openapi.from_path(file).validate()
    served = example.get("/openapi.json").json
    schemathesis.openapi.from_dict(served).validate()
    for path in (
        "/search.json",
        "/suggest",
        "/search.csv",
        "/search.ris",
    ):  # with the facets of search.toml
        parameters = served["paths"][path]["get"]["parameters"]
        assert [each["name"] for each in parameters if "name" in each] == list(VALUE_FACETS)
        parameters[:] = [each for each in parameters if "$ref" in each]
    for item in served["paths"].values():
        assert all(item[method]["responses"].pop("414") for method in item.keys() - {"parameters"})
    assert served["paths"] == yaml.safe_load(file.read_bytes())["paths"]
    for path, item in served["paths"].items():
        names = [each["$ref"].rpartition("/")[2] for each in item.get("parameters", [])]
        assert [served["components"]["parameters"][name]["name"] for name in names] == re.findall(r"{(\w+)}", path)


def test_openapi_has_every_data_route(example):
    app = example.client.application
    values = {"suffix": "ttl", "format": "ttl", "kind": "type", "id": "1", "code": "xe", "letter": "A"}
    routes = app.url_map.bind("")
    described = {
        routes.match(path.format(**values), return_rule=True)[0].rule
        for path in example.get("/openapi.json").json["paths"]
    }
    rules = {rule.rule for rule in app.url_map.iter_rules()}
    assert [rule for rule in rules - described if not re.search(f"{PAGES_ONLY}|{ALIASES}", rule)] == []


def test_the_examples_can_be_pasted_whatever_a_label_holds(tmp_path):
    path = write(tmp_path, tq(1, 'L\'été "$$(touch made)" `touch made`'), tq(2, "Kind", under=1))
    with serving("serve", path, "--data", tmp_path / "data") as url:
        commands = lxml.html.fromstring(requests.get(url + "developers").text).xpath("//pre/text()")
        outputs = [subprocess.run(f"{each} --fail", shell=True, cwd=tmp_path, capture_output=True) for each in commands]
    assert [(done.returncode, b"record/" in done.stdout or b'"match":true' in done.stdout) for done in outputs] == [
        (0, True)
    ] * 5
    assert not (tmp_path / "made").exists()


def test_opensearch(demo):
    page, suggestions = lxml.etree.fromstring(requests.get(demo + "opensearch.xml").content).xpath("//@template")
    assert "Exilpresse" in requests.get(page.replace("{searchTerms}", "exilpre")).text
    assert requests.get(suggestions.replace("{searchTerms}", "exilpre")).json()[1][0] == "2.2.1 Exilpresse"
