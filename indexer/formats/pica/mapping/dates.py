"""Dates of entry and change, and the time spans of 548."""

import re

from indexer.dates.reading import read_date
from indexer.formats.pica.record import Field, Record
from indexer.shared.dates import iso_date
from indexer.shared.findings import Located, Report
from indexer.shared.messages import Message, msg
from indexer.shared.model import Period

_DASH = re.compile("[-–]")
_ISO_DAY = re.compile(r"\b\d{4}-[01]\d-[0-3]\d\b")


def last_change(record: Record) -> str:
    """An ISO date, perhaps followed by a time. Empty if the record has none."""
    day = iso_date(record.first("001B", "0"))
    return f"{day} {record.first('001B', 't')[:8]}".strip() if day else ""


def period_of(field: Field) -> Period | None:
    return _read(field)[0]


def checked_period(field: Field, report: Report, where: Located) -> Period | None:
    period, problem = _read(field)
    if not period:
        return None
    ends = _DASH.split(_ISO_DAY.sub("1", period.text))
    is_reversed = len(ends) == 2 and not period.spans and all(read_date(end, era="ce")[0].spans for end in ends)
    if is_reversed or (len(ends) > 2 and not all(ends)):
        report.add("bad-date", where, msg("not-a-time-span", period.text), "548", field.line)
    elif problem:
        report.add("unreadable-date", where, problem, "548", field.line)
    return period


def _read(field: Field) -> tuple[Period | None, Message | None]:
    """The span ($a, $b), point ($c) or approximate time ($d) of a 548."""
    start, end, point, about = (field.first(code) for code in "abcd")
    if start or end:
        is_whole = not end and _DASH.search(_ISO_DAY.sub("", start))  # typed as 1914-1918, without $b
        text = start if is_whole else f"{start}-{end}"
    elif point or about:
        text = point or (about if about.startswith("ca.") else f"ca. {about}")
    else:
        return None, None
    period, problem = read_date(text, era="ce")
    period.role, period.remark = field.first("4"), "; ".join(field.all("vZ"))
    return period, problem
