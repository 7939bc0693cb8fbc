import csv
import gzip
import io
import json

import lxml.html
import pytest
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir
from babel.messages.pofile import read_po

from indexer.search.schema import FACETS
from publisher.app import make_app
from publisher.options import ServerOptions
from publisher.web.theme import TEMPLATES
from tests.support import ROOT, Site, data, tq, write

HOLDINGS = "//ul[contains(@class, 'holdings')]/li"
ENGLISH = {"headers": {"Accept-Language": "fr, en-GB;q=0.8, de;q=0.5"}}


def title(id, name, *classes, year="1950"):
    links = "".join(f"245Y/0{at} $9{each}\n" for at, each in enumerate(classes, 1))
    return f"002@ $0Aa\n003@ $0{id}\n011@ $a{year}\n021A $a{name}\n028A $dAda$aLovelace\n{links}"


def texts(page, path):
    return [" ".join(element.text_content().split()) for element in page.xpath(path)]


def test_the_register_is_in_german_order_with_synonyms_and_references(site):  # pitfall 12
    found = site(
        tq(1, "Autographen", "044F $aHandschriften"),
        tq(2, "Ämter", "045C $93$4nsiv"),
        tq(3, "Akten", "044F $Sd$aFiles"),
        tq(4, "Die @Zeitungen", under=3),
        tq(5, "1848"),
        tq(6, "Zettel", "045C $91$4nsiv", under=3),
    )
    page = found.html("/scheme/xe/register")
    assert texts(page, "//main//h2") == ["0–9", "A", "H", "Z"]
    lines = ["1848", "Akten", "Ämter siehe Akten", "Autographen", "Handschriften siehe Autographen"]
    assert texts(page, "//ul[@class='register']/li") == [
        *lines,
        "Die Zeitungen in Akten",
        "Zettel in Akten siehe Autographen",
    ]
    assert "F" in texts(found.html("/scheme/xe/register", **ENGLISH), "//main//h2")


def test_a_long_register_reaches_every_name(site):
    found = site(*(tq(id, f"{'AB'[id % 2]} {id}", f"028R $9{id}$8Name {id}") for id in range(1, 251)))
    for start, kind in (("/scheme/xe/register", "/record/"), ("/entities", "/entity/")):
        seen, waiting, targets = set(), {start}, set()
        while waiting:
            seen.add(link := waiting.pop())
            page = found.html(link)
            targets |= {each for each in page.xpath("//ul[@class='register']//@href") if each.startswith(kind)}
            waiting |= set(page.xpath("//nav[contains(@class, 'pager')]//@href")) - seen
        assert len(targets) == 250
    assert found.get("/scheme/xe/register?letter=Q").status_code == 404


def test_one_of_five_thousand_siblings(site):  # pitfall 13
    children = (tq(id, f"Korrespondenz mit dem Verlag Nummer {id}", notation=id, under=9999) for id in range(1, 5001))
    found = site(tq(9999, "Nachlass"), *children)
    assert max(len(found.get(f"/record/{id}").data) for id in (4321, 9999)) < 60_000
    page = found.html("/record/4321")
    links = page.xpath("//div[@class='tree']//li//li/a/@href")
    assert links[1:-1] == [f"/record/{id}" for id in range(4316, 4327)]
    assert "/record/4315" in found.html(links[0]).xpath("//ul[@class='listing']//@href")
    assert "/record/4327" in found.html(links[-1]).xpath("//ul[@class='listing']//@href")
    listed = [found.html(f"/record/9999?page={n}").xpath("//ul[@class='listing']//@href") for n in range(1, 51)]
    assert len({link for links in listed for link in links}) == 5000
    assert found.get("/record/9999.nt").text.count("#narrower>") == 5000


def test_two_thousand_levels_have_pages(site):
    found = site(*(tq(id, f"Stufe {id}", under=[id - 1] * (id > 1)) for id in range(1, 2001)))
    page = found.html("/record/2000")
    assert len(page.xpath("//ol[@class='path']/li")) == 2000 and len(page.xpath("//div[@class='tree']//a")) == 9


def test_styles_and_script_are_small(example):
    assert sum(len(gzip.compress(example.get(f"/static/site.{kind}").data)) for kind in ("css", "js")) < 50_000


def test_holdings_are_listed_paged_and_counted_once_up_the_tree(site, tmp_path):
    urls = 'catalogue_url = "https://example.com/{id}?n={notation}"\ntitle_url = "https://example.com/t/{id}"'
    records = [tq(1, "Oben"), tq(2, "Links", under=1, notation="A&B"), tq(3, "Rechts", under=1)]
    records += [title(100 + at, f"Heft {at}", 2) for at in range(30)]
    records += [title(200, "Die @Karte$dmit <Beilage>", 2, 3, year="1900"), title(201, "Fremd", 777)]
    found = site(*records, config=write(tmp_path, f"[schemes.xe]\n{urls}", name="site.toml"))
    page = found.html("/record/2")
    assert texts(page, HOLDINGS)[:2] == ["Die Karte : mit <Beilage> Lovelace, Ada 1900", "Heft 0 Lovelace, Ada 1950"]
    assert {"https://example.com/2?n=A%26B", "/title/200"} <= set(page.xpath("//@href"))
    assert "https://example.com/t/200" in found.html("/title/200").xpath("//@href")
    assert texts(found.html("/record/2?titles=2"), f"{HOLDINGS}//a")[-1] == "Heft 29"
    assert "31 Titel Die Titel" in found.text("/record/1") and "31 Titel" in found.text("/")

    site(title(200, "Karte"), title(202, "Neu", 3), update=True)
    assert texts(found.html("/record/3"), f"{HOLDINGS}//a") == ["Neu"] and "30 Titel" in found.text("/record/2")


