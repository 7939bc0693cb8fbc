import pyshacl
import pytest
import rdflib
from rdflib import DCTERMS, RDF, RDFS, Literal, Namespace, URIRef

import tektonik
from tests.finding_aids import c, ead, publish
from tests.finding_aids import tektonik as overview
from tests.support import BASE, Site, data, tq, write

RICO = Namespace("https://www.ica.org/standards/RiC/ontology#")
RST = Namespace("https://www.ica.org/standards/RiC/vocabularies/recordSetTypes#")
TK = Namespace(BASE + "vocab#")
DAYS = {
    "1950": ("1950-01-01", "1950-12-31", []),
    "Februar 1904": ("1904-02-01", "1904-02-29", []),
    "1950-": ("1950-01-01", None, []),
    "bis 1950": (None, "1950-12-31", []),
    "1940, 1960-1965": ("1940-01-01", "1965-12-31", [("1940-12-31", "1960-01-01")]),
    "1940, 1941": ("1940-01-01", "1941-12-31", []),
    "44 v. Chr.": ("-0043-01-01", "-0043-12-31", []),
    "o.D.": (None, None, []),
}
NAMES = """<controlaccess><persname role="Verfasser">Ost, Eva</persname><famname role="Adressat">Familie West</famname>
    <corpname role="Bürge">Sparkasse</corpname><genreform>Brief</genreform></controlaccess>"""
DID = """<langmaterial><language langcode="fre"/></langmaterial><container type="box">7</container>
    <dao href="https://example.com/1.jpg" title="Seite 1"/>"""
AID = ead(
    c("Erste", NAMES, did=DID),
    c("Haushalt", c("Bd. 1"), c("Bd. 2"), level="series"),
    c("Dritte", NAMES, "<odd><head>Siegel</head><p>rot</p></odd>", did=DID, level="item"),
    c("Mappe", c("Blatt", level="item"), NAMES, level="item"),
    c("Daten", *(c(f"Akte {text}", did=f"<unitdate>{text}</unitdate>") for text in DAYS), level="class"),
)
TABLE = "id,parent,level,title,date\nb,,fonds,Verein,\nb1,b,file,Protokolle,1920-1930\n"


def title(id, *classes):
    return "\n".join(["002@ $0Aa", f"003@ $0{id}", f"021A $aBuch {id}", *(f"045P $9{each}" for each in classes), ""])


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rico")
    records = [
        tq(1, "Archiv", "028R $aSüd$dIda$4saml$vvermutlich$Z1950"),
        tq(2, "Briefe", under=1),
        tq(3, "Klasse", type="Tk", scheme="kb"),
        title(11, 1),
        title(12, 3, 1),
        title(13, 3),
    ]
    files = [write(folder, AID, name="aid.xml"), write(folder, TABLE, name="verein.csv"), write(folder, *records)]
    site = Site(folder / "data", files)
    site.dump, site.files = site.graph("/dump.nt"), files
    return site


def named(graph, name):
    (unit,) = graph.subjects(RICO.title, Literal(name, "de"))
    return unit


def parts(graph, name):
    below = graph.objects(named(graph, name), RICO.directlyIncludes)
    return {graph.value(each, RICO.rankInSequence).value: str(graph.value(each, RDFS.label)) for each in below}


def test_records_and_titles_are_counted_together(found):
    assert parts(found.dump, "Rat") == dict(enumerate(["Erste", "Haushalt", "Dritte", "Mappe", "Daten"], 1))
    assert parts(found.dump, "Haushalt") == {1: "Haushalt: Bd. 1", 2: "Haushalt: Bd. 2"}
    assert parts(found.dump, "Archiv") == {1: "Briefe", 2: "Buch 11", 3: "Buch 12"}


def test_kinds(found):
    graph = found.dump
    records = {str(graph.value(each, RICO.title)) for each in graph.subjects(RDF.type, RICO.Record)}
    assert records == {"Dritte", "Mappe", "Blatt", "Buch 11", "Buch 12"}
    assert (named(graph, "Mappe"), RDF.type, RICO.RecordSet) in graph
    levels = {
        "Rat": RST.Fonds,
        "Haushalt": RST.Series,
        "Protokolle": RST.File,
        "Daten": TK["level-class"],
        "Mappe": None,
    }
    assert {name: graph.value(named(graph, name), RICO.hasRecordSetType) for name in levels} == levels


