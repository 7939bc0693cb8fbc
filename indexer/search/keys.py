"""The values of `terms_keys`, the field for matches of a whole name."""

from collections.abc import Iterable
from enum import StrEnum

from indexer.search.analysis import Word, compact_key, folded_key, literal_key, stem_key
from indexer.search.call_numbers import call_key, gapless, short_keys
from indexer.shared.model import Number

VOLUME_WORDS = 3
"""A volume is named by a number within so many words: `Bd. 3`, `Teil II, 4`, `1953`."""

_START_LENGTHS = (4, 8, 12)


class Key(StrEnum):
    """What stands before each value."""

    ID = "id:"
    NOTATION = "notation:"
    COMPACT_NOTATION = "compact:"
    CALL_NUMBER = "call:"
    SHORT_CALL_NUMBER = "short:"
    OTHER_NUMBER = "other:"
    GAPLESS_NUMBER = "gapless:"
    CONTAINER = "container:"  # by itself, it marks whatever is in any container
    LABEL = "label:"
    FOLDED_LABEL = "folded:"
    STEMMED_LABEL = "stemmed:"
    VOLUME = "volume:"
    SYNONYM = "synonym:"
    PARENT = "parent:"
    DEPRECATED = "deprecated:"


def label_start(folded: str) -> str:
    """The prefix of the keys of the labels that begin so.

    Labels are also indexed cut short, since a short prefix of whole labels would fit very many different keys.
    """
    length = next((length for length in _START_LENGTHS if len(folded) <= length), None)
    return _start_key(folded, length) if length else Key.FOLDED_LABEL + folded


def _start_key(folded: str, length: int) -> str:
    return f"start{length}:{folded[:length]}"


def label_keys(label: str, analysed: list[Word]) -> list[str]:
    folded = folded_key(analysed)
    return [
        Key.LABEL + literal_key(label),
        Key.FOLDED_LABEL + folded,
        Key.STEMMED_LABEL + stem_key(analysed),
        *[_start_key(folded, length) for length in _START_LENGTHS],
    ]


def volume_keys(label: list[Word]) -> list[str]:
    """`Bd. 3: Verfahren` is also `Bd. 3`."""
    ends = [at + 1 for at, word in enumerate(label[:VOLUME_WORDS]) if word.folded.isdigit()]
    return [Key.VOLUME + stem_key(label[:end]) for end in ends[:1]]


def number_keys(present: Iterable[str], others: Iterable[Number]) -> list[str]:
    """For notations or call numbers, and for former ones and the like."""
    keys, loose = [], []
    for text in filter(None, present):
        whole, short = call_key(text), short_keys(text)
        keys += [Key.NOTATION + literal_key(text), Key.COMPACT_NOTATION + compact_key(text), Key.CALL_NUMBER + whole]
        keys += [Key.SHORT_CALL_NUMBER + key for key in short]
        loose += [whole, *short]
    for number in others:
        forms = [call_key(number.value), *short_keys(number.value)]
        keys += [Key.OTHER_NUMBER + key for key in forms]
        loose += forms
    return keys + [Key.GAPLESS_NUMBER + closed for key in loose if (closed := gapless(key)) != key]
