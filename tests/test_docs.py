"""The manual names every option, route, format and finding, and its links lead somewhere."""

import re

import tektonik
from indexer.formats.registry import READERS
from indexer.shared.tables import FINDINGS
from tektonik.cli import main
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


def test_names():
    options = [
        option
        for command in main.commands.values()
        for option in command.params
        if option.name not in ("files", "ids", "folder")
    ]
    assert all(option.envvar.startswith("TEKTONIK_") for option in options)
    names = [*(option.opts[0] for option in options), *(f"tektonik {name}" for name in main.commands)]
    assert [name for name in (*names, *READERS, *FINDINGS, *tektonik.__all__) if f"`{name}" not in MANUAL] == []


def test_routes(example):
    starts = {re.match(r"/\.?[\w-]*", rule.rule)[0] for rule in example.client.application.url_map.iter_rules()}
    assert [start for start in starts - {"/.", "/favicon"} if f"`{start}" not in MANUAL] == []


def test_links():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
