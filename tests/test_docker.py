"""No Docker engine is needed: the compose file is validated, and its commands run with its variables."""

import os
import re
import subprocess
import sys

import requests
import yaml

from tests.support import ROOT, run, serving

COMPOSE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(re.sub(r"\$\{\w+:-(.*?)\}", r"\1", COMPOSE.read_text()))["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()


def test_the_compose_file_fits_its_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE]
    assert subprocess.run(command, capture_output=True).returncode == 0


def test_only_the_publisher_is_open_and_nothing_runs_as_root():
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["publisher"]
    assert re.search(r"^USER [1-9]", DOCKERFILE, re.MULTILINE)


def test_the_commands_variables_and_health_checks_work(elasticsearch, tmp_path):
    image = dict(pair.split("=") for pair in re.search(r"^ENV (.*)", DOCKERFILE, re.MULTILINE)[1].split())
    (source,) = (volume.partition(":")[0] for volume in SERVICES["indexer"]["volumes"] if ":/input" in volume)
    here = {"/data": tmp_path, "/input": ROOT / source, "http://elasticsearch:9200": elasticsearch.url}
    here["0.0.0.0"] = "127.0.0.1"

    def service(name):
        variables = {
            key: str(here.get(value, value or "")) for key, value in (image | SERVICES[name]["environment"]).items()
        }
        return [here.get(argument, argument) for argument in SERVICES[name]["command"]], variables

    def is_healthy(name, inner_url, url):
        program, *arguments = SERVICES[name]["healthcheck"]["test"][1:]
        command = [{"python": sys.executable}.get(program, program), *(a.replace(inner_url, url) for a in arguments)]
        return subprocess.run(command, capture_output=True).returncode == 0

    assert is_healthy("elasticsearch", "http://127.0.0.1:9200", elasticsearch.url)
    command, variables = service("indexer")
    assert "0 errors, 0 warnings" in run(*command, env=variables).stderr
    command, variables = service("publisher")
    with serving(*command, env=os.environ | variables) as url:
        assert is_healthy("publisher", "http://127.0.0.1:8000/", url)
        assert requests.get(url + "healthz").json()["engine"] == "elasticsearch"
        assert "Erfundenes Beispiel" in requests.get(url + "search?q=Exil").text
