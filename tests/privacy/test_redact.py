import json
import shutil
import subprocess
import sys
import tarfile
import time
from pathlib import Path
from unittest import mock

import pytest
import requests

import tektonik
from tests.indexer.editions.imports import title
from tests.privacy.archive import FORMATS, Archive, content, shown
from tests.support import BASE, ROOT, Site, run, tq, write


def with_a_secret(folder, format="pica", cluster=None):
    archive = Archive(folder, format, cluster)
    archive.index()
    series = archive.add()
    file = archive.add(series, is_title=True)
    archive.index()
    return archive, archive.published()[series.name], [series.name, file.name]


def on_disk(folder):
    return b"\n".join(map(content, folder.rglob("*")))


def test_from_the_letter_to_the_lifting(tmp_path, both_engines):
    archive, path, words = with_a_secret(tmp_path, cluster=both_engines)
    running, before = archive.client(), on_disk(archive.data)
    assert (
        shown(words, archive.run("redact", path, "--dry-run").stdout_bytes) == words and on_disk(archive.data) == before
    )
    assert shown(words, archive.exported()) == shown(words, archive.everything()) == words

    told = archive.run("redact", f"{BASE}{path[1:]}.ttl?lang=en").stderr
    assert all(each in told for each in ("1 record and 1 title", "web space", "Backups", "source", "--purge"))
    assert running.get(path).status_code == 410 and shown(words, archive.everything() + archive.exported()) == []
    assert "redacted" in archive.run("rollback", "--force", status=1).stderr
    assert "no new one" in archive.index().stderr and "[redacted]" in archive.index("--update").stderr
    status = json.loads(run("status", "--data", archive.data, "--format", "json").stdout)
    assert [(each["id"], each["below"]) for each in status["redactions"]] == [("102", 1)]
    assert [each["barred"] for each in status["editions"]] == [False, True, False]

    assert "Deleted 1 edition" in archive.run("redact", "--purge").stderr and shown(words, on_disk(archive.data)) == []
    if both_engines:
        indices = requests.get(f"{both_engines.urls}/{both_engines.prefix}-*").json()
        assert sorted(indices) == sorted(f"{both_engines.prefix}-{name}" for name in archive.directory.names())
    assert "part of 102" in archive.run("redact", "103", "--lift", status=2).stderr
    archive.run("redact", path, "--lift")
    archive.index()
    assert running.get(path).status_code == 200 and "Redacted" not in run("status", "--data", archive.data).stdout


@pytest.mark.parametrize("format", FORMATS)
def test_it_holds_for_what_comes_later(tmp_path, format):
    archive, path, words = with_a_secret(tmp_path, format)
    archive.run("redact", path, "--purge")
    words.append(archive.add(archive.things[2], is_title=True).name)
    archive.things.insert(0, archive.things.pop(archive.things.index(newcomer := archive.add())))
    for options in (["--update"], []):
        archive.index(*options)
        assert shown(words, archive.everything() + on_disk(archive.data)) == []
    assert newcomer.name in archive.published() and archive.client().get(path).status_code == 410


def test_links_lose_the_name_and_other_mentions_are_named(site):
    person = "002@ $0Tp1\n003@ $0118540238\n001B $01:01-01-20\n028A $dAnna$aHeimlich\n"
    secret = tq(2, "Geheimsache", "028R $9118540238$4them", notation="2")
    linking = tq(1, "Offen", "045C $92$jGeheimsache$4nsiv", "045C $a2$jGeheimsache$4nsav")
    live = site(person, secret, linking, tq(3, "Zur Geheimsache"))
    assert "stay public in /record/3." in run("redact", 2, "--data", live.folder).stderr
    assert run("redact", 3, "--purge", "--data", live.folder).exit_code == 0
    assert live.get("/entity/118540238").status_code == 404 and live.labels() == ["Offen"]
    live = site(linking, tq(4, "Geheimer Nachtrag", "045C $a2$4nueb"), update=True)
    assert shown(["geheim", "heimlich"], on_disk(live.folder)) == []


def test_a_title_that_links_to_another_loses_that_note(site):
    letter = title(7, 1, text="Geheimbrief")
    live = site(tq(1, "Briefe"), letter, title(8, 1, "039Y $iAntwort auf$97$8Geheimbrief"))
    assert "Geheimbrief" in live.text("/title/8") and run("redact", 7, "--purge", "--data", live.folder).exit_code == 0
    assert live.get("/title/8").status_code == 200 and shown(["Geheimbrief"], on_disk(live.folder)) == []


@pytest.mark.parametrize("format", ["pica", "classification table"])
def test_past_keeps_the_present(tmp_path, format):
    archive, path, words = with_a_secret(tmp_path, format)
    names = []
    for thing in archive.things[2:]:  # a row that changes with all that it holds would be another
        names.append(archive.rename(thing).name)
        archive.index()
    assert shown(words, archive.everything()) == words
    archive.run("redact", path, "--past", "--purge")
    archive.index()
    assert shown(words + names, on_disk(archive.data)) == names and archive.client().get(path).status_code == 200


def test_what_is_already_gone(tmp_path):
    archive, path, words = with_a_secret(tmp_path)
    archive.things[2].deleted = True
    archive.index()
    archive.run("redact", path)
    archive.run("rollback", status=1)
    archive.things[2].deleted = False
    archive.index()
    assert shown(words, archive.everything()) == []


