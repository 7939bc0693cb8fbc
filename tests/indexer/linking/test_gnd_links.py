import gzip
from collections import Counter

import pytest
from rdflib import DCTERMS, RDFS

from indexer.formats.pica.mapping.authorities import map_authority
from tests.support import ROOT, Site, codes, convert, data, pica_records, run, tq, write


def authorities(path):
    return [map_authority(record) for record in pica_records(path)]


def gnd(ppn, number, name, *fields, type="Tb1"):
    tag = {"Tb1": "029A", "Tp1": "028A"}[type]
    return "\n".join([f"002@ $0{type}", f"003@ $0{ppn}", f"007K $agnd$0{number}", f"{tag} $a{name}", *fields]) + "\n"


def linked(graph):
    return {(str(uri), str(graph.value(uri, RDFS.label))) for uri in graph.objects(None, DCTERMS.relation)}


def test_pica3_and_pica_plus_give_the_same_197_entities():
    typed, stored = (authorities(data(f"gnd-pica/GNDBeispiel{form}.txt")) for form in ("", "_P"))
    assert typed == stored and all(each.entity.label and each.entity.gnd for each in typed)
    kinds = Counter(each.entity.kind for each in typed)
    assert kinds == {"work": 79, "place": 34, "subject": 30, "body": 24, "person": 17, "event": 13}


@pytest.mark.parametrize("name", ["gnd.pica3", "gnd.aleph", "pnd.aleph", "pnd.mab", "pnd.xml"])
@pytest.mark.parametrize("number", ["118540238", "185808069"])
def test_a_person_in_each_format_names_a_link_and_is_searched_by_any_name(tmp_path, name, number):
    files = [write(tmp_path, tq(1, "Briefe", f"028R $9{number}$4adre")), ROOT / "tests/samples" / name]
    site = Site(tmp_path / "data", files)
    assert linked(site.graph("/record/1.ttl")) == {("https://d-nb.info/gnd/118540238", "Goethe, Johann Wolfgang von")}
    assert site.ids("Megalio") == site.ids(entity=number) == ["1"] and site.report.findings == []
    page = site.text(f"/entity/{number}")
    assert "1749-1832 Weitere Namen Göthe, Johann W. von · Megalio (I., Arkadier)" in page
    assert "Empfangen 1 Briefe" in page
    assert not [path for path in site.folder.rglob("*") if path.is_file() and b"eheimnis" in path.read_bytes()]


def test_real_marc_records_agree_with_their_pica_form():
    from_pica = {each.entity.gnd: each.entity for each in authorities(data("gnd-pica/DUMP.dat.gz"))}
    both = [each.entity for each in authorities(data("gnd-marc/DUMP.mrc.gz")) if each.entity.gnd in from_pica]
    assert {entity.kind for entity in both} == {"person", "work"}
    for entity in both:
        other = from_pica[entity.gnd]
        assert (entity.kind, entity.ppn, entity.label, entity.dates) == (
            other.kind,
            other.ppn,
            other.label,
            other.dates,
        )


def test_mab_in_its_own_character_set():
    entity = authorities(data("pnd/hegedus.mab"))[0].entity
    assert (entity.ppn, entity.gnd, entity.variants[0]) == ("HP00395748", "", "Hegedus, Andras")
    assert entity.label.startswith("Heged") and entity.label.endswith("s, András")


def test_redirects_are_followed_to_their_end():
    graph, findings = convert(
        tq(1, "Briefe", "029R $911$4them", "029R $933$4urhe", "028R $9118500775$4them", "029R $977$8Kreis$4them"),
        gnd(11, "11-1", "Alt", "008@ $au", "039I $922"),
        gnd(22, "22-2", "Mittel", "008@ $au", "039I $933"),
        gnd(33, "33-3", "Neu"),
        gnd(118500775, 118500775, "Adorno", "039I $9118540238", type="Tp1"),
        gnd(77, "77-7", "Kreis", "039I $977"),
    )
    names = {"33-3": "Neu", "118540238": "Adorno", "77-7": "Kreis"}
    assert linked(graph) == {(f"https://d-nb.info/gnd/{number}", name) for number, name in names.items()}
    assert {finding.code for finding in findings} == {"ended-target"}


def test_the_same_ppn_in_another_network_is_not_the_target():
    graph, _ = convert(tq(1, "Briefe", "029R $911$8Richtig ; ID: gnd/55-5$4them"), gnd(11, "11-1", "Falsch"))
    assert linked(graph) == {("https://d-nb.info/gnd/55-5", "Richtig")}


def test_only_linked_entities_are_kept_and_an_update_keeps_or_renames_them(site):
    live = site(tq(1, "Briefe", "029R $911$4them"), gnd(11, "11-1", "Verlag"), gnd(22, "22-2", "Unverknüpft"))
    assert live.manifest.entities == 1 and live.get("/entity/22-2").status_code == 404
    site(tq(2, "Karten"), update=True)
    assert linked(live.graph("/dump.nt")) == {("https://d-nb.info/gnd/11-1", "Verlag")}
    site(gnd(11, "11-1", "Verlagshaus"), update=True)
    assert live.ids("Verlagshaus") == ["1"]


def test_of_two_records_with_one_ppn_the_later_change_wins(tmp_path):
    newer = write(tmp_path, "005 Tq\n797 1\n002 1:01-01-24 10:00:00\n011 xe\n153 $jNeu\n", name="a.txt")
    older = tmp_path / "b.gz"
    older.write_bytes(gzip.compress(tq(1, "Alt", "001B $01:20240101$t09:00:00.000").encode("utf-16")))
    for files in ([newer, older], [older, newer]):
        site = Site(tmp_path / "data", files)
        assert site.labels() == ["Neu"] and codes(site.report.findings) == ["duplicate-id"]
        assert "Alt" in run("convert", *files, "--to", "pica").stdout
