"""Each test compares the whole graph in SKOS and Dublin Core."""

import pytest
import rdflib

import tektonik
from tests.indexer.rdf.layers import skos_and_dublin_core
from tests.support import BASE, codes, convert, data, tq, turtle

SCHEME = """
    s:xe a skos:ConceptScheme ; dcterms:identifier "xe" ; skos:hasTopConcept r:1 ;
        skos:prefLabel "Deutsches Exilarchiv"@de, "German Exile Archive"@en ;
        dcterms:title "Deutsches Exilarchiv"@de, "German Exile Archive"@en .
    r:1 a skos:Concept ; dcterms:identifier "1" ; skos:inScheme s:xe ; skos:topConceptOf s:xe .
"""


def entity(uri, label, role):
    return f'r:1 dcterms:relation {uri} ; {role} {uri} . {uri} rdfs:label "{label}"@de .'


CASES = {
    "001A $01250:01-07-88\n001B $01250:20190430$t01:02:03.000\n001D $09999:99-99-99": """
        r:1 dcterms:created "1988-07-01"^^xsd:date ; dcterms:modified "2019-04-30"^^xsd:date .""",
    "001U $0utf8\n001X $00\n042@ $cimport\n050C $ageheim\n047A/01 $aPost\n047A/03 $eDE-1\n009B $a2\n008B $ae": "",
    "050D $a\n050E $a$b\n044F $a\n028R $4them\n060R $4datb\n045C $4nueb": "",  # pitfall 34
    "044F $aPost$Sb\n044F $aPost\n044F $aDie @Briefe\n044F $a@Briefe": 'r:1 skos:altLabel "Post"@de, "Die Briefe"@de .',
    "044F $Sd$aLetters\n044F $Sd$aMail\n044F $Leng$aLetters": """
        r:1 skos:prefLabel "Letters"@en ; skos:altLabel "Mail"@en .""",
    "044F $Se$aCartas\n044F $Se$Lfre$aLettres\n044F $T01$UCyrl$Lrus$aПисьма\n044F $Lgrc$aΕπιστολαί": """
        r:1 skos:altLabel "Cartas", "Lettres"@fr, "Письма"@ru-Cyrl, "Επιστολαί"@grc .""",
    "044F $aNachla\u0308sse": 'r:1 skos:altLabel "Nachlässe"@de .',  # pitfall 2
    "028R $9118540238$8Goethe, Johann Wolfgang$$cvon$4saml": entity(
        "gnd:118540238", "Goethe, Johann Wolfgang von", "tk:saml"
    ),
    "029R $9000825026$8Universität Bern$$bFakultät$4urhe": entity(
        "e:000825026", "Universität Bern / Fakultät", "gndo:creator"
    ),
    "029R $9242508243$8Klinikum Nord$$gHamburg ; ID: gnd/5273547-3$4rela": entity(
        "gnd:5273547-3", "Klinikum Nord (Hamburg)", "tk:rela"
    ),
    "030R $91067077073$7Tf1$Agnd$01067077073$aSommerfest$n10.$d1974$cZwettl$4them": entity(
        "gnd:1067077073", "Sommerfest (10. : 1974 : Zwettl)", "gndo:topic"
    ),
    "022R $9040991997$7Tpz$Agnd$0118540238$dJohann$aGoethe$7Tu1$Agnd$04099199-4$tGötz$4rela": entity(
        "gnd:4099199-4", "Götz", "gndo:relatedWork"
    ),
    "022R $9042164567$8Chrétien$$lde Troyes$$aDer @Yvain$4them": entity("e:042164567", "Der Yvain", "gndo:topic"),
    "041R $9040379442$7Tsz$Vsaz$Agnd$04037944-9$aMathematik$4obal": entity("gnd:4037944-9", "Mathematik", "tk:obal"),
    "065R $4orta$9040743357$7Tgz$Agnd$04074335-4$aLondon\n065R $9040743357$4zzzz": entity(
        "gnd:4074335-4", "London", "gndo:place"
    )
    + "r:1 tk:zzzz gnd:4074335-4 .",
    "028R $9079339735$VTpv1$7gnd/118540475$AGoldman$DEmma$E1869$M1940$4them": entity(
        "gnd:118540475", "Goldman, Emma", "gndo:topic"
    ),
    "028R $PBenedikt$nXVI.$lPapst$4adre": """
        r:1 dcterms:relation "Benedikt (XVI., Papst)"@de ; tk:adre "Benedikt (XVI., Papst)"@de .""",
    "060R $a1933$b1945$4datb\n060R $c1494\n060R $d1900\n060R $a1950": """
        r:1 dcterms:temporal "1933-1945", "1494", "ca. 1900", "1950-" .""",
    # pitfall 25
    "050E $aFindbuch$bS. 3$u https://example.com/a$uhttps://example.com/EB 93": """
        r:1 dcterms:source "Findbuch – S. 3"@de, <https://example.com/a>, <https://example.com/EB%2093> .""",
    "050E $ujavascript:alert(1)": 'r:1 dcterms:source "javascript:alert(1)" .',
    "050H $aWas\n050G $bWoher\n050D $aWie\n047A $aSonst": """
        r:1 skos:definition "Was"@de ; skos:historyNote "Woher"@de ; skos:scopeNote "Wie"@de ;
            skos:note "Sonst"@de .""",
    "044H $aPost$uhttp://example.com/1\n044H $aBriefe": """
        r:1 skos:closeMatch <http://example.com/1> ; skos:hiddenLabel "Post"@de .""",
}


