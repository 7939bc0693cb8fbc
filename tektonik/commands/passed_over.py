"""The lines of a summary that count, by field, what was left out on purpose."""

from collections import Counter

from indexer.shared.findings import Report
from indexer.shared.messages import msg
from tektonik.commands.console import ENGLISH, say
from tektonik.report.wording import Wording

MOST_NAMES = 500
LONGEST_NAME = 60
_MESSAGE_CODES = {
    "types": "summary-types",
    "internal": "summary-internal",
    "view": "summary-view",
    "authorities": "summary-authorities",
    "titles": "summary-titles",
    "MARC": "summary-marc",
    "EAD": "summary-ead",
    "JSKOS": "summary-jskos",
    "tables": "summary-tables",
}


def say_passed_over(report: Report, wording: Wording = ENGLISH) -> None:
    for group, code in _MESSAGE_CODES.items():
        if counts := report.passed_over.get(group):
            say(wording.message(msg(code, _listed(counts, wording))))


def _listed(counts: Counter[str], wording: Wording) -> str:
    """Only input that invents its fields has more than are named."""
    shown = sorted(counts.most_common(MOST_NAMES))
    rest = counts.total() - sum(count for _, count in shown)
    return ", ".join(
        f"{name[:LONGEST_NAME]} ({wording.number(count)})" for name, count in shown + [("…", rest)] * bool(rest)
    )
