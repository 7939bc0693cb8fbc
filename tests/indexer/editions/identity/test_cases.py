"""Changes that archives make, and what becomes of the addresses."""

import re
import tarfile
from contextlib import closing
from uuid import uuid4

import feedparser
import pytest

from indexer.editions.folder.directory import DataDirectory
from indexer.editions.manifest import RECORDS
from indexer.editions.store import Store
from indexer.shared.errors import TektonikError
from tests.finding_aids import REPOSITORY, c, ead, live_store, publish, tektonik
from tests.support import ROOT, Site, codes, data, run, tq, write


def addresses(site):
    store = live_store(site)
    return {node.label: node.id for node in store.nodes()} | {each.title: each.id for each in store.titles.by_id()}


def files(*titles, ids=lambda at: f"ref{at}", did=lambda title: ""):
    return [c(title, id=ids(at), did=did(title)) for at, title in enumerate(titles, 1)]


def numbered(title):
    return f"<unitid>R {title}</unitid>"


def test_refs_shifted_by_a_new_file_at_the_top(tmp_path):
    before = addresses(publish(tmp_path, ead(*files(*"ABC"))))
    site = publish(tmp_path, ead(*files(*"NABC")), strict=True, max_loss=0)
    after = addresses(site)
    assert after.pop("N") not in before.values() and after == before
    assert publish(tmp_path, ead(*files(*"NABC"))).manifest.name == site.manifest.name
    assert "Neu N" in site.text("/changes")


def test_new_uuids_with_the_same_call_numbers(tmp_path):
    def export(*titles):
        return ead(*(c(title, id=uuid4(), did=numbered(at)) for at, title in enumerate(titles)))

    before = addresses(publish(tmp_path, export("A", "B")))
    before["Neu"] = before.pop("B")
    assert addresses(publish(tmp_path, export("A", "Neu"), strict=True, max_loss=0)) == before


def test_a_renamed_series_is_known_by_what_it_holds(tmp_path):
    text = data("ead/other/ead3-ncsu-mc00042.xml").read_text("utf-8")
    store = live_store(publish(tmp_path, text))
    before = set(store.titles.published()), set(store.ids())
    renamed = re.sub(r"(<c\b(?:(?!<unittitle).)*<unittitle[^>]*>)", r"\1Former ", text, count=1, flags=re.DOTALL)
    store = live_store(publish(tmp_path, renamed, strict=True, max_loss=0))
    assert (set(store.titles.published()), set(store.ids())) == before
    assert [change.kind for change in store.changes(0, 9)] == ["renamed"]


def test_an_update_with_another_eadid_replaces_its_fonds(tmp_path):
    def export(id, *titles):
        return ead(*files(*titles), id=id, did=REPOSITORY + "<unitid>R</unitid>")

    listed = tektonik(c("Amt", c("Rat", level="file", did="<unitid>R</unitid>"), level="class"))
    other = ead(*files(*"ABC"), id="S", title="Schule")
    before = set(live_store(publish(tmp_path, export("A1", *"ABC"), other, listed)).ids())
    for titles in ("ABC", "NABC"):
        site = publish(tmp_path, export("A2", *titles), update=True, strict=True, max_loss=0)
        assert set(live_store(site).ids()) == before and site.manifest.titles == 3 + len(titles)


def test_an_eadid_that_passes_to_another_fonds_does_not_take_its_addresses(tmp_path):
    before = addresses(publish(tmp_path, ead(*files(*"AB"))))
    site = publish(tmp_path, ead(*files(*"XY"), title="Schule"), force=True)
    assert not set(addresses(site).values()) & set(before.values())
    assert site.get(f"/record/{before['Rat']}").status_code == 410


def test_what_cannot_be_told_is_a_finding_and_gets_a_new_id(tmp_path):
    before = addresses(publish(tmp_path, ead(*files(*"ABC"))))
    with pytest.raises(TektonikError, match="reused-id"):
        publish(tmp_path, ead(*files(*"NXBC")), strict=True)
    site = publish(tmp_path, ead(*files(*"NXBC")))
    assert site.get(f"/title/{before['A']}").status_code == 410
    assert addresses(publish(tmp_path, ead(*files(*"ABC")))) == before


