"""From a date as it is written, and perhaps its normalized form, to a Period."""

from indexer.shared.dates import period_from_text
from indexer.shared.findings import Located, Report
from indexer.shared.messages import Message, msg
from indexer.shared.model import Period


def read_date(text: str, normal: str = "", era: str = "") -> tuple[Period, Message | None]:
    text, normal = ("" if each == "XXXX" else each.removeprefix("<EXPERI>") for each in (text, normal))
    period = Period(text or normal, period_from_text(normal).spans or period_from_text(text).spans)
    return period, None if period.spans or is_undated(period.text) else msg("no-year-readable", period.text)


def checked_date(text: str, report: Report, where: Located, tag: str = "", line: int = 0, normal: str = "") -> Period:
    period, problem = read_date(text, normal)
    if problem:
        report.add("unreadable-date", where, problem, tag, line)
    return period


def range_text(start: str, end: str) -> str:
    return start if start == end else f"{start}-{end}"


def is_undated(text: str) -> bool:
    return text.replace(" ", "") in ("", "o.D.", "o.J.")
