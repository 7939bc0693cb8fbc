import csv
import random
import re
from datetime import date, timedelta
from pathlib import Path

import pytest

from indexer.dates.iso import as_text, read_iso
from indexer.dates.reading import range_text, read_date
from indexer.shared.model import Span
from tests.support import data

_SECTIONS = (Path(__file__).parents[3] / "docs/dates.md").read_text("utf-8").split("\n## ")
_MONTHS = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"


def rows(heading):
    [section] = [each for each in _SECTIONS if each.startswith(heading)]
    return [line.strip("| ").split(" | ") for line in section.splitlines() if line.startswith("| `")]


def read(text, normal="", era=""):
    period, problem = read_date(text, normal, era)
    return as_text(period.spans) or "No date", bool(problem)


def number(day):
    return int(f"{day:%Y%m%d}")


@pytest.mark.parametrize(("heading", "is_finding"), [("What is read", False), ("What gives a finding", True)])
def test_the_examples_of_the_manual(heading, is_finding):
    examples = {text: (row[1], is_finding) for row in rows(heading) for text in re.findall("`(.*?)`", row[0])}
    assert len(examples) > 5
    assert {text: read(text) for text in examples} == examples


def test_text_and_normalized_form_as_in_the_manual():
    for text, normal, expected, rule in rows("Text and normalized form"):
        assert read(text.strip("`"), normal.strip("`")) == (expected, "unreadable-date" in rule), text


@pytest.mark.parametrize(
    ("text", "normal", "era", "expected"),
    [
        ("1900-1800", "", "bce", ("v1900–v1800", False)),
        ("1900-1800", "-1900/-1800", "bce", ("v1900–v1800", False)),
        ("44", "0044", "bce", ("v44", False)),
        ("14-37", "", "ce", ("14–37", False)),
        ("27 v. Chr. - 14 n. Chr.", "", "", ("v27–14", False)),
        ("5. Jh. v. Chr.", "", "", ("v500–v401", False)),
        ("18. Jh.", "1700/1799", "", ("1701–1800", False)),
        ("o.D.", "30.08.1933", "", ("1933-08-30", False)),
        ("<EXPERI>o.D.", "XXXX", "", ("No date", False)),
        ("11.4.95", "11.04.1995", "", ("1995-04-11", False)),
        ("1903-11", "1903-11", "", ("1903-11", False)),
        ("[60er Jahre]", "1960", "", ("1960–1969", False)),
        ("", "1950-22", "", ("1950-06 – 1950-08", False)),
        ("", "{1667,1670..1672}", "", ("1667, 1670–1672", False)),
        ("", "../1985-04~", "", ("– 1985-04", False)),
        ("1950", "1950-13-01", "", ("1950", True)),
        ("2006, Juni-2010, Nov", "", "", ("2006-06 – 2010-11", False)),
        ("1953, Mai 1956", "", "", ("1953, 1956-05", False)),
        ("1287/[1870]", "", "", ("1870", False)),
        ("March 3-5, 1932", "", "", ("1932-03-03 – 1932-03-05", False)),
        ("2. H. 19. Jh.", "", "", ("1851–1900", False)),
        ("XX.XX.19XX", "", "", ("1900–1999", False)),
        ("1.1.1950-31.12.9999", "", "", ("1950–", False)),
        ("1999-00", "", "", ("1999–2000", True)),
        ("1985-04", "", "", ("1985-04", False)),
        ("1252 H.", "", "", ("No date", True)),
        ("1.500", "", "", ("No date", True)),
        ("1899/01", "", "", ("1899–1901", False)),
        ("1.1911 - 84.[1923]", "", "", ("No date", True)),
        ("1950, 123", "", "", ("No date", True)),
        ("1945 [nach dem Krieg]", "", "", ("1946–", True)),
    ],
)
def test_readings(text, normal, era, expected):
    assert read(text, normal, era) == expected


