"""Keys under which a box or a folder is found, in whichever language it is cited."""

import re
from collections.abc import Iterable, Iterator

from indexer.search.analysis import spelled
from indexer.search.call_numbers import call_key, without_zeros
from indexer.shared.model.description import Container

KINDS = {
    "box": ("box", "boxes", "bx", "karton", "kasten", "kiste", "schachtel", "carton", "boite", "doos"),
    "reel": ("reel", "rolle", "bobine"),
    "folder": ("folder", "folders", "fldr", "mappe", "umschlag", "chemise", "omslag"),
}
"""The outermost first."""
KIND_OF = {word: kind for kind, names in KINDS.items() for word in names}

_RANGE = re.compile(r"(\d{1,6}) ?[-–] ?(\d{1,6})")
_LONGEST_RANGE = 100


def container_key(kind: str, value: str, inside: str = "") -> str:
    return f"{inside}{kind}={without_zeros(call_key(value))}/"


def container_keys(containers: Iterable[Container]) -> list[str]:
    """Each container by itself, and each folder with the box before it."""
    keys: list[str] = []
    outer: list[str] = []
    for kind, value in _known(containers):
        own = [container_key(kind, each) for each in _values(value)]
        keys += own
        if kind == "folder":
            keys += [box + folder for box in outer[:10] for folder in own]
        else:
            outer = own
    return keys


def _known(containers: Iterable[Container]) -> Iterator[tuple[str, str]]:
    """A `box-folder` of `1:29` is two containers."""
    for container in containers:
        kinds = [KIND_OF[word] for word in re.findall(r"\w+", spelled(container.kind)) if word in KIND_OF]
        values = re.split("[:./-]", container.value, maxsplit=1) if len(kinds) > 1 else [container.value]
        yield from zip(kinds, values, strict=False)


def _values(value: str) -> Iterator[str]:
    """Folders `1-3, 7` are four."""
    for part in value.split(","):
        yield part
        if (ends := _RANGE.fullmatch(part.strip())) and int(ends[2]) - int(ends[1]) <= _LONGEST_RANGE:
            yield from map(str, range(int(ends[1]), int(ends[2]) + 1))
