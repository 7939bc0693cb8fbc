import random
import tarfile

import pytest
from rdflib import URIRef

import tektonik
from indexer.rdf.uris import title_path
from indexer.shared.captions import is_bare
from tests.publisher.pages.aids import BOARD, component, finding_aid
from tests.support import BASE, RDFLIB_FORMATS, ROOT, Site, data, tq, write

LISTED = "//ul[contains(@class, 'holdings')]/li//a"


def published(folder, components):
    return Site(folder / "data", [write(folder, finding_aid(components), name="aid.xml")])


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    return published(tmp_path_factory.mktemp("board"), BOARD)


def follow(site, *names):
    link = "/scheme/de-0000"
    for name in names:
        link = site.html(link).xpath("//article//a[contains(., $name)]/@href", name=name)[0]
    return link


def texts(page, path):
    return [" ".join(each.text_content().split()) for each in page.xpath(path)]


def book(id, name="Heft"):
    return f"002@ $0Aa\n003@ $0{id}\n021A $a{name}\n045P $91\n"


def test_a_page_has_all_that_is_said_and_completes_a_bare_title(board):
    link = follow(board, "Hafenamt", "Protokolle", "Bd. 1")
    page, text = board.html(link), board.text(link)
    assert texts(page, "//h1") == ["Protokolle: Bd. 1"] and page.findtext(".//title").startswith("Protokolle: Bd. 1 (H")
    assert texts(page, "//ol[@class='path']/li") == ["Stadtarchiv", "Hafenamt", "Protokolle"]
    assert "Signatur H 1/1 Zeitraum 1901-1905" in text and "Alte Signatur Alt 7" in text
    note = "//dt[.='Enthält']/following-sibling::dd[1]"
    assert texts(page, f"{note}//p") == ["Zuerst <b>", "Zuletzt"] and texts(page, f"{note}//li") == ["Kräne", "Kais"]
    assert "https://example.com/scan" in page.xpath("//dd/a/@href")
    assert f"Stadtarchiv, Hafenamt, H 1/1: Protokolle: Bd. 1, 1901-1905. {BASE}{link[1:]}" in text


def test_a_citation_locates_a_title_without_a_call_number(board):
    assert "Stadtarchiv, H 1 Hafenamt, Karton 4: Auflösung" in board.text(follow(board, "Hafenamt", "Auflösung"))


def test_a_name_without_a_number_leads_to_its_titles(board):
    link = follow(board, "Hafenamt", "Protokolle", "Bd. 1", "Lotse")
    assert texts(board.html(link), "//p[@class='hit']") == ["H 1/1 Protokolle: Bd. 1 1901-1905"]
    said = set(board.graph("/dump.nt").triples((None, None, URIRef(BASE + link[1:]))))
    assert said and said < set(board.graph(f"{link}.ttl"))


def test_it_is_negotiated_like_a_record(board):
    link = follow(board, "Hafenamt", "Gründung")
    said = set(board.graph("/dump.nt").triples((URIRef(BASE + link[1:]), None, None)))
    assert said and all(set(board.graph(f"{link}.{suffix}")) == said for suffix in RDFLIB_FORMATS)
    headers = board.get(link, "text/turtle").headers
    assert (headers["Content-Location"], headers["Vary"]) == (f"{link}.ttl", "Accept")
    assert headers["Access-Control-Allow-Origin"] == "*" and board.client.head(link).status_code == 200
    assert board.get(f"{link}.ttl", headers={"If-None-Match": headers["ETag"]}).status_code == 304
    assert board.get(link, "image/png").status_code == 406 and board.get("/title/none").status_code == 404
    assert board.client.application.extensions["gate"].is_quick({"PATH_INFO": f"{link}.ttl"})


def test_a_withdrawn_title_is_gone(site):
    site(tq(1, "Reihe"), book(10), book("11X", "Karte"))
    assert site(tq(1, "Reihe"), book(10), book("11X", "Karte")).get("/title/11x.nt").location == "/title/11X.nt"
    found = site(tq(1, "Reihe"), book(10))
    page, triples = found.get("/title/11X"), found.get("/title/11X.nt")
    assert page.status_code == triples.status_code == 410 and "Karte" in page.text and "/record/1" in page.text
    assert triples.text.startswith(f"<{BASE}title/11X> ")


