import json
import shutil
import subprocess

import pytest
from skosmos_client import SkosmosClient

from tests.support import ROOT
from tools.waiting import waiting_for


def test_skosmos_client(demo):
    client = SkosmosClient(demo + "rest/v1/")
    assert "xe" in [each["id"] for each in client.vocabularies("de")]
    assert client.get_vocabulary("xe")["languages"] == ["de", "en", "fr", "ru"]
    assert client.types("en")[0]["label"] == "Concept" and client.types("de", "xe")[0]["label"] == "Begriff"
    (hit,) = client.search("exilpre*", lang="de", vocabs=["xe"], unique=True)
    assert client.lookup("xe", "exilpresse") == [hit] and client.groups("xe") == []
    concept = client.get_concept("xe", hit["uri"])
    above = concept.broaderTransitive()
    assert {concept.label(), "Periodika", "Gedruckte Sammlungen"} < {each["prefLabel"] for each in above.values()}
    assert list(above)[-1] in [top["uri"] for top in client.top_concepts("xe")]
    parent = client.get_concept("xe", concept.broader()[0]["uri"])
    assert hit["uri"] in {each["uri"] for each in parent.narrower()} & parent.narrowerTransitive().keys()
    assert [each["prefLabel"] for each in parent.related()] == ["Periodikum"]
    with pytest.raises(ValueError, match="404 Not Found : Could not find label"):
        client.lookup("xe", "nichts dergleichen")


@pytest.mark.outside
def test_cocodas_provider_for_skosmos(demo, tmp_path):
    if not (npm := shutil.which("npm")):
        pytest.skip("There is no npm.")
    client = shutil.copytree(ROOT / "tests/jskos_client", tmp_path / "client")
    with waiting_for("npm to fetch Cocoda's client"):
        subprocess.run([npm, "install", "--ignore-scripts", "--no-audit"], cwd=client, check=True, capture_output=True)
    (scheme,) = SkosmosClient(demo + "rest/v1/").get_vocabulary("xe")["conceptschemes"]
    command = ["node", "skosmos.js", demo + "rest/v1/", scheme["uri"], "xe"]
    done = subprocess.run(command, cwd=client, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == {
        "scheme": scheme["prefLabel"],
        "reached": 43,
        "details": ["2.2.1", "Exilpresse", "Periodika"],
        "ancestors": ["Periodika", "Gedruckte Sammlungen"],
        "suggestion": "2.2.1 Exilpresse",
        "types": 0,
    }