def test_what_is_remembered_has_no_text(tmp_path):
    publish(tmp_path, ead(*files("Geheimrat", "B", did=numbered)))
    store = live_store(publish(tmp_path, ead(*files("B", did=numbered))))
    rows = store.rows("SELECT * FROM identity")
    assert len(rows) == 3 and "geheimrat" not in repr(rows).lower()


@pytest.mark.parametrize("key", ["Notation", "ID"])
def test_two_tables_without_a_scheme_column(tmp_path, key):
    def table(name, *labels):
        return write(tmp_path, f"{key};Bezeichnung", *(f"{at};{each}" for at, each in enumerate(labels, 1)), name=name)

    first = table("stadt.csv", "Rat", "Kämmerei", "Sonstiges A")
    second = table("schulen.csv", "Volksschule", "Gymnasium")
    alone = addresses(Site(tmp_path / "data", [first]))
    site = Site(tmp_path / "data", [second], update=True)
    both, schemes = addresses(site), site.manifest.schemes
    assert len(both) == 5 and alone.items() <= both.items() and "separate-scheme" in codes(site.report.findings)
    for files, update in [([second], True), ([second, first], False), ([first, second], False), ([first], True)]:
        site = Site(tmp_path / "data", files, update=update, max_loss=0, strict=True)
        assert (addresses(site), site.manifest.schemes) == (both, schemes)


def test_another_table_in_a_full_run_takes_no_address(tmp_path):
    def table(name, *labels):
        return [write(tmp_path, "Notation;Bezeichnung", *labels, "9;Sonstiges", name=name)]

    before = addresses(Site(tmp_path / "data", table("stadt.csv", "1;Rat", "2;Bau")))
    after = addresses(Site(tmp_path / "data", table("schulen.csv", "1;Volksschule", "2;Gymnasium"), force=True))
    assert set(before.values()).isdisjoint(after.values())


def test_an_update_with_a_namesake_leaves_the_published_row_alone(tmp_path):
    head = "Notation;Bezeichnung"
    before = addresses(Site(tmp_path / "data", [write(tmp_path, head, "1;Rat", "1.1;Akten", "2;Bau", name="t.csv")]))
    site = Site(tmp_path / "data", [write(tmp_path, head, "2;Bau", "2.1;Akten", name="t.csv")], update=True)
    assert live_store(site).find(before["Akten"]).notation == "1.1" and site.manifest.records == 4


def test_a_redacted_title_stays_off_the_site_when_its_ref_shifts(tmp_path):
    id = addresses(publish(tmp_path, ead(*files("Geheimrat", "B", did=numbered))))["Geheimrat"]
    assert run("redact", id, "--data", tmp_path / "data").exit_code == 0
    renamed = c("Hofrat", id="ref2", did=numbered("Geheimrat"))
    site = publish(tmp_path, ead(c("N", id="ref1"), renamed, c("B", id="ref3", did=numbered("B"))))
    assert addresses(site).keys() == {"Rat", "N", "B"} and site.get(f"/title/{id}").status_code == 410


