"""The names that complete a title such as "Bd. 3"."""

import re
from collections.abc import Callable

from indexer.shared.model import LIST_ITEM, Description, Node, Title

_UNITS = (
    "bd|bde|band|bände|teil|teilband|heft|nr|nummer|jg|jahrgang|mappe|akte|ordner|karton|fasz|faszikel|folge|anlage|"
    "buchstabe|buchstaben|vol|vols|volume|part|no|folder|box|file|item|reel|deel|tome"
)
_EMPTY_WORDS = (
    "ohne|titel|untitled|undatiert|undated|allgemeines|allgemein|verschiedenes|sonstiges|general|miscellaneous|"
    "bis|und|von|and|to|of|ca|circa|jan|januar|january|feb|febr|februar|february|mar|märz|march|apr|april|mai|may|"
    "jun|juni|june|jul|juli|july|aug|august|sep|sept|september|okt|oct|oktober|october|nov|november|"
    "dez|dec|dezember|december"
)
_ROMAN = "(?-i:[IVXLC]+)"
_NUMBERED = re.compile(rf"\W*(?:{_UNITS})(?:\W*\d|\W+(?:{_ROMAN}|[a-z])\b)", re.IGNORECASE)
_SAYS_NOTHING = re.compile(rf"{_UNITS}|{_EMPTY_WORDS}|{_ROMAN}|[a-z]{{1,2}}", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]+")
_MOST_STEPS, _LONGEST_STAND_IN = 3, 120


def is_bare(text: str) -> bool:
    """Whether it begins by counting a volume, or has only numbers, dates and words that fit anything."""
    return bool(_NUMBERED.match(text)) or all(_SAYS_NOTHING.fullmatch(word[0]) for word in _WORD.finditer(text))


def stand_in(unit: Description) -> str:
    """For what has no title but its number: the first line of what is said of its content, in brackets."""
    name = unit.title if isinstance(unit, Title) else getattr(unit, "label", "")
    if name not in (unit.id, unit.call_number) or not (unit.finding_aid_id or isinstance(unit, Title)):
        return ""
    notes = [note for note in unit.notes if note.property == "skos:definition"]
    notes += [note for note in unit.notes if note.kind in ("", "remark")]
    lines = (line.removeprefix(LIST_ITEM) for note in notes for line in note.text.split("\n") if line not in note.links)
    line = next(filter(None, lines), "")
    return line and f"[{line[:_LONGEST_STAND_IN].rstrip()}{'…' * (len(line) > _LONGEST_STAND_IN)}]"


def context(node_at: Callable[[int], Node], title: Title, holder: Node) -> list[Node]:
    """From the nearest record that says something down to the holder. Empty if the title stands alone."""
    if title.title not in (title.id, title.call_number, title.dates) and not is_bare(title.title):
        return []
    steps = [holder]
    while len(steps) < _MOST_STEPS and not steps[0].top and is_bare(steps[0].label):
        steps.insert(0, node_at(steps[0].parents[0]))
    return steps
