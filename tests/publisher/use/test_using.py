import csv
import io
import json
from urllib.parse import parse_qs, urlsplit

import lxml.etree
import pytest
import rispy

from indexer.editions.manifest import MANIFEST, read_manifest
from indexer.shared.errors import WrongCall
from indexer.shared.settings import load_settings
from tests.finding_aids import live_folder
from tests.publisher.use.holdings import ODD, editions
from tests.support import BASE, Site, tq, write


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("use")
    return [Site(folder / "data", files, config=config, force=True) for files, config in editions(folder)][-1]


def table(site, path):
    return list(csv.DictReader(io.StringIO(site.get(path).data.decode("utf-8-sig"))))


@pytest.fixture(scope="module")
def units(archive):
    code = next(scheme.code for scheme in archive.manifest.schemes if scheme.code.startswith("archivau"))
    return {row["title"].lstrip("'"): row for row in table(archive, f"/scheme/{code}/titles.csv")}


def path(row):
    return "/" + row["uri"].removeprefix(BASE)


def listed(*rows):
    return "&".join(f"{row['kind']}={row['id']}" for row in rows)


def orders(site, address):
    return [urlsplit(link) for link in site.html(address).xpath("//a[starts-with(., 'Bestellen')]/@href")]


@pytest.mark.parametrize(
    ("title", "place", "ordered"),
    [
        ("Fotos vom Markt", "N 1 Nachlass Ilse Wendt, 30", "N 1, 30"),
        (ODD, "Nachlass Ilse Wendt, N 1/31", "N 1/31"),
        ("Plakate vom Markt", "N 1 Nachlass Ilse Wendt, Karton 4, Mappe 2", "N 1, Karton 4, Mappe 2"),
        ("Karten vom Markt", "N 1 Nachlass Ilse Wendt, 32", "N 1, 32"),
        ("Prozess", "N 1 Nachlass Ilse Wendt, 33", "N 1, 33"),
        ("Urteil", "N 1 Nachlass Ilse Wendt, 33, 3", "N 1, 33, 3"),
        ("Befunde", "N 1 Nachlass Ilse Wendt", "N 1, Befunde"),
    ],
)
def test_citation_ris_and_order_locate_it(archive, units, title, place, ordered):
    row = units[title]
    assert row["citation"].startswith(f"Archiv Au, {place}: {title}") and row["citation"] in archive.text(path(row))
    (read,) = rispy.loads(archive.get(path(row) + ".ris").text)
    assert (read["type_of_reference"], read["title"], read["urls"]) == ("MANSCPT", title, [row["uri"]])
    assert (read["name_of_database"], read["call_number"]) == ("Archiv Au", row["call_number"])
    assert read["accession_number"] == f"N 1 Nachlass Ilse Wendt, {row['container']}".rstrip(", ")
    (order,) = orders(archive, path(row))
    assert parse_qs(order.query) == {"subject": [f"Bestellung für {title}"], "body": [ordered]}


def test_zotero_is_led_from_the_page_of_a_letter_to_its_ris(archive):
    page = archive.html("/title/11")
    (server,), (id,) = page.xpath("//link[@rel='unapi-server']/@href"), page.xpath("//abbr[@class='unapi-id']/@title")
    for query, status in (("", 200), (f"?id={id}", 300)):
        answer = archive.get(server + query)
        assert (answer.status_code, lxml.etree.fromstring(answer.data).xpath("format/@name")) == (status, ["ris"])
    (read,) = rispy.loads(archive.get(f"{server}?id={id}&format=ris").text)
    assert (read["type_of_reference"], read["date"]) == ("PCOMM", "1933/11/08")
    assert (read["authors"], read["secondary_authors"]) == (["Erfunden, Lotte"], ["Zweig, Stefan"])
    assert [archive.get(f"{server}?id={query}").status_code for query in ("x", f"{id}&format=mods")] == [404, 406]


def test_ris_follows_what_has_moved_and_leaves_an_id_that_ends_like_it(archive):
    assert archive.get("/record/5.ris").location == "/record/2.ris"
    assert [archive.get(each).status_code for each in ("/record/6.ris", "/title/0.ris")] == [410, 404]
    assert "Handbuch" in archive.text("/title/a%2Fb%2Eris")
    assert rispy.loads(archive.get("/title/a%2Fb%2Eris.ris").text)[0]["type_of_reference"] == "BOOK"


