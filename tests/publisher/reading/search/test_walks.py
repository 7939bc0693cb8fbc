"""Random searches and clicks, checked against the finding aids as lxml reads them."""

import random
from typing import NamedTuple
from urllib.parse import parse_qs, urlencode, urlsplit

import pytest
from lxml import etree

from tests.support import Site, write

PERSONS = {"118577166": "Mann, Thomas", "118637479": "Zweig, Stefan", "118577158": "Mann, Heinrich"}
PERSONS |= {f"11900000{at}": f"Kolb, {name}" for at, name in enumerate(["Ada", "Bea", "Cleo", "Dora", "Eva", "Fee"])}
PLACES = {"4005728-8": "Berlin", "4066009-6": "Wien", "4068038-1": "Zürich"}
GENRES = {"4008240-4": "Brief", "4046902-5": "Postkarte"}
WORDS = ["Exil", "Honorar", "Reise"]
ROLES = {"creator": "Verfasser", "addressee": "Adressat", "place": "Entstehungsort"}


def named(tag, names, number, role=""):
    role = f' role="{role}"' if role else ""
    return f'<{tag}{role} source="GND" authfilenumber="{number}">{names[number]}</{tag}>'


def unit(chance, number):
    dates = ""
    for _ in range(chance.choice([0, 1, 1, 1, 2])):
        first = chance.randint(1880, 1960)
        last, day = first + chance.choice([0, 0, 3, 25]), f"{first}-0{chance.randint(1, 9)}-1{chance.randint(0, 9)}"
        normal = day if first == last else f"{first}/{last}"
        dates += f'<unitdate normal="{normal}">{normal}</unitdate>'
    links = [
        named("persname", PERSONS, person, role)
        for role in ("Verfasser", "Adressat", "")
        for person in chance.choices(list(PERSONS), [4, 4, 2, 1, 1, 1, 1, 1, 1], k=chance.choice([0, 1, 1, 2]))
    ]
    links += [named("geogname", PLACES, each, chance.choice(["Entstehungsort", ""])) for each in some(chance, PLACES)]
    links += [named("genreform", GENRES, each) for each in some(chance, GENRES)]
    dao = f'<dao href="https://example.org/{number}.jpg"/>' if chance.random() < 0.3 else ""
    return (
        f'<c level="{chance.choice(["file", "item"])}"><did><unitid>{number}</unitid>'
        f"<unittitle>{' '.join(chance.sample(WORDS, 2))}</unittitle>{dates}{dao}</did>"
        f"<controlaccess>{''.join(links)}</controlaccess></c>"
    )


def some(chance, values):
    return chance.sample(list(values), chance.randint(0, 2))


def finding_aid(chance, name):
    series = "".join(
        f'<c level="series"><did><unittitle>Gruppe {at}</unittitle></did>'
        f"{''.join(unit(chance, f'{name}/{at}{each:02}') for each in range(20))}</c>"
        for at in (1, 2)
    )
    return (
        f'<ead><eadheader><eadid mainagencycode="DE-1">{name}</eadid></eadheader><archdesc level="fonds"><did>'
        f"<unitid>{name}</unitid><unittitle>Nachlass {name}</unittitle></did><dsc>{series}</dsc></archdesc></ead>"
    )


class Unit(NamedTuple):
    words: set[str]
    dates: list[str]
    values: dict[str, set[str]]

    def passes(self, given):
        low, high = int(given.get("from", [0])[0]), int(given.get("to", [9999])[0])
        years = [(int(date[:4]), int(date.split("/")[-1][:4])) for date in self.dates]
        return (
            all(set(given.get(name, [])) <= values for name, values in self.values.items())
            and set(given.get("q", [""])[0].split()) <= self.words
            and (not {"from", "to"} & set(given) or any(first <= high and last >= low for first, last in years))
        )


