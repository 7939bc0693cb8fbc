"""Keys under which a call number is found, however its spaces, slashes, dots and case are typed.

Only the end of a number counts as a gap: `B 150/12` and `b150-12` are `b150.12.`, and `B 15/012` is another.
"""

import re

from indexer.search.analysis import literal_key

RUN = re.compile(r"\d+|[^\W\d_]+")
_MOST_LEFT_OUT = 4


def call_key(text: str) -> str:
    return _joined(RUN.findall(literal_key(text)))


def short_keys(text: str) -> list[str]:
    """Without its first words, which name the institution: `BArch B 150/12` is cited as `B 150/12`."""
    runs = RUN.findall(literal_key(text))
    first_number = next((at for at, run in enumerate(runs) if run.isdigit()), 0)
    return [_joined(runs[at:]) for at in range(1, min(first_number, _MOST_LEFT_OUT + 1))]


def gapless(key: str) -> str:
    """As if typed `B15012`. A plain number gets no such key, or the year 1945 would find the notation 19.45."""
    return key.replace(".", "") + "." * key.endswith(".") if is_lettered(key) else key


def without_zeros(key: str) -> str:
    """`B 150/0012` may be cited for `B 150/12`."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", key)


def is_lettered(key: str) -> bool:
    """It has both a letter and a number."""
    return "." in key and not key.replace(".", "").isdigit()


def key_beginning(text: str) -> str:
    """What the keys of all call numbers that begin so have in common. `B 150/` does not begin `B 1501`."""
    return call_key(text).removesuffix(".") if text[-1:].isdigit() else call_key(text)


def _joined(runs: list[str]) -> str:
    return "".join([run + "." if run.isdigit() else run for run in runs])
