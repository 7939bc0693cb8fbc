"""Records and titles of any format are shown, found and described alike."""

import pytest
from rdflib import DCTERMS, OWL, RDFS, SKOS, Literal, URIRef

from tests.finding_aids import REPOSITORY, c, ead
from tests.support import BASE, Site, tq, write

DID = """<physdesc><extent>14 Karten</extent></physdesc><container type="box">7</container>
    <langmaterial><language langcode="fre"/></langmaterial>"""
TERMS = """<controlaccess><genreform>Seekarte</genreform><geogname role="Entstehungsort">Husum</geogname>
    </controlaccess>"""
LETTER = """002@ $0Da\n003@ $02\n010@ $afre\n021A $aPica\n033F $pHusum\n034D $a14 Karten
044P $bObjektgattung\n044P $aSeekarte\n045P $91\n"""


def person(name, number):
    return f'<controlaccess><persname source="viaf" authfilenumber="{number}">{name}</persname></controlaccess>'


def office(name, number):
    """Its top component repeats its name, as at the Bundesarchiv."""
    file = c(f"Haushalt {number}", did='<origination label="organisational unit">II/1</origination>')
    top = c(f"B {number} {name}", c("Allgemeines", c("Allgemeines", file, level="class"), level="class"), level="class")
    did = f"<unitid>StA B {number}</unitid><repository><corpname>{name}</corpname></repository>"
    return ead(top, id=f"B{number}", title=name, did=did)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("described")
    picture = '<dao href="scans/1.jpg" title="Vorderseite"/>'
    texts = {
        "aid.xml": ead(
            c("Reihe", TERMS, person("Storm, Theodor", 1), person("Meyer, Hans", 2), level="series", did=DID),
            c("Stück", TERMS, person("Storm, Theodor", 1), person("Meyer, Hans", 3), level="item", did=DID + picture),
            did=REPOSITORY,
        ),
        "b1.xml": office("Bauamt", 1),
        "b2.xml": office("Zollamt", 2),
        "letters.pica": tq(1, "Nachlass") + "\n" + LETTER,
    }
    config = write(folder, 'media_url = "https://example.org/media/"', name="settings.toml")
    return Site(folder / "data", [write(folder, text, name=name) for name, text in texts.items()], config=config)


def path_of(site, label):
    return "/" + site.search(label, kind="all")["hits"][0]["uri"].removeprefix(BASE)


def facts(site, path):
    terms = site.html(path).xpath("//article/dl/dt")
    return {term.text_content(): " ".join(term.getnext().text_content().split()) for term in terms}


def link(site, path, text):
    return site.html(path).xpath("//dd/a[. = $text]/@href", text=text)[0]


@pytest.mark.parametrize("label", ["Reihe", "Stück", "Pica"])
def test_shown_found_and_described(site, label):
    path = path_of(site, label)
    german = {"Umfang": "14 Karten", "Sprache": "Französisch", "Gattung": "Seekarte", "Entstehungsort": "Husum"}
    english = {"Extent": "14 Karten", "Language": "French", "Genre": "Seekarte", "Place of creation": "Husum"}
    assert german.items() <= facts(site, path).items() and english.items() <= facts(site, f"{path}?lang=en").items()
    for words in ("14 Karten", "Französisch", "French", "Seekarte", "Husum"):
        assert label in site.labels(words, kind="all")
    graph, subject = site.graph(f"{path}.ttl"), URIRef(BASE + path[1:])
    assert graph.value(subject, DCTERMS.language) == Literal("fr")
    assert graph.value(subject, DCTERMS.extent) == Literal("14 Karten", "de")
    assert (subject, DCTERMS.type, graph.value(None, RDFS.label, Literal("Seekarte", "de"))) in graph
    assert set(graph) <= set(site.graph("/dump.nt"))


def test_a_genre_or_place_is_one_entity_in_all_formats(site):
    for name in ("Seekarte", "Husum"):
        id = link(site, "/title/2", name).rpartition("/")[2]
        assert sorted(site.labels(entity=id, kind="all")) == ["Pica", "Reihe", "Stück"]


@pytest.mark.parametrize(
    ("label", "level", "note"), [("Reihe", "Serie", SKOS.note), ("Stück", "Einzelstück", DCTERMS.description)]
)
def test_what_were_notes_keep_their_triples(site, label, level, note):
    path = path_of(site, label)
    assert {"Verzeichnungsstufe": level, "Behältnis": "Box 7"}.items() <= facts(site, path).items()
    assert {"14 Karten", "Box 7"} <= set(map(str, site.graph(f"{path}.nt").objects(None, note)))
    assert label in site.labels("Box 7", kind="all")


def test_a_relative_picture(site):
    path = path_of(site, "Stück")
    assert facts(site, path)["Digitalisat"] == "Vorderseite (Bild)"
    assert link(site, path, "Vorderseite") == "https://example.org/media/scans/1.jpg"


def test_other_authority_files(site):
    storm, namesakes = (link(site, path_of(site, "Stück"), name) for name in ("Storm, Theodor", "Meyer, Hans"))
    assert facts(site, storm)["VIAF"] == link(site, storm, "http://viaf.org/viaf/1")
    assert list(site.graph(f"{storm}.jsonld").objects(None, OWL.sameAs)) == [URIRef("http://viaf.org/viaf/1")]
    graph = site.graph(f"{namesakes}.ttl")
    assert (None, OWL.sameAs, None) not in graph and len(list(graph.objects(None, RDFS.seeAlso))) == 2


def test_an_office_unit_is_within_its_body(site):
    units = [link(site, path_of(site, f"Haushalt {number}"), "II/1") for number in (1, 2)]
    assert [facts(site, unit)["Gehört zu"] for unit in units] == ["Bauamt", "Zollamt"]
    body = link(site, units[0], "Bauamt")
    assert link(site, body, "II/1") == units[0]
    assert (None, DCTERMS.isPartOf, URIRef(BASE + body[1:])) in site.graph(f"{units[0]}.ttl")
    assert site.search("Haushalt", kind="all")["facets"]["entity"] == []
    unit = units[1].rpartition("/")[2]
    assert site.labels(kind="all", entity=unit) == ["Haushalt 2"]
    assert "II/1 (Zollamt)" in site.text(f"/search?entity={unit}")


def test_a_fonds_stands_once_in_a_path(site):
    for page, steps in {
        path_of(site, "Haushalt 1"): ["Bauamt", "Allgemeines", "Allgemeines"],
        "/search?q=Haushalt+1": ["StA B 1 Bauamt", "Allgemeines"],
    }.items():
        path = site.html(page).xpath("//ol[@class='path']")[0]
        assert [step.text_content() for step in path] == steps
