import pytest

from tests.finding_aids import c, ead, live_store, outline, publish, taken, tektonik
from tests.support import codes, run, tq, write

AID = ead(c("Bauten", c("Mühle"), c("Brücke"), level="series"))
TEKTONIK = tektonik(c("Stadt", c("Spital", id="B2"), c("Rat", id="A1"), level="class"), c("Kirche", level="class"))


def test_ids_outlast_order_insertions_and_new_titles():
    first = [c("Eins", id="e"), c("Zwei", did="<unitid>2</unitid>"), c("A", c("Bd. 1")), c("B", c("Bd. 1"))]
    second = [c("Neu"), *(each.replace("Eins", "1.").replace("Zwei", "2.") for each in first[::-1])]
    before, after = ({each.id for each in taken(ead(*each)).titles} for each in (first, second))
    assert len(before) == 4 and before < after


def test_counted_ids_are_told_apart_by_finding_aid_and_repository():
    one = ead(c("Akte", id="ref1"))
    found = taken(one, one.replace("A1", "A2"), one.replace("Stadtarchiv", "Kreisarchiv"))
    assert len(found.titles) == 3 and len({each.scheme for each in found.records}) == 2 and not found.findings


def test_fonds_that_share_an_eadid_are_all_kept():
    found = taken(*(ead(c(f"Akte {n}", id="ref1"), did=f"<unitid>{n}</unitid>") for n in range(3)))
    assert sorted(outline(found)) == [("Rat", [(f"Akte {n}", None)]) for n in range(3)]
    assert codes(found.findings) == ["repeated-finding-aid"] * 2


def test_like_siblings_and_repeated_ids_are_all_kept():
    found = taken(ead(c("Akte"), c("Akte"), c(""), c(""), c("A", id="x"), c("B", id="x")))
    assert len(found.titles) == 6 and set(codes(found.findings)) == {"repeated-id"}


@pytest.mark.parametrize("files", [(AID, TEKTONIK), (TEKTONIK, AID)], ids=["aid first", "Tektonik first"])
def test_a_tektonik_and_its_aid_join_in_any_order_and_across_updates(tmp_path, files):
    fonds = ("Rat", [("Bauten", [("Mühle", None), ("Brücke", None)])])
    found = taken(*files)
    assert outline(found) == [("Bestände", [("Stadt", [("Spital", []), fonds]), ("Kirche", [])])]
    assert taken(AID).ids.items() <= found.ids.items() and taken(TEKTONIK).ids.items() <= found.ids.items()
    (whole := tmp_path / "whole").mkdir()
    expected = set(publish(whole, *files).graph("/dump.nt"))
    publish(tmp_path, files[0])
    for file in (files[1], files[0]):
        assert set(publish(tmp_path, file, update=True).graph("/dump.nt")) == expected


def test_an_update_replaces_an_aid_whole_and_leaves_the_rest(tmp_path):
    publish(tmp_path, AID, ead(c("Zoll"), id="B2", title="Spital"), tq(1, "Exil"))
    site = publish(tmp_path, AID.replace(c("Mühle"), c("Turm")), update=True)
    store = live_store(site)
    titles = store.titles
    assert sorted(title.title for title in titles.by_id()) == ["Brücke", "Turm", "Zoll"]
    assert site.get(f"/title/{taken(AID).ids['Mühle']}").status_code == 410
    assert titles.tombstone(taken(AID).ids["Mühle"]).label == "[…]" and site.get("/record/1").status_code == 200


def test_check_names_repeated_ids_unreadable_dates_and_absent_aids(tmp_path):
    aid = ead(c("A", id="x"), c("B", id="x"), c("C", did='<unitdate normal="1.2.33">33</unitdate>'), c(""))
    output = run("check", write(tmp_path, aid, name="a.xml"), write(tmp_path, TEKTONIK, name="t.xml")).output
    assert "a.xml:4: warning [repeated-id]" in output and "a.xml:5: warning [unreadable-date]" in output
    assert "'B2' for 'Spital'" in output and "'A1'" not in output and "a.xml:6" not in output
