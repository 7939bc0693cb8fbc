"""Tells the volumes of a series by their titles."""

import re

_VOLUME = re.compile(r"(?:^|[\s,.:;(–-]+)(?:Bd|Band|Teil|Heft|Mappe|Vol|Volume|Part|Tome|Deel)\b\.? ?(?:\d|[IVX]+\b)")


def series_name(title: str, holder: str) -> str:
    """`Haushalt` of `Haushalt: Bd. 3`, and the holder's label for `Bd. 3`. Empty if it is no volume."""
    found = _VOLUME.search(title[:500])
    return (title[: found.start()] or holder) if found else ""
