"""Dates of entry and change, and the time spans of 548."""

import re

from indexer.formats.pica.record import Field, Record
from indexer.shared.dates import ISO_DAY, iso_date, period_from_text, years_in
from indexer.shared.model import Period, Span

_HAS_DASH = re.compile("[-–]")


def last_change(record: Record) -> str:
    """An ISO date, perhaps followed by a time. Empty if the record has none."""
    day = iso_date(record.first("001B", "0"))
    return f"{day} {record.first('001B', 't')[:8]}".strip() if day else ""


def period_of(field: Field) -> Period | None:
    """The span ($a, $b), point ($c) or approximate time ($d) of a 548."""
    start, end, point, about = (field.first(code) for code in "abcd")
    if start or end:
        is_whole = not end and _HAS_DASH.search(ISO_DAY.sub("", start))  # typed as 1914-1918, without $b
        period = period_from_text(start if is_whole else f"{start}-{end}")
        starts, ends = years_in(start), years_in(end)
        if starts and ends:
            period.spans = [Span.of_years(min(starts + ends), max(starts + ends))]
    elif point or about:
        period = period_from_text(point or (about if about.startswith("ca.") else f"ca. {about}"))
    else:
        return None
    period.role = field.first("4")
    period.remark = "; ".join(field.all("vZ"))
    return period


def is_sound_span(field: Field) -> bool:
    """False for a 548 that ends before it begins, or has a dash too many."""
    start, end = (ISO_DAY.sub(r"\1", field.first(code)) for code in "ab")
    parts = _HAS_DASH.split(f"{start}-{end}" if end else start)
    if len(parts) != 2:
        return len(parts) < 2
    starts, ends = map(years_in, parts)
    if "Chr" in parts[1] or (len(parts[1].strip()) == 2 and len(parts[0].strip()) == 4):  # as in 1914-18
        return True
    return not (starts and ends and min(starts) > max(ends))
