"""What a release offered still works, and what it stored still opens. docs/development.md says how to add a release."""

import json
import tarfile
from pathlib import Path

import pytest

import tektonik
from indexer.formats.registry import READERS
from indexer.shared.settings import SchemeSettings, Settings
from indexer.shared.tables import FINDINGS
from tests.support import run, tq, write
from tools.offers import offers

HERE = Path(__file__).parent
RELEASES = [1, 2]

# What a route shows of the folder that each release stored. A later folder is an update of the one before.
STORED = {
    1: {
        "/search.json?q=Göthe": '"label":"Briefe"',
        "/search.json?q=Briefe": '{"value":"1","label":"Nachlass","count":1',
        "/record/2": "Ein Brief",
        "/record/2.pica": "045A $a1.1$jBriefe",
        "/record/3": "Fotos",
        "/entity/118540238": "1749-1832",
        "/scheme/xe/register": "Post",
        "/changes": "Zurückgezogen",
        "/dump.ttl": '"Briefe"@de',
        "/sparql?query=DESCRIBE <record/2>": "Briefe",
    },
    2: {
        "/search?q=Rügen": "Reise nach",
        "/search?q=Reise&from=1921&to=1921": "N 1/1",
        "/search?q=Z 9": "N 1/1",
        "/search?q=Protokolle": "Rat",
        "/search?q=Red": "Farben",
        "/entity/118540238": "Reise nach Rügen",
        "/scheme/de-9999": "Nachlass Au",
        "/scheme/de-9999/dump.ttl": "Nur mit Genehmigung",
        "/dump.nt": '<https://example.com/farben/rot> <http://purl.org/dc/terms/creator> "Au"',
    },
}


@pytest.fixture(params=RELEASES)
def release(request):
    return request.param


@pytest.fixture(params=["as stored", "after an update"])
def folder(request, release, tmp_path):
    with tarfile.open(HERE / f"format-{release}.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    if request.param == "after an update":
        assert run("index", write(tmp_path, tq(9, "Neu")), "--update", "--data", tmp_path / "data").exit_code == 0
    return tmp_path / "data"


def test_nothing_that_a_release_offered_is_gone(release, folder):
    promised = set((HERE / f"offers-{release}.txt").read_text(encoding="utf-8").splitlines())
    assert sorted(promised - offers(str(folder), str(HERE / "faulty.pica"))) == []


def test_no_code_format_or_setting_is_gone(release):
    now = {
        "finding codes": FINDINGS,
        "formats": READERS,
        "settings": Settings.__struct_fields__,
        "scheme settings": SchemeSettings.__struct_fields__,
    }
    promised = json.loads((HERE / f"names-{release}.json").read_bytes())
    assert [name for kind, names in promised.items() for name in names if name not in now[kind]] == []


def test_a_stored_data_folder_opens_whole(release, folder):
    client = tektonik.create_app(folder).test_client()
    expected = [pair for stored, pairs in STORED.items() if stored <= release for pair in pairs.items()]
    assert [path for path, text in expected if text not in client.get(path).text] == []
    assert [client.get(f"/record/{id}").status_code for id in (2, 3, 4)] == [200, 410, 301]
