from urllib.parse import parse_qs, urlsplit

import lxml.html
import pytest

from tests.finding_aids import c, ead, publish
from tests.support import BASE, Site, data, tq, write

HTML = {"Accept": "text/html"}
VOCABULARY = """@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://vocabulary.example/> .
:s a skos:ConceptScheme ; skos:prefLabel "Trees"@en .
:oak a skos:Concept ; skos:topConceptOf :s ; skos:prefLabel "Oak"@en .
:old a skos:Collection ; skos:prefLabel "Old"@en ; skos:member :oak ."""


def posted(site, query, path="/sparql"):
    response = site.client.post(path, data={"query": query}, headers=HTML)
    return response.status_code, lxml.html.fromstring(response.text)


def offered(site):
    """The names of the examples. Each must have rows, whose links to the site lead somewhere."""
    links = site.html("/sparql?lang=en", accept="text/html").xpath("//ul[contains(@class, 'examples')]//a")
    for link in links:
        page = site.html(link.get("href"), accept="text/html")
        assert page.xpath("//tbody/tr"), link.text
        for own in page.xpath("//td/a/@href[starts-with(., '/')]")[:5]:
            assert "lang=en" in own and site.get(own).status_code == 200, own
    return [link.text for link in links]


def test_examples_for_holdings(tmp_path):
    site = Site(tmp_path, [data("ead/systems/kalliope-cendari.xml"), data("ead/bundesarchiv/DE-1958_B_153.xml")])
    starts = [
        "From the years",
        "All fonds",
        "How much",
        "By ",
        "Letters",
        "In order",
        "Main",
        "Every",
        "The most",
        "All a",
    ]
    names = offered(site)
    assert len(names) == len(starts) and all(map(str.startswith, names, starts))


def test_examples_follow_the_edition(site):
    live = site(tq(1, "Recht", type="Tk"))
    assert offered(live) == ["Main groups", "All about one entry"]
    site(tq(1, "Recht", type="Tk"), tq(2, "Strafrecht", type="Tk", under=1))
    assert offered(live) == ["Main groups", "Everything below an entry", "All about one entry"]


def test_examples_answer_their_question(tmp_path):
    dates = ["1950", "1950-1970", "1940, 1960", "ab 1930", "bis 1952", "bis 1949", "o.D."]
    names = """<controlaccess><genreform>Brief</genreform><persname role="Verfasser">Ost</persname>
        <persname role="Adressat">West</persname><corpname role="Provenienz">Amt</corpname></controlaccess>"""
    site = publish(tmp_path, ead(*(c(f"Deich {each}", names, did=f"<unitdate>{each}</unitdate>") for each in dates)))
    links = site.html("/sparql?lang=en", accept="text/html").xpath("//ul[contains(@class, 'examples')]//a")
    pages = {link.text: site.html(link.get("href"), accept="text/html") for link in links}

    def column(name, number):
        return sorted(
            cell.text_content().removesuffix(" @de") for cell in pages[name].xpath(f"//tbody/tr/td[{number}]")
        )

    wanted = ["Deich 1950", "Deich 1950-1970", "Deich ab 1930", "Deich bis 1952"]
    assert column("From the years 1950 to 1955", 2) == wanted
    assert column("Letters: who to whom", 3) == ["Ost"] * len(dates)
    assert column("How much of each level", 1) == ["file", "fonds"]
    assert posted(site, "ASK { ?s owl:sameAs ?o }")[0] == 200


def test_the_examples_examples(example):
    assert len(offered(example)) >= 4


def test_results_lead_to_this_site(tmp_path):
    record = tq(1, "Briefe", "028R $9040991970$7Tp1$Vpiz$Agnd$0118540238$aGoethe$4rela")
    site = Site(tmp_path / "data", [write(tmp_path, record), write(tmp_path, VOCABULARY, name="trees.ttl")])
    known = {"https://d-nb.info/gnd/118540238": "Goethe", BASE + "record/1": "Briefe"}
    known |= {
        f"http://vocabulary.example/{name}": h1 for name, h1 in {"oak": "Oak", "s": "Trees", "old": "Old"}.items()
    }
    unknown = ["https://d-nb.info/gnd/040991970", "http://vocabulary.example/elm"]
    values = " ".join(f"<{iri}>" for iri in (*known, *unknown, "javascript:alert(1)"))
    page = posted(site, f'SELECT * {{ VALUES ?x {{ {values} "<b>" }} }}')[1]
    links = page.xpath("//td/a/@href")
    assert links[len(known) :] == unknown and not page.xpath("//td/b")
    for link, heading in zip(links, known.values(), strict=False):
        assert link.startswith("/") and heading in site.html(link).xpath("string(//h1)")


def test_a_slip_is_marked_in_the_pages_language(example):
    query = 'SELECT * {\r\n  ?s skos:prefLabel "<b>%s"\r\n  ?s skos:notation ?n\r\n}'
    for path, words in {"/sparql": "Zeile 2: Nach", "/sparql?lang=en": "Line 2: A full stop is missing"}.items():
        status, page = posted(example, query, path)
        assert status == 400 and page.xpath("string(//*[@role='alert']/p)").startswith(words)
        assert page.xpath("//*[@class='faulty']/mark/text()") == ['"<b>%s"']
    response = example.client.post("/sparql", data={"query": query}, headers={"Accept-Language": "de"})
    assert (response.status_code, response.mimetype) == (400, "text/plain")
    assert response.text == 'Syntax error: line 2, column 21: A full stop is missing after "<b>%s".\n'
    assert "anderen Server" in posted(example, "ASK { SERVICE ?x {} }")[1].xpath("string(//*[@role='alert'])")


def test_changing_the_language_keeps_the_query(example):
    query = 'ASK { ?s ?p "ä & +" }'
    (link,) = posted(example, query)[1].xpath("//header//a[@hreflang]/@href")
    assert parse_qs(urlsplit(link).query) == {"query": [query], "lang": ["en"]}
    page = posted(example, query + " " * 3000)[1]
    (button,) = page.xpath("//header//button[@lang='en']")
    text = page.get_element_by_id(button.get("form")).fields["query"]
    assert query in text and posted(example, text, button.get("formaction"))[1].get("lang") == "en"


@pytest.mark.parametrize("query", ["SELECT * { ?s ?p ?o } LIMIT 1", "CONSTRUCT WHERE { ?s ?p ?o } LIMIT 1"])
def test_downloads_have_names(site, tmp_path, query):
    live = site(tq(1, "A"), config=write(tmp_path, "title = 'Städtisches \"Archiv\" Gießen'", name="site.toml"))
    links = posted(live, query)[1].xpath("//main//a[contains(@href, 'download')]")
    assert len(links) == 4
    for link in links:
        name = f"Staedtisches-Archiv-Giessen-sparql-{live.manifest.created[:10]}.{link.text.lower()}"
        assert live.get(link.get("href")).headers["Content-Disposition"].startswith(f'attachment; filename="{name}"')
    assert "Content-Disposition" not in live.get("/sparql?query=ASK{&format=csv&download=1").headers
    assert "Content-Disposition" not in live.get("/sparql?query=ASK{}").headers
