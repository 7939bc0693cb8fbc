import random

import pymarc
import pytest
from rdflib import DCTERMS, OWL, SKOS, Literal, URIRef

import tektonik
from indexer.formats.pica.mapping.authorities import map_authority
from indexer.formats.pica.marc.classification import MAX_SUBFIELDS
from indexer.formats.pica.rules import MARC
from tests.support import BASE, Site, codes, pica_records, read_bytes, run, write


def record(*lines, status="n", kind="w"):
    """From lines such as `750 0$aTerm`, where a sign before the first $ is the second indicator."""
    made = pymarc.Record(leader=f"00000{status}{kind}  a2200000n  4500")
    for line in lines:
        tag, (start, *pieces) = line[:3], line[4:].split("$")
        subfields = [pymarc.Subfield(piece[0], piece[1:]) for piece in pieces]
        indicators = pymarc.Indicators(" ", start[:1] or " ")
        made.add_field(pymarc.Field(tag, indicators, subfields) if pieces else pymarc.Field(tag, data=start))
    return made


def cls(number, *lines, **leader):
    return record(f"001 class{number}", "084 $abkl", *lines, **leader)


def uri(number):
    return URIRef(f"{BASE}record/class{number}")


def as_xml(*records):
    return b"<collection>" + b"\n".join(map(pymarc.record_to_xml, records)) + b"</collection>"


class Result:
    def __init__(self, path, *more):
        self.path, self.findings = path, []
        self.graph = tektonik.to_graph(path, *more, base_url=BASE, on_finding=self.findings.append)
        self.problems = codes(each for each in self.findings if each.severity != "info")

    def of(self, number, property):
        return set(self.graph.objects(uri(number), property))

    def texts(self, number, property):
        return set(map(str, self.of(number, property)))


@pytest.fixture(params=["xml", "iso2709"])
def convert(request, tmp_path):
    def converted(*records, beside=()):
        path = tmp_path / "input"
        path.write_bytes(as_xml(*records) if request.param == "xml" else b"".join(r.as_marc() for r in records))
        return Result(path, *beside)

    return converted


@pytest.mark.parametrize(("code", "language"), [("nob", "nb"), ("fre", "fr"), ("eng", "en"), ("ger", "de"), ("", "de")])
def test_all_texts_are_in_the_language_of_cataloguing(convert, code, language):
    result = convert(cls(1, f"040 $aXX$b{code}", "153 $a1$jSalt", "680 $iNote", "753 $aSel", "753 $aSalt"))
    assert [result.of(1, property) for property in (SKOS.prefLabel, SKOS.altLabel, SKOS.scopeNote)] == [
        {Literal(text, lang=language)} for text in ("Salt", "Sel", "Note")
    ]


def test_a_malformed_language_is_reported_and_not_taken_for_german(convert):
    result = convert(cls(1, "040 $bnorsk", "153 $a1$jSalt"))
    assert (result.of(1, SKOS.prefLabel), result.problems) == ({Literal("Salt")}, ["bad-language"])


@pytest.mark.parametrize(
    ("subfields", "number"),
    [
        ("$a12$c19", "12-19"),
        ("$z3B$a12$c19", "T3B--12-19"),
        ("$a12$c19$y1$a01", "12-19:01"),
        ("$a12$y2$a01$c09", "12:2;01-09"),
        ("$z2$a3$c9$y1$a04", "T2--3-9:04"),
    ],
)
def test_a_number_is_the_same_wherever_it_stands(convert, subfields, number):
    notes = [f"{tag} $iSee{subfields}$i, too" for tag in ("253", "685", "761")]
    above = subfields.replace("$a", "$e").replace("$c", "$f")
    result = convert(
        cls(1, f"153 $jTarget{subfields}"),
        cls(2, "153 $a8$jOther", f"553 $wl{subfields}", *notes),
        cls(3, f"153 $a9{above}$jBelow"),
    )
    assert result.texts(1, SKOS.notation) == {number}
    assert result.of(2, SKOS.related) == result.of(3, SKOS.broader) == {uri(1)}
    for property in (SKOS.scopeNote, SKOS.historyNote, SKOS.note):
        assert result.texts(2, property) == {f"See {number}, too"}
    assert not result.problems


