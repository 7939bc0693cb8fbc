import gzip
import sys
import threading

import pytest

from indexer.search import analysis
from tests.support import data


def test_the_stemmer_in_python_gives_the_stems_of_the_one_in_c(monkeypatch):
    pytest.importorskip("Stemmer")
    text = gzip.decompress(data("skos/stw.ttl.gz").read_bytes()) + data("skos/nwbib.ttl").read_bytes()
    words = sorted({analysis.fold(analysis.spelled(word)) for word in set(analysis.WORD.findall(text.decode()))})
    in_c = list(map(analysis.stem, words))
    monkeypatch.setitem(sys.modules, "Stemmer", None)
    monkeypatch.setattr(analysis, "_stemmers", threading.local())
    assert list(map(analysis.stem, words)) == in_c
    assert type(analysis._stemmers.german).__name__ == "GermanStemmer" and len(words) > 20_000
