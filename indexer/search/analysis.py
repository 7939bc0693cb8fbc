"""German text analysis, the same for documents and queries.

A word is indexed as three kinds of token: `verlagsbriefe` (the word), `=verlagsbrief` (its stem) and
`~briefe` (each tail, so that any part of a compound is the beginning of some token, with no dictionary).
"""

import re
import threading
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from indexer.shared.letters import without_accents

STEM, TAIL = "=", "~"
JOINTS = ("s", "es", "n", "en")
"""What may stand between the halves of a compound."""
MAX_WORD = 60
_MAX_KEY = 200

WORD = re.compile(r"[^\W_]+(?:[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u064b-\u065f\xad]+[^\W_]*)*")
_SPELLED_UMLAUT = re.compile("(?<=[aou])e+")
# What Snowball leaves of foreign plurals and their singulars: Museum, Thema, Fotos, Praktika.
_FOREIGN_ENDING = re.compile("(?<=[a-z]{4})(?:um|us|as|a|e)$|(?<=[a-z]{3}[aoiy])s$|(?<=[a-z]{3}[mk])a$")
_stemmers = threading.local()


class Word(NamedTuple):
    folded: str
    stem: str
    tails: str  # as tokens


def spelled(text: str) -> str:
    """Lower case without accents, and with umlauts spelled out."""
    if text.isascii():
        return text.lower()
    text = unicodedata.normalize("NFC", text).lower()
    return without_accents(text.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue"))


def fold(spelled_text: str) -> str:
    """Makes ü, ue and u the same."""
    has_any = "ue" in spelled_text or "ae" in spelled_text or "oe" in spelled_text
    return _SPELLED_UMLAUT.sub("", spelled_text) if has_any else spelled_text


def _stemmer() -> Any:
    """Both come from the same Snowball source. The one in C is quicker, but has no wheel for the newest Python."""
    try:
        from Stemmer import Stemmer
    except ImportError:
        from snowballstemmer.german_stemmer import GermanStemmer

        return GermanStemmer()
    return Stemmer("german", 0)


def stem(folded: str) -> str:
    if not hasattr(_stemmers, "german"):
        _stemmers.german = _stemmer()
    stemmed: str = _stemmers.german.stemWord(folded)
    return _FOREIGN_ENDING.sub("", without_accents(stemmed))


@lru_cache(maxsize=250_000)
def analyse(word: str) -> Word:
    full = spelled(word)
    full = (full if full.isalnum() else "".join(WORD.findall(full)))[:MAX_WORD] or "_"
    folded = fold(full)
    # Cut before folding: the e of Bau-element is no umlaut.
    starts = [] if full.isdigit() else range(3, len(full) - (2 if len(full) > 6 else 3))
    tails = [full[start:] if folded == full else fold(full[start:]) for start in starts]
    return Word(folded, stem(folded), "".join([f" {TAIL}{tail}" for tail in tails]))


def split(text: str) -> list[str]:
    """The words as they are written."""
    pieces = text.split()
    return pieces if "".join(pieces).isalnum() else WORD.findall(text)  # the test is much quicker than the pattern


def words(text: str) -> list[Word]:
    return list(map(analyse, split(text)))


def tokens(texts: Iterable[list[Word]], with_tails: bool = True) -> str:
    """The words come first and in order, for phrases. A bar keeps a phrase within one text."""
    in_order, derived = [], []
    for text in texts:
        for word in text:
            in_order.append(word.folded)
            derived.append(f" {STEM}{word.stem}{word.tails}" if with_tails else f" {STEM}{word.stem}")
        in_order.append("|")
    return " ".join(in_order) + "".join(derived)


def literal_key(text: str) -> str:
    """The whole text with its punctuation. Case, spacing and the spelling of umlauts do not count."""
    return " ".join(spelled(text).split())[:_MAX_KEY]


def compact_key(text: str) -> str:
    return literal_key(text).replace(" ", "")


def folded_key(text: list[Word]) -> str:
    """The whole text as one word, so that `Wasser Wirtschaft` is `Wasserwirtschaft`."""
    return fold("".join([word.folded for word in text]))[:_MAX_KEY]


def stem_key(text: list[Word]) -> str:
    return "".join([word.stem for word in text])[:_MAX_KEY]