@pytest.mark.parametrize(
    ("field", "property", "text"),
    [
        ("253 $iFor$tsalt$isee$e553.6$i.", SKOS.scopeNote, "For salt see 553.6."),
        ("353 $iSee$z2$a41$iand$a910", SKOS.scopeNote, "See T2--41 and 910"),
        ("680 $iBrine$9ess=ndf", SKOS.definition, "Brine"),
        ("681 $iExample under$a.A5$c.A9", SKOS.note, "Example under .A5-.A9"),
        ("684 $jOption$iUse$a12", SKOS.note, "Option Use 12"),
        ("685 $tSalt$iformerly$b54$d19960101$221", SKOS.historyNote, "Salt formerly 54 (19960101; 21)"),
        ("761 $iAdd to$b66$inotation$z2$d1$c9$i, e.g.$e66.4", SKOS.note, "Add to 66 notation T2--1-9, e.g. 66.4"),
        ("762 $z4", SKOS.note, "T4"),
        ("765 $b330$z1$s09$u330.09", SKOS.note, "330 + T1--09 (330.09)"),
        ("753 $dBrine$uSalt$vwet", SKOS.note, "Brine → Salt, wet"),
        ("453 $wj$z2$a7$jBrine", SKOS.historyNote, "T2--7 Brine → 1"),
        ("700 $aSalter, Sam,$d1801-1870$xLetters", SKOS.altLabel, "Salter, Sam (1801-1870), Letters"),
        ("880 $6153-01$a1$jСоль", SKOS.altLabel, "Соль"),
    ],
)
def test_the_text_of_a_field(convert, field, property, text):
    result = convert(cls(1, "153 $a1$jSalt", field))
    assert (result.texts(1, property), result.problems) == ({text}, [])


@pytest.mark.parametrize(
    ("control", "property"),
    [
        *[(control, SKOS.related) for control in ("kg", "jh", "lg", "mg", "a", "b", "i", "nn", "")],
        *[(control, SKOS.broader) for control in ("ng", " g", "|g", "nga")],
        ("nh", SKOS.narrower),
        ("kna", None),
    ],
)
def test_the_codes_of_a_tracing(convert, control, property):
    result = convert(cls(1, "153 $a1$jOne", f"553 $w{control}$a2$jTwo"), cls(2, "153 $a2$jTwo"))
    assert set(result.graph.predicates(uri(1), uri(2))) == {property} - {None}


@pytest.mark.parametrize("validity", "abcden|")
def test_only_invalid_and_obsolete_numbers_are_deprecated(convert, validity):
    result = convert(cls(1, f"008 200115aa{validity}aaaaa", "153 $a1$jOne"))
    assert result.of(1, OWL.deprecated) == ({Literal(True)} if validity in "de" else set())


def test_the_008_of_an_authority_record_says_nothing_of_validity(convert):
    assert not convert(cls(1, "008 200115n|eznnaabbn", "153 $a1$jOne", kind="z")).of(1, OWL.deprecated)


@pytest.mark.parametrize("field", ["553 $wb$a2", "685 $iMoved from$b3$ito$a2", "253 $iClass in$a2"])
@pytest.mark.parametrize("validity", "ae")
def test_an_obsolete_number_names_its_successor(convert, field, validity):
    result = convert(cls(1, f"008 200115aa{validity}aaaaa", "153 $a1$jOld", field), cls(2, "153 $a2$jNew"))
    assert (result.of(1, DCTERMS.isReplacedBy), result.problems) == ({uri(2)} if validity == "e" else set(), [])


def test_a_deleted_class_and_an_index_term_record_are_no_concepts(convert):
    result = convert(cls(1, "153 $a1$jOne"), cls(2, "153 $a2$jTwo", status="d"), cls(3, "154 $aBrine", "753 $uSalt"))
    assert (set(result.graph.subjects(SKOS.inScheme)), result.problems) == ({uri(1)}, [])


