"""Finds what a crosswalk or mapper did not take, by looking for each value in what it mapped."""

from collections.abc import Iterable, Mapping

from indexer.formats.pica.record import Field
from indexer.shared.iris import web_iri
from indexer.shared.mapped_texts import MappedTexts

WHOLE = "*"
"""In place of codes: all of the field is taken."""


def unmapped_fields(
    fields: Iterable[Field], read: Mapping[str, str], result: object, names: Mapping[str, str] = {}, never: str = ""
) -> list[str]:
    """The fields and subfields of which `result` has nothing, as in `670` and `400 $v`.

    `read` has the tags that are looked at, each with the codes that are taken without being copied, such as dates.
    `names` has what a tag is called, and `never` the codes that are not taken even if the result has their value.
    """
    left, mapped = [], MappedTexts(result)
    for field in fields:
        tag = field.tag
        if len(tag) > 4 and tag not in names:
            tag = tag[:4]
        if tag not in read:
            left.append(names.get(tag, tag))
        elif (interpreted := read[tag]) != WHOLE:
            for code, value in field.subfields:
                if code in interpreted or not value or (code not in never and value in mapped):
                    continue
                if not (code == "u" and (address := web_iri(value)) and address in mapped):
                    left.append(f"{names.get(tag, tag)} ${code}")
    return left
