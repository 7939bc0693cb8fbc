"""Which digital objects a page shows as pictures. The browser loads them; the server never does."""

import re
from typing import NamedTuple

from indexer.shared.image_hosts import is_allowed
from indexer.shared.model import Description, DigitalObject, Node
from publisher.reading.edition import Edition

_NOT_FOR_BROWSERS = re.compile(r"(?:^image/(?:x-)?|\.)(?:tiff?|jp2|jpx)$", re.IGNORECASE)


class Picture(NamedTuple):
    url: str
    thumbnail: str
    label: str


class Pictures(NamedTuple):
    images: list[Picture]
    manifests: list[str]
    thumbnail: str  # stands for them all; without one, the browser takes it from the first manifest


def pictures_of(edition: Edition, unit: Node | Description) -> Pictures | None:
    if not (hosts := edition.settings.image_hosts):
        return None
    objects = (edition.store.entry(unit).concept if isinstance(unit, Node) else unit).objects
    by_kind: dict[str, dict[str, DigitalObject]] = {"image": {}, "thumbnail": {}, "manifest": {}}
    for each in objects:
        if each.kind in by_kind and is_allowed(each.url, hosts) and _can_be_shown(each):
            by_kind[each.kind].setdefault(each.url, each)
    thumbnails, manifests = list(by_kind["thumbnail"]), list(by_kind["manifest"])
    images = by_kind["image"] or ({} if manifests else by_kind["thumbnail"])
    if not (images or manifests):
        return None
    small = thumbnails if len(thumbnails) == len(images) else list(images)
    shown = [Picture(each.url, url, each.label) for each, url in zip(images.values(), small, strict=True)]
    return Pictures(shown, manifests, next(iter(thumbnails or small), ""))


def _can_be_shown(image: DigitalObject) -> bool:
    return not any(map(_NOT_FOR_BROWSERS.search, (image.media_type, re.split("[?#]", image.url)[0])))
