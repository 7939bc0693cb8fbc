"""Cuts a date into tokens. Every word and number becomes one, but for remarks that say nothing of the date."""

import re
import unicodedata
from functools import cache

from indexer.dates.vocabulary import ROMAN, DateToken, key, listed, plain, vocabulary

_SUFFIX = r"(?:st|nd|rd|th|ieme|eme|ste|de|te[nrs]?|er|re|e)\b"
_HIJRA = r"(?:a\. ?h\b\.?|h\b\.?|hidschra|hijri)"
_OTHER_CALENDAR = rf"(?:{_HIJRA}|[\[(](?:{_HIJRA}|jud\.[^\])]*|franz\. revolution)[\])])"
_NUMBERING = rf"\b(?:{'|'.join(listed('numbering'))})\b\.? ?"
_VOLUME = re.compile(r"(?<![\d.])(?<!\d\. )[1-9]\d{0,2}(?:/\d+)?\.(\d{4}(?:/\d+)?)(?:,\d{1,2}\b(?!\.))?")
_COUNTED_MONTHS = {"7": "sep", "8": "okt", "9": "nov", "10": "dez", "x": "dez"}


def _without_hijra(found: re.Match[str]) -> str:
    """Of two years side by side, one may be the same in the Islamic calendar."""
    earlier, later = sorted(map(int, found.groups()))
    return str(later) if abs(earlier * 0.970224 + 621.57 - later) < 1.5 else found[0]


def without_volumes(text: str) -> str:
    """Of a serial's numbering, such as `1.1901 - 5.1905,3`, only the years."""
    return _VOLUME.sub(r"\1", text)


def _rules(*pairs: tuple[str, object]) -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), replacement) for pattern, replacement in pairs]  # type: ignore[misc]


_SPELLINGS = _rules(
    (r"[\u2010\u2011]", "-"),
    (r"\u2019", "'"),
    (r"(?:(?<=\d)t| )\d\d?:\d\d(?::[\d.]+)?(?:z|[+-]\d\d:\d\d)?(?: uhr)?", ""),
    (r"(?<=mid)-|-(?=jahr|centur|er\b)|(?<=[a-z]{3})(?<!twenty)-(?=semester)", lambda found: " " * (found[0] == "-")),
    (r"\b(pre|post|ante)-(?=\d)", r"\1 "),
    (r"\bt/m\b", "tot"),
    (r"\b(7|8|9|10|x)\.?(?:bris|bre|ber|br)\b", lambda found: _COUNTED_MONTHS[found[1]]),
    (r"\b(?:annees|jaren) '?([1-9]0)(?: ?- ?'?([1-9]0))?\b", lambda found: f"{found[1]}s-{found[2] or found[1]}s"),
    (r"\b(?:annees|jaren) (\d{3}0)\b(?! ?(?:[-/,\u2013]|a |et |en |tot ))", r"\1s"),
    (r"(?<![\d.])(1\d|20)\.\.(?![.\d])", r"\1xx"),
    (r"(?<=\d) er\b", "er"),
    (r"(?<=st|nd|rd|th) c\b", " century"),
    (r"(?<![.-])(?<!b\. )\bc\.(?= ?\d)", " ca "),
    (r"\bv(\d{1,4})\b(?![.]\d)", r"\1 bce"),  # as the GND writes it
    (r"\b(?:[\dx]{1,2}\.){1,2}(?=\d\d[\dx]x\b)", ""),  # a day says nothing in an unknown year
    (r"(?<=-) ?(?:31\.12\.)?9999(?:-12-31)?$", ""),  # a database's open end
    (r"\b(?:xx|\?\?)\.(?=[\dx])", "00."),
    (r"(?<=\d{4})-xx(?:-xx)?\b|(?<=\d{4}-\d\d)-xx\b", ""),
)
_CATALOGUING = _rules(
    (r"(?:\ban )?\w*\.? ?[\[(](?:i\. ?e\.|d\. ?i\.|recte|richtig|vielm(?:ehr|\.))[: ]*([^\])]*)[\])]", r"\1"),
    (rf"(?:= ?)?\b(?:\d{{3,4}}(?:/\d+)?|[ivx]+) ?{_OTHER_CALENDAR}(?: ?=)?", " "),
    (r"(?<![-\d.])(\d{3,4})(?:[\])]? ?= ?\[?|[ /]?\[)(\d{4}|\d{3})\b(?! ?-)", _without_hijra),
    (rf"{_NUMBERING}(\d+\.\d{{4}}.*)", lambda found: without_volumes(found[1])),
    (rf"{_NUMBERING}\d+(?:-\d+\b|/\d{{1,3}}\b)?/?", " "),
    (rf"(?<=\d)\.? ?\((?:{'|'.join(listed('weekdays'))}) (?:vor|nach|before|after) [^\d)]*\)", " "),  # a feast day
    (r"[\[(](1\d|20)[\])](\d\d)\b", r"\1\2"),
    (r"\b(1\d|20)[\[(](\d\d)[\])]|\b(\d{3})\[(\d)\]", r"\1\2\3\4"),
    (r"\b(?=[l\d]{2,4}\b)l*\d[l\d]*", lambda found: found[0].replace("l", "1")),  # from a typewriter
    (r"(?<=[\w.]) \? (?=\w)", " - "),  # a dash that an encoding has lost
    (r"(?<![.-])(?<!\bb )\bc(?= ?\d{4})|©|\bx{4}\b", " "),  # copyright, and PICA's unknown year
)
_BRACKETS = re.compile(r"[\[(]([^\d\[\]()]*)[\])]")
_KIND_OF_SIGN = {"/": "/", ",": ",", ";": ";", ":": ";", "+": "&", "&": "&", "-": "-"}


