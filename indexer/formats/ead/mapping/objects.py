"""`dao`, `daogrp` and `daoset`."""

import re
from collections.abc import Iterator

from indexer.formats.ead.component import Element
from indexer.formats.ead.mapping.prose import attribute, line_of, link_attribute
from indexer.shared.model import DigitalObject
from indexer.shared.objects import digital_object

NO_MEDIA_TYPE = "OHNE MEDIENTYP"
_MIME = re.compile(r"(?:image|audio|video|text|application)/[\w.+-]+")
_OF_A_PAGE = re.compile("image-(service|master)")  # ArchivesSpace says so also of the page that shows the picture


def caption_of(group: Element) -> str:
    """EAD(DDB) has the media type in the same list as the name."""
    item = group.find("{*}daodesc/{*}list/{*}item")
    if item is None or (media_type := item.find("{*}genreform")) is None:
        return line_of(group)
    return ": ".join(filter(None, [line_of(part) for part in item if part is not media_type]))


def objects_in(group: Element, caption: str, base: str) -> Iterator[tuple[Element, str, DigitalObject | None]]:
    """Each element that has an address, that address, and the object if it can be linked."""
    stated = line_of(group.find("{*}daodesc//{*}genreform")).removeprefix(NO_MEDIA_TYPE)
    for element in group.iter():
        if address := link_attribute(element, "href") or attribute(element, "entityref"):
            roles = [link_attribute(element, "role"), link_attribute(element, "label"), attribute(element, "localtype")]
            role = next((each for each in roles if each and not _OF_A_PAGE.match(each)), "")
            media_type = role if _MIME.fullmatch(role) else stated
            label = link_attribute(element, "title") or (element is not group and line_of(element)) or caption
            yield element, address, digital_object(address, label, role, media_type, base=base)
