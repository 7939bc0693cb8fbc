import random
from datetime import date, timedelta

from publisher.reading.search.periods import find_period
from tests.support import tq


def test_forms_of_a_period():
    for text, years in {
        "1935": (1935, 1935),
        "aus den 1930er Jahren": (1930, 1939),
        "1930s": (1930, 1939),
        "19. Jh.": (1801, 1900),
        "19th century": (1801, 1900),
        "18./19. Jahrhundert": (1701, 1900),
        "1914-18": (1914, 1918),
        "von 1933 bis 1945": (1933, 1945),
        "between 1933 and 1945": (1933, 1945),
        "ab 1958 bis 1960": (1958, 1960),
        "11.1903": (1903, 1903),
        "vor 1900": (None, 1899),
        "seit 1900": (1900, None),
        "um 1900": (1895, 1905),
        "aus den dreißiger Jahren": (1930, 1939),
        "1920er bis 30er Jahre": (1920, 1939),
        "XIX. Jh.": (1801, 1900),
        "im neunzehnten Jahrhundert": (1801, 1900),
        "twenty-first century": (2001, 2100),
        "2. Hälfte des 19. Jahrhunderts": (1851, 1900),
        "vom 12.3.1935": (1935, 1935),
        "1935-03-12": (1935, 1935),
        "März 1935": (1935, 1935),
        "1935, 1936": (1935, 1936),
    }.items():
        period, rest = find_period(f"Briefe {text}")
        assert (period.first, period.last, rest) == (*years, "Briefe"), text


def test_numbers_that_are_no_period():
    assert not any(
        map(find_period, ["B 150/1935", "1935.2", '"Briefe 1935"', "Band 19", "-1935", "9940", "5/1950", "753"])
    )


def test_a_period_finds_what_is_dated_or_named_so(site):
    records = [(1, "Briefe", "$a1930$b1940"), (2, "Briefe 1935", "$a1990$b1991"), (3, "Briefe", "$a1850$b1860")]
    found = site(*(tq(id, label, f"060R {dates}$4datb") for id, label, dates in records))
    assert found.ids("Briefe 1935") == ["2", "1"]
    assert found.ids("Briefe 19. Jh.") == found.ids("Briefe vor 1900") == ["3"]
    assert found.search("Briefe 1930er")["reading"]["periods"] == [{"text": "1930er", "from": 1930, "to": 1939}]
    assert found.search("Briefe 1935", numbers="words")["total"] == 1
    assert "numbers=words" in found.html("/search?q=Briefe+1935").xpath("//p[@class='callout reading']/a/@href")[0]


def test_without_dates_those_of_the_nearest_record_above_count(site):
    found = site(
        tq(1, "Verlag", "060R $a1887$b1941$4datb"),
        tq(2, "Akten", under=1),
        tq(3, "Briefe", under=2),
        tq(4, "Filiale", "060R $a1890$b1899$4datb", under=1),
        tq(5, "Briefe", under=4),
        tq(6, "Briefe"),
    )
    for period, ids in {"1935": "3", "1887": "3", "1941": "3", "1886": "", "nach 1941": "", "19. Jh.": "35"}.items():
        assert sorted(found.ids(f"Briefe {period}")) == list(ids), period
    assert found.ids("Briefe 1800 OR 1935") == ["3"]


def test_a_year_in_the_label_is_in_the_period(site):
    found = site(tq(1, "Weltkrieg 1914-1918"), tq(2, "Weltkrieg 1939-1945"))
    assert found.ids("Weltkrieg 1914-18") == found.ids("Weltkrieg 1910er") == ["1"]


def test_own_years_rank_before_those_from_above(site):
    found = site(tq(1, "Amt", "060R $a1949$b1990$4datb"), tq(2, "Haushalt", under=1), tq(3, "Haushalt 1954", under=1))
    assert found.ids("Haushalt 1950er") == ["3", "2"]


