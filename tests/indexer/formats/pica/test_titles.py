import gzip

import pytest
from rdflib import DCTERMS, RDF, URIRef
from rdflib.compare import isomorphic

from indexer.shared.names import name_id
from tests.indexer.rdf.layers import skos_and_dublin_core
from tests.support import BASE, Site, codes, convert, data, run, tq, turtle, write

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
            dcterms:relation gnd:118540238, "Meier, Anna"@de, e:{name_id("person", "Meier, Anna")}, gnd:4075391-8 ;
            tk:auta gnd:118540238 ; gndo:topic gnd:4075391-8 ; dcterms:hasFormat <https://example.org/scan%201> .
    """)
    assert isomorphic(skos_and_dublin_core(graph).cbd(URIRef(f"{BASE}title/7")), expected) and findings == []


def test_real_title_records_all_get_a_title_and_valid_triples():
    lines = gzip.decompress(data("titles/testdaten.dat.gz").read_bytes()).decode().split("\n")
    titles = [line for line in lines if line and "002@ \x1f0T" not in line]
    holder = "002@ \x1f0Tq\x1e003@ \x1f01\x1e008A \x1faxe\x1e045A \x1fjAlles\x1e"
    graph, _ = convert(holder, *(f"{line}045P \x1f91\x1e" for line in titles))
    assert len(set(graph.subjects(RDF.type, DCTERMS.BibliographicResource))) == len(titles) >= 700


LETTER = """002@ $0Da
003@ $07
010@ $afre
011@ $a1933
011E $so.D.$r30.08.1933$4ezth
013D $awerkmanu
021A $aBrief an Ost
021Z $aKlischee <Drucktechnik>$Bobja
022A $aNachtfahrt
028C $dKarl$aOst,$BAdressat$Bmutmaßlicher Adressat$4rcp
028C/01 $9118540238$7Tp1$Agnd$0118540238$dJohann$aGoethe$BAuftraggeber$4pat$Ei
029F $aAupresse$BLinolschnitt
033F $p[Halle]
033F $ps.l.@
034I $a21 x 16 cm$b160$h210$4mesa
034K $a1 Umschlag
036H $910$gQd$YNachlass Ost
039Y $cDie @Aubibel$4rela$vEntnommen aus:
044K $bDBSM-S$aTeilhaber
044N $bRNA$aKorrespondenz
044P $bEntstehungsort
044P/01 $bObjektgattung
044P $940230252$7Tg1$Agnd$04023025-9$aHalle$gSaale
044P/01 $aNeujahrswunsch
044P/02 $bSchrift
044P/02 $aKurrent
046E $aZwei Scans
046M $aVerlagsliste
047A $SBSM$aGEHEIM
047I $uhttps://example.org/x$ager
047K $aÜber das Affidavit
047N $aGEHEIM
047V $aUrheberrecht bis 2040
209I/01 $aNur mit Genehmigung
209K/01 $ac$cGEHEIM
209S/01 $uhttps://example.org/digi/7
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("letters")
    dates = [
        "011E $s08.11.1933$r08.11.1933",
        "011@ $aXXXX$n<EXPERI>o.D.",
        "011E $sFebr. 1933$rXX.02.1933",
        "011@ $aXXXX",
    ]
    others = [f"002@ $0Ha\n003@ $0{n}\n{date}\n021A $aBlatt {n}\n036H $910\n" for n, date in enumerate(dates, 21)]
    return Site(folder / "data", [write(folder, LETTER, *others)])


@pytest.mark.parametrize(
    ("shown", "query"),
    [
        ("Französisch", ""),
        ("o.D. [30.08.1933]", ""),
        ("Adressat Ost, Karl", "Karl"),
        ("mutmaßlicher Adressat", ""),
        ("Auftraggeber Goethe, Johann", "Goethe"),
        ("Linolschnitt", "Aupresse"),
        ("Entstehungsort Halle (Saale)", "Halle"),
        ("Klischee (Drucktechnik)", "Klischee"),
        ("Entnommen aus: Die Aubibel", "Aubibel"),
        *[(word, word) for word in ("Werkmanuskript", "Neujahrswunsch", "Kurrent", "Nachtfahrt", "Teilhaber")],
        *[(word, word) for word in ("Korrespondenz", "Scans", "Verlagsliste", "Affidavit", "Umschlag")],
        *[(word, word) for word in ("Urheberrecht", "Genehmigung", "Gesperrt")],
        ("21 x 16 cm", ""),
        ("https://example.org/digi/7", ""),
    ],
)
def test_what_a_letter_says_is_shown_and_searched(site, shown, query):
    assert shown in site.text("/title/7") and (not query or "7" in site.ids(query, kind="titles"))


def test_marks_codes_and_internal_fields_are_not_shown(site):
    text = " ".join(site.text(path) for path in ("/title/7", "/title/22", "/title/24", "/record/10"))
    text += site.get("/dump.nt").text
    assert not [each for each in ("GEHEIM", "XXXX", "EXPERI", "s.l.", "Inhalt ger", "(i-)") if each in text]


def test_letters_are_listed_by_their_days(site):
    links = dict.fromkeys(link for link in site.html("/record/10").xpath("//main//a/@href") if "/title/" in link)
    assert [link.rpartition("/")[2] for link in links] == ["23", "7", "21", "22", "24"]


def test_an_unreadable_date_is_a_finding():
    _, findings = convert(tq(1, "Briefe"), "002@ $0Da\n003@ $07\n011E $sam Tag danach\n021A $aBrief\n045P $91\n")
    assert (codes(findings), findings[0].line) == (["unreadable-date"], 8)


@pytest.mark.parametrize("link", ["045Q/01 $91$854.65 Webentwicklung", "045R $91$8ST 252"])
def test_a_title_of_k10plus_attaches_to_its_class(link):
    title = "002@ $0Abvz\n003@ $07\n009P/03 $ahttps://example.org/7\n021A $aBerichte\n021C $lA$aWald\n"
    title += f"{link}\n047I $aKurz\n"
    graph, _ = convert(tq(1, "Web", scheme="kb", type="Tk"), title)
    values = {str(value) for value in graph.objects(URIRef(f"{BASE}title/7"))}
    assert values >= {f"{BASE}record/1", "Berichte : A, Wald", "Kurz", "https://example.org/7"}


def test_a_shared_notation_is_reported_at_its_field(tmp_path):
    download = [f"SET: S1 [2] TTL: {n}  PPN: {n}\n\n005 Tq\n011 xe\n153 A$jGruppe {n}\n" for n in (19, 27)]
    assert "records.pica:11: " in next(
        line for line in run("check", write(tmp_path, *download)).output.splitlines() if "equal-notation" in line
    )
