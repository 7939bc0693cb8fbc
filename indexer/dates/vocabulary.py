"""The words of `mappings/dates.toml` as tokens."""

import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

import msgspec

from indexer.shared.letters import without_accents
from indexer.shared.tables import table_bytes

_TABLE = msgspec.toml.decode(table_bytes("dates"))
_ONES = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
ROMAN = {"x" * (number // 10) + _ONES[number % 10]: number for number in range(1, 22)}
LAST = 99
"""The ordinal number of "last"."""

# A token's kind is one character, so that a date's shape can be matched as a string. Besides these, there are:
# Y a number of three or four digits, n a shorter one, R a Roman one, K yyyymmdd, D a decade or a year such as 19XX,
# M a month, S a season, P a third, H a fraction, w an unknown word, - a hyphen, _ any other dash, and / , ;
_KINDS = {
    "before": "b", "after": "a", "since": "s", "not_after": "U", "until": "u", "about": "c", "between": "z",
    "and": "&", "following": "F", "next": "f", "present": "p", "century": "C", "bce": "B", "ce": "A", "last": "n",
    "within": "i", "article": "t", "remark": "r", "undated": "N",
}  # fmt: skip


class DateToken(NamedTuple):
    kind: str
    text: str = ""
    value: int = 0
    last: int = 0  # of a decade, its last year; of a season, its last month
    is_ordinal: bool = False


def plain(text: str) -> str:
    return without_accents(text.casefold())


def key(phrase: str) -> str:
    return re.sub(r"[. ]", "", phrase)


def listed(name: str) -> list[str]:
    return _phrases(_TABLE[name])


def _phrases(text: str) -> list[str]:
    return [plain(each.strip()) for each in text.split(",")]


def _months() -> dict[str, DateToken]:
    from babel.dates import get_month_names  # it takes a while, and plain years do without

    names = [(name, number) for number, line in enumerate(_TABLE["more_months"], 1) for name in line.split()]
    for locale in _TABLE["month_locales"]:
        for month_names in (get_month_names("wide", locale=locale), get_month_names("abbreviated", locale=locale)):
            names += [(key(plain(name)), number) for number, name in month_names.items()]
    meanings = defaultdict(set)
    for name, number in names:
        for length in range(3, len(name) + 1):
            meanings[name[:length]].add(number)
    return {name: DateToken("M", value=min(numbers)) for name, numbers in meanings.items() if len(numbers) == 1}


@cache
def vocabulary() -> dict[str, DateToken]:
    lists = [(DateToken(_KINDS[name], value=LAST), text) for name, text in _TABLE["words"].items()]
    lists.append((DateToken("r"), _TABLE["weekdays"]))
    lists += [(DateToken("P", value=int(number)), text) for number, text in _TABLE["thirds"].items()]
    lists += [(DateToken("H", value=int(number)), text) for number, text in _TABLE["fractions"].items()]
    for months, text in _TABLE["seasons"].items():
        lists.append((DateToken("S", value=int(months.split("-")[0]), last=int(months.split("-")[1])), text))
    ordinals = zip(_TABLE["german_ordinals"].split(), _TABLE["english_ordinals"].split(), strict=True)
    for number, (stem, english) in enumerate(ordinals, 1):
        lists.append(
            (DateToken("n", value=number, is_ordinal=True), f"{stem}e, {stem}en, {stem}er, {stem}es, {english}")
        )
    for names in _TABLE["decades"]:
        starts = zip(names.split(), range(1920, 2000, 10), strict=True)
        lists += [(DateToken("D", value=start, last=start + 9), name) for name, start in starts]
    known = _months() | {name: DateToken("R", value=number, is_ordinal=True) for name, number in ROMAN.items()}
    for token, text in lists:
        spelled_out = text.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")
        known |= dict.fromkeys(_phrases(f"{text},{spelled_out}"), token)
    return known