def test_real_titles(tmp_path):
    found = Site(tmp_path / "data", [write(tmp_path, tq(1032439262, "Akten")), data("titles/testdaten.dat.gz")])
    listed = texts(found.html("/record/1032439262"), f"{HOLDINGS}//a")
    assert len(listed) == 4 and not any(text[0].isdigit() for text in listed)


def test_the_picture_shows_sizes_in_proportion(site):
    found = site(tq(1, "Groß"), tq(2, "Klein"), tq(3, "A", under=1), tq(4, "B", under=1))
    tiles = found.html("/scheme/xe/map").xpath("//foreignobject")
    areas = [float(tile.get("width")[:-1]) * float(tile.get("height")[:-1]) / 100 for tile in tiles]
    assert areas == pytest.approx([75, 25], abs=0.01)
    assert [tile.xpath("a/@href") for tile in tiles] == [["/record/1/map"], ["/record/2"]]
    assert "keine Untergruppen" in found.text("/record/2/map")


def test_a_branch_as_csv(site):
    found = site(tq(1, "Bücher", notation="1"), tq(2, "=SUM(A1)", "044F $aPost", under=1))
    rows = list(csv.DictReader(io.StringIO(found.get("/record/1/dump.csv").data.decode("utf-8-sig"))))
    assert [(row["label"], row["path"], row["synonyms"]) for row in rows] == [
        ("Bücher", "", ""),
        ("'=SUM(A1)", "Bücher", "Post"),
    ]


def test_english_by_header_or_by_a_switch_that_links_carry(site):
    found = site(tq(1, "Briefe", "044F $Sd$aLetters"), tq(2, "Karten", under=1))
    assert found.html("/record/1").get("lang") == "de"
    assert texts(found.html("/record/1", **ENGLISH), "//h1 | //h2[@id='parts']") == ["Letters", "Subdivisions"]
    (switch,) = found.html("/search?q=Karten").xpath("//a[@hreflang='en']/@href")
    page = found.html(switch)
    assert page.get("lang") == "en" and page.xpath("//p[@class='hit']/a/@href") == ["/record/2?lang=en"]
    assert "does not exist" in found.get("/nope", **ENGLISH).text and "gibt es nicht" in found.get("/nope").text


def test_every_message_has_its_german():
    methods = [("**.py", "python"), ("**.html", "jinja2"), ("**.atom", "jinja2")]
    keywords = DEFAULT_KEYWORDS | {"translate": None, "BadQuery": None}
    folders = (ROOT / "publisher", TEMPLATES)
    used = {found[2] for folder in folders for found in extract_from_dir(folder, methods, keywords=keywords)}
    used |= {message for facet in FACETS.values() for message in (facet.heading, *facet.labels.values())}
    with (TEMPLATES / "translations/de.po").open("rb") as file:
        translated = {message.id for message in read_po(file) if message.id and message.string}
    assert translated == {message[:2] if isinstance(message, tuple) else message for message in used}


def test_nothing_found_offers_searches_that_have_hits(site):
    found = site(tq(1, "Briefe"), tq(2, "Fotos", scheme="xd"))
    offers = found.html("/search?q=Briefe+Fotos").xpath("//ul[@class='listing']//@href")
    assert offers == ["/search?q=Briefe", "/search?q=Fotos"]
    assert found.html("/search?q=Fotos&scheme=xe").xpath("//ul[@class='listing']//@href") == ["/search?q=Fotos"]


def test_the_operators_settings_and_files(site, tmp_path):
    settings = {"title": "Unser <Archiv>", "imprint": "https://example.com/i", "privacy": "https://example.com/p"}
    config = write(tmp_path, *(f"{key} = {json.dumps(value)}" for key, value in settings.items()), name="site.toml")
    (own := tmp_path / "own/static").mkdir(parents=True)
    write(own, "body { color: red }", name="custom.css")
    write(own.parent, '{% extends "default/home.html" %}{% block content %}Willkommen{% endblock %}', name="home.html")
    client = make_app(ServerOptions(site(tq(1, "Briefe"), config=config).folder, own.parent)).test_client()
    response = client.get("/")
    page = lxml.html.fromstring(response.text)
    assert texts(page, "//a[@class='brand'] | //main") == ["Unser <Archiv>", "Willkommen"]
    assert {settings["imprint"], settings["privacy"]} <= set(page.xpath("//footer//@href"))
    assert client.get(page.xpath("//link[@rel='stylesheet']/@href")[-1]).text == "body { color: red }"
    assert client.get("/static/../home.html").status_code == 404
    assert "default-src 'none'" in response.headers["Content-Security-Policy"] and "Set-Cookie" not in response.headers