def test_a_tektonik_lists_fonds_and_is_none(tmp_path):
    graph = publish(tmp_path, overview(c("Stadt", c("Bauamt"), level="class"))).graph("/dump.nt")
    assert list(graph.subjects(RICO.hasRecordSetType, RST.Fonds)) == [named(graph, "Bauamt")]
    assert (None, None, RST.File) not in graph


@pytest.mark.parametrize("text", DAYS)
def test_days(found, text):
    graph, unit = found.dump, named(found.dump, f"Akte {text}")
    first, last = (graph.value(unit, property) for property in (RICO.beginningDate, RICO.endDate))
    gaps = [(str(graph.value(gap, TK.after)), str(graph.value(gap, TK.before))) for gap in graph.objects(unit, TK.gap)]
    assert (None if first is None else str(first), None if last is None else str(last), gaps) == DAYS[text]
    assert str(graph.value(unit, RICO.date)) == text
    assert (named(graph, "Daten"), RICO.beginningDate, None) not in graph


def test_properties_follow_the_kind(found):
    graph = found.dump
    of_set, of_record = (set(graph.predicates(named(graph, name))) for name in ("Erste", "Dritte"))
    assert of_record - of_set == {RICO.hasAuthor, RICO.hasDocumentaryFormType, RICO.hasOrHadLanguage, RICO.note}
    assert {RICO.hasCreator, RICO.hasOrHadSomeMembersWithLanguage, RICO.hasOrHadDigitalInstantiation} < of_set
    assert (graph.value(named(graph, "Erste"), RICO.hasAddressee), RDF.type, RICO.Family) in graph


def test_what_the_page_says_beside_a_statement(found):
    graph = found.dump
    remarks = {(str(text), graph.value(each, RDF.subject)) for each, text in graph.subject_objects(RDFS.comment)}
    assert {("Bürge", named(graph, "Erste")), ("Siegel", named(graph, "Dritte"))} < remarks
    remark = graph.value(None, RDFS.comment, Literal("vermutlich"))
    assert (str(graph.value(remark, RDF.object)), str(graph.value(remark, DCTERMS.valid))) == ("Süd, Ida", "1950")
    assert str(graph.value(graph.value(named(graph, "Archiv"), RICO.hasCollector), RDFS.label)) == "Süd, Ida"
    assert str(graph.value(URIRef("https://example.com/1.jpg"), RDFS.label)) == "Seite 1"
    assert str(graph.value(named(graph, "Erste"), TK.container)) == "Box 7"


def test_a_classification_is_no_holding(found, tmp_path):
    for path in ("record/3", "title/13"):
        assert not [each for pair in found.dump.predicate_objects(URIRef(BASE + path)) for each in pair if each in RICO]
    assert set(found.dump.objects(URIRef(BASE + "record/3"), TK.lists)) == {
        URIRef(f"{BASE}title/{n}") for n in (12, 13)
    }
    classes = write(tmp_path, tq(3, "Klasse", "028R $9118546937$aOst$4them", type="Tk", scheme="kb"))
    table = write(tmp_path, "notation,label\n1,Recht\n1.1,Baurecht\n", name="plan.csv")
    assert not [each for triple in tektonik.to_graph(classes, table) for each in triple if each in RICO]


def test_all_ways_give_the_same(found):
    whole = set(found.dump)
    assert len(whole) == found.manifest.triples == len(found.get("/dump.nt").text.splitlines())
    assert set(tektonik.to_graph(*found.files, base_url=BASE)) == whole
    assert set(found.graph("/dump.jsonld")) == set(found.graph("/dump.ttl")) == whole
    assert {
        each for scheme in found.manifest.schemes for each in found.graph(f"/scheme/{scheme.code}/dump.nt")
    } == whole
    answer = found.client.post("/sparql", data={"query": "CONSTRUCT WHERE { ?s ?p ?o }"})
    assert set(rdflib.Graph().parse(data=answer.text)) == whole
    letter = found.dump.value(None, RDF.type, RICO.DocumentaryFormType)
    own = set(found.graph(f"/{letter.removeprefix(BASE)}.ttl"))
    assert own == {*found.dump.triples((letter, None, None)), *found.dump.triples((None, None, letter))}