def read(path, ids):
    """`ids` has the id of each record by the labels down to it."""
    for c in etree.parse(path).xpath("//c[@level='file' or @level='item']"):
        above = tuple(c.xpath("ancestor::*/did/unittitle/text()"))
        values = {name: set(c.xpath(f".//*[@role='{role}']/@authfilenumber")) for name, role in ROLES.items()} | {
            "entity": set(c.xpath(".//@authfilenumber")),
            "genre": set(c.xpath(".//genreform/@authfilenumber")),
            "level": {c.get("level")},
            "online": {"1"} if c.xpath(".//dao") else set(),
            "fonds": {ids[above[:1]]},
            "under": {ids[above[:1]], ids[above]},
        }
        words = set(c.findtext("did/unittitle").split())
        yield c.findtext("did/unitid"), Unit(words, c.xpath("did/unitdate/@normal"), values)


@pytest.fixture
def archive(tmp_path, cluster):
    files = [write(tmp_path, finding_aid(random.Random(name), name), name=f"{name}.xml") for name in ("NA", "NB")]
    site = Site(tmp_path / "data", files, cluster=cluster)
    ids = {(*(step["label"] for step in hit["path"]), hit["label"]): hit["id"] for hit in site.search()["hits"]}
    return site, dict(pair for file in files for pair in read(file, ids))


def first_day(unit):
    return min((date[:4] + "-01-01" if "/" in date else date for date in unit.dates), default="")


def test_every_count_is_its_result_and_every_hit_is_true_to_its_filters(archive):
    site, units = archive
    chance, clicked = random.Random(23), set()
    for _ in range(25):
        start = {"q": chance.choice(["", *WORDS]), "kind": chance.choice(["all", "titles"]), "size": 100}
        start["sort"] = chance.choice(["relevance", "date", "-date", "notation"])
        start |= chance.choice([{}, {}, {"from": 1925}, {"from": 1905, "to": 1934}])
        link, count = f"/search.json?{urlencode(start)}", None
        for _ in range(5):
            answer, given = site.get(link).json, parse_qs(urlsplit(link).query)
            assert count in (None, answer["total"]), link
            titles = [hit for hit in answer["hits"] if hit["kind"] == "title"]
            expected = [number for number, each in units.items() if each.passes(given) and given["kind"] != ["records"]]
            assert sorted(hit["notation"] for hit in titles) == sorted(expected), link
            assert all(hit["dates"] == ", ".join(units[hit["notation"]].dates) for hit in titles)
            if start["sort"].endswith("date"):
                days = [first_day(units[hit["notation"]]) for hit in titles]
                dated = sorted(filter(None, days), reverse=start["sort"] == "-date")
                assert days == dated + [""] * days.count(""), link
            name = chance.choice([name for name, values in answer["facets"].items() if values])
            value = chance.choice(answer["facets"][name])
            link, count = value["link"], value["count"]
            clicked.add(name)
    assert clicked >= {"entity", "creator", "addressee", "genre", "place", "level", "online", "years", "fonds", "under"}


@pytest.mark.parametrize(
    "start", ["entity=118577166&from=1905&to=1934", "q=Briefe+an+Zweig+1900-1950&creator_name=Mann"]
)
def test_every_link_of_a_page_gives_its_count(archive, start):
    site, _ = archive
    offered = site.html(f"/search?{start}&size=1").xpath("//aside[@id='facets']//li")
    assert len(offered) > 20
    for item in offered:
        link = item.find("a").get("href").replace("/search?", "/search.json?")
        assert site.get(link if "kind=" in link else f"{link}&kind=all").json["total"] == int(item.findtext("span"))


def test_words_and_filters_ask_the_same(archive):
    site, units = archive
    for text, creator, addressee in (
        ("Briefe von Thomas Mann an Stefan Zweig", "118577166", "118637479"),
        ("Stefan Zweig an Heinrich Mann", "118637479", "118577158"),
    ):
        given = {"creator": [creator], "addressee": [addressee]}
        expected = sorted(number for number, each in units.items() if each.passes(given))
        assert expected and sorted(hit["notation"] for hit in site.search(text, kind="all")["hits"]) == expected
