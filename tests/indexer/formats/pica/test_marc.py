import pymarc
import pytest
import rdflib
from rdflib import SKOS

import tektonik
from tests.support import codes, data, read_bytes, run, write

ABOVE = {
    "bk-54.65": "005 Tk\n011 kb\n153 54$jInformatik\n",
    "rvk": "",
    "rvk-gnd-mapping": "005 Tk\n011 kr\n153 A$jAllgemeines\n\n005 Tk\n011 kr\n153 AA$jBibliographien\n553 A$4nueb\n",
}
"""The parents that the Turtle names and the MARC file lacks."""


def facts(graph, concept):
    parents = [graph.value(p, SKOS.notation) or p.rpartition("/")[2] for p in graph.objects(concept, SKOS.broader)]
    return graph.value(concept, SKOS.prefLabel), set(graph.objects(concept, SKOS.altLabel)), list(map(str, parents))


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("name", ABOVE)
def test_notations_labels_and_parents_are_those_of_the_turtle(tmp_path, name, binary):
    path, expected = data(f"marc-class/{name}.xml"), rdflib.Graph().parse(data(f"marc-class/{name}.ttl"))
    if binary:
        records = pymarc.parse_xml_to_array(str(path))
        path = tmp_path / "binary"
        path.write_bytes(b"".join(record.as_marc() for record in records))
    ours = tektonik.to_graph(path, *[write(tmp_path, ABOVE[name])] * bool(ABOVE[name]))
    for concept, notation in expected.subject_objects(SKOS.notation):
        label, synonyms, parents = facts(ours, ours.value(None, SKOS.notation, notation))
        # rvk.ttl was made without synonyms; rvk-gnd-mapping.ttl has them for the same class.
        assert (label, synonyms if name != "rvk" else set(), parents) == facts(expected, concept)


def marc(*fields, leader="00000nw  a2200000n  4500"):
    record = pymarc.Record(leader=leader)
    for tag, *pairs in fields:
        subfields = [pymarc.Subfield(pair[0], pair[1:]) for pair in pairs]
        record.add_field(pymarc.Field(tag, data=pairs[0]) if tag < "010" else pymarc.Field(tag, subfields=subfields))
    return record.as_marc()


def test_marcs_453_and_753_are_not_picas():
    fields = [("001", "475288998"), ("153", "a1", "c9", "e0", "jAlles"), ("453", "aUngültig"), ("753", "aStichwort")]
    (record,), _ = read_bytes(marc(*fields, ("667", "aIntern")))
    assert record[1:] == [
        ("003@", [("0", "475288998")]),
        ("045A", [("a", "1-9"), ("j", "Alles")]),
        ("045C", [("a", "0"), ("j", "0")]),
        ("044F", [("a", "Stichwort")]),
        ("098N", [("a", "Ungültig")]),
    ]


def test_a_poor_001_gives_way_to_an_id_that_does_not_depend_on_it():
    first, second = (read_bytes(marc(("001", id), ("084", "arvk"), ("153", "aAA", "jX")))[0] for id in ("2:", "17"))
    assert first == second and first[0][-1][1][0][1].startswith("kr-")


def test_a_damaged_record_is_reported_by_its_number():
    good = marc(("153", "a1", "jBücher"))
    records, findings = read_bytes(good + good.replace("ü".encode(), b"u") + good)
    assert len(records) == 2 and codes(findings) == ["broken-record"] and findings[0].line == 2


def test_marc_as_pica_gives_the_same_graph(tmp_path):
    path = data("marc-class/rvk.xml")
    assert set(tektonik.to_graph(write(tmp_path, run("convert", path, "--to", "pica").stdout))) == set(
        tektonik.to_graph(path)
    )