@pytest.mark.parametrize(
    ("field", "property", "target"),
    [
        ("750 7$aT$0https://t.example/1", SKOS.closeMatch, "https://t.example/1"),
        ("750 7$aT$0(uri) https://t.example/1$4BM", SKOS.broadMatch, "https://t.example/1"),
        (f"751 7$aT$4{SKOS.narrowMatch}$1https://t.example/1", SKOS.narrowMatch, "https://t.example/1"),
        ("750 7$aT$4=EQ$0(DE-588)9900001-1$0(DE-101)99", SKOS.exactMatch, "https://d-nb.info/gnd/9900001-1"),
        ("750 0$aT$0sh 99000001", SKOS.closeMatch, "http://id.loc.gov/authorities/subjects/sh99000001"),
        ("700 4$aT$0(DLC)n99000001", SKOS.closeMatch, "http://id.loc.gov/authorities/names/n99000001"),
        ("750 7$aT$0(OCoLC)fst00990001$2fast", SKOS.closeMatch, "http://id.worldcat.org/fast/990001"),
        ("024 $aQ99$2wikidata", SKOS.exactMatch, "http://www.wikidata.org/entity/Q99"),
    ],
)
def test_an_identified_term_is_a_mapping(convert, field, property, target):
    result = convert(cls(1, "153 $a1$jOne", field))
    matches = {(name, value) for name, value in result.graph.predicate_objects(uri(1)) if name.endswith("Match")}
    assert (matches, result.problems) == ({(property, URIRef(target))}, [])


def test_a_number_of_another_agency_is_not_taken_for_the_vocabularys(convert):
    result = convert(cls(1, "153 $a1$jOne", "750 7$aT$0(XX-1)99$2gnd"))
    assert (result.of(1, SKOS.closeMatch), result.problems) == (set(), ["unmapped-number"])


def test_internal_text_is_counted_and_never_quoted(convert):
    internal = ["667 $aSECRET", "990 $aSECRET", "856 $uhttps://t.example/$xSECRET", "880 $6667-01$aSECRET"]
    result = convert(cls(1, "153 $a1$jOne$9SECRET", *internal, "555 $aSECRET", "680 $iNote$qSECRET"))
    assert "SECRET" not in result.graph.serialize() + str(result.findings)
    assert "SECRET" not in run("convert", result.path, "--to", "pica").stdout
    assert result.problems == ["unknown-field", "unknown-subfield"]
    (counted,) = (each.message for each in result.findings if each.code == "passed-over-fields")
    assert counted.endswith("153 $9 (1), 667 (1), 856 $x (1), 880 (1), 990 (1).")


@pytest.mark.parametrize("attribute", [b'tag=""', b""])
def test_a_field_with_no_tag_is_reported(attribute):
    content = as_xml(cls(1, "153 $a1$jOne", "555 $aLost")).replace(b'tag="555"', attribute)
    records, findings = read_bytes(content)
    assert len(records) == 1 and [(each.id, each.message) for each in findings] == [("class1", "A field has no tag.")]


def test_a_field_past_the_limit_breaks_its_record_only():
    records, findings = read_bytes(as_xml(cls(1, "153 $a1" + "$c1" * MAX_SUBFIELDS), cls(2, "153 $a2")))
    assert len(records) == 1 and codes(findings) == ["broken-record"]


@pytest.mark.parametrize(("source", "problems"), [("$fhouse", []), ("$aXX-1", []), ("$frswk", ["no-gnd-number"])])
def test_only_a_gnd_record_is_asked_for_its_gnd_number(convert, tmp_path, source, problems):
    pica = write(tmp_path, "002@ $0Tk\n003@ $09940000014\n008A $aka\n041R $99940000901$4them\n045A $a1$jStoffe\n")
    result = convert(record("001 9940000901", f"040 {source}", "150 $aFilzen", kind="z"), beside=[pica])
    assert result.problems == problems and "Filzen" in result.graph.serialize()


def test_authority_records_alone_are_named_as_such(convert):
    with pytest.raises(tektonik.TektonikError, match="found 2 authority records"):
        convert(*(record(f"001 {id}", "150 $aFilzen", kind="z") for id in ("9940000901", "994000091X")))


