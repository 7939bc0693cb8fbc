import os
import shutil
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import requests

from indexer.editions.folder.directory import DataDirectory
from indexer.editions.manifest import read_manifest
from indexer.search.semantic.encoder import Encoder
from publisher.app import make_app
from publisher.options import ServerOptions
from tests.finding_aids import c, ead
from tests.semantic.tiny_model import write_model
from tests.support import ROOT, run, tq, write

RECORDS = [tq(1, "Flüchtlinge"), tq(2, "Eisenbahn"), tq(3, "Hafen")]


class Folder:
    def __init__(self, path, cluster=None):
        self.path, self.data, self.cluster = path, path / "data", cluster
        self.engine = ["--elasticsearch", cluster.urls, "--elasticsearch-prefix", cluster.prefix] if cluster else []

    def run(self, *arguments, status=0):
        result = run(*arguments, "--data", self.data, *self.engine)
        assert result.exit_code == status, result.stderr
        return result.stderr

    def index(self, *options, records=RECORDS, status=0):
        return self.run("index", write(self.path, *records), *options, status=status)

    @property
    def live(self):
        return DataDirectory(self.data).live()

    def client(self):
        return make_app(ServerOptions(self.data, cluster=self.cluster)).test_client()

    def near(self, query, kind="all"):
        return [each["id"] for each in self.client().get(f"/search.json?kind={kind}&q={query}").json["similar"]]

    def models(self):
        return list(self.data.rglob("model.bin"))


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


def test_later_runs_keep_the_model_and_encode_only_what_is_new(folder, tmp_path):
    source = write_model(tmp_path / "source")
    assert "3 texts encoded, 0 reused" in folder.index("--model", source)
    assert "no new one" in folder.index("--model", source)
    shutil.rmtree(source)
    assert "no new one" in folder.index()
    config = write(tmp_path, 'title = "Archiv"', name="site.toml")
    assert "1 text encoded, 3 reused" in folder.index("--config", config, records=[tq(9, "Briefe"), *RECORDS])
    assert "1 text encoded, 3 reused" in folder.index("--update", records=[tq(3, "Geheimnis")])
    assert [folder.near(each) for each in ("refugees", "letters", "secret", "harbour")] == [["1"], ["9"], ["3"], []]
    assert len(folder.models()) == 1

    folder.index("--model", "none", "--force")
    assert folder.near("refugees") == [] and "no new one" in folder.index()
    folder.run("rollback")
    assert folder.near("refugees") == ["1"]
    for label in "ABC":
        folder.index("--model", "none", records=[*RECORDS, tq(9, label)])
    assert not (folder.data / "models").exists()


def test_the_key_names_a_folder_beside_it_and_another_model_shares_no_vector(folder, tmp_path):
    config = write(tmp_path, 'model = "source"', name="site.toml")
    for seed in (0, 1):
        write_model(tmp_path / "source", seed)
        assert "3 texts encoded, 0 reused" in folder.index("--config", config)
        assert folder.near("railway") == ["2"]
    folder.index("--config", config, "--model", "none")
    folder.run("redact", "3")
    assert folder.near("railway") == []


@pytest.mark.parametrize("way", ["redact", "internal"])
def test_what_is_taken_down_leaves_no_vector(tmp_path, model, both_engines, way):
    folder = Folder(tmp_path, both_engines)

    def index(**marks):
        secret = c("Geheimnis", c("Bd. 1", id="volume"), level="series", id="series", **marks)
        aid = write(tmp_path, ead(secret, c("Eisenbahn", id="open")), name="aid.xml")
        folder.run("index", aid, "--model", model, "--force")

    def copies():
        return sum(vector.tobytes() in file.read_bytes() for file in folder.data.rglob("*") if file.is_file())

    index()
    vector = Encoder(folder.models()[0].parent).encode(["Geheimnis"])[0]
    found = folder.near("secret")
    assert len(found) == 2 and copies() == 1
    if way == "redact":
        folder.run("redact", *folder.near("secret", "records"))
    index(**{"audience": "internal"} if way == "internal" else {})
    assert folder.near("secret") == [] and len(folder.near("railway")) == 1
    folder.run("redact", "--purge")
    assert copies() == 0
    if both_engines:
        knn = {"field": "meanings.vector", "query_vector": vector.tolist(), "k": 5, "similarity": 0.9}
        answer = requests.post(f"{both_engines.urls}/{both_engines.prefix}-*/_search", json={"knn": knn}).json()
        assert answer["hits"]["hits"] == []


