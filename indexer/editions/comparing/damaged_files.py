"""Tells whether published records would be lost because a file is cut short, empty or unreadable."""

import re
from collections import Counter
from itertools import takewhile

from indexer.editions.store import Store
from indexer.shared.damage import Damage
from indexer.staging.store import StagingStore

_CONTAINER = re.compile(r"\.(?:zip|tar(?:\.\w+)?|t[gbx]z2?|xls[xm])(?=/)", re.IGNORECASE)
_PACKED = re.compile(r"\.(?:gz|bz2|xz)(?=/|$)")


def damage_refusal(staging: StagingStore, live: Store) -> str | None:
    damage = staging.report.damage
    cut = damage.cut
    if not (cut or damage.unreadable):
        return None
    lost = Counter(concept.file for concept in staging.vanished() if not staging.is_taken(concept.id))
    lost.update(file for title, _, file in live.known_titles(unplaced=False) if not staging.is_taken(title.id))
    faults = _faults(damage)
    sound = [file for file in damage.files if file not in faults]
    blamed: Counter[str] = Counter()
    for origin, count in lost.items():
        likeness, file = max((_likeness(origin, file), file) for file in faults)
        rival = max((_likeness(origin, file) for file in sound), default=0)
        if likeness and likeness >= rival:
            blamed[file] += count
        elif cut and not rival:  # the files have other names now
            blamed[next(iter(cut))] += count
        elif not origin:  # the edition does not know where a title came from
            blamed.update({file: count for file in damage.unreadable if file in damage.empty})
    for file, count in blamed.most_common(1):
        return _refusal(faults[file], count)
    return None


def blind_damage_refusal(damage: Damage, lost: int) -> str | None:
    """Where only the ledger is left, which does not say from which file a record came."""
    faults = _faults(damage)
    suspects = [file for file in faults if file in damage.cut or file in damage.empty]
    return _refusal(faults[suspects[0]], lost) if suspects and lost else None


def _faults(damage: Damage) -> dict[str, str]:
    faults = {file: f"{file}:{line}: the file ends in the middle of a record." for file, line in damage.cut.items()}
    return faults | {file: f"{file}: {reason}" for file, reason in damage.unreadable.items()}


def _refusal(fault: str, lost: int) -> str:
    return (
        f"{fault} That would withdraw {lost:,} of the published records and titles. "
        "Export it again, or give --force if that is meant."
    )


def _likeness(origin: str, file: str) -> int:
    """An origin may also be a member or a sheet of the file."""
    wholes = [origin[: found.end()] for found in _CONTAINER.finditer(origin)]
    inside = [file] if origin.startswith(f"{file}/") else []
    return max(_agreement(each, file) for each in (origin, *wholes, *inside))


def _agreement(one: str, other: str) -> int:
    """How well two paths agree from their ends. Names that differ only in digits, as dates do, agree a little."""
    first, second = (re.split(r"[/\\]", _PACKED.sub("", path))[::-1] for path in (one, other))
    same = len(list(takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))))
    return 1 + same if re.sub(r"\d+", "0", first[0]) == re.sub(r"\d+", "0", second[0]) else 0
