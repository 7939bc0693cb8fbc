import json
import re

import openpyxl
import pytest

from indexer.shared.settings import load_settings
from tests.support import Site, run


def test_the_folder_is_clean_and_publishes_every_row(tmp_path):
    folder = tmp_path / "new" / "findbuch"
    assert run("init", folder).exit_code == 0
    assert json.loads(run("check", folder, "--format", "json").stdout) == []
    site = Site(tmp_path / "data", [folder], config=folder / "tektonik.toml")
    rows = list(openpyxl.load_workbook(folder / "findbuch.xlsx").active.values)[1:]
    assert site.manifest.titles == len(rows) > 5
    for _, _, number, title, *_ in rows:
        assert site.labels(number, kind="all")[0] == title


def test_the_keys_in_comments_are_valid(tmp_path):
    run("init", tmp_path)
    config = tmp_path / "tektonik.toml"
    config.write_bytes(re.sub(rb'(?m)^# (?=\[|(\w+|".*") = )', b"", config.read_bytes()))
    (tmp_path / "logo.png").write_bytes(b"\x89PNG")
    settings = load_settings(config)
    assert settings.logo_picture and settings.imprint and settings.order_url and settings.columns
    assert run("check", tmp_path).exit_code == 0


@pytest.mark.parametrize("name", ["findbuch.xlsx", "tektonik.toml"])
def test_it_overwrites_nothing(tmp_path, name):
    (tmp_path / name).write_text("mine")
    result = run("init", tmp_path)
    assert result.exit_code == 1 and name in result.output
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]
