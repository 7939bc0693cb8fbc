"""No Docker engine is needed: the compose file is validated, and its commands run with its variables."""

import os
import re
import secrets
import subprocess
import sys
import time
from contextlib import suppress

import pytest
import requests
import yaml

from tests.support import ROOT, serving, tq, write
from tools.elasticsearch import free_port

COMPOSE = ROOT / "docker-compose.yml"
DOCKERFILE = (ROOT / "Dockerfile").read_text()


def services(**variables):
    text = re.sub(r"\$\{(\w+):-(.*?)\}", lambda found: str(variables.get(found[1], found[2])), COMPOSE.read_text())
    return yaml.safe_load(text)["services"]


def test_the_compose_file_fits_its_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE]
    assert subprocess.run(command, capture_output=True).returncode == 0


def test_only_the_publisher_is_open_and_nothing_runs_as_root():
    assert [name for name, service in services().items() if "ports" in service] == ["publisher"]
    assert re.search(r"^USER [1-9]", DOCKERFILE, re.MULTILINE)


def test_a_bare_name_is_a_folder_and_no_volume():
    mount = services(TEKTONIK_INPUT="export")["indexer"]["volumes"][0]
    assert mount == {"type": "bind", "source": "export", "target": "/input", "read_only": True}


class Compose:
    """Runs the services' commands on this machine."""

    def __init__(self, data, elasticsearch):
        self.data, self.elasticsearch, self.prefix = data, elasticsearch, f"test-{secrets.token_hex(4)}"

    def service(self, name, *arguments, **variables):
        all_services = services(**variables)
        service = all_services[name]
        source = all_services["indexer"]["volumes"][0]["source"]
        script, folder = re.search(r"^COPY (\S+) (/app/)$", DOCKERFILE, re.MULTILINE).groups()
        assert f"!{script}" in (ROOT / ".dockerignore").read_text().split()
        copy = self.data.parent / os.path.basename(script)  # in tools/, elasticsearch.py is beside it
        copy.write_bytes((ROOT / script).read_bytes())
        here = {"/data": self.data, "/input": ROOT / source, "http://elasticsearch:9200": self.elasticsearch}
        here |= {"0.0.0.0": "127.0.0.1", "python": sys.executable, folder + copy.name: copy}
        image = dict(pair.split("=") for pair in re.search(r"^ENV (.*)", DOCKERFILE, re.MULTILINE)[1].split())
        given = image | service["environment"] | {"TEKTONIK_ELASTICSEARCH_PREFIX": self.prefix}
        command = [str(here.get(word, word)) for word in (*service["entrypoint"], *(arguments or service["command"]))]
        return command, os.environ | {key: str(here.get(value, value or "")) for key, value in given.items()}

    def index(self, *arguments, **variables):
        command, environment = self.service("indexer", *arguments, **variables)
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    def serving(self):
        command, environment = self.service("publisher")
        return serving(command=command, env=environment)

    def indices(self):
        return set(requests.get(f"{self.elasticsearch}/{self.prefix}-*").json())


@pytest.fixture
def compose(elasticsearch, tmp_path):
    (tmp_path / "data").mkdir()
    return Compose(tmp_path / "data", elasticsearch.url)


def is_healthy(name, inner_url, url):
    program, *arguments = services()[name]["healthcheck"]["test"][1:]
    command = [{"python": sys.executable}.get(program, program), *(a.replace(inner_url, url) for a in arguments)]
    return subprocess.run(command, capture_output=True).returncode == 0


def test_the_first_start_serves_the_example(compose):
    assert is_healthy("elasticsearch", "http://127.0.0.1:9200", compose.elasticsearch)
    status, said = compose.index()
    assert status == 0 and "0 errors" in said
    with compose.serving() as url:
        assert is_healthy("publisher", "http://127.0.0.1:8000/", url)
        assert requests.get(url + "healthz").json()["engine"] == "elasticsearch"
        assert "Erfundenes Beispiel" in requests.get(url + "search?q=Exil").text
    with pytest.raises(requests.ConnectionError):
        requests.get(url)


def test_real_data_takes_the_place_of_the_example_for_good(compose, tmp_path):
    export, port = tmp_path / "export", free_port()
    export.mkdir()

    def first_hit(query):
        for _ in range(600):
            with suppress(requests.RequestException):
                if hits := requests.get(f"http://127.0.0.1:{port}/search.json?q={query}").json().get("hits"):
                    return hits[0]["id"]
            time.sleep(0.1)
        raise AssertionError(f"{query} is not found")

    assert compose.index()[0] == 0
    of_the_example = compose.indices()
    command, environment = compose.service("publisher")
    with subprocess.Popen([*command, "--port", str(port)], env=environment) as publisher:
        try:
            assert compose.index(TEKTONIK_INPUT=export)[0] != 0  # it is empty
            invented = first_hit("Exil")
            write(export, tq(1, "Quittenbaum"))
            assert compose.index(TEKTONIK_INPUT=export)[0] == 0
            assert first_hit("Quittenbaum") == "1"
            assert requests.get(f"http://127.0.0.1:{port}/record/{invented}").status_code == 404
        finally:
            publisher.terminate()
    real, current = compose.indices(), (compose.data / "CURRENT").read_text()
    assert len(real) == 1 and real != of_the_example

    assert compose.index()[0] == 0
    assert (compose.indices(), (compose.data / "CURRENT").read_text()) == (real, current)
    with compose.serving() as url:
        assert requests.get(url + "search.json?q=Quittenbaum").json()["total"] == 1
    assert "no earlier edition" in compose.index("rollback")[1]

    (compose.data / "CURRENT").unlink()
    assert compose.index()[0] == 0 and compose.indices() == real
