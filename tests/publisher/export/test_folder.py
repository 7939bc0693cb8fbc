import json
from itertools import count
from pathlib import Path

import pytest
from msgspec.structs import replace

from indexer.shared.errors import TektonikError
from publisher.export.folder import STATE_FOLDER, open_folder
from publisher.reading import edition
from tests.publisher.export.sites import export, files, index
from tests.support import tq, write

RECORDS = [tq(1, "Briefe"), tq(2, "Entwürfe", under=1), tq(3, "Fotos", scheme="xd")]


def put(folder, contents):
    (folder / "data").mkdir(exist_ok=True)
    with open_folder(folder / "out", folder / "data") as out:
        for name, text in contents.items():
            out.put(name, [text.encode()])
        return out.commit()


def texts(folder):
    return {name: content.decode() for name, (content, _) in files(folder / "out").items()}


def test_only_what_changed_is_written(tmp_path, monkeypatch):
    def written():
        before = files(tmp_path / "out")
        assert export(tmp_path).exit_code == 0
        return {name for name, file in files(tmp_path / "out").items() if before.get(name) != file}

    index(tmp_path, *RECORDS)
    assert {"record/1/ead.xml", "changes.atom"} < written()
    read = edition.read_manifest
    monkeypatch.setattr(edition, "read_manifest", lambda path: replace(read(path), created="2040-01-02T03:04:05Z"))
    assert written() == {f".well-known/void.{suffix}" for suffix in ("ttl", "nt", "rdf", "jsonld")}
    assert "upload" not in export(tmp_path, "copy").stderr
    index(tmp_path, *RECORDS[:2], tq(3, "Bilder", scheme="xd"))
    assert "Let the upload delete" in export(tmp_path, "copy").stderr
    changed = written()
    assert "record/3/index.html" in changed
    assert not [name for name in changed if name.startswith(("record/1", "record/2", "scheme/xe", "static"))]


def test_only_own_files_are_removed(tmp_path):
    put(tmp_path, {"a/1": "1", "b/c/2": "2", "edited": "3", "kept": "4"})
    write(tmp_path / "out", "mine", name="a/mine")
    write(tmp_path / "out", "mine", name="edited")
    outcome = put(tmp_path, {"kept": "4", "a/mine": "mine"})
    assert (outcome.written, outcome.removed, outcome.left) == (0, 2, ["edited"])
    assert put(tmp_path, {}).left == ["edited"]
    assert texts(tmp_path) == {"a/mine": "mine", "edited": "mine"} and not (tmp_path / "out/b").exists()


@pytest.mark.parametrize("name", ["theirs", "theirs/below", "edited", "folder", "link/below", "../outside"])
def test_what_is_in_the_way_stops_all(tmp_path, name):
    put(tmp_path, {"own": "old", "edited": "old", "folder/own": "old"})
    for each in ("theirs", "edited"):
        write(tmp_path / "out", "mine", name=each)
    (tmp_path / "out/link").symlink_to(tmp_path / "data")
    before = files(tmp_path)
    with pytest.raises(TektonikError, match=r"is in the way|cannot be the name"):
        put(tmp_path, {"own": "new", name: "new"})
    assert files(tmp_path) == before


def test_all_that_is_in_the_way_is_named(tmp_path):
    put(tmp_path, {})
    names = [".htaccess", "index.html", *map(str, range(30))]
    for name in names:
        write(tmp_path / "out", "mine", name=name)
    with pytest.raises(TektonikError, match=r"\.htaccess, index\.html\. .*export/htaccess\.txt"):
        put(tmp_path, dict.fromkeys(names[:2], "new"))
    with pytest.raises(TektonikError, match=r", \.\.\."):
        put(tmp_path, dict.fromkeys(names, "new"))


@pytest.mark.parametrize("listed", ["{", json.dumps({"../data/x": []}), json.dumps({"/x": []})])
def test_a_damaged_list_is_refused(tmp_path, listed):
    put(tmp_path, {})
    (tmp_path / "out" / STATE_FOLDER / "files.json").write_text(listed)
    with pytest.raises(TektonikError, match=r"files\.json"):
        put(tmp_path, {})


def test_one_export_at_a_time(tmp_path):
    put(tmp_path, {})
    with open_folder(tmp_path / "out", tmp_path / "data"), pytest.raises(TektonikError, match="Another export"):
        put(tmp_path, {})


@pytest.mark.parametrize("to", ["data", "data/new/site", ".", "records.pica"])
def test_wrong_places(tmp_path, to):
    index(tmp_path, *RECORDS)
    before = sorted(tmp_path.rglob("*"))
    assert export(tmp_path, to).exit_code == 2 and sorted(tmp_path.rglob("*")) == before


def test_an_export_may_end_at_any_step(tmp_path, monkeypatch):
    move = Path.replace
    for last in count():
        folder, steps = tmp_path / str(last), count()
        folder.mkdir()
        put(folder, {"a": "1", "b": "1", "old": "1"})

        def dying(draft, target, last=last, steps=steps):
            move(draft, target)
            if next(steps) == last:
                raise KeyboardInterrupt

        with monkeypatch.context() as patch:
            patch.setattr(Path, "replace", dying)
            patch.setattr("shutil.rmtree", lambda path, **_: path.exists() and not any(path.iterdir()) and path.rmdir())
            try:
                put(folder, {"a": "2", "b": "2", "new/c": "2"})
                break
            except KeyboardInterrupt:
                pass
        put(folder, {"a": "3", "b": "1"})
        assert texts(folder) == {"a": "3", "b": "1"}
    assert last == 5
