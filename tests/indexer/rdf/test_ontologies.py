"""The mapping tables, and what they make of real files, agree with RiC-O and the GND ontology."""

import gzip

import pytest
import rdflib
from rdflib import OWL, RDF, RDFS, Literal, URIRef
from rdflib.collection import Collection

import tektonik
from indexer.rdf.rico_rules import RICO, note_property, role_properties
from indexer.rdf.uris import Uris
from indexer.rdf.vocabulary import terms, vocabulary_graph
from indexer.shared import tables
from tests.support import BASE, EXAMPLE, data

URIS = Uris(BASE)
CHECKED = tuple(URIS.prefixes[name] for name in ("rico", "rst", "gndo", "tk"))
FILES = ["systems/kalliope-cendari.xml", "ddb/EAD_DDB_Findbuch_max_1.2.xml", "other/arclight-alphaomegaalpha.xml"]


def term(name):
    return URIRef(URIS.expand(name))


@pytest.fixture(scope="module")
def ontology():
    graph = vocabulary_graph(URIS, terms([]))
    graph.parse(data=gzip.decompress(data("ontology/RiC-O_1-1.rdf.gz").read_bytes()), format="xml")
    for name in ("RiC_RecordSetTypes_vocabulary.rdf", "gnd.rdf"):
        graph.parse(data(f"ontology/{name}"), format="xml")
    return graph


def fits(ontology, property, side, classes):
    """Whether something of these classes is in the domain or range, by what the ontology declares."""
    known = {above for each in classes for above in ontology.transitive_objects(each, RDFS.subClassOf)}
    for wanted in ontology.objects(property, side):
        union = ontology.value(wanted, OWL.unionOf)
        if known.isdisjoint(Collection(ontology, union) if union else [wanted]):
            return False
    return (property, RDF.type, None) in ontology


def test_classes_and_levels_exist(ontology):
    for name in (*RICO.classes.values(), *RICO.entities.values(), *tables.RDF.classes.values()):
        assert (term(name), RDF.type, OWL.Class) in ontology or (term(name), RDF.type, RDFS.Class) in ontology, name
    for key, name in RICO.levels.items():
        assert key in tables.CODES["levels"] and (term(name), RDF.type, term("rico:RecordSetType")) in ontology


@pytest.mark.parametrize("kind", ["record", "set"])
def test_domains_and_ranges_of_the_table(ontology, kind):
    unit, is_set = [term(RICO.classes[kind])], kind == "set"
    others = {"within"} if is_set else {"within", "level", "child"}
    for name in [name for key, name in RICO.properties.items() if key not in others] + [RICO.language.of(is_set)]:
        assert fits(ontology, term(name), RDFS.domain, unit), name
    for key in RICO.notes:
        assert key in tables.CODES["notes"] or ":" in key
        property = term(note_property(key, key, is_set))
        assert fits(ontology, property, RDFS.domain, unit) and fits(ontology, property, RDFS.range, [RDFS.Literal]), key
    for tag, code in [each for each in tables.roles() if each[0] in tables.RDF.entities]:
        entity = tables.RDF.entities[tag]
        classes = [term(RICO.entities[entity])] + [term(RICO.classes["genre"])] * (code == "gatt")
        for property in map(term, role_properties(entity, code, is_set)):
            assert fits(ontology, property, RDFS.domain, unit), property
            assert fits(ontology, property, RDFS.range, classes), property
    assert fits(ontology, term("rico:hasAuthor"), RDFS.domain, unit) != is_set


def test_the_rules_name_listed_roles_and_kinds():
    codes = {"", *(code for _, code in tables.roles())}
    for rule in RICO.roles:
        assert set(rule.codes) <= codes and set(rule.kinds) <= set(tables.CODES["entities"])
        assert not rule.group or rule.group in tables.DESCRIPTION.roles


def test_the_gnd_properties_of_roles(ontology):
    """Of the classes of the GND, only a subject heading can be a concept too."""
    concept = [term("gndo:SubjectHeading")]
    for (tag, _), role in tables.roles().items():
        if role.property.startswith("gndo:"):
            target = term(tables.RDF.classes[tables.RDF.entities[tag]])
            assert fits(ontology, term(role.property), RDFS.domain, concept), role
            assert fits(
                ontology, term(role.property), RDFS.range, ontology.transitive_subjects(RDFS.subClassOf, target)
            ), role


def test_every_statement_about_real_files(ontology):
    graph = tektonik.to_graph(*(data(f"ead/{name}") for name in FILES), base_url=BASE)
    graph += tektonik.to_graph(EXAMPLE, base_url=BASE)

    def classes(node):
        if isinstance(node, Literal):
            return frozenset([RDFS.Literal, rdflib.XSD.int if node.datatype == rdflib.XSD.integer else node.datatype])
        return frozenset([*graph.objects(node, RDF.type), *ontology.objects(node, RDF.type)])

    used = {each for triple in graph for each in triple if isinstance(each, URIRef) and str(each).startswith(CHECKED)}
    assert [each for each in used if (each, RDF.type, None) not in ontology] == []
    kinds = {(classes(s), p, classes(o)) for s, p, o in graph if p.startswith(URIS.prefixes["rico"])}
    assert len({property for _, property, _ in kinds}) > 25
    for subject, property, value in kinds:
        assert fits(ontology, property, RDFS.domain, subject), (subject, property)
        assert fits(ontology, property, RDFS.range, value), (property, value)
