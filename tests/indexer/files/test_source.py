import gzip
from pathlib import Path

import pytest

from indexer.files import source
from indexer.formats.registry import READERS
from indexer.shared.errors import TektonikError
from tests.support import read_bytes, tq


@pytest.mark.parametrize("mark", ["CURRENT", "lock", "ledger/1"])
@pytest.mark.parametrize("data", ["site/", ""])
def test_a_data_folder_is_passed_over(tmp_path, data, mark):
    wanted = ["a.pica", "books/editions/b.pica"]
    for name in (*wanted, f"{data}editions/1/dump.nt.gz", data + mark):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert [Path(name) for name, _ in source.list_files([str(tmp_path)])] == [tmp_path / name for name in wanted]


@pytest.mark.parametrize("format", READERS)
def test_packed_blank_lines_are_refused(format):
    with pytest.raises(TektonikError, match="limit"):
        read_bytes(gzip.compress(b"\n" * 18_000_000, 6), format=format)


@pytest.mark.parametrize(
    ("format", "filler"),
    [("plain", "#\n"), ("pica3", "x\n"), ("marc", "\x1d"), ("json", "[]"), ("jskos", "{}"), ("xml", "<record/>")],
)
def test_input_that_yields_nothing_is_refused(monkeypatch, format, filler):
    monkeypatch.setattr(source, "MAX_IDLE_LINES", 1000)
    with pytest.raises(TektonikError, match="limit for text that holds no record"):
        read_bytes("<a>" * (format == "xml") + filler * 2000, format=format)


def test_blank_lines_still_count_for_a_finding():
    _, findings = read_bytes(tq(1, "Eins") + "\n" * 2_000_000 + tq(2, "Zwei", "050D x"))
    assert [(finding.id, finding.line) for finding in findings] == [("2", 2_000_009)]
