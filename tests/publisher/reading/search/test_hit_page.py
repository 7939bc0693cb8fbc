"""The page of hits, its forms and files, and what is suggested."""

import csv
import io
from urllib.parse import parse_qs, urlsplit

import pytest

from publisher.pages import hit_lists
from tests.support import Site, tq, write

MANN = '<persname role="Verfasser" source="GND" authfilenumber="118577166">Mann, Thomas</persname>'


def unit(number, title, names="", did=""):
    return (
        f'<c level="file"><did><unitid>N {number}</unitid><unittitle>{title}</unittitle>{did}</did>'
        f"<controlaccess>{names}</controlaccess></c>"
    )


def series(title, *inside, did=""):
    return f'<c level="series"><did><unittitle>{title}</unittitle>{did}</did>{"".join(inside)}</c>'


@pytest.fixture
def archive(tmp_path, cluster):
    office = '<origination label="Organisationseinheit">II/1</origination>'
    components = series(
        "Verwaltung",
        series("Haushalt der Kantine", *(unit(f"1/{at}", f"Bd. {at}") for at in (9, 10, 11))),
        series("Haushalt des Hafens", *(unit(f"2/{at}", f"Bd. {at}") for at in (9, 10, 11))),
        series(
            "Post",
            unit("3/1", "=Gruß", MANN, f"<unitdate>8. Nov. 1933</unitdate>{office}"),
            unit("3/2", "Gäste", "".join(f"<persname>Gast, Nr. {at}</persname>" for at in range(20))),
            did="<unitdate>ca. 1930-1940</unitdate>",
        ),
    )
    text = f"""<ead><eadheader><eadid mainagencycode="DE-1">N</eadid></eadheader><archdesc level="fonds"><did>
        <unitid>N</unitid><unittitle>Hafenamt</unittitle><origination><corpname>Senat</corpname></origination></did>
        <dsc>{components}</dsc></archdesc></ead>"""
    person = "028R $9118540238$7Tpz$Agnd$0118540238$E1749$G1832$dJohann Wolfgang$cvon$aGoethe$4them"
    files = [write(tmp_path, text, name="aid.xml"), write(tmp_path, tq(1, "Karten", "044F $aAtlanten", person))]
    return Site(tmp_path / "data", files, cluster=cluster)


def texts(page, path):
    return [" ".join(each.text_content().split()) for each in page.xpath(path)]


def test_a_hit_shows_its_dates_fonds_and_parent_and_volumes_stay_together(archive):
    assert texts(archive.html("/search?q=Gruß"), "//ol[@class='hits']//ol[@class='path']/li") == ["Hafenamt", "Post"]
    assert archive.search("Post")["hits"][0]["dates"] == "ca. 1930-1940"
    assert "Post ca. 1930-1940" in archive.text("/search?q=Post")
    numbers = [hit["notation"] for hit in archive.search("Haushalt", kind="titles")["hits"]]
    assert numbers == [f"N {series}/{at}" for series in (2, 1) for at in (9, 10, 11)]
    assert len(archive.html("/search?q=Haushalt").xpath("//li[@class='volume']")) == 4
    assert "N Hafenamt" in texts(archive.html("/search?sort=notation"), "//h2[@class='fonds']")


def test_a_cut_facet_opens_and_office_units_are_not_in_it(archive):
    answer = archive.search(kind="all")
    opened = archive.get(answer["cut"]["entity"]).json
    labels = [value["label"] for value in opened["facets"]["entity"]]
    assert len(answer["facets"]["entity"]) == 12 and len(labels) == 23 and not opened["cut"]
    assert archive.html("/search").xpath("//p[@class='cut']/a/@href") == ["/search?more=entity#facet-entity"]
    (title,) = archive.ids("Gruß", kind="titles")
    (link,) = archive.html(f"/title/{title}").xpath("//dd/a[.='II/1']/@href")
    assert archive.ids(kind="all", entity=link.rpartition("/")[2]) == [title]


def test_the_forms_keep_every_parameter_and_the_box_for_the_whole_site_none(archive):
    query = "q=Gruß&numbers=words&entity=118577166&entity_name=Mann&entity_name=Thomas&level=file&from=1930&size=5"
    page = archive.html(f"/search?{query}&sort=date&lang=en")
    box, *forms = page.forms
    assert dict(box.form_values()) == {"q": "Gruß", "lang": "en"} and len(forms) == 2
    expected = sorted(
        (name, value)
        for name, values in parse_qs(urlsplit(f"?{query}&sort=date&lang=en").query).items()
        for value in values
    )
    for form in forms:
        assert sorted(pair for pair in form.form_values() if pair[1]) == expected


def test_the_hits_as_files(archive, monkeypatch):
    table, entries = archive.html("/search?q=Gruß&size=1").xpath("//p[contains(@class, 'downloads')]/a/@href")
    (row,) = csv.DictReader(io.StringIO(archive.get(table).data.decode("utf-8-sig")))
    assert {"'=Gruß", "8. Nov. 1933"} <= set(row.values())
    assert "TI  - =Gruß" in archive.get(entries).text
    monkeypatch.setattr(hit_lists, "MOST_LISTED", 4)
    pages = [archive.get(f"/search.ris?q=Haushalt&kind=titles&page={page}") for page in (1, 2)]
    assert [(page.text.count("ER  -"), page.headers["X-Total-Count"]) for page in pages] == [(4, "6"), (2, "6")]
    assert archive.get("/search.ris?from=1970&to=1950").status_code == 400


def test_names_are_suggested_and_a_suggestion_says_why(archive):
    (name,) = archive.search("Johann Goe", "/suggest")["names"]
    assert (name["dates"], name["link"]) == ("1749-1832", "/entity/118540238")
    reasons = {
        q: archive.search(q, "/suggest", kind="all")["hits"][0]["match"] for q in ("Atlan", "N 3/1", "Goe", "Kart")
    }
    assert [each and each["by"] for each in reasons.values()] == ["synonym", "call_number", "name", None]
    assert archive.html("/search?q=Thomas+Mann").xpath("//ul[contains(@class, 'named')]//@href") == [
        "/entity/118577166"
    ]
    assert archive.search("Thomas")["names"] == []