@pytest.fixture(scope="module")
def shapes(found):
    return found.graph("/shapes.ttl")


def test_the_dump_meets_the_shapes_and_a_fault_would_not(found, shapes):
    conforms, _, text = pyshacl.validate(found.dump, shacl_graph=shapes)
    assert conforms, text[:3000]
    unit, damaged = named(found.dump, "Erste"), found.dump + rdflib.Graph()
    damaged.add((unit, RICO.hasAuthor, damaged.value(unit, RICO.hasCreator)))
    damaged.add((unit, RICO.beginningDate, Literal("1950")))
    damaged.remove((None, RICO.directlyIncludes, named(damaged, "Dritte")))
    damaged.remove((named(damaged, "Blatt"), RICO.rankInSequence, None))
    report = pyshacl.validate(damaged, shacl_graph=shapes)[1]
    nodes = report.objects(None, rdflib.SH.result / rdflib.SH.focusNode)
    assert {str(damaged.value(each, RICO.title)) for each in nodes} == {"Erste", "Dritte", "Blatt", "Rat"}


@pytest.mark.parametrize("name", ["systems/kalliope-cendari.xml", "ddb/EAD_DDB_Findbuch_max_1.2.xml"])
def test_real_files_meet_the_shapes(shapes, name):
    conforms, _, text = pyshacl.validate(tektonik.to_graph(data(f"ead/{name}"), base_url=BASE), shacl_graph=shapes)
    assert conforms, text[:3000]


def test_a_note_leads_to_what_is_published(tmp_path):
    refs = (
        '<ref target="f">Akte</ref> <ptr target="s"/> <ptr target="x"/> <extref href="https://example.com/">a</extref>'
    )
    note = f"<bioghist><p>Siehe {refs}</p></bioghist>"
    parts = c("Reihe", c("Lohn", id="f"), level="series", id="s"), c("Geheim", id="x", audience="internal")
    aid = write(tmp_path, ead(c("Titel", note), c("Gruppe", note, level="series"), *parts), name="aid.xml")
    related = title(11, 1) + "039Y $vZu$912$aBuch\n039Y $vZu$999$aFehlt\n"
    files = [aid, write(tmp_path, tq(1, "Archiv"), related, title(12, 1))]
    site = Site(tmp_path / "data", files)
    graph = site.graph("/dump.nt")
    assert set(graph) == set(tektonik.to_graph(*files, base_url=BASE))
    for name, targets in {"Titel": ["Lohn", "Reihe"], "Gruppe": ["Lohn", "Reihe"], "Buch 11": ["Buch 12"]}.items():
        unit = named(graph, name)
        for source in (graph, site.graph(f"/{unit.removeprefix(BASE)}.ttl")):
            assert set(source.objects(unit, DCTERMS.references)) == {named(graph, each) for each in targets}
    assert {str(text) for text in graph.objects(None, RICO.history)} == {"Siehe Akte a"}


def test_subjects_and_places_are_found_alike_in_a_table_and_a_finding_aid(tmp_path):
    terms = "<controlaccess><subject>Deich</subject><geogname>Husum</geogname></controlaccess>"
    table = "Bestand;Signatur;Titel;Orte;Sachen\nAmt;A 1;Zeile;Husum;Deich\n"
    files = write(tmp_path, ead(c("Akte", terms)), name="aid.xml"), write(tmp_path, table, name="amt.csv")
    graph = tektonik.to_graph(*files, base_url=BASE)
    for name, property in {"Deich": RICO.hasOrHadSubject, "Husum": RICO.isAssociatedWithPlace}.items():
        units = graph.subjects(property / RDFS.label, Literal(name, "de"))
        assert set(units) == {named(graph, "Akte"), named(graph, "Zeile")}


def test_to_graph_logs_nothing_for_a_day_bce(found, caplog):
    graph = tektonik.to_graph(*found.files, base_url=BASE)
    assert "-0043-01-01" in map(str, graph.objects(None, RICO.beginningDate)) and not caplog.records


def test_the_vocabulary_is_built_once(found, monkeypatch):
    first = set(found.graph("/vocab.ttl"))
    monkeypatch.setattr("publisher.reading.description.vocabulary_graph", None)
    assert set(found.graph("/vocab.nt")) == first and (TK.gap, RDF.type, RDF.Property) in first
