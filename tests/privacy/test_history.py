"""Each way in which a published name is taken out, and what may still say what it was."""

import pytest

from indexer.editions.comparing.forgetting import hides_a_name
from tests.finding_aids import every_byte
from tests.privacy.archive import FORMATS, Archive, shown
from tests.support import Site, tq, write

MARKING = [format for format in FORMATS if format not in ("pica", "skos")]


def published(folder, format):
    """A series with a file, which the history lists as added."""
    archive = Archive(folder, format)
    archive.index()
    series = archive.add()
    file = archive.add(series, is_title=True)
    archive.index()
    return archive, series, file


@pytest.mark.parametrize("format", MARKING)
@pytest.mark.parametrize("before", ["nothing", "deleted", "rolled back", "renamed"])
def test_a_mark_holds_whatever_came_before(tmp_path, format, before):
    archive, series, file = published(tmp_path, format)
    path = archive.published()[file.name]
    if before == "rolled back":
        archive.run("rollback")
        assert shown([series.name, file.name], archive.everything()) == []
    elif before != "nothing":
        series.deleted = before == "deleted"
        file.names = archive.rename(file).names if before == "renamed" else file.names
        archive.index()
    series.deleted, series.internal = False, True
    archive.index(*["--update"] * (before == "nothing"))
    assert shown(series.names + file.names, archive.everything()) == []
    assert archive.running.get(path).status_code == 410


@pytest.mark.parametrize("format", ["ead", "classification table"])
def test_a_rollback_does_not_undo_a_mark_unasked(tmp_path, format):
    archive, _, file = published(tmp_path, format)
    assert file.name.encode() in archive.exported()
    file.internal = True
    archive.index()
    assert shown([file.name], archive.exported()) == []
    assert "marked as internal" in archive.run("rollback", status=1).stderr
    archive.rename(archive.kept)
    archive.index()
    archive.run("rollback")
    archive.run("rollback", "--force")
    assert file.name in archive.published()


@pytest.mark.parametrize("format", FORMATS)
def test_a_name_that_gives_way_to_a_placeholder_is_forgotten(tmp_path, format):
    archive, series, file = published(tmp_path, format)
    file.parent = archive.kept  # so that a move names the series too
    archive.index()
    series.name = file.name = "N.N."
    archive.index()
    assert shown(series.names + file.names, archive.everything()) == []
    assert "no new one" in archive.index().stderr


@pytest.mark.parametrize("format", FORMATS)
def test_only_a_class_or_a_catalogued_title_says_what_it_was(tmp_path, format):
    archive, series, file = published(tmp_path, format)
    paths, series.deleted = archive.published(), True
    archive.index()
    for thing in (series, file):
        page = archive.running.get(paths[thing.name])
        assert page.status_code == 410
        assert (thing.name in page.text) == (format in ("pica", "marc", "skos", "classification table"))


def test_a_deletion_with_a_neutral_label_forgets_the_name(tmp_path):
    archive, series, _ = published(tmp_path, "pica")
    series.internal = True
    archive.index()
    assert shown([series.name], archive.everything()) == [] and "no new one" in archive.index().stderr


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_name_that_moves_into_an_internal_note(site, tmp_path, monkeypatch, jobs):
    monkeypatch.setenv("TEKTONIK_JOBS", jobs)
    site(tq(1, "Briefe Heimlich"))
    record = "002@ \x1f0Tq\x1e003@ \x1f01\x1e008A \x1faxe\x1e045A \x1fjPrivate Post\x1e050C \x1faHeimlich\x1e\n"
    live = Site(tmp_path / "data", [write(tmp_path, record, name="a.dat")])
    assert "Private Post" in live.text("/changes") and b"Heimlich" not in every_byte(live)


@pytest.mark.parametrize(
    "after", ["Akte N. N.", "Akte A. R.", "Akte 17", "[gesperrt]", "Anonymisierte Akte", "Fall XXX"]
)
def test_what_hides_a_name(after):
    assert hides_a_name("Akte Anna Roth", after) and not hides_a_name("Akte Anna Roth", "Internationale Briefe")


def test_search_engines_are_kept_from_the_past(tmp_path):
    archive, series, file = published(tmp_path, "pica")
    paths, series.deleted = archive.published(), True
    archive.index()
    client, gone = archive.running, [paths[series.name], paths[file.name]]
    archive.exported()
    for path in ("/changes", *gone):
        page = client.get(path)
        assert "noindex" in page.headers["X-Robots-Tag"] and path not in client.get("/sitemap.xml").text
        for text in (page.text, (tmp_path / f"export{path}/index.html").read_text("utf-8")):
            assert '<meta name="robots" content="noindex' in text
    assert all("noindex" in client.get(path).headers["X-Robots-Tag"] for path in ("/changes.atom", f"{gone[0]}.ttl"))
    assert "Disallow: /changes\n" in (tmp_path / "export/robots.txt").read_text("utf-8")
    page = client.get(paths[archive.kept.name])
    assert "X-Robots-Tag" not in page.headers and "noindex" not in page.text
