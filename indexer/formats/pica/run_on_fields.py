"""Takes an internal field out of the public one that it has run into, as when a line end or a field mark is lost."""

import re

from indexer.formats.pica.record import Field, Record
from indexer.formats.pica.rules import PICA3_TAGS, is_public
from indexer.shared.findings import Report
from indexer.shared.messages import msg

_SIGN = re.compile(r"667|0(?:50[Cc]|47A/|01[X@]|42@|70[AB])|90[13] ?[$ƒ]")
_PLUS = r"(?:050[Cc]|001[X@]|042@|070[AB])(?:/\d{1,3})?|047A/\d{1,3}"
# Before a subfield. A value ends where the next subfield begins, so the value's end may be that mark.
_BEFORE_MARK = re.compile(rf"(?:{_PLUS}|(?<!\d)(?:667|90[13]))\s*[$ƒ](?=[abezr5])")
_AT_END = re.compile(rf"(?:{_PLUS})\s*$")
_NUMBER_AT_END = re.compile(r"(?<!\d)(?:667|90[13])$")
_IN_A_CODE = re.compile(r"(?:(?<=\s)|(?<=[a-z]))667(?!\d)")
# "It has 667 volumes" and "No. 667" are text. After a whole sentence, a tab or no space at all, 667 may be the tag.
_IN_TEXT = re.compile(
    r"(?:(?<=[a-zäöüß]{3})|(?<=[a-zäöüß]{3}[.!?)])|(?<=\d{4}\.))667(?=\s*[^\W\d])|(?<=\s)667(?=[A-ZÄÖÜ][^\W\d]{2})"
)
_IN_TYPED_TEXT = re.compile(r"(?:(?<=[a-zäöüß]{4}[.!?] )|(?<=\t)|(?<=  ))667(?=\s+[^\W\d])")
# A hash or a UUID, as in an id that was derived from a heading, has any digits by chance.
_HASH = re.compile(r"\b(?=[\d-]*[a-f])[\da-f][\da-f-]{7,}\b")
_ID_ENDING_IN_NUMBER = re.compile(r"[A-Za-z\d_.-]*?[a-z]667[a-z]?(?:[\d_.-][A-Za-z\d_.-]*)?")
_CODE_FIELDS = ("002@", "003@", "008A", "008B", "009B", "008@")


def may_have_run_on(text: str) -> bool:
    """A quick test for the text of a whole record."""
    return bool(_SIGN.search(text))


def separate_internal(record: Record, report: Report) -> None:
    fields = []
    for field in record.fields:
        fields.append(field)
        if is_public(field.tag) and (rest := _cut(field, record.number_optional and not record.converted)):
            fields.append(rest)
            message = msg("internal-field-inside")
            report.add("wrapped-line", record, message, PICA3_TAGS.get(field.tag, field.tag), field.line)
    record.fields = fields


def _cut(field: Field, is_typed: bool) -> Field | None:
    """Shortens the field, and returns what was cut off."""
    for at, (code, value) in enumerate(field.subfields):
        if not _SIGN.search(value + "$"):
            continue
        patterns = [_BEFORE_MARK] if code == "u" else [_BEFORE_MARK, _IN_TEXT]
        patterns += [_IN_TYPED_TEXT] if is_typed else []
        patterns += [_IN_A_CODE] if code in "49SLU" or field.tag in _CODE_FIELDS else []
        following = field.subfields[at + 1][0] if at + 1 < len(field.subfields) else ""
        patterns += [_AT_END] if following and following in "abezr05" else []
        # A notation or a year may end in such a number too, but no second $a or a mailbox's $z follows it then.
        starts_anew = following == "a" and (code == "a" or field.tag == "045A") and field.tag not in _CODE_FIELDS
        patterns += [_NUMBER_AT_END] if starts_anew or (following in ("z", "e") and field.tag[:3] == "050") else []
        if (code == "9" or field.tag == "003@") and _ID_ENDING_IN_NUMBER.fullmatch(value) and following != "a":
            continue
        words = _HASH.sub(lambda hash: "_" * len(hash[0]), value)
        if found := min(filter(None, (each.search(words) for each in patterns)), key=re.Match.start, default=None):
            later = field.subfields[at + 1 :]
            field.subfields = [*field.subfields[:at], (code, value[: found.start()].strip())]
            text = value[found.end() :].strip()
            rest = ([("a", text)] if text else []) + later
            return Field("050C", rest or [("a", "")], field.line)
    return None
