"""Which names a reader is shown: those that complete a title such as "Bd. 3", and those of a path."""

import re
from collections.abc import Sequence

from indexer.editions.store import Store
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
_PIECE = re.compile(r"\w+")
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


def context(store: Store, title: Title, holder: Node) -> list[Node]:
    """From the nearest record that says something down to the holder. Empty if the title stands alone."""
    if title.title not in (title.id, title.call_number, title.dates) and not is_bare(title.title):
        return []
    steps = [holder]
    while len(steps) < _MOST_STEPS and not steps[0].top and is_bare(steps[0].label):
        steps.insert(0, store.node(steps[0].parents[0]))
    return steps


def without_repeats(store: Store, scheme_title: str, steps: Sequence[Node]) -> tuple[list[str], list[Node]]:
    """The scheme's title and the steps, less those that only repeat the name of a fonds next to them."""
    shown: list[Node] = []
    for step in steps:
        if not (shown and (_names_fonds(store, shown[-1], step.label) or _is_whole_fonds(store, shown[-1], step))):
            shown.append(step)
    is_repeated = shown and shown[0].top and _names_fonds(store, shown[0], scheme_title)
    return [] if is_repeated else [scheme_title], shown


def _is_whole_fonds(store: Store, node: Node, step: Node) -> bool:
    """The only group of `StA B 1` is the fonds again if it is called `B 1 …`, in whatever words."""
    if node.children != 1 or node.titles or step.parents[:1] != (node.rank,):
        return False
    number, pieces = _PIECE.findall(node.notation), _PIECE.findall(step.label)
    is_numbered = any(len(tail) > 1 and pieces[: len(tail)] == tail for tail in (number, number[1:]))
    return is_numbered and bool(store.entry(node).concept.fonds)


def _names_fonds(store: Store, node: Node, text: str) -> bool:
    """`B 1 Bauamt` and `Bauamt (Bestand)` both name the fonds `StA B 1 Bauamt`."""
    if node.label not in text and text not in node.label:
        return False
    number = {*_PIECE.findall(node.notation), "Bestand"}
    own, other = ([piece for piece in _PIECE.findall(each) if piece not in number] for each in (node.label, text))
    if own != other:
        return False
    concept = store.entry(node).concept
    return bool(concept.fonds) or concept.level in ("fonds", "collection")
