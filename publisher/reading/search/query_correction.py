"""Other readings of a query that finds nothing."""

import re
from collections.abc import Iterator

from publisher.reading.search.lexicon import Lexicon
from publisher.reading.search.meaning import understand
from publisher.reading.search.parts import is_stop_word
from publisher.reading.search.syntax import ParsedQuery, unquoted

_CORRECTIONS_TRIED = 4
_SMALL_OR = re.compile(r"(?<=\s)(?:or|oder)(?=\s+[^\s-])")


def other_readings(typed: ParsedQuery, lexicon: Lexicon) -> Iterator[str]:
    """Quotation marks may have been copied with a label, and then ask for no phrase."""
    if typed.phrases:
        typed = understand(unquoted(typed.text)).typed
        yield typed.text
    if _SMALL_OR.search(typed.text):
        yield _SMALL_OR.sub(lambda found: found[0].upper(), typed.text)
    yield from _corrected(typed, lexicon)


def _corrected(typed: ParsedQuery, lexicon: Lexicon) -> list[str]:
    """The likeliest readings of a query with a slip in it: unknown words first, else any word."""
    unknown = [at for at, word in enumerate(typed.words) if not lexicon.knows(word)]
    suspects = unknown or [at for at, word in enumerate(typed.words) if not is_stop_word(word)]
    is_alone = len(typed.in_order) == 1
    options = {
        at: found
        for at in suspects[:_CORRECTIONS_TRIED]
        if not (unknown and lexicon.split(typed.words[at]))  # a compound of known words is no slip
        and (found := lexicon.corrections(typed.words[at], typed.written(at), is_alone))
    }
    likeliest = {at: found[0] for at, found in options.items()} if unknown else {}
    readings = [
        likeliest | {at: found[choice]}
        for choice in range(_CORRECTIONS_TRIED)
        for at, found in options.items()
        if choice < len(found)
    ]
    texts = dict.fromkeys(_replaced(typed, reading) for reading in readings)
    return list(texts)[:_CORRECTIONS_TRIED]


def _replaced(typed: ParsedQuery, replacements: dict[int, str]) -> str:
    text = typed.text
    for at in sorted(replacements, reverse=True):
        start, end = typed.spans[at]
        text = text[:start] + replacements[at] + text[end:]
    return text