@pytest.mark.parametrize("fields", CASES)
def test_fields(fields):
    graph, _ = convert(tq(1, "Briefe", fields))
    assert set(skos_and_dublin_core(graph)) == set(turtle(SCHEME + 'r:1 skos:prefLabel "Briefe"@de .' + CASES[fields]))


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("$a1.2", 'skos:notation "1.2" ; skos:prefLabel "1.2"@de'),
        ("$a1$hDEA$jEins$jZwei$x001", 'skos:notation "1" ; skos:prefLabel "Eins, Zwei"@de'),
        ("$jDie @Post an a@b.de", 'skos:prefLabel "Die Post an a@b.de"@de'),
        ("$jKrieg$vNeu$z1914-1918", 'skos:prefLabel "Krieg"@de ; skos:note "Neu"@de ; dcterms:temporal "1914-1918"'),
    ],
)
def test_heading(heading, expected):
    graph, _ = convert(f"002@ $0Tq\n003@ $01\n008A $axe\n045A {heading}")
    assert set(skos_and_dublin_core(graph)) == set(turtle(f"{SCHEME} r:1 {expected} ."))


def test_a_persons_ppn_is_a_gnd_number_only_in_tq():
    graph, findings = convert(tq(1, "Briefe", "028R $9118540238$8Goethe$4them", type="Tkv"))
    assert set(graph.objects(None, rdflib.DCTERMS.relation)) == {rdflib.URIRef(BASE + "entity/118540238")}
    assert codes(findings) == ["no-gnd-number"]


def test_unusable_records_are_reported_and_the_rest_is_published():  # pitfall 34
    broken = ["002@ $0Tq\n045A $jOhne\n", "003@ $03\n045A $jOhne\n", "002@ $0Tq\n003@ $04\n", tq("../5", "Pfad")]
    graph, findings = convert(tq(1, "Briefe"), *broken)
    assert set(skos_and_dublin_core(graph)) == set(turtle(SCHEME + 'r:1 skos:prefLabel "Briefe"@de .'))
    assert [(finding.code, finding.line) for finding in findings] == [
        ("missing-id", 6),
        ("missing-type", 9),
        ("missing-label", 12),
        ("missing-id", 15),
    ]
    assert all(finding.file.endswith("records.pica") for finding in findings)


def test_the_real_bk_and_rvk_records():
    graph = tektonik.to_graph(data("tk/bk-181569760.pica"), data("tk/rvk-1270705962.pica"), base_url=BASE)
    records = {triple for triple in skos_and_dublin_core(graph) if "/record/" in triple[0]}
    assert records == set(
        turtle("""
        r:181569760 a skos:Concept ; dcterms:identifier "181569760" ; skos:inScheme s:kb ; skos:topConceptOf s:kb ;
            skos:notation "15.87" ; skos:prefLabel "USA"@de ; skos:altLabel "USA <Geschichte>"@de ;
            dcterms:created "1995-02-26"^^xsd:date ; dcterms:modified "2013-01-31"^^xsd:date .
        r:1270705962 a skos:Concept ; dcterms:identifier "1270705962" ; skos:inScheme s:kr ; skos:topConceptOf s:kr ;
            skos:notation "NZ 14420" ; skos:prefLabel "Einzelne Orte (alph.)"@de ;
            skos:scopeNote "soweit nicht nachfolgend einzeln aufgeführt"@de ;
            dcterms:created "2001-01-30"^^xsd:date ; dcterms:modified "2017-03-06"^^xsd:date .""")
    )
