"""What tells a reader where they are, and how much there is."""

import pytest

from tests.finding_aids import c, ead, publish, taken
from tests.support import PREFIXES, Site, tq, write

EXTENTS = "<physdesc><extent>3 m</extent></physdesc><physdesc label='Umfang'><extent>9 Akten</extent></physdesc>"
CASES = [c("", f"<odd><p>Name {at}</p><p>Rest</p></odd>", did=f"<unitid>G {at}</unitid>") for at in range(120)]
FOLDER = c("", "<odd><p>Wasserbau</p></odd>", c("Plan"), did="<unitid>W 1</unitid>", level="series")
AID = ead(
    c("Amt", c("Vorn"), c("Gnade", *CASES, level="series"), FOLDER, c("Hinten"), level="series"),
    did=EXTENTS,
    notes="<odd><head>Umfang</head><p>2 Karten</p></odd>",
)
TREE = "//div[@class='tree']"


@pytest.fixture(scope="module")
def fonds(tmp_path_factory):
    site = publish(tmp_path_factory.mktemp("fonds"), AID)
    site.paths = {name: f"/record/{id}" for name, id in taken(AID).ids.items()}
    return site


def texts(page, path):
    return [" ".join(each.text_content().split()) for each in page.xpath(path)]


def test_the_tree_has_the_titles_of_a_record_and_counts_a_series_of_files(fonds):
    page = fonds.html(fonds.paths["Amt"])
    assert texts(page, f"{TREE}//a[@aria-current]/../ul/li") == ["Vorn", "Gnade 120", "W 1 1", "Hinten"]
    assert texts(page, f"{TREE}//li[@class='closed']") == ["Gnade 120", "W 1 1"]
    page = fonds.html(fonds.paths["Gnade"])
    assert texts(page, f"{TREE}//li[a/@aria-current]/../li/a") == ["Vorn", "Gnade 120", "W 1 1", "Hinten"]
    more = fonds.html(page.xpath(f"{TREE}//@data-source")[0])
    assert texts(more, "//a")[1::99] == ["G 10 [Name 10]", "G 109 [Name 109]"]


def test_what_has_no_title_is_named_by_its_note(fonds):
    page = fonds.html(fonds.paths["Gnade"])
    assert texts(page, "//ul[contains(@class, 'holdings')]/li")[7].startswith("G 7 [Name 7]")
    assert "W 1 [Wasserbau]" in fonds.text(fonds.paths["Amt"])
    assert "G 7 [Name 7]" in fonds.text("/search?q=G+7").replace("Gnade › ", "")
    assert "G 7 [Name 7]" in texts(fonds.html(fonds.paths["G 7"].replace("record", "title")), "//h1")[0]


def test_a_printed_list_says_that_it_is_a_part(fonds):
    signs = [texts(fonds.html(f"{fonds.paths['Gnade']}?titles={n}"), "//p[@class='print-only']")[0] for n in (1, 2)]
    assert "1 bis 100 von 120" in signs[0] and "101 bis 120 von 120" in signs[1]


def test_a_fonds_has_one_extent_and_says_what_it_counts(fonds):
    text = fonds.text(fonds.paths["Rat"])
    assert text.count("Umfang") == 1 and "Umfang 3 m 9 Akten 2 Karten" in text and "Titel hier" not in text
    scheme = fonds.html("/").xpath("//h3/a/@href")[0]
    assert all("Einträge sind" in fonds.text(path) for path in ("/", scheme, scheme + "/map", fonds.paths["Rat"]))


def test_the_size_picture_counts_as_the_overview_and_has_a_record_s_own_titles(fonds):
    assert texts(fonds.html(fonds.paths["Rat"] + "/map"), "//foreignobject") == ["Amt 2 Einträge"]
    assert "Amt 2 Einträge" in fonds.text(fonds.paths["Rat"])
    tiles = texts(fonds.html(fonds.paths["Amt"] + "/map?by=titles"), "//foreignobject")
    assert tiles == ["Gnade 120 Titel", "Direkt hier verzeichnet 2 Titel", "Kleinere Teile 1 Titel"]


def test_further_paths_are_folded(site):
    page = site(*(tq(id, f"Oben {id}") for id in range(1, 6)), tq(9, "Unten", under=range(1, 6))).html("/record/9")
    assert len(page.xpath("//nav/ol")) == 1 and len(page.xpath("//nav/details[not(@open)]/ol")) == 4


def test_a_permalink_may_be_followed_by_punctuation(site):
    titles = [f"002@ $0Aa\n003@ $0{id}\n021A $aHeft\n045P $91\n028A $977$aLotse\n" for id in ("5", "Nr.")]
    found = site(tq(1, "Reihe"), *titles)
    for path in ("/record/1", "/title/5", "/title/Nr%2E", "/entity/77", "/scheme/xe"):
        for marks in (".", "/", ").", ","):
            response = found.get(path + marks)
            assert (response.status_code, response.location) == (301, path), path + marks
    assert found.get("/record/2.").status_code == found.get("/title/.").status_code == 404


def test_the_register_marks_the_deprecated_and_has_each_page_in_english(tmp_path):
    def concept(id, german, english, more=""):
        return (
            f'<urn:x:{id}> a skos:Concept; skos:inScheme <urn:x>; skos:prefLabel "{german}"@de, "{english}"@en{more}.'
        )

    old = '; skos:altLabel "Zunder"@de; <http://www.w3.org/2002/07/owl#deprecated> true'
    lines = [concept(at, f"Apfel {at}", f"Pear {at}") for at in range(120)] + [concept("z", "Zopf", "Braid", old)]
    site = Site(tmp_path / "data", [write(tmp_path, PREFIXES, "<urn:x> a skos:ConceptScheme.", *lines, name="v.ttl")])
    register = site.html("/").xpath("//h3/a/@href")[0] + "/register"
    last = site.html(register + "?letter=Z")
    assert len(last.xpath("//ul[@class='register']/li")) == len(last.xpath("//li/span[@class='tag']")) == 2
    for query in ("?page=2", "?letter=A&page=2", "?letter=P&page=2&lang=en"):
        other = site.html(site.html(register + query).xpath("//a[@hreflang]/@href")[0])
        assert other.xpath("//ul[@class='register']/li")
    assert site.get(register + "?letter=A&page=3").status_code == 404
