"""The product as it is installed, away from the checkout."""

import shutil
import subprocess
import sys
import venv
import zipfile

import pytest
import requests

from tests.support import ROOT, serving


def call(*command, **options):
    subprocess.run(command, check=True, capture_output=True, **options)


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_the_demo_runs_when_installed(tmp_path, origin):
    source = tmp_path / "source"
    shutil.copytree(ROOT / "tektonik", source / "tektonik", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    if origin == "wheel":
        call(sys.executable, "-m", "build", "--wheel", cwd=source)
        (requirement,) = (source / "dist").iterdir()
        assert {name.partition("/")[0].partition("-")[0] for name in zipfile.ZipFile(requirement).namelist()} == {
            "tektonik"
        }
    else:
        for arguments in (["init"], ["add", "."], ["commit", "--message", "Test"]):
            call("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *arguments, cwd=source)
        requirement = f"git+{source.as_uri()}"
    venv.create(tmp_path / "env")
    scripts = tmp_path / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    call(sys.executable, "-m", "pip", "--python", tmp_path / "env", "install", "--no-compile", requirement)
    with serving("demo", command=[scripts / "tektonik"], cwd=scripts) as url:
        assert "Erfundenes Beispiel" in requests.get(url).text
        assert requests.get(url + "search.json?q=Exilpresse").json()["hits"][0]["label"] == "Exilpresse"
        assert requests.get(url + "static/site.css").status_code == 200
