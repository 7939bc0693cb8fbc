import gzip
import itertools
from unicodedata import normalize

import pytest
from rdflib import DCTERMS, SKOS
from rdflib.compare import isomorphic

from indexer.shared.errors import TektonikError
from tests.support import Site, codes, convert, data, pairs, run, tq, write

ARRANGEMENT = tq(1, "Nachlässe")


def named(id, label="", kind="Qd"):
    return f"036H $9{id}$g{kind}$Y{label or f'Sammlung {id}'}"


def item(id, *fields, kind="Da", title="Brief", day=""):
    changed = [f"001B $01250:{day}-01-20"] if day else []
    return "\n".join([*changed, f"002@ $0{kind}", f"003@ $0{id}", f"021A $a{title}", *fields]) + "\n"


def collection(id, *fields, **options):
    return item(id, *fields, kind="Qd", title=f"Nachlass {id}", **options)


def shape(*records):
    """Parents, holders and findings."""
    graph, findings = convert(*records)
    return pairs(graph, SKOS.broader), pairs(graph, DCTERMS.subject), codes(findings)


def publish(tmp_path, *records, **job):
    return Site(tmp_path / "data", [write(tmp_path, *records)], **job)


def test_real_items_are_found_under_their_last_collection(tmp_path):
    """Read here by splitting at the marks, with nothing of the product."""
    path, expected = data("titles/testdaten.dat.gz"), {}
    for line in gzip.decompress(path.read_bytes()).decode().split("\n"):
        fields = [(each[:4], {p[0]: p[1:] for p in each.split("\x1f")[1:] if p}) for each in line.split("\x1e")]
        last = dict(fields)
        if last.get("002@", {}).get("0", "")[:2] in ("Da", "Ha") and last.get("036H", {}).get("g") == "Qd":
            expected[last["003@"]["0"]] = last["036H"]["9"], normalize("NFC", last["036H"]["Y"]).replace("@", "")
    site = Site(tmp_path / "data", [path])
    assert len(expected) == 194
    for holder, label in set(expected.values()):
        page = site.html(f"/record/{holder}")
        assert " ".join(label.split()) in " ".join(page.xpath("string(//h1)").split())
        pages = [page, *map(site.html, {link for link in page.xpath("//main//a/@href") if f"{holder}?" in link})]
        listed = {link.rpartition("/")[2] for each in pages for link in each.xpath("//main//a/@href")}
        assert listed >= {id for id, (each, _) in expected.items() if each == holder}
    dump = site.get("/dump.nt").text
    assert "HANS-manecke" not in dump and "EXPERI" not in dump


def test_a_collection_stands_below_the_link_before_it():
    chains = item(7, named(10), named(11), named(12)), item(8, named(10), named(12)), item(9, named(11))
    assert shape(*chains) == ({("11", "10"), ("12", "11")}, {("7", "12"), ("8", "12"), ("9", "11")}, [])


@pytest.mark.parametrize(("field", "parent"), [("045P $91", "1"), ("245Y/01 $91", "1"), (named(13), "13")])
def test_what_its_own_record_names_comes_first(field, parent):
    parents, holders, _ = shape(ARRANGEMENT, item(7, named(10), named(11)), collection(11, field))
    assert (parents, holders) == ({("11", parent)}, {("7", "11")})


def test_a_link_to_another_title_holds_nothing_and_is_shown(tmp_path):
    site = publish(tmp_path, item(7, named(10), named(11, "Holzstiche", "Hc")))
    assert "Teil von Holzstiche" in site.text("/title/7") and "Brief" in site.text("/record/10")
    assert site.get("/record/11").status_code == 404


def test_a_collection_that_no_title_names_is_a_title():
    assert shape(ARRANGEMENT, collection(11, "045P $91"), collection(12)) == (set(), {("11", "1")}, [])


def test_faulty_links_lose_no_title():
    circle = item(7, named(10), named(11)), item(8, named(11), named(10), "036H $912"), item(9, "036H $913$gQd")
    _, holders, found = shape(*circle)
    assert (holders, found) == ({("7", "11"), ("8", "10"), ("9", "13")}, ["absent-target", "absent-target", "cycle"])


def test_a_part_that_is_named_before_its_whole():
    parents, _, found = shape(item(7, named(11, "Nachlass Ost: Briefe"), named(10, "Nachlass Ost"), named(12)))
    assert (parents, found) == ({("11", "10"), ("12", "11")}, ["contradictory-links"])


def test_the_order_of_the_input_does_not_matter():
    records = [ARRANGEMENT, collection(10, "045P $91"), item(7, named(10), named(11, "Alt"), day="01")]
    graphs = [convert(*each)[0] for each in itertools.permutations([*records, item(6, named(11, "Neu"), day="02")])]
    assert all(isomorphic(graph, graphs[0]) for graph in graphs)
    assert {str(label) for label in graphs[0].objects(None, SKOS.prefLabel)} >= {"Neu", "Nachlass 10"}


