"""Accidents in the data folder."""

import json
import shutil
import tarfile
import time

import pytest

import tektonik
from indexer.editions.folder.directory import DataDirectory
from tests.support import ROOT, run, tq, write

OTHERS = [tq(id, f"Mappe {id}") for id in range(900, 920)]


@pytest.fixture
def directory(site, tmp_path):
    """Record 1 is withdrawn, and 3 is only in the live edition."""
    site(*OTHERS, tq(1, "Eins"))
    site(*OTHERS, tq(2, "Zwei"))
    site(*OTHERS, tq(2, "Zwei"), tq(3, "Drei"))
    return DataDirectory(tmp_path / "data")


def statuses(directory, *ids):
    client = tektonik.create_app(directory.folder).test_client()
    return [client.get(f"/record/{id}").status_code for id in ids]


def index(directory, *records, options=()):
    return run("index", write(directory.folder.parent, *OTHERS, *records), "--data", directory.folder, *options)


def flip(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 0xFF
    path.write_bytes(content)


DAMAGE = {
    "flipped records": lambda folder: flip(folder / "records.sqlite"),
    "empty records": lambda folder: (folder / "records.sqlite").write_bytes(b""),
    "manifest": lambda folder: (folder / "edition.json").write_text("{"),
    "checksums": lambda folder: (folder / "checksums.json").unlink(),
    "dump": lambda folder: flip(folder / "dump.ttl.gz"),
    "graph": lambda folder: shutil.rmtree(folder / "graph"),
    "search": lambda folder: flip(next((folder / "search").glob("*.idx"))),
    "everything": shutil.rmtree,
}


@pytest.mark.parametrize("with_copy", [True, False])
@pytest.mark.parametrize("content", [None, b"", b"\x00" * 69, b"20261220-0957"])
def test_a_lost_list_is_recovered_and_nothing_is_deleted(directory, content, with_copy):
    names = directory.names()
    directory.pointer.unlink() if content is None else directory.pointer.write_bytes(content)
    if not with_copy:
        shutil.rmtree(directory.folder / "ledger")
    assert statuses(directory, 1, 2, 3) == [410, 200, 200]
    result = index(directory, tq(2, "Zwei"))
    assert result.exit_code == 0 and "was recovered" in result.stderr
    assert directory.names()[1:] == names and all(directory.path(name).is_dir() for name in names)
    assert statuses(directory, 1, 2, 3) == [410, 200, 410]


def test_a_recovered_list_remembers_a_rollback(directory):
    run("rollback", "--data", directory.folder)
    directory.pointer.unlink()
    assert statuses(directory, 2, 3) == [200, 410]


def test_an_edition_that_an_old_list_does_not_name_stays_and_is_remembered(directory):
    newest, *earlier = directory.names()
    directory.pointer.write_text("\n".join(earlier))
    assert statuses(directory, 3) == [410]
    for number in range(4):
        assert "not named in CURRENT" in index(directory, tq(2, f"Zwei {number}")).stderr
    assert statuses(directory, 3) == [410] and "unlisted" in run("status", "--data", directory.folder).stdout
    assert run("rollback", "--to", newest, "--data", directory.folder).exit_code == 0 and statuses(directory, 3) == [
        200
    ]


@pytest.mark.parametrize("kind", DAMAGE)
@pytest.mark.parametrize("remedy", ["rollback", "index"])
def test_a_damaged_live_edition_is_told_and_can_be_left(directory, kind, remedy):
    running = tektonik.create_app(directory.folder).test_client()
    assert (
        running.get("/healthz").status_code == 200
        and run("status", "--verify", "--data", directory.folder).exit_code == 0
    )
    DAMAGE[kind](directory.live())
    for client in (running, tektonik.create_app(directory.folder).test_client()):
        health = client.get("/healthz")
        assert (health.status_code, health.json["status"]) == (503, "damaged")
        assert str(directory.folder) not in health.text
    assert 404 not in statuses(directory, 1, 2, 3)
    result = run("status", "--verify", "--format", "json", "--data", directory.folder)
    assert result.exit_code == 1
    assert [bool(each["faults"]) for each in json.loads(result.stdout)["editions"]] == [True, False, False]

    if remedy == "rollback":
        assert run("rollback", "--data", directory.folder).exit_code == 0
        assert statuses(directory, 1, 2, 3) == [410, 200, 410] and running.get("/healthz").status_code == 200
    assert index(directory, tq(2, "Zwei neu")).exit_code == 0
    assert statuses(directory, 1, 2, 3) == [410, 200, 410] and running.get("/healthz").status_code == 200
    assert "DAMAGED" not in run("status", "--verify", "--data", directory.folder).stdout


def test_unchanged_input_replaces_a_damaged_edition(directory):
    DAMAGE["dump"](directory.live())
    assert "Published" in index(directory, tq(2, "Zwei"), tq(3, "Drei")).stderr
    assert run("status", "--verify", "--data", directory.folder).exit_code == 0


def test_an_update_of_damaged_records_is_refused(directory):
    DAMAGE["flipped records"](directory.live())
    result = index(directory, options=["--update"])
    assert result.exit_code == 1 and "cannot be updated" in result.stderr and len(directory.present()) == 3


def test_the_history_and_the_base_url_outlive_all_editions(directory):
    shutil.rmtree(directory.folder / "editions")
    assert "https://example.org/" in index(directory, tq(2, "Zwei")).stderr.splitlines()[-1]
    assert statuses(directory, 1, 2, 3) == [410, 200, 410]


def test_rollback_goes_to_any_sound_edition(directory):
    newest, middle, oldest = directory.names()
    assert run("rollback", "--to", oldest, "--data", directory.folder).exit_code == 0
    assert statuses(directory, 1, 2, 3) == [200, 410, 410]
    assert run("rollback", "--to", newest, "--data", directory.folder).exit_code == 0
    assert directory.names() == [newest, middle, oldest]
    DAMAGE["dump"](directory.path(middle))
    assert run("rollback", "--to", middle, "--data", directory.folder).exit_code == 1
    assert run("rollback", "--to", "../x", "--data", directory.folder).exit_code == 2
    assert "passed over" in run("rollback", "--data", directory.folder).stderr and directory.names() == [oldest]


def test_a_server_takes_an_edition_once_it_is_copied(directory, tmp_path):
    copy = shutil.copytree(directory.folder, tmp_path / "copy")
    client = tektonik.create_app(copy).test_client()
    index(directory, tq(4, "Vier"))
    shutil.copy(directory.pointer, copy)
    assert client.get("/record/2").status_code == 200
    arriving = shutil.copytree(directory.live(), copy / "editions" / directory.live().name)
    (arriving / "dump.nt.gz").write_bytes(b"half")
    time.sleep(0.1)
    assert client.get("/record/2").status_code == 200 and "not fully copied" in client.get("/healthz").text
    shutil.copy(directory.live() / "dump.nt.gz", arriving)
    assert any(time.sleep(0.05) or client.get("/record/4").status_code == 200 for _ in range(200))
    assert client.get("/healthz").status_code == 200


@pytest.mark.parametrize("kind", ["empty records", "dump", "graph"])
def test_format_1_is_verified_without_checksums(tmp_path, kind):
    with tarfile.open(ROOT / "tests/releases/format-1.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    before = sorted(tmp_path.rglob("*"))
    assert run("status", "--verify", "--data", tmp_path / "data").exit_code == 0
    assert sorted(tmp_path.rglob("*")) == before
    DAMAGE[kind](DataDirectory(tmp_path / "data").live())
    assert run("status", "--verify", "--data", tmp_path / "data").exit_code == 1


def test_a_merge_outlives_damage_to_the_edition_that_made_it(directory):
    index(directory, tq(2, "Zwei"), tq(3, "Drei", "039I $92"))
    DAMAGE["empty records"](directory.live())
    index(directory, tq(2, "Zwei"))
    assert statuses(directory, 3) == [301]


def test_the_guards_hold_when_only_the_ledger_is_left(directory, tmp_path):
    shutil.rmtree(directory.folder / "editions")
    assert "--max-loss allows 1%" in index(directory, tq(2, "Zwei"), options=["--max-loss", "1"]).stderr
    (export := tmp_path / "export").mkdir()
    write(export, *OTHERS)
    (export / "more.pica").touch()
    result = run("index", export, "--data", directory.folder)
    assert result.exit_code == 1 and "is empty. That would withdraw 2" in result.stderr


def test_the_run_after_a_rollback_reminds_of_it(directory):
    run("rollback", "--data", directory.folder)
    assert "had been rolled back" in index(directory, tq(2, "Zwei"), tq(3, "Drei")).stderr
