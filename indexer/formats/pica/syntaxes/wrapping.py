"""Tells a PICA3 field from the wrapped end of a text that happens to begin with three digits."""

import re

from indexer.formats.pica.rules import FIELDS

_MARK = re.compile(r"[$ƒ]([0-46-9A-Za-z])")  # $5 may end any note
_LINK = re.compile(r"!\s*\d+[Xx]?\s*!")
_CODES = re.compile(
    r"005 +[A-Z][a-z]\w{0,3}$|797 +\S*\d\S*$|00[123] +\S+:\d|0(?:0[89]|1[012]) +\w{1,4}(?:[;,/ ]+\w{1,2})*$"
    r"|0(?:06|35|39) +\S+/\S+$|0(?:43|65) +[-A-Z\d.;]+\w?$"
)
_OPEN_END = re.compile(
    r"(?:[,:(]|(?<![\w-])(?:ca\.|Nr\.|S\.|Bd\.|etwa|rund|circa|knapp|fast|über|unter|je|für|von|vom|bis|mit|um|zu|zum"
    r"|und|oder|sowie|als|der|die|das|den|dem|des|in|im|weitere|insgesamt|mindestens|höchstens|nur|wurden?|sind|waren"
    r"|umfasst|umfaßt|enthält|betrug|beträgt|kostete|about|some|of|for|the|and|than|with|to))$"
)
_COUNTED = re.compile(
    r"\d{3} +(?:[€%]|(?:Euro|EUR|DM|Mark|Reichsmark|RM|Dollar|USD|Franken|CHF|Pfund|Stück|Exemplaren?|Seiten|lfm"
    r"|Bänden?|Blatt|Kartons|Kisten|Mappen)(?![\w-]))"
)
_RELATIONS = ("500", "510", "511", "530", "548", "550", "551", "553")
_NOTES = ("667", "670", "677", "678", "679", "680", "900", "901")
_SHORTEST_WRAPPED = 30
_FULL_LINE = 60


def ends_open(line: str) -> bool:
    """Whether it ends in a word or sign that no sentence ends in."""
    return bool(_OPEN_END.search(line[-16:]))


def _has_structure(line: str, tag: str, strictly: bool) -> bool:
    """A subfield or a link. Strictly, one that the field may have: "900 Euro (US-$1000)" has none."""
    rule = FIELDS.get(tag)
    if not strictly or rule is None or rule.gnd:
        return bool(_MARK.search(line) or _LINK.search(line))
    has_link = "9" in rule.subfields and bool(_LINK.search(line))
    return has_link or any(code != "9" and code in rule.subfields for code in _MARK.findall(line))


def continues(line: str, above: str, tag_above: str, is_internal: bool, has_space: bool, download: bool) -> bool:
    """`above` is the line before, and `has_space` says that it ends in a space while others do not.

    After an internal field, less is enough: to be wrong the other way would publish it.
    """
    tag = line[:3]
    is_plain = not (is_internal or tag_above in _NOTES) and not _COUNTED.match(line)
    if is_plain or _has_structure(line, tag, is_internal) or _CODES.match(line):
        return False
    is_known = tag in FIELDS or tag in _NOTES
    is_open, is_counted = ends_open(above), bool(_COUNTED.match(line))
    unfinished = len(above) >= _SHORTEST_WRAPPED and not above.endswith((".", "!", "?"))
    # A download has its fields in order, a $4 or a link in each relation, and $a in 900.
    is_misplaced = tag < tag_above or tag == "900" or tag in _RELATIONS
    if is_internal:
        is_full = len(above) >= _FULL_LINE and above[-1].isalpha() and above.rpartition(" ")[2].islower()
        is_odd = is_misplaced or not is_known or FIELDS.get(tag, FIELDS["680"]).gnd
        return is_open or is_counted or has_space or is_full or (download and is_misplaced) or (unfinished and is_odd)
    if not is_known or tag_above not in _NOTES:  # an unknown tag may be a mistyped 667
        return is_open and (is_counted or (tag_above in _NOTES and not re.match("6|90|.67", tag)))
    if is_misplaced:
        return is_open or is_counted or has_space or (download and (unfinished or tag != "900"))
    return is_open and (is_counted or has_space or above[-1] not in ",:")


def joined(above: str, line: str, has_space: bool, download: bool) -> str:
    """A download breaks a line anywhere and keeps its spaces. Other programs break at a space, and may drop it."""
    last_word = above[-200:].rpartition(" ")[2]
    is_one_word = "://" in last_word or (above.endswith(("-", "$", "ƒ")) and len(last_word) > 1)
    if download and not (line[0].isupper() or line[0].isdigit()) and above[-1] not in ",;:":
        is_one_word = True
    return line if is_one_word and not has_space else " " + line