def test_any_id_has_a_page(site):
    ids = ["a/b", "a.ttl", "ä ?#%", "(DE-1)7", "/a//b/", ".."]
    found = site(tq(1, "Reihe"), *(book(id, f"Buch {at}") for at, id in enumerate(ids)))
    for at, id in enumerate(ids):
        assert texts(found.html(f"/{title_path(id)}"), "//h1") == [f"Buch {at}"]
        assert URIRef(BASE + title_path(id)) in set(found.graph(f"/{title_path(id)}.nt").subjects())


@pytest.mark.parametrize("share", [0, 0.05, 0.6])
def test_pages_and_neighbours_keep_the_order_of_the_file(tmp_path, share):
    chance = random.Random(1)
    names = [f"Sache {number}" for number in chance.sample(range(1000), 230)]
    found = published(
        tmp_path, [component(name, level="series" if chance.random() < share else "file") for name in names]
    )
    links, following = [], [follow(found, "Hafenamt")]
    while following:
        page = found.html(following[0])
        links += page.xpath(LISTED)
        following = page.xpath("//a[@rel='next']/@href")
    assert [link.text_content() for link in links] == names
    targets = [link.get("href") for link in links]
    for at in (at for at in (*range(0, 230, 9), 99, 100, 229) if targets[at].startswith("/title/")):
        page = found.html(targets[at])
        assert page.xpath("//a[@rel='prev']/@href") == targets[max(at - 1, 0) : at]
        assert page.xpath("//a[@rel='next']/@href") == targets[at + 1 : at + 2]
        assert targets[at] in found.html(page.xpath("//nav[@class='neighbours']/p/a/@href")[0]).xpath(f"{LISTED}/@href")


def test_the_titles_of_an_entity_are_paged(site):
    found = site(tq(1, "Reihe"), *(book(id) + "028A $977$aLotse\n" for id in range(100, 220)))
    pages = [found.html(f"/entity/77?titles={page}").xpath("//p[@class='hit']/a/@href") for page in (1, 2)]
    assert len(pages[0]) == 100 and sorted(pages[0] + pages[1]) == [f"/title/{id}" for id in range(100, 220)]


def test_which_titles_say_nothing_alone():
    bare = ["", "Bd. 3", "Band IV", "Bd. 2: Bayern", "A - K", "Jan. 1950 - März 1951", "Folder 12", "Allgemeines"]
    telling = ["Bandwirker", "Teilung Berlins", "Akte Koch", "Haushalt, Bd. 3", "Civil", "Mai-Unruhen", "東京"]
    assert [text for text in bare + telling if is_bare(text)] == bare


@pytest.mark.parametrize("name", ["C1571.EAD3.xml", "arclight-alphaomegaalpha.xml", "kalliope-witte.xml"])
def test_every_component_of_a_real_file_has_a_page(tmp_path, name):
    found = Site(tmp_path / "data", [data(f"ead/other/{name}")])
    records = found.crawl(f"/scheme/{found.manifest.schemes[0].code}")
    titles = {link for id in records for link in found.html(f"/record/{id}").xpath("//a/@href") if "/title/" in link}
    assert (len(records), len(titles)) == (found.manifest.records, found.manifest.titles)
    assert all(texts(found.html(link), "//h1")[0] for link in titles)


def test_format_1_lists_titles_and_links_to_none(tmp_path):
    with tarfile.open(ROOT / "tests/releases/format-1.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    client = tektonik.create_app(tmp_path / "data").test_client()
    answers = [client.get(path) for path in ("/record/2", "/entity/118540238", "/sitemap.xml", "/.well-known/void")]
    assert "Ein Brief" in answers[0].text and {answer.status_code for answer in answers} == {200}
    assert not any("/title/" in answer.text or "BibliographicResource" in answer.text for answer in answers)
    assert client.get("/title/1").status_code == 404


def test_dates_in_a_title_are_not_said_twice_and_an_ark_is_a_link(tmp_path):
    did = """<unitid type="ark"><extref href="https://example.org/ark:/1/a">Key</extref></unitid>
        <origination label="organisational unit">Referat 1</origination>"""
    site = published(tmp_path, [component("Briefe, <unitdate>1901</unitdate>", did=did)])
    link = follow(site, "Hafenamt", "Briefe")
    text = site.text(link)
    assert "1901 1901" not in text and "1901, 1901" not in text
    assert "Referat 1 (Hafenamt) Organisationseinheit" in text
    assert "https://example.org/ark:/1/a" in site.html(link).xpath("//dd/a/@href")
