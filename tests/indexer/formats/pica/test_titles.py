import gzip

from rdflib import DCTERMS, RDF, URIRef
from rdflib.compare import isomorphic

from tests.support import BASE, convert, data, tq, turtle

TITLE = """002@ $0Aa
003@ $07
004A $03-86137-672-5$fkart.
009Q $uhttps://example.org/scan 1$xH
009P $a$$
011@ $a1899$b1901
021A $aDer @Brief$dein Roman$hvon J. W. Goethe
028A $9118540238$7Tp1$Agnd$0118540238$dJohann Wolfgang$aGoethe$4aut
028C $dAnna$aMeier$BSetzerin$4cmt
034D $a12 S.
037A $aMit Widmung
044K $9040753913$7Tg1$Agnd$04075391-8$aNiederösterreich
047A $aGEHEIM
209A/01 $aA 1$cGEHEIM
209A/02 $aB  2/3
220B/02 $aGEHEIM
245Y/02 $91
"""


def test_all_that_is_published_of_a_title():
    graph, findings = convert(tq(1, "Briefe"), TITLE)
    expected = turtle(f"""
        <{BASE}title/7> a dcterms:BibliographicResource ; dcterms:title "Der Brief : ein Roman"@de ;
            dcterms:subject r:1 ; dcterms:identifier "B 2/3", "A 1" ; tk:number "3-86137-672-5" ;
            dcterms:temporal "1899-1901" ; dcterms:extent "12 S."@de ;
            dcterms:description "von J. W. Goethe"@de, "Mit Widmung"@de ;
            dcterms:relation gnd:118540238, "Meier, Anna"@de, gnd:4075391-8 ;
            tk:auta gnd:118540238 ; gndo:topic gnd:4075391-8 ; dcterms:hasFormat <https://example.org/scan%201> .
    """)
    assert isomorphic(graph.cbd(URIRef(f"{BASE}title/7")), expected) and findings == []


def test_real_title_records_all_get_a_title_and_valid_triples():
    lines = gzip.decompress(data("titles/testdaten.dat.gz").read_bytes()).decode().split("\n")
    titles = [line for line in lines if line and "002@ \x1f0T" not in line]
    holder = "002@ \x1f0Tq\x1e003@ \x1f01\x1e008A \x1faxe\x1e045A \x1fjAlles\x1e"
    graph, _ = convert(holder, *(f"{line}045P \x1f91\x1e" for line in titles))
    assert len(set(graph.subjects(RDF.type, DCTERMS.BibliographicResource))) == len(titles) >= 700