def test_a_number_or_name_beside_a_date_stays_a_word():
    for text, rest in {"Band 3 1950": "Band 3", "Heinrich IV. 1077": "Heinrich IV.", "SS 1943": "SS"}.items():
        assert find_period(text)[1] == rest


def test_a_month_may_be_a_name(site):
    found = site(tq(1, "Karl May", "060R $c12.1900"), tq(2, "Karl", "060R $c05.1900"), tq(3, "Karl", "060R $c12.1900"))
    assert sorted(found.ids("Karl May 1900")) == ["1", "2"]


def test_days_and_centuries_are_exact(site):
    dates = ["12.3.1935", "3.12.1935", "18. Jahrhundert", "1. Hälfte 19. Jh.", "vor 1700", "nach 1945"]
    found = site(*(tq(id, "Urbar 19", f"060R $c{text}") for id, text in enumerate(dates, 1)))
    for text, ids in {
        "12.3.1935": "1",
        "Dezember 1935": "2",
        "19. Jahrhundert": "4",
        "2. Hälfte 19. Jh.": "",
        "1200": "5",
        "1990er": "6",
        "ab 1936 bis 1945": "",
    }.items():
        assert sorted(found.ids(f"Urbar {text}")) == list(ids), text
    assert "1935-03-12" in found.html("/search?q=Urbar+12.3.1935").xpath("string(//p[@class='callout reading'])")


def test_an_undated_record_covers_what_it_holds_before_it_looks_above(site):
    found = site(
        tq(1, "Amt", "060R $a1949$b1995"),
        tq(2, "Lastenausgleich", under=1),
        tq(3, "Gruppe", under=2),
        tq(4, "Akte", "060R $a1952$b1954", under=3),
        tq(5, "Akte", "060R $c1969", under=2),
        tq(6, "Rest", under=2),
        tq(7, "Leer", under=1),
    )
    assert found.ids("Lastenausgleich 1990er") == []
    assert sorted(found.ids("Lastenausgleich 1953")) == ["2", "3", "4", "6"]
    assert sorted(found.ids("", **{"from": 1960, "to": 1960})) == ["1"]
    assert found.ids("Leer 1990er") == ["7"]
    for id, text in {2: "1952–1954, 1969 (aus dem Inhalt", 6: "1952–1969 (von der übergeordneten"}.items():
        assert text in found.html(f"/record/{id}?lang=de").text_content()


def test_every_hit_has_a_day_of_the_period_and_every_count_is_its_click(site):
    chance = random.Random(3)

    def days():
        day = date(chance.choice([1650, 1799, 1898, 1948]), 1, 1)
        while True:
            day += timedelta(chance.choice([2, 3, 30, 365, 366, 3000]))
            yield day

    spans, texts = {}, {}
    for id in range(1, 41):
        later = days()
        spans[id] = [(next(later), next(later)) for _ in range(chance.randint(1, 3))]
        texts[id] = ", ".join(f"{start:%d.%m.%Y}-{end:%d.%m.%Y}" for start, end in spans[id])
        if id % 7 == 0:
            spans[id][0], texts[id] = (date.min, spans[id][0][1]), "bis " + texts[id].partition("-")[2]
    found = site(*(tq(id, "Akte", f"060R $c{text}") for id, text in texts.items()))

    def overlapping(start, end):
        return {str(id) for id, each in spans.items() if any(one <= end and start <= other for one, other in each)}

    ends = [day for each in spans.values() for span in each for day in span if day != date.min]
    for _ in range(40):
        start = chance.choice(ends) + timedelta(chance.randint(-1, 1))
        end = start + timedelta(chance.choice([0, 1, 20, 400]))
        assert set(found.ids(f"Akte {start} bis {end}", size=50)) == overlapping(start, end), (start, end)
    eras = found.search("Akte")["facets"]["years"]
    assert 5 < len(eras) < 15
    for era in eras:
        hits = found.ids("Akte", size=50, **{"from": era["from"], "to": era["to"]})
        assert set(hits) == overlapping(date(era["from"], 1, 1), date(era["to"], 12, 31))
        assert len(hits) == era["count"]