def test_a_damaged_model_is_reported_and_made_anew(folder, model, caplog):
    folder.index("--model", model)
    first = folder.live
    folder.models()[0].write_bytes(b"damaged")
    assert "model.bin has 7 bytes" in run("status", "--data", folder.data, "--verify").stdout
    assert folder.client().get("/healthz").status_code == 503
    assert folder.near("refugees") == [] and "Search by meaning is off" in caplog.text
    assert "0 texts encoded, 3 reused" in folder.index()
    assert folder.near("refugees") == ["1"] and first.exists() and folder.client().get("/healthz").status_code == 200


@pytest.mark.parametrize(
    ("file", "content", "message"),
    [
        ("model.safetensors", None, "it lacks model.safetensors"),
        ("model.safetensors", "text", "holds no model"),
        ("tokenizer.json", "{}", "holds no model"),
        ("config.json", '{"model_type": "gpt2"}', "it has the type gpt2"),
        ("modules.json", '[{"type": "models.Dense"}]', "its module Dense"),
    ],
)
def test_a_folder_without_a_model(folder, tmp_path, file, content, message):
    folder.index()
    before, source = folder.live, write_model(tmp_path / "source")
    (source / file).write_text(content) if content else (source / file).unlink()
    assert message in folder.index("--model", source, status=2)
    assert "neither a folder nor" in folder.index("--model", tmp_path / "absent", status=2)
    assert folder.live == before and not (folder.data / "models").exists()


def test_a_failed_download(folder, tmp_path):
    class Hub(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    asked = []
    folder.index()
    before = folder.live
    with HTTPServer(("127.0.0.1", 0), Hub) as hub:
        threading.Thread(target=hub.serve_forever, daemon=True).start()
        variables = {name: value for name, value in os.environ.items() if not name.startswith("HF_")}
        variables |= {"HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}", "HF_HOME": str(tmp_path / "hub")}
        variables |= {"no_proxy": "127.0.0.1", "HF_HUB_DISABLE_TELEMETRY": "1"}
        arguments = ["index", write(tmp_path, *RECORDS), "--data", folder.data, "--model", "archive/model"]
        result = subprocess.run(
            [sys.executable, "-m", "tektonik", *arguments], env=variables, cwd=ROOT, capture_output=True, text=True
        )
        hub.shutdown()
    assert result.returncode == 1 and "could not be downloaded" in result.stderr and "Traceback" not in result.stderr
    assert any("archive/model" in path for path in asked) and folder.live == before


def test_without_the_extra(folder, model, uninstall, caplog):
    folder.index("--model", model)
    before = folder.live
    uninstall()
    assert "tektonik[model]" in folder.index(status=1) and folder.live == before
    assert folder.near("refugees") == folder.near("railway") == []
    assert folder.client().get("/search.json?q=Hafen").json["total"] == 1
    assert caplog.text.count("Search by meaning is off") == 1

    assert "off until the next `index`" in folder.run("redact", "3", "--purge")
    assert not list(folder.data.rglob("vectors")) and read_manifest(folder.live).model and folder.models()


def test_without_a_model_nothing_of_the_extra_is_imported(folder, tmp_path):
    script = """if True:
        import sys, tektonik, tektonik.cli
        from indexer.search.semantic.extra import PACKAGES
        tektonik.cli.main(["index", sys.argv[1], "--data", sys.argv[2]], standalone_mode=False)
        assert tektonik.create_app(sys.argv[2]).test_client().get("/search?q=refugees").status_code == 200
        print([name for name in PACKAGES if name in sys.modules])
    """
    command = [sys.executable, "-c", script, write(tmp_path, *RECORDS), folder.data]
    assert subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.strip() == "[]"


@pytest.mark.parametrize(("label", "found"), [("1.2", []), ("Flüchtlinge", ["1"])])
def test_no_text_or_only_one(tmp_path, model, both_engines, label, found):
    folder = Folder(tmp_path, both_engines)
    folder.index("--model", model, records=[tq(1, label)])
    assert folder.near("refugees") == found
    folder.index(records=[tq(1, label), tq(2, "Eisenbahn")])
    assert folder.near("railway") == ["2"]
