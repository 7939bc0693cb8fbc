"""Names as MARC, Aleph and MAB write them, turned into PICA's subfields."""

import re

from indexer.formats.pica.record import Subfields

_NON_SORTING = re.compile("(?:<<|\x98|¬)(.*?)(?:>>|\x9c|¬)")
# Such as <<[Pseud.]>>.
_REMARK = re.compile(" *(?:(?:<<|\x98|¬)\\[.*?\\](?:>>|\x9c|¬)|\\[(?:Pseud\\.|Wirkl\\. Name)\\])")
_QUALIFIER = re.compile(r" <([^<>]*)>$")


def marked_title(text: str) -> str:
    """`<<Die>> Räuber` becomes `Die @Räuber`."""
    if not (found := _NON_SORTING.search(text)):
        return text
    if found.start() == 0 and (rest := text[found.end() :]).strip():
        text = f"{found[1]}{' ' * rest.startswith(' ')}@{rest.lstrip()}"
    return _NON_SORTING.sub(r"\1", text)


def person_name(text: str) -> Subfields:
    """`Droste-Hülshoff, Annette <<von>>` or `Ambrosius <Mediolanensis>`."""
    text, rest = _REMARK.sub("", " ".join(text.split())).strip(), []
    if qualifier := _QUALIFIER.search(text):
        text, rest = text[: qualifier.start()], [("l", qualifier[1])]
    surname, comma, forename = text.partition(", ")
    if not comma:
        return [("P", marked_title(text)), *rest]
    prefix = " ".join(_NON_SORTING.findall(forename))
    parts = [("d", _NON_SORTING.sub("", forename).strip()), ("c", prefix), ("a", marked_title(surname))]
    return [part for part in parts if part[1]] + rest
