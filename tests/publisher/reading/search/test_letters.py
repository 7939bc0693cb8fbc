"""A person's papers, from the search to the page of a letter."""

import pytest

from tests.support import Site, tq, write


def file(number, title, date, more=""):
    did = f"<unitid>N 7/{number}</unitid><unittitle>{title}</unittitle><unitdate>{date}</unitdate>"
    return f'<c level="file"><did>{did}</did>{more}</c>'


def aid(number, title, content=""):
    return f"""<ead><eadheader><eadid mainagencycode="DE-1">{number}</eadid></eadheader><archdesc level="fonds">
        <did><unitid>{number}</unitid><unittitle>{title}</unittitle></did>
        <userestrict><p>Nur mit Zustimmung.</p></userestrict><dsc>{content}</dsc></archdesc></ead>"""


FILES = [
    file(1, "Tagebuch", "nach 1945", "<controlaccess><genreform>Schriftgut,Akten</genreform></controlaccess>"),
    file(2, "Tagebuch", "vor 1945", "<controlaccess><genreform>Schriftgut, Akten</genreform></controlaccess>"),
    file(3, "Tagebuch", "1945", "<accessrestrict><p>Gesperrt bis 2040.</p></accessrestrict>"),
    file(4, "Tagebuch", "nach 1945", "<scopecontent><p>Über das Jahr 1945</p></scopecontent>"),
    file(5, "Rede", "1948-1955"),
    file(6, "Rede", "1952-1961"),
]


@pytest.fixture
def site(tmp_path, cluster):
    series = f'<c level="series"><did><unittitle>Manuskripte</unittitle></did>{"".join(FILES)}</c>'
    aids = [aid("N 7", "Nachlass Luise Hartung", series), aid("N 8", "Koch, Ada"), aid("N 9", "Koch, Bea")]
    files = [write(tmp_path, text, name=f"{at}.xml") for at, text in enumerate(aids)]
    return Site(tmp_path / "data", files, cluster=cluster)


def numbers(site, query, **parameters):
    return "".join(sorted(hit["notation"][-1] for hit in site.search(query, kind="titles", **parameters)["hits"]))


def test_a_date_is_not_found_by_the_year_that_it_leaves_out(site):
    expected = {"1945": "34", "Tagebuch nach 1945": "14", "vor 1945": "2", '"nach 1945"': "14", "1946": "14"}
    assert {query: numbers(site, query) for query in expected} == expected
    assert numbers(site, "1945", numbers="words") == "1234"
    series = site.search("Manuskripte")["hits"][0]
    assert series["dates"] == "" and "Zeitraum" not in site.text(f"/record/{series['id']}")


def test_a_footnote_may_name_papers_by_the_surname(site):
    expected = {"StA, NL Hartung, Nr. 5, Bl. 3": "5", "Nachlaß L. Hartung Nr. 6": "6", "NL Koch, Nr. 5": ""}
    assert {query: numbers(site, query) for query in expected} == expected


def test_the_pages_leave_out_no_decade_and_no_condition(site):
    decades = site.html("/search?q=Rede").xpath("//details[@class='period']//li/a/text()")
    assert decades == ["1940–1949", "1950–1959", "1960–1969"]
    assert [each["label"] for each in site.search(kind="all")["facets"]["genre"]] == ["Schriftgut, Akten"]
    page = site.html("/title/" + site.ids("N 7/3", kind="titles")[0])
    box = page.xpath("string(//section[@class='use'])")
    assert "Gesperrt bis 2040." in box and "Nur mit Zustimmung." in box and box.count("Angegeben bei") == 1
    assert page.xpath("string(//article)").count("Gesperrt bis 2040.") == 1


def test_names_of_a_catalogued_letter(tmp_path):
    letter = """003@ $09
002@ $0Hal
021A $aBrief
028A $aKe$$ha
028C $d$$BAdressat$aDeutsche Buchhändler$BAdressat$4rcp
029A $91072978474$7Tb6$Agnd$01072978474$4aut
044N $aNSDAP$$gScheibbs
045P $91
"""
    site = Site(tmp_path / "data", [write(tmp_path, tq(1, "Briefe"), letter)])
    names = {each["label"] for each in site.search(kind="titles")["facets"]["entity"]}
    assert names == {"Ke$ha", "Deutsche Buchhändler", "GND 1072978474", "NSDAP (Scheibbs)"}
