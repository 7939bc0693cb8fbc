"""Other readings of a query: if it finds nothing, or has a word that the edition mostly spells otherwise."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from publisher.reading.search.lexicon import Lexicon
from publisher.reading.search.meaning import understand
from publisher.reading.search.parts import is_stop_word
from publisher.reading.search.questions import without_documents
from publisher.reading.search.slips import is_slip
from publisher.reading.search.syntax import ParsedQuery, unquoted

_CORRECTIONS_TRIED = 4
_SMALL_OR = re.compile(r"(?<=\s)(?:or|oder)(?=\s+[^\s-])")


class OtherReading(NamedTuple):
    text: str
    is_sure: bool = True  # else it is only suggested


def other_readings(typed: ParsedQuery, lexicon: Lexicon) -> Iterator[OtherReading]:
    """The sure ones come first. Quotation marks may have been copied with a label, and then ask for no phrase."""
    if typed.phrases:
        typed = understand(unquoted(typed.text)).typed
        yield OtherReading(typed.text)
    if _SMALL_OR.search(typed.text):
        yield OtherReading(_SMALL_OR.sub(lambda found: found[0].upper(), typed.text))
    corrected = _corrected(typed, lexicon)
    yield from (each for each in corrected if each.is_sure)
    if (shorter := without_documents(typed.text)) != typed.text:
        yield OtherReading(shorter)
    yield from (each for each in corrected if not each.is_sure)


def usual_spelling(typed: ParsedQuery, lexicon: Lexicon) -> str:
    """The query with `Marshallplan` for `Marschallplan`, which a misprint has made a known word. Else empty."""
    telling = [at for at, word in enumerate(typed.words) if not is_stop_word(word)][:_CORRECTIONS_TRIED]
    usual = {at: found for at in telling if (found := lexicon.usual_spelling(typed.words[at], typed.written(at)))}
    return _replaced(typed, usual) if usual else ""


def _corrected(typed: ParsedQuery, lexicon: Lexicon) -> list[OtherReading]:
    """The likeliest readings of a query with a slip in it: unknown words first, else any word."""
    unknown = [at for at, word in enumerate(typed.words) if not lexicon.knows(word)]
    telling = [at for at, word in enumerate(typed.words) if not is_stop_word(word)]
    is_alone = len(typed.in_order) == 1
    is_backed = 0 < len(unknown) < len(telling)

    def is_sure(at: int, known: str) -> bool:
        return is_slip(typed.written(at), known, not is_backed)

    options = {
        at: sorted(found, key=lambda known: not is_sure(at, known))
        for at in (unknown or telling)[:_CORRECTIONS_TRIED]
        if not (unknown and lexicon.split(typed.words[at]))  # a compound of known words is no slip
        and (found := lexicon.corrections(typed.words[at], typed.written(at), is_alone))
    }
    likeliest = {at: found[0] for at, found in options.items()} if unknown else {}
    changes = [
        likeliest | {at: found[choice]}
        for choice in range(_CORRECTIONS_TRIED)
        for at, found in options.items()
        if choice < len(found)
    ]
    readings = [OtherReading(_replaced(typed, each), all(is_sure(*pair) for pair in each.items())) for each in changes]
    return sorted(dict.fromkeys(readings), key=lambda each: not each.is_sure)[:_CORRECTIONS_TRIED]


def _replaced(typed: ParsedQuery, replacements: dict[int, str]) -> str:
    text = typed.text
    for at in sorted(replacements, reverse=True):
        start, end = typed.spans[at]
        text = text[:start] + replacements[at] + text[end:]
    return text
