import json
from urllib.parse import quote

import pytest

import tektonik
from indexer.editions.folder.directory import KEPT, DataDirectory
from indexer.editions.manifest import FORMAT
from tests.support import BASE, codes, run, tq, write


def test_a_running_site_follows_the_switch(site):
    first = site(tq(1, "Alt"))
    etag = first.get("/record/1").headers["ETag"]
    site(tq(1, "Neu"))
    assert first.labels() == ["Neu"]
    assert first.get("/record/1", headers={"If-None-Match": etag}).status_code == 200


@pytest.mark.parametrize(
    ("content", "status", "cause"),
    [
        (b"", 1, "the file is empty"),
        (b"%PDF-1.7\n\x00\xff", 1, "a PDF document"),
        (b"Sehr geehrte Damen und Herren,\n100 Jahre", 1, "no records were found in the text that begins 'Sehr"),
        (b"002@ $0Aa\n003@ $01\n", 1, "no usable Tq or Tk record; found 1 of type Aa"),
        (None, 2, "no such file"),
    ],
)
def test_unusable_input_gets_one_sentence_and_the_live_edition_stays(site, tmp_path, content, status, cause):
    live, path = site(tq(1, "Alt")), tmp_path / "input"
    if content is not None:
        path.write_bytes(content)
    result = run("index", path, "--data", live.folder)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (status, "", 1)
    assert result.stderr.startswith(f"Error: {path}: ") and cause in result.stderr
    assert live.labels() == ["Alt"]
    assert len(list((live.folder / "editions").iterdir())) == 1


def test_the_base_url_and_settings_carry_over(site, tmp_path):
    config = write(tmp_path, 'title = "Unser Archiv"', name="site.toml")
    live = site(tq(1, "Alt"), config=config)
    assert run("index", write(tmp_path, tq(1, "Neu")), "--data", live.folder).exit_code == 0
    assert live.search()["hits"][0]["uri"] == "https://example.org/record/1"
    assert live.html("/").findtext(".//title") == "Unser Archiv"


def test_old_editions_are_pruned_and_other_files_are_left(site, tmp_path):
    (tmp_path / "data/editions/notes").mkdir(parents=True)
    for number in range(KEPT + 2):
        live = site(tq(1, f"Briefe {number}"))
    names = DataDirectory(live.folder).names()
    assert len(names) == KEPT
    assert {path.name for path in (live.folder / "editions").iterdir()} == {*names, "notes"}


def test_two_indexers_cannot_collide(tmp_path):
    with DataDirectory(tmp_path).locked():
        result = run("index", write(tmp_path, tq(1, "Briefe")), "--data", tmp_path)
    assert result.exit_code == 1 and "another indexer is at work" in result.stderr


def test_an_edition_of_a_newer_format_is_refused(site, tmp_path):
    live = site(tq(1, "Briefe"))
    (DataDirectory(live.folder).live() / "edition.json").write_text(json.dumps({"format": FORMAT + 1}))
    for arguments in (["serve", "--port", 0], ["index", tmp_path / "records.pica"]):
        result = run(*arguments, "--data", live.folder)
        assert result.exit_code == 1 and "upgrade Tektonik" in result.stderr


def test_an_edition_is_served_where_no_lock_file_can_be_written(site):
    live = site(tq(1, "Briefe"))
    lock = DataDirectory(live.folder).live() / "search/.tantivy-meta.lock"
    lock.unlink()
    lock.mkdir()  # unlike a permission, this also stops root
    assert tektonik.create_app(live.folder).test_client().get("/search.json?q=Briefe").json["total"] == 1


def test_unchanged_input_makes_no_edition(site, tmp_path, both_engines):
    records = [tq(1, "Nachlass", "041R $9123$8Exil$4them"), tq(2, "Briefe", under=1)]
    first = site(*records, cluster=both_engines)
    again = site("# Export vom Dienstag\n", *records[::-1], cluster=both_engines)
    update = site(records[1], update=True, cluster=both_engines)
    assert first.manifest.name == again.manifest.name == update.manifest.name
    assert codes(first.report.findings) == codes(again.report.findings) == ["no-gnd-number"]
    assert len(DataDirectory(first.folder).present()) == 1


@pytest.mark.parametrize(
    "changed",
    [
        {"records": [tq(1, "Briefe", "050G $bNeu erworben", "041R $9123$8Exil$4them")]},
        {"more": ["002@ $0Aa\n003@ $07\n021A $aEin Brief\n045P $91\n"]},
        {"more": ["002@ $0Ts\n003@ $0123\n041A $aExil\n041@ $aVerbannung\n"]},
        {"more": ["002@ $0Tq\n003@ $05\n008@ $au\n039I $91\n"]},
        {"base_url": "https://example.org/neu/"},
        {"config": 'notice = "Probe"'},
    ],
)
def test_any_change_makes_an_edition_and_each_finding_comes_once(site, tmp_path, changed):
    records, options = [tq(1, "Briefe", "041R $9123$8Exil$4them")], dict(changed)
    first = site(*records)
    if "config" in options:
        options["config"] = write(tmp_path, options["config"], name="site.toml")
    second = site(*options.pop("records", records), *options.pop("more", []), **options)
    assert second.manifest.name != first.manifest.name and second.report.counts["no-gnd-number"] == 1


@pytest.mark.parametrize(("old", "new"), [("alt/", "neu/"), ("alt/", ""), ("a/", "a/b/"), ("a/b/", "a/"), ("ä/", "x/")])
def test_a_new_base_url_is_told_and_the_old_paths_lead_on(site, tmp_path, old, new):
    live = site(tq(1, "Briefe"), base_url=BASE + old)
    result = run("index", tmp_path / "records.pica", "--data", live.folder, "--base-url", BASE + new)
    assert result.exit_code == 0 and "EVERY URI HAS CHANGED" in result.stderr
    assert "URI" not in run("index", write(tmp_path, tq(1, "Post")), "--data", live.folder).stderr
    response = live.get(f"/{old}record/1.ttl?x=1")
    assert (response.status_code, response.location) == (301, f"/{new}record/1.ttl?x=1")
    assert live.get(f"/{new}record/1").status_code == 200
    assert live.get(f"/{old}//example.com/nothing", follow_redirects=True).status_code == 404
    found = live.get(f"/{new}jskos/data", query_string={"uri": f"{BASE}{quote(old)}record/1"}).json
    assert [concept["uri"] for concept in found] == [f"{BASE}{new}record/1"]