def test_a_page_shows_the_nearest_conditions_of_each_kind_and_whose_they_are(archive, units):
    text = archive.text(path(units["Befunde"]))
    assert "Gesperrt bis 2061. Angegeben bei Krankenunterlagen" in text and "Frei benutzbar" not in text
    assert "Keine Kopien. Angegeben bei N 1 Nachlass Ilse Wendt" in text
    assert "Kontakt Lesesaal <1> saal@example.org" in text
    assert "Gesperrt" not in archive.text(path(units["Rechnungen"]))
    assert all(each in archive.text(path(units["Karten vom Markt"]) + "?lang=en") for each in ("Frei ben", "Reading r"))
    assert [units[title]["access"] for title in ("Befunde", "Rechnungen")] == ["Gesperrt bis 2061.", "Freigegeben."]


def test_the_notes_on_use_of_every_holder_hold_for_a_letter_but_not_for_a_book(archive):
    text = archive.text("/title/11")
    assert "2040 gesperrt. Angegeben bei EB 9/1 Nachlass Erfunden" in text and "Kontakt Exilarchiv" in text
    assert "Nur im Lesesaal. Angegeben bei Autographen" in text and "2040 gesperrt" in archive.text("/record/2")
    assert "Hier auch" not in archive.text("/title/12") and orders(archive, "/title/12") == []


def test_a_list_has_an_order_for_each_desk_and_says_what_is_gone(archive, units):
    query = (
        listed(units["Fotos vom Markt"], units["Karten vom Markt"]) + "&title=11&record=5&record=6&title=<b>&title=11"
    )
    mail, form = orders(archive, f"/list?{query}")
    assert parse_qs(mail.query)["body"] == ["N 1, 30\r\nN 1, 32"]
    assert parse_qs(form.query) == {"n": ["EB 9/1-B.0001; EB 9/1-B"], "u": [f"{BASE}title/11 {BASE}record/2"]}
    text = archive.text(f"/list?{query}")
    assert "umgezogen" in text and "EB 9/1-D Skizzen" in text and "<b> Diesen Eintrag gibt es hier nicht" in text
    assert [row["status"] for row in table(archive, f"/list.csv?{query}")] == [
        *[""] * 3,
        "moved",
        "withdrawn",
        "unknown",
    ]
    assert len(rispy.loads(archive.get(f"/list.ris?{query}").text)) == 4


def test_a_long_list_is_ordered_in_parts_and_has_a_limit(archive, units):
    rows = [row for title, row in units.items() if title.startswith("Kassenbuch")]
    parts = orders(archive, f"/list?{listed(*rows[:100])}")
    assert max(len(part.geturl()) for part in parts) < 2000
    ordered = [line for part in parts for line in parse_qs(part.query)["body"][0].splitlines()]
    assert ordered == [f"N 1, {100 + at}" for at in range(100)]
    for suffix in ("", ".csv", ".ris"):
        answer = archive.get(f"/list{suffix}?{listed(*rows)}")
        assert answer.status_code == 400 and "bis zu 100" in answer.text


def test_downloads_hold_the_titles_and_are_named_after_their_branch(archive, units):
    assert len(units) == 109 and units[ODD]["title"] == f"'{ODD}"
    assert [row["id"] for row in table(archive, "/scheme/xe/titles.csv")] == ["11"]
    links = archive.html("/record/1").xpath("//section[@class='colophon']//a/@href")
    assert links[:3] == ["/record/1.ris", "/record/1/titles.csv", "/record/1/dump.csv"]
    for name, ending in {"titles.csv": "-titles.csv", "dump.ttl": ".ttl", "ead.xml": ".xml"}.items():
        assert f'"EB-9-1-Nachlass-Erfunden{ending}"' in archive.get(f"/record/1/{name}").headers["Content-Disposition"]


@pytest.mark.parametrize(
    ("config", "named"),
    [
        ('order_url = "https://example.com/?n={signatur}"', "{signatur}"),
        ('order_url = "https://example.com/?n={titles"', "{titles"),
        ('order_url = "https://{titles}/"', "order_url"),
        ('order_url = "javascript:go({uris})"', "order_url"),
        ('media_url = "https://example.com/{id}"', "{id}"),
        ('[schemes.xe]\ntitle_url = "https://example.com/{notation}"', "schemes.xe.title_url"),
    ],
)
def test_a_wrong_address_is_refused(tmp_path, config, named):
    with pytest.raises(WrongCall) as refusal:
        load_settings(write(tmp_path, config, name="site.toml"))
    assert named in str(refusal.value)


def test_an_edition_with_an_unknown_placeholder_still_opens(tmp_path):
    folder = live_folder(Site(tmp_path / "data", [write(tmp_path, tq(1, "Briefe"))]))
    stored = json.loads((folder / MANIFEST).read_bytes())
    stored["settings"]["schemes"] = {"xe": {"title_url": "https://example.com/{ppn}"}}
    (folder / MANIFEST).write_text(json.dumps(stored))
    assert read_manifest(folder).settings.scheme("xe").title_url.endswith("{ppn}")
