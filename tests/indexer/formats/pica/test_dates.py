import pytest

from indexer.formats.pica.mapping.dates import period_of
from indexer.formats.pica.record import Field
from indexer.shared.dates import iso_date


@pytest.mark.parametrize(
    ("stamp", "day"),
    [
        ("1250:01-07-88", "1988-07-01"),
        ("RVK:30-01-01", "2001-01-30"),
        ("1250:19880701", "1988-07-01"),
        ("9999:99-99-99", ""),
        ("1250:31-02-20", None),
        ("gestern", None),
    ],
)
def test_dates(stamp, day):
    assert iso_date(stamp) == day


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("10.12.1815", 1815, 1815),
        ("XX.XX.1815", 1815, 1815),
        ("1815-12-10", 1815, 1815),
        ("v100", -100, -100),
        ("19XX", 1900, 1999),
        ("1920er", 1920, 1929),
        ("1914/18", 1914, 1918),
        ("18. Jh.", 1701, 1800),
        ("ca. 900", 895, 905),
        ("1933-", 1933, None),
        ("00", None, None),
        ("Mittelalter", None, None),
    ],
)
def test_years(text, first, last):
    period = period_of(Field("060R", [("c", text)]))
    assert (period.first, period.last) == (first, last)


def test_a_span_is_not_read_as_a_date():
    period = period_of(Field("060R", [("a", "v44"), ("b", "14")]))
    assert (period.text, period.first, period.last) == ("v44-14", -44, 14)
