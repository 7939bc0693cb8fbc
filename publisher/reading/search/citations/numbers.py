"""The stretches of a text that may be call numbers. Only an edition can tell which are."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from indexer.search.analysis import spelled
from indexer.search.call_numbers import RUN, call_key, without_zeros

_MOST_RUNS, _MOST_OPENING_WORDS, _SHORTEST_PLAIN_NUMBER = 14, 8, 5
_GLUE = ("", *"/.-_–")

_NUMBER_WORDS = "nr|no|n°|nº|nummer|num|bü|bue|büschel|fasz|faszikel|akte|art|inv|invnr|sign|signatur|lfd"
_FILLERS = frozenset(spelled(word) for word in f"{_NUMBER_WORDS}|bd|band|vol|file".split("|"))
_PAGES = re.compile(
    r"(?<=\d)(?:[^\W\d_]?[\s,;:(/]+)(?:hier:? )?\b(?P<pages>(?:bll?|blatt|fol|folio|pp|pag|seite|pages?|[sp](?=\.))"
    r"\.? ?\d+[rv]?(?: ?[-–] ?\d+[rv]?)?)",
    re.I,
)
_NAMED = re.compile(r"\b(?:inv\.? ?n[ro]|inventar(?:is)?nummer|sign(?:atur)?|cote|call number)[.: ]*$", re.I)
_VALUE = r"(?P<number>\d+(?:[^\W\d_]\b)?)(?![\w*])"
_NUMBERED = re.compile(rf"(?:\b(?:{_NUMBER_WORDS}|archivnummer|inventar(?:is)?nummer)[.: ]*)+{_VALUE}", re.I)
_AFTER_SLASH = re.compile(rf"(?:-[^\W\d_][\w. ]{{0,12}}?)?\.? ?/ ?{_VALUE}(?:/\w+)*")
_BARE = re.compile(rf"\)?[,:]? (?!(?:1\d|20)\d\d\b){_VALUE}(?![.-]\d|\. \w)")
_SHAPED = re.compile(r"\b(?:[A-Z]{1,4} ?|[a-z] )\d+[A-Z. -]{0,10}(?: ?/ ?|,? Nr\.? ?)\d+[A-Za-z]?(?:/\w+)*(?![\w*])")


class Stretch(NamedTuple):
    start: int
    end: int
    keys: tuple[str, ...]  # as it is written, and without words such as `Nr.` and without leading zeros
    is_whole: bool  # no further part is joined to it
    is_telling: bool  # it is a call number wherever it stands, unlike `24` or `Nachlass`


class FileNumber(NamedTuple):
    """What is cited within a fonds."""

    number: str
    start: int
    end: int
    is_sure: bool  # it can be nothing else


def without_pages(text: str) -> str:
    """`Bl. 12` is no part of a call number. All else keeps its place."""
    for found in _PAGES.finditer(text):
        text = text[: found.start("pages")] + ";" * len(found["pages"]) + text[found.end() :]
    return text


def stretches(text: str) -> Iterator[Stretch]:
    runs = list(RUN.finditer(text))
    gaps = [text[one.end() : other.start()] for one, other in pairwise(runs)]
    for at, first in enumerate(runs):
        if at and (not gaps[at - 1] or (gaps[at - 1] in _GLUE and first[0].isdigit() and runs[at - 1][0].isdigit())):
            continue
        kept: list[str] = []
        for to in range(at, min(at + _MOST_RUNS, len(runs))):
            run, written = runs[to][0], text[first.start() : runs[to].end()]
            has_number, has_slash = any(map(str.isdigit, kept)), "/" in written
            if to > at and (";" in gaps[to - 1] or (has_slash and "," in gaps[to - 1] and has_number)):
                break
            if not has_number and to - at > _MOST_OPENING_WORDS:
                break
            if to > at and spelled(run) in _FILLERS and not has_slash:
                continue
            kept.append(run)
            gap, following = (gaps[to], runs[to + 1][0]) if to < len(gaps) else (" ", "")
            if gap and not text.startswith("*", runs[to].end()):
                is_range = has_slash and gap in ("-", "–") and following.isdigit()
                is_whole = is_range or not (gap in _GLUE or (gap.strip(" .") == "/" and following.isdigit()))
                bare = call_key(" ".join(kept))
                keys = tuple(dict.fromkeys([call_key(written), bare, without_zeros(bare) if len(kept) > 1 else bare]))
                is_telling = _is_telling(written, kept) or bool(_NAMED.search(text, 0, first.start()))
                yield Stretch(first.start(), runs[to].end(), keys, is_whole, is_telling)


def _is_telling(written: str, runs: list[str]) -> bool:
    numbers = [run for run in runs if run.isdigit()]
    if len(numbers) < len(runs):
        return bool(numbers) and (len(numbers) > 1 or not runs[0].isdigit())
    return len(numbers[0]) >= _SHORTEST_PLAIN_NUMBER or (len(numbers) > 1 and " " not in written.replace(" / ", "/"))


def file_numbers(text: str, start: int, end: int) -> Iterator[FileNumber]:
    """What may be the number of a file in the fonds that is named from `start` to `end`, the likeliest first."""
    if found := _AFTER_SLASH.match(text, end):
        # With more around the number, it is another call number than that of the fonds' file.
        yield FileNumber(found[0], start, found.end(), True)
        return
    if found := _NUMBERED.search(text, end):
        yield FileNumber(found["number"], start, found.end(), not text[end : found.start()].strip(" ,.:)/"))
    if found := _BARE.match(text, end):
        yield FileNumber(found["number"], start, found.end(), False)
    if found := _NUMBERED.search(text, 0, start):
        yield FileNumber(found["number"], found.start(), end, False)


def shaped_like_one(text: str) -> str:
    """Letters, a number and a second one, as in `B 999/12`."""
    found = _SHAPED.search(text)
    return found[0] if found else ""
