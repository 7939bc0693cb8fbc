"""The export prepares its words in Python and a query in JavaScript. Both fold at least what the live search folds."""

import json
import shutil
import subprocess

import pytest

from indexer.search.analysis import fold, spelled
from publisher.export.search_index import _runs, _words
from tests.support import ROOT

SCRIPT = (ROOT / "templates/static/export-search.js").read_text("utf-8")
LETTERS = list(map(chr, [*range(0xC0, 0x250), *range(0x386, 0x3CF), *range(0x400, 0x460), *range(0x1E00, 0x1F00)]))
SPELLINGS = [
    *[("Hawaiʻi", typed) for typed in ("Hawaii", "Hawaiʻi", "Hawai'i", "Hawai’i")],
    *[(written, "Hawaii") for written in ("Hawai'i", "Hawai‘i", "Hawai’i")],
    *[("Hawaii", "Hawaiʻi"), ("Qurʾān", "Quran"), ("Gorʹkij", "Gorkij"), ("l'École", "ecole"), ("Lodz", "Łódź")],
    *[("Aeroskobing", "Ærøskøbing"), ("ΟΔΟΣ", "οδοσ"), ("Verlag", "Ver\xadlag"), ("Straße", "STRAẞE")],
]


def as_typed(texts):
    if not shutil.which("node"):
        pytest.skip("needs Node.js")
    constants, function = SCRIPT.partition("const AT_ONCE")[0], SCRIPT[SCRIPT.index("function runs") :].split("\n}")[0]
    program = f"{constants}{function}}}\nconsole.log(JSON.stringify({json.dumps(texts)}.map(runs)));"
    return json.loads(subprocess.run(["node", "-"], input=program.encode(), capture_output=True, check=True).stdout)


def test_other_spellings_are_found():
    for (written, typed), runs in zip(SPELLINGS, as_typed([typed for _, typed in SPELLINGS]), strict=True):
        assert runs and set(runs) <= set(_words([written])), (written, typed)


def test_each_letter_is_folded_as_in_the_live_search():
    words = [f"x{letter}x" for letter in LETTERS if letter.isalpha()]
    assert as_typed(words) == list(map(_runs, words)) == [_runs(fold(spelled(word))) for word in words]
