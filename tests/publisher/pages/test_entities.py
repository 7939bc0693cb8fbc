"""The page of a name."""

import pytest

from indexer.shared.names import name_id
from tests.finding_aids import c, ead, publish, taken

ANNA = f"/entity/{name_id('person', 'Anna')}"


def letter(title, sender, recipient, year="", *inside, about="", **options):
    did = f'<origination><persname role="Verfasser">{sender}</persname></origination>'
    names = f'<controlaccess><persname role="Adressat">{recipient}</persname>{about}</controlaccess>'
    return c(title, names, *inside, did=did + (year and f"<unitdate>{year}</unitdate>"), **options)


def topic(tag, name):
    return f'<{tag} role="subject">{name}</{tag}>'


TOPICS = topic("persname", "Anna") + '<persname role="Fotograf">Fritz</persname>' + topic("corpname", "Zoll")
AID = ead(
    letter("Ohne Jahr", "Anna", "Bo"),
    letter("Spät", "Anna", "Bo", "1930"),
    letter("Bündel", "Anna", "Cem", "1900-1910", c("Beilage"), level="series"),
    letter("Selbst", "Anna", "Anna", "1920"),
    letter("Klatsch", "Bo", "Cem", "1950", about=TOPICS),
    *(letter(f"Antwort {at}", "Bo", "Anna", str(1800 + at)) for at in range(105)),
    did='<origination label="Provenienz"><persname>Anna</persname></origination>',
)


@pytest.fixture(scope="module")
def letters(tmp_path_factory):
    return publish(tmp_path_factory.mktemp("letters"), AID)


def listed(page, part):
    return [link.text_content() for link in page.xpath(f"//section[@id='{part}']//p[@class='hit']/a")]


def test_records_and_titles_are_parted_by_role_and_sorted_by_date(letters):
    page = letters.html(ANNA)
    assert listed(page, "creator") == ["Bündel", "Selbst", "Spät", "Ohne Jahr"]
    assert listed(page, "subject") == ["Klatsch"] and listed(page, "provenance") == ["Rat"]
    assert page.xpath("//section/div/span/text()") == ["4 · 1900–1930", "106 · 1800–1920", "1", "1 · 1950"]
    every = letters.html(page.xpath("//section[@id='addressee']/p/a/@href")[0])
    rest = letters.html(every.xpath("//a[@rel='next']/@href")[0])
    assert listed(every, "addressee") + listed(rest, "addressee") == [*(f"Antwort {n}" for n in range(105)), "Selbst"]
    assert [letters.get(ANNA + query).status_code for query in ("?list=other", "?list=creator&page=2")] == [404, 404]


def test_the_count_of_a_correspondent_is_that_of_its_search(letters):
    rows = letters.html(ANNA).xpath("//tbody/tr")
    cells = [[cell.text_content() for cell in row] for row in rows]
    assert cells == [["Bo", "2", "105", "1800–1930"], ["Cem", "1", "–", "1900–1910"]]
    for link in (link for row in rows for link in row.xpath("td/a")):
        assert letters.get(link.get("href").replace("search", "search.json") + "&kind=all").json["total"] == int(
            link.text
        )


def test_a_role_is_one_heading(letters):
    headings = letters.html(f"/title/{taken(AID).ids['Klatsch']}").xpath("//dt/text()")
    assert headings.count("Thema") == 1 and len(set(headings)) == len(headings)
