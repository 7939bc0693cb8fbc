"""Editions and ledgers of earlier formats are read as today's structures."""

import tarfile
from contextlib import closing
from pathlib import Path

import pytest

from indexer.editions.folder.directory import DataDirectory
from indexer.editions.folder.ledger import remembered, write_ledger
from indexer.editions.manifest import RECORDS
from indexer.editions.store import Store


def unpacked(release, folder):
    with tarfile.open(Path(__file__).parent / f"format-{release}.tar.gz") as archive:
        archive.extractall(folder, filter="data")
    return DataDirectory(folder / "data")


@pytest.mark.parametrize(("release", "of_titles"), [(1, {"pica"}), (2, {"pica", "ead"})])
def test_records_and_titles_get_their_origin_and_call_numbers(release, of_titles, tmp_path):
    with closing(Store(unpacked(release, tmp_path).live() / RECORDS)) as store:
        letters = store.concept(store.find("2"))
        assert (letters.origin, letters.call_numbers) == ("pica", ["1.1"]) and letters.file and letters.line
        assert {title.origin for title, _, _ in store.known_titles()} == of_titles
        if release == 2:
            origins = {concept.label: concept.origin for concept in store.concepts()}
            assert (origins["Nachlass Au"], origins["Rot"]) == ("ead", "skos") and "table" in origins.values()


@pytest.mark.parametrize("release", [1, 2])
@pytest.mark.parametrize("is_written_again", [False, True])
def test_a_ledger_outlives_its_edition(release, is_written_again, tmp_path):
    directory = unpacked(release, tmp_path)
    live = directory.live()
    with closing(Store(live / RECORDS)) as store:
        expected = list(store.nodes()), store.tombstones(), list(store.titles.published())
    if is_written_again or release == 1:
        directory.ledger(live.name).parent.mkdir(exist_ok=True)
        write_ledger(directory, live.name)
    (live / RECORDS).write_bytes(b"")
    manifest, ledger = remembered(directory, live.name)
    with closing(ledger):
        assert (list(ledger.nodes()), ledger.tombstones(), list(ledger.titles.published())) == expected
    assert manifest.format == release and expected[1]