def test_no_server_falls_back_to_the_text(tmp_path):
    archive, path, words = with_a_secret(tmp_path)
    running = archive.client()
    archive.run("redact", path)
    (archive.directory.live() / "records.sqlite").write_bytes(b"")
    assert running.get(path).status_code == 503
    page = archive.client().get(path)
    assert page.status_code == 410 and shown(words, page.data) == []
    archive.index()
    assert running.get(path).status_code == 410 and shown(words, archive.everything()) == []


def test_a_damaged_list_is_never_taken_for_an_empty_one(tmp_path):
    archive, path, words = with_a_secret(tmp_path)
    archive.run("redact", path)
    (archive.data / "redactions.json").unlink()
    archive.index()
    assert shown(words, archive.everything()) == []
    for file in archive.data.rglob("redactions.json"):
        file.write_text("{")
    assert "is damaged" in archive.run("index", tmp_path / "a.pica", status=1).stderr
    archive.run("rollback", status=1)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [([], 2), ([102, 999], 2), ([102, "--lift"], 2), ([102, "--lift", "--past"], 2), ([100, 102], 1)],
)
def test_a_wrong_call_changes_nothing(tmp_path, arguments, status):
    archive, _, _ = with_a_secret(tmp_path)
    before = on_disk(archive.data)
    assert "Error" in archive.run("redact", *arguments, status=status).stderr and on_disk(archive.data) == before


@pytest.mark.parametrize("release", [1, 2])
def test_a_folder_of_an_earlier_release(tmp_path, release):
    with tarfile.open(ROOT / f"tests/releases/format-{release}.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    data = tmp_path / "data"
    result = run("redact", 2, 3, "--purge", "--data", data)
    assert result.exit_code == 0, result.stderr
    client = tektonik.create_app(data).test_client()
    assert [client.get(f"/record/{id}").status_code for id in (1, 2, 3)] == [200, 410, 410]
    assert shown(["Ein Brief", "Fotos", "Goethe"][: 4 - release], on_disk(data)) == []


def test_a_kill_before_any_step_on_the_disk(tmp_path):
    """The folder is copied as a kill would leave it. Then the site is whole, and the command finishes the work."""
    archive, path, words = with_a_secret(tmp_path)
    left = []

    def watched(step):
        def call(file, *arguments, **options):
            if file.is_relative_to(archive.data):
                left.append(tmp_path / f"left-{len(left)}")
                shutil.copytree(archive.data, left[-1], ignore=shutil.ignore_patterns(".tmp*"))
            return step(file, *arguments, **options)

        return call

    with mock.patch.multiple(Path, **{name: watched(getattr(Path, name)) for name in ("replace", "unlink", "touch")}):
        archive.run("redact", path, "--purge")
    states = set()
    for number, data in enumerate(left):
        status, told = tektonik.create_app(data).test_client().get(path).status_code, run("status", "--data", data)
        is_known = "Redacted" in told.stdout
        states.add((status, is_known))
        assert ("not finished" in told.stderr) == (is_known and status == 200)
        if is_known and status == 200:
            assert run("export", "--data", data, "-o", tmp_path / "export").exit_code == 1
        finish = ["index", tmp_path / "a.pica", "--force"] if is_known and number % 2 else ["redact", path, "--purge"]
        assert run(*finish, "--data", data).exit_code == 0 and shown(words, on_disk(data)) == []
    assert states == {(200, False), (200, True), (410, True)}


@pytest.mark.outside
def test_a_killed_process(tmp_path, both_engines):
    """Once when the redaction is noted, and once when its edition is live."""
    archive, path, words = with_a_secret(tmp_path, cluster=both_engines)
    command = [sys.executable, "-m", "tektonik", "redact", path, "--purge", *map(str, archive.options)]
    old = archive.directory.live()
    for moment in ((archive.data / "redactions.json").exists, lambda: archive.directory.live() != old):
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and not moment():
                time.sleep(0.002)
            process.kill()
        assert archive.running.get(path).status_code == (200 if archive.directory.live() == old else 410)
    archive.run("redact", path, "--purge")
    assert shown(words, archive.everything() + on_disk(archive.data)) == []
    if both_engines:
        assert len(requests.get(f"{both_engines.urls}/{both_engines.prefix}-*").json()) == len(
            archive.directory.names()
        )


@pytest.mark.parametrize("is_deleted", [False, True])
def test_a_collection_that_only_a_redacted_title_names_leaves_no_name(tmp_path, is_deleted):
    def letter(id, *collections):
        links = [f"036H $9{each}$gQd$Y{name}" for each, name in collections]
        return "\n".join(["002@ $0Da", f"003@ $0{id}", "021A $aBrief", *links, ""])

    secret = letter(10, (50, "Nachlass Au"), (51, "Zqgeheim"), (52, "Zqmappe"))
    rest = [tq(1, "Rat"), letter(11, (50, "Nachlass Au"))]
    site = Site(tmp_path / "data", [write(tmp_path, secret, *rest)])
    if is_deleted:
        Site(site.folder, [write(tmp_path, *rest)], force=True)
    assert run("redact", "10", "--purge", "--data", site.folder).exit_code == 0
    assert shown(["Zqgeheim", "Zqmappe"], on_disk(site.folder)) == []
    site = Site(site.folder, [write(tmp_path, secret, *rest)])
    assert shown(["Zqgeheim", "Zqmappe"], on_disk(site.folder)) == []
    assert "Nachlass Au" in site.text("/record/50") and site.get("/record/52").status_code == 410
