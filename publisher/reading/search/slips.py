"""Tells a slip of the fingers or of spelling from what may be another word."""

import re

from rapidfuzz.distance import OSA

from indexer.search.analysis import fold, spelled
from indexer.search.orthography import modern

# From so many letters on, few words are this near to each other.
_WITH_A_LETTER_MORE, _WITH_ANOTHER_LETTER, _WITH_TWO_SLIPS, _BESIDE_OTHERS = 8, 10, 14, 6
_SOUNDS = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        ("sch", "sh"),
        ("ck", "k"),
        ("t?z", "s"),
        ("ie|y", "i"),
        ("v", "f"),
        ("dt|d$", "t"),
        ("(?<=[aeiou])h(?=[lmnr])", ""),
        (r"(.)\1+", r"\1"),
    )
]
_SHORTEST_BY_SOUND = 5


def is_slip(typed: str, known: str, is_alone: bool = True) -> bool:
    """`Korespondenz` is one, and `Abtreibung` for `Abteilung` is not. Other words that fit make it likelier."""
    one, other = fold(spelled(typed)), fold(spelled(known))
    if other in swaps(typed) or (len(one) >= _SHORTEST_BY_SOUND and _sound(one) == _sound(other)):
        return True
    if OSA.distance(one, other) > 1:
        return len(one) >= _WITH_TWO_SLIPS
    is_ending = one[:-1] == other or other[:-1] == one
    if not is_alone and one[0] == other[0] and (is_ending or len(one) >= _BESIDE_OTHERS):
        return True
    return len(one) >= (_WITH_ANOTHER_LETTER if len(one) == len(other) else _WITH_A_LETTER_MORE)


def swaps(typed: str) -> set[str]:
    """Swapped as typed, since folding may have taken one of the two letters away."""
    return {fold(spelled(typed[:at] + typed[at + 1] + typed[at] + typed[at + 2 :])) for at in range(len(typed) - 1)}


def _sound(folded: str) -> str:
    text = modern(folded)
    for pattern, sound in _SOUNDS:
        text = pattern.sub(sound, text)
    return text