def test_an_edition_of_format_2_is_recognised(tmp_path):
    with tarfile.open(ROOT / "tests/releases/format-2.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    with closing(Store(DataDirectory(tmp_path / "data").live() / RECORDS)) as store:
        before = {each.title: each for each in store.titles.by_id() if each.origin == "ead"}
        fonds = next(each for each in store.concepts() if each.fonds)
    repository = f"<repository><corpname>{fonds.fonds.repository.name}</corpname></repository>"
    parts = [
        c(title, id=f"new{at}", did=f"<unitid>{each.call_number}</unitid><unitdate>{each.dates}</unitdate>")
        for at, (title, each) in enumerate(before.items())
    ]
    after = addresses(publish(tmp_path, ead(*parts, id="Neu", title=fonds.label, did=repository), force=True))
    assert before and after == {fonds.label: fonds.id} | {title: each.id for title, each in before.items()}


def test_titles_have_a_history(tmp_path):
    def export(first, second):
        return ead(c("Eins", *first, level="series"), c("Zwei", *second, level="series"))

    a, b, x, d = (c(title, did=numbered(title)) for title in "ABXD")
    ids = addresses(publish(tmp_path, export([a, b, x], [d])))
    file = write(tmp_path, export([c("Neu", did=numbered("A")), c("E", did=numbered("E"))], [b, d]), name="0.xml")
    summary = run("index", file, "--data", tmp_path / "data").output
    assert "1 title added, 1 title moved, 1 title renamed, 1 title withdrawn" in summary
    site = Site(tmp_path / "data", [file])
    entries = {entry.tags[0].term: entry for entry in feedparser.parse(site.get("/changes.atom").data).entries}
    for kind, title in {"renamed": "A", "moved": "B", "withdrawn": "X"}.items():
        assert entries[kind].link.endswith(f"/title/{ids[title]}")
    links = site.html("/changes").xpath("//main//dd//a/@href")
    assert {f"/title/{ids['B']}", f"/record/{ids['Zwei']}"} <= set(links) and f"/title/{ids['X']}" not in links


def test_a_merge_says_where_it_leads_and_why(tmp_path):
    Site(tmp_path / "data", [write(tmp_path, tq(1, "Bleibt"), tq(2, "Doppelt"))])
    site = Site(tmp_path / "data", [write(tmp_path, tq(2, "Doppelt", "039I $91"))], update=True)
    assert site.get("/record/2", "text/html").headers["Location"] == "/record/1"
    assert "Doppelt (2) ist in diesem Eintrag aufgegangen" in site.text("/record/1")
    assert "fortgeführt in: Bleibt" in site.text("/changes")


def described(title, year, note, **marks):
    did = f"<unitdate>{year}</unitdate>" * bool(year) + marks.pop("did", "")
    return c(title, f"<odd><p>{note}</p></odd>" * bool(note), did=did, **marks)


@pytest.mark.parametrize("place", [{"id": "ref1"}, {"did": numbered(1)}])
@pytest.mark.parametrize(
    ("before", "after", "is_same"),
    [
        ((1900, "Turm"), (1999, "Spritzen"), False),
        (("", "Turm"), ("", "Spritzen"), False),
        ((1900, ""), (1999, ""), False),
        ((1900, ""), ("", "Spritzen"), False),
        ((1900, "Turm"), (1900, "Spritzen"), True),
        (("", "Turm"), (1999, "Turm"), True),
        (("", ""), ("", "Spritzen"), True),
    ],
)
def test_another_title_in_the_same_place(tmp_path, place, before, after, is_same):
    id = addresses(publish(tmp_path, ead(described("Bau", *before, **place), c("B"))))["Bau"]
    site = publish(tmp_path, ead(described("Feuerwehr", *after, **place), c("B")))
    assert (addresses(site)["Feuerwehr"] == id) == is_same == ("reused-id" not in codes(site.report.findings))


def test_a_redacted_title_does_not_return_in_other_words(tmp_path):
    id = addresses(publish(tmp_path, ead(described("Roth", "", "Eins", did=numbered(1)), c("B"))))["Roth"]
    assert run("redact", id, "--data", tmp_path / "data").exit_code == 0
    site = publish(tmp_path, ead(described("Anna Roth", "", "Zwei", did=numbered(1)), c("B")))
    assert addresses(site).keys() == {"Rat", "B"}


@pytest.mark.parametrize("update", [False, True])
def test_rows_that_move_up_keep_their_addresses(tmp_path, update):
    def table(*rows):
        lines = (f"Rat;A {at};{row}" for at, row in enumerate(rows, 1))
        return [write(tmp_path, "Serie;Signatur;Titel;Laufzeit;Enthält", *lines, "", name="t.csv")]

    rows = ["Bau;1900;Turm", "Wahl;1910;Listen", "Etat;1920;Belege", "Zoll;1930;Tarife"]
    before = addresses(Site(tmp_path / "data", table(*rows)))
    after = addresses(Site(tmp_path / "data", table(rows[1], "Haushalt;1920;Belege", rows[3]), update=update))
    assert [after[each] for each in ("Wahl", "Haushalt", "Zoll")] == [before[each] for each in ("Wahl", "Etat", "Zoll")]


def test_source_ids_that_change_alone_are_remembered(tmp_path):
    before = addresses(publish(tmp_path, ead(*files(*"ABC"))))
    shifted = publish(tmp_path, ead(*files(*"ABC", ids=lambda at: f"ref{at + 1}")))
    assert publish(tmp_path, (tmp_path / "0.xml").read_text("utf-8")).manifest.name == shifted.manifest.name
    before["X"] = before.pop("A")
    assert addresses(publish(tmp_path, ead(*files(*"XBC", ids=lambda at: f"ref{at + 1}")), strict=True)) == before