def test_any_days_in_any_form_are_read_back():
    chance = random.Random(1)
    forms = [
        lambda day: f"{day.day}.{day.month}.{day.year}",
        lambda day: f"{day.day}. {_MONTHS.split()[day.month - 1]} {day.year}",
        lambda day: f"{day.year} {_MONTHS.split()[day.month - 1][:3]}. {day.day}",
        lambda day: f"{day:%B} {day.day}, {day.year}",
        lambda day: f"{day:%Y%m%d}",
        date.isoformat,
    ]
    for _ in range(400):
        day, spans, texts, form = date(1000, 1, 1), [], [], chance.choice(forms)
        for _ in range(chance.randint(1, 4)):
            start = day + timedelta(chance.randint(2, 80_000))
            day = start + timedelta(chance.choice([0, 1, 40, 4000]))
            spans.append(Span(number(start), number(day)))
            texts.append(range_text(form(start), form(day)))
        period, problem = read_date(chance.choice(["; ", ", ", " und "]).join(texts))
        assert (period.spans, problem) == (spans, None), period.text
        assert read_date(as_text(spans))[0].spans == spans


def test_no_year_is_dropped_in_silence():
    chance = random.Random(2)
    pieces = ["1850", "1914", "1918", "7", "12.", "Mai", "-", "/", ",", "(", ")", "und", "Jh.", "IV", "Haus", "?", "WS"]
    accepted = 0
    for _ in range(4000):
        text = " ".join(chance.choices(pieces, k=chance.randint(1, 7)))
        period, problem = read_date(text)
        assert all(span.start is None or span.end is None or span.start <= span.end for span in period.spans)
        for year in [] if problem else map(int, re.findall(r"\d{4}", text)):
            accepted += 1
            assert (period.first or 0) <= year <= (period.last or 9999) and period.spans, text
    assert accepted > 200


def test_the_examples_of_the_ddb_are_read_as_there_or_are_findings():
    with data("dates/ddb-examples.tsv").open(encoding="utf-8") as file:
        examples = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    agreeing = 0
    for example in examples:
        period, problem = read_date(example["text"])
        assert period.spans or problem, example
        is_comparable = not example["span"].startswith(("-", "1287"))  # the DDB takes a Hijra year at its word
        if not problem and is_comparable and (spans := read_iso(example["span"])):
            first, last = spans[0].years
            assert (period.first or -9999) <= last and first <= (period.last or 9999), example
            agreeing += 1
    assert agreeing > 230


@pytest.mark.parametrize(
    ("text", "normal", "days", "is_finding"),
    [
        ("nach 1918, vor 1933", "", "1919–1932", False),
        ("before 1933 and after 1918", "", "1919–1932", False),
        ("vor 1918, nach 1933", "", "–1917, 1934–", False),
        ("2.2009 -", "", "2009–", True),
        ("2.1950 - 4.1952", "", "1950–1952", True),
        ("02.2009 -", "", "2009-02 –", False),
        ("10.1944 - 5.1945", "", "1944-10 – 1945-05", False),
        ("Bd. 1.1901-5.1905", "", "1901–1905", False),
        ("Nr. 3/1950", "", "1950", False),
        ("années 1930", "", "1930–1939", False),
        ("années 1930-1935", "", "1930–1935", False),
        ("jaren '50", "", "1950–1959", False),
        ("1800s", "", "1800–1899", True),
        ("1900s-1920s", "", "1900–1929", False),
        ("post-1945", "", "1946–", False),
        ("18..", "", "1800–1899", False),
        ("1900 t/m 1910", "", "1900–1910", False),
        ("3. 7bris 1720", "", "1720-09-03", False),
        ("1523 Mai 4 (Montag nach Cantate)", "", "1523-05-04", False),
        ("vermutlich um 1910", "0500-01-01/", "1905–1915", False),
        ("16. Jh. - 1806 (1834)", "1806/1834", "1501–1806, 1834", False),
        ("19. Jh.", "1850/1860", "1850–1860", False),
    ],
)
def test_forms_that_look_like_others(text, normal, days, is_finding):
    period, problem = read_date(text, normal)
    assert (as_text(period.spans), bool(problem)) == (days, is_finding)