@cache
def _pattern() -> re.Pattern[str]:
    several = sorted((phrase for phrase in vocabulary() if not phrase.isalpha()), key=len, reverse=True)
    phrases = "|".join(re.escape(phrase).replace(r"\ ", r"\.?\ ?").replace(r"\-", r"\.?-") for phrase in several)
    return re.compile(
        rf"""(?P<masked>(?:1\d\d|20\d)(?:[xu?]|-(?![\w\ \[(]))|(?:1\d|20)[xu?-]{{2}})(?!\w)
        |(?P<decade>\d\d\d0|[1-9]0)(?:ern?|'?s)\b
        |(?P<number>\d+)(?P<ordinal>{_SUFFIX}|\.(?!\.))?
        |(?P<roman>[ivx]+)(?:e|eme|er|th)\b
        |(?P<word>(?:{phrases})(?![^\W\d])|[^\W\d]+)
        |(?P<dash>\ -|-\ |[\u2012-\u2015\u2212]|\.\.+|--)
        |(?P<sign>[^\s.\[\]()?!*])""",
        re.VERBOSE,
    )


@cache
def _by_key() -> dict[str, DateToken]:
    return {key(phrase): token for phrase, token in vocabulary().items()}


def tokens(text: str, is_query: bool = False) -> list[DateToken]:
    text = " ".join(plain(unicodedata.normalize("NFKC", text)).split())
    for pattern, replacement in _SPELLINGS if is_query else _CATALOGUING + _SPELLINGS:
        text = pattern.sub(replacement, text)
    if not is_query and any(map(str.isdigit, text)):
        text = _BRACKETS.sub(_unless_remark, text)
    found = [_token(each) for each in _pattern().finditer(text)]
    shape = "".join(token.kind for token in found)
    return [token for at, token in enumerate(found) if not (at and shape.startswith("w-w", at - 1))]


def _unless_remark(found: re.Match[str]) -> str:
    """`[Poststempel]` says where the date is from. `[nach dem Krieg]` and `[Mai]` change it."""
    return " " if all(_token(each).kind in "witr,&" for each in _pattern().finditer(found[1])) else found[0]


def _token(found: re.Match[str]) -> DateToken:
    if masked := found["masked"]:
        return DateToken("D", masked, int(re.sub(r"\D", "0", masked)), int(re.sub(r"\D", "9", masked)))
    if decade := found["decade"]:
        return DateToken("D", decade, int(decade), int(decade) + 9)
    if number := found["number"]:
        kind = {1: "n", 2: "n", 3: "Y", 4: "Y", 8: "K"}.get(len(number), "#")
        return DateToken(kind, number, int(number[:8]), is_ordinal=bool(found["ordinal"]))
    if word := found["roman"] if found["roman"] in ROMAN else found["word"] or found["roman"]:
        return _by_key().get(key(word), DateToken("w"))._replace(text=word)
    return DateToken("_" if found["dash"] else _KIND_OF_SIGN.get(found[0], "w"), found[0])