def test_pica_carries_all_that_was_read(convert, tmp_path):
    fields = ["008 200115aaeaaaaa", "040 $bfre", "153 $a1$jUn", "453 $a7", "553 $wb$a2", "750 0$aT$4BM$0sh99"]
    result = convert(cls(1, *fields), cls(2, "153 $a2$jZwei"))
    again = Result(write(tmp_path, run("convert", result.path, "--to", "pica").stdout))
    assert set(again.graph) == set(result.graph)


def test_any_subfield_is_published_or_named(tmp_path):
    chance, path = random.Random(15), tmp_path / "input.xml"
    for _ in range(120):
        tag = chance.choice(["153", "453", "553", *MARC.notes, *MARC.terms])
        words = {code: f"word{ord(code)}x" for code in chance.sample("abcdefghijkmnprstuvx0129", 4)}
        field = f"{tag} " + "".join(f"${code}{word}" for code, word in words.items())
        path.write_bytes(as_xml(cls(1, *["153 $a1$jOne"] * (tag != "153"), field)))
        records, findings = read_bytes(path.read_bytes())
        told = " ".join(each.message for each in findings)
        for code, word in words.items():
            is_named = f"{tag} ${code}" in told or f"subfield '{code}'" in told or "missing-subfield" in codes(findings)
            assert word in str(records) or is_named, (field, code)


def test_the_phrase_of_a_tracing_stands_at_the_class_that_it_leads_from(tmp_path):
    tracings = ["553 $wi$iFor bees, use$a1$jWild insects$tHoney", "553 $wi$iFor hives, use$a9$jAbsent"]
    path = tmp_path / "classes.xml"
    path.write_bytes(as_xml(cls(1, "153 $a1$jWild insects"), cls(2, "153 $a2$jBeekeeping", *tracings)))
    site = Site(tmp_path / "data", [path])
    assert "For bees, use 2 Beekeeping Honey" in site.text("/record/class1")
    assert "For bees, use 1" not in site.text("/record/class2")
    assert "9 Absent For hives, use 2" in site.text("/record/class2")


def test_segmentation_is_a_note(convert):
    result = convert(cls(1, "153 $a1$jOne", "673 $a2/00$c2/99", "674 $iSegment as shown in$a100"))
    assert (result.texts(1, SKOS.note), result.problems) == ({"2/00-2/99", "Segment as shown in 100"}, [])


@pytest.mark.parametrize(
    ("heading", "kind", "label"),
    [
        ("151 $aAuland$xHistory$y1900-1918$vMaps", "place", "Auland / History / 1900-1918 / Maps"),
        ("151 $aAu$zRegion", "place", "Au (Region)"),
        ("150 $aBees$zAuland$vDiaries", "subject", "Bees / Auland / Diaries"),
        ("147 $aGreat Flood$c(Au :$d1910)$vMaps", "event", "Great Flood (Au : 1910) / Maps"),
        ("148 $a1900-1999", "subject", "1900-1999"),
        ("155 $aDiaries", "subject", "Diaries"),
        ("162 $aharp", "subject", "harp"),
        ("180 $xHistory$y19th century", "subject", "History / 19th century"),
        ("181 $zAuland$zAu", "place", "Auland / Au"),
        ("185 $vMaps", "subject", "Maps"),
        ("100 $aOst, K.$q(Karl),$vLetters", "person", "Ost, K. (Karl) / Letters"),
        ("110 $aAu Press$bBoard$y1910", "body", "Au Press / Board / 1910"),
        ("130 $aBible$kSelections$vIndexes", "work", "Bible / Selections / Indexes"),
    ],
)
def test_every_kind_of_authority_heading_is_whole(tmp_path, heading, kind, label):
    path = tmp_path / "authority.xml"
    path.write_bytes(as_xml(record("001 auth0001", heading, f"4{heading[1:]}$xOther", kind="z")))
    entity = map_authority(pica_records(path)[0]).entity
    assert (entity.kind, entity.label) == (kind, label) and entity.variants[0].endswith(" / Other")