def test_the_expansion_describes_a_collection(tmp_path):
    link = "036H $910$gQd$7Tp1$Agnd$0118540238$dJohann$aGoethe$FZusammenstellender$4com$YDie @Sammlung$hvon G.$L3 lfm."
    text = publish(tmp_path, item(7, link)).text("/record/10")
    assert all(part in text for part in ("Die Sammlung", "Goethe, Johann", "Zusammenstellender", "von G.", "3 lfm."))


def test_collections_with_no_place_can_be_left_out(tmp_path):
    config = write(tmp_path, "collections = false", name="site.toml")
    titles = item(7, named(10), named(11)), item(8, named(12), "045P $91"), item(9, named(12))
    site = publish(tmp_path, ARRANGEMENT, collection(10, "045P $91"), *titles, config=config)
    paths = ("record/11", "title/7", "title/8", "record/12", "title/9", "scheme/collections")
    assert [site.get(f"/{path}").status_code for path in paths] == [200, 200, 200, 404, 404, 404]
    with pytest.raises(TektonikError, match="title"):
        publish(tmp_path, titles[2], config=config)


def test_updates_end_as_the_full_export_does(tmp_path):
    state = {7: item(7, named(10), named(11), day="01"), 9: item(9, named(14), day="01"), 12: collection(12)}
    publish(tmp_path, ARRANGEMENT, *state.values())
    steps = [
        (10, collection(10, "045P $91", day="02")),  # the real record takes the place of the expansion
        (8, item(8, named(10, "Veraltet"), day="03")),  # and no expansion displaces it
        (7, item(7, named(12), day="04")),  # 11 is left, and 12 has waited for a title
        (9, item(9, "008@ $ad", day="05")),
    ]
    for number, (id, record) in enumerate(steps):
        state[id] = record
        site = publish(tmp_path, record, update=True, force=True)
        full = Site(tmp_path / str(number), [write(tmp_path, ARRANGEMENT, *state.values())])
        assert all(isomorphic(site.graph(f"/record/{id}.nt"), full.graph(f"/record/{id}.nt")) for id in ("1", "10"))
        assert all(site.labels(kind=kind) == full.labels(kind=kind) != [] for kind in ("records", "titles"))
    assert "Nachlass 10" in site.text("/record/10") and "Nachlass 12" in site.text("/record/12")
    assert [site.get(f"/record/{id}").status_code for id in (11, 14)] == [410, 410]


@pytest.mark.parametrize("own", [[], [collection(11)]])
@pytest.mark.parametrize("deletion", [collection(11, "008@ $ad"), "003@ $011\n008@ $ad\n"])
def test_a_deleted_collection_stays_away_and_its_titles_move_up(tmp_path, own, deletion):
    publish(tmp_path, item(7, named(10), named(11)), *own)
    publish(tmp_path, deletion, update=True, force=True)
    site = publish(tmp_path, item(8, named(10)), update=True)
    assert site.get("/record/11").status_code == 410 and "2 Titel" in site.text("/record/10")


def test_a_broken_or_cut_record_keeps_its_published_version(tmp_path):
    letter, whole = item(7, named(10), "047K $aÜber die Reise", day="01"), collection(10, "034D $a3 Kästen", day="01")
    publish(tmp_path, ARRANGEMENT, whole, letter)
    for records in ([whole + "034D\n", letter + "034D\n"], [whole, letter[:-8]], [letter, whole[:-5]]):
        site = publish(tmp_path, ARRANGEMENT, *records)
        assert "3 Kästen" in site.text("/record/10") and "Über die Reise" in site.text("/title/7")


def test_workers_read_collections_as_one_process_does(tmp_path, monkeypatch):
    monkeypatch.setenv("TEKTONIK_JOBS", "2")
    records = [item(1000 + number, named(10), named(20 + number % 3)) for number in range(1000)] + [collection(10)]
    lines = "".join(record.replace("\n", "\x1e").replace("$", "\x1f") + "\n" for record in records)
    result = run("convert", write(tmp_path, lines, name="titles.dat"), "--to", "ntriples", "-o", tmp_path / "all.nt")
    triples = (tmp_path / "all.nt").read_text()
    assert (result.exit_code, triples.count("/terms/subject>"), triples.count("#broader>")) == (0, 1000, 3)


@pytest.mark.parametrize("id", [1, 10, 11])
def test_a_redacted_collection_is_not_made_again_from_later_links(tmp_path, id):
    links = named(10), named(11, "Heikel")
    publish(tmp_path, ARRANGEMENT, tq(2, "Rest"), collection(10, "045P $91"), item(7, *links))
    assert run("redact", id, "--data", tmp_path / "data").exit_code == 0
    later = item(5, named(11, "Heikel"), named(12, "Heikel"), title="Heikel"), item(4, named(12, "Heikel"))
    later += item(3, named(13, "Heikel"), title="Heikel"), collection(13, named(11, "Heikel"))
    site = publish(tmp_path, *later, update=True, force=True)
    assert [site.get(f"/record/{each}").status_code == 200 for each in (2, 11, 12, 13)] == [True, False, False, False]
    assert "Heikel" not in site.get("/dump.nt").text
