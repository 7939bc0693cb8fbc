"""Finds what a crosswalk or mapper did not take, by looking for each value in what it made."""

import re
from collections.abc import Iterable, Mapping

import msgspec

from indexer.formats.pica.record import Field
from indexer.shared.iris import web_iri

WHOLE = "*"
"""In place of codes: all of the field is taken."""

_encode = msgspec.json.Encoder().encode
_WORD = re.compile(r"[^\W_]+")
_ESCAPE = re.compile(r"\\(?:u....|.)")
_LONG = 20_000  # past this, a search of the whole text for each value would take quadratic time


class MappedTexts:
    """The texts in a result. A value is among them if its words are, as marks and spaces may have changed."""

    def __init__(self, result: object) -> None:
        self._result, self._text = result, ""
        self._words: set[str] | None = None

    def __contains__(self, value: str) -> bool:
        self._text = self._text or _encode(self._result).decode()
        if len(self._text) < _LONG:
            if value in self._text:
                return True
            if (first := _WORD.search(value)) and first[0] not in self._text:
                return False
        if self._words is None:
            self._words = set(_WORD.findall(_ESCAPE.sub(" ", self._text)))
        return self._words.issuperset(_WORD.findall(value))


def unmapped_fields(
    fields: Iterable[Field], read: Mapping[str, str], result: object, names: Mapping[str, str] = {}, never: str = ""
) -> list[str]:
    """The fields and subfields of which `result` has nothing, as in `670` and `400 $v`.

    `read` has the tags that are looked at, each with the codes that are taken without being copied, such as dates.
    `names` has what a tag is called, and `never` the codes that are not taken even if the result has their value.
    """
    left, made = [], MappedTexts(result)
    for field in fields:
        tag = field.tag
        if len(tag) > 4 and tag not in names:
            tag = tag[:4]
        if tag not in read:
            left.append(names.get(tag, tag))
        elif (interpreted := read[tag]) != WHOLE:
            for code, value in field.subfields:
                if code in interpreted or not value or (code not in never and value in made):
                    continue
                if not (code == "u" and (address := web_iri(value)) and address in made):
                    left.append(f"{names.get(tag, tag)} ${code}")
    return left
