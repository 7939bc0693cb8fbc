import pytest

from indexer.search import embedded_writer
from indexer.search.embedded_writer import EmbeddedWriter
from indexer.shared.errors import TektonikError
from tests.support import Site, tq, write


def deny(monkeypatch, step, times):
    real, calls = getattr(EmbeddedWriter, step), iter(range(100))

    def denied(*arguments):
        real(*arguments)
        if next(calls) < times:
            raise ValueError("An IO error occurred: 'Zugriff verweigert (os error 5)'")

    monkeypatch.setattr(embedded_writer, "MAY_BE_DENIED", True)
    monkeypatch.setattr(EmbeddedWriter, step, denied)


@pytest.mark.parametrize("step", ["_open", "_add", "_commit"])
def test_a_denied_file_loses_and_doubles_nothing(tmp_path, monkeypatch, step):
    deny(monkeypatch, step, 2)
    site = Site(tmp_path / "data", [write(tmp_path, *(tq(id, f"Bücher {id}") for id in range(1, 301)))])
    assert site.search("Bücher")["total"] == 300


def test_a_lasting_denial_is_an_error(tmp_path, monkeypatch):
    deny(monkeypatch, "_commit", 100)
    with pytest.raises(TektonikError, match="could not be written"):
        Site(tmp_path / "data", [write(tmp_path, tq(1, "Bücher"))])
