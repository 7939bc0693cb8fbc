import csv
import io
import re

from hypothesis import given
from hypothesis import strategies as st

from indexer.shared.spreadsheet import csv_chunks


def read(rows):
    return list(csv.reader(io.StringIO(b"".join(csv_chunks(rows)).decode("utf-8-sig"), newline="")))


@given(st.text('a=+-@;" \t\r\n', max_size=8))
def test_every_place_where_a_formula_could_begin_is_guarded(text):
    assert read([[text, -1]]) == [[re.sub(r'(^|[;\t\r\n])(?=[\s"]*[=+\-@])', r"\1'", text), "-1"]]


def test_long_rows_come_whole_in_small_chunks():
    rows = [["\n" * 50_000 + "a -b"]] * 10
    assert read(rows) == rows and max(map(len, csv_chunks(rows))) < 200_000
