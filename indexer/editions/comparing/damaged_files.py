"""Tells whether published records would be lost because a file is cut short, empty or unreadable."""

import re
from collections import Counter
from itertools import takewhile

from indexer.editions.comparing.carry import vanished
from indexer.editions.store import Store
from indexer.formats.pica.mapping.authorities import KINDS, map_authority
from indexer.formats.pica.mapping.concepts import public_text
from indexer.formats.pica.mapping.dates import last_change
from indexer.formats.pica.mapping.titles import map_title
from indexer.formats.pica.record import Record
from indexer.shared.damage import Damage
from indexer.shared.findings import Place
from indexer.shared.model import Authority, Concept, Title
from indexer.shared.tables import CODES
from indexer.staging.store import StagingStore

_PPN_FIELD = re.compile("^003@ .*\n", re.MULTILINE)  # where it was not typed, it is added at the end
_CONTAINER = re.compile(r"\.(?:zip|tar(?:\.\w+)?|t[gbx]z2?|xls[xm])(?=/)", re.IGNORECASE)
_PACKED = re.compile(r"\.(?:gz|bz2|xz)(?=/|$)")
_OPEN_END = re.compile(r"(?:\$\$|\$\w)?\n\Z")


def damage_refusal(staging: StagingStore, live: Store) -> str | None:
    damage = staging.report.damage
    cut = damage.cut
    if not (cut or damage.unreadable):
        return None
    lost = Counter(concept.file for concept in vanished(staging, live))
    lost.update(
        file for title, _, file in live.known_titles(unplaced=False) if staging.holdings.modified(title.id) is None
    )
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
        elif not origin:  # format 1 does not say where a title came from
            blamed.update({file: count for file, reason in damage.unreadable.items() if reason.endswith("is empty.")})
    for file, count in blamed.most_common(1):
        return _refusal(faults[file], count)
    return None


def blind_damage_refusal(damage: Damage, lost: int) -> str | None:
    """Where only the ledger is left, which does not say from which file a record came."""
    faults = _faults(damage)
    suspects = [file for file in faults if file in damage.cut or faults[file].endswith("is empty.")]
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


def find_unmarked_cuts(staging: StagingStore, live: Store) -> None:
    """Text needs no end mark. There a cut shows in a last record that is only the beginning of the published one."""
    damage = staging.report.damage
    shortened: list[tuple[Record, Concept]] = []
    titles: dict[str, Record] = {}
    authorities: list[Record] = []
    for file, record in staging.last_records.items():
        if file in damage.cut:
            continue
        node, is_open = live.find(record.id), file in damage.open_ended
        versions = [live.entry(node).concept] if node else []
        is_typed = is_open and record.number_optional and not staging.is_update and record.type in CODES["types"]
        if is_typed and not any(each.pica == public_text(record) for each in versions):
            versions += vanished(staging, live)  # its id is derived, and so changes with a cut in its heading
        if versions:
            shortened += [(record, each) for each in versions if _begins(each, record, is_open)]
        elif record.type in KINDS and file in damage.open_ended:
            authorities.append(record)
        elif record.type[:1] != "T" and not record.all("008@") and (file in damage.open_ended or _is_stump(record)):
            titles[record.id] = record
    # It may have been shortened on purpose, unless its date of change is the same or what followed it is missing too.
    last_missing: dict[str, int] = {}
    for concept in vanished(staging, live) if shortened and not staging.is_update else ():
        last_missing[concept.file] = max(concept.line, last_missing.get(concept.file, 0))
    cut = [
        record
        for record, published in shortened
        if last_missing.get(published.file, 0) > published.line
        or (record.file in damage.open_ended and last_change(record) == published.modified != "")
    ]
    for title in live.titles.by_id() if titles and not staging.is_update else ():
        if title.id in titles and _is_beginning(map_title(titles[title.id]), title):
            cut.append(titles[title.id])
    cut += [record for record in authorities if _lacks_names(map_authority(record), live)]
    for record in cut:
        damage.cut[record.file] = record.line
        staging.cut_short.add(record.id)
        place = Place(record.file, record.line, record.id)
        staging.report.add("cut-file", place, "The file ends with only the beginning of this published record.")


def _begins(published: Concept, record: Record, is_open: bool) -> bool:
    whole, given = (_PPN_FIELD.sub("", text) for text in (published.pica, public_text(record)))
    return whole != given and whole.startswith(_OPEN_END.sub("", given) if is_open else given)


def _lacks_names(given: Authority, live: Store) -> bool:
    """Whether a GND record says less than the published one, though it was not changed since."""
    known = next((each for each in live.authorities() if each.entity.ppn == given.entity.ppn), None)
    published = known.entity if known else live.entity(given.entity.ppn)
    if not (published and published.from_record) or given.modified != (known.modified if known else ""):
        return False
    before, now = ("".join([each.label, each.dates, *each.variants]) for each in (published, given.entity))
    return len(now) < len(before) and not Counter(now) - Counter(before)


def _is_stump(title: Record) -> bool:
    return all(field.tag < "021A" for field in title.fields)


def _is_beginning(part: Title, whole: Title) -> bool:
    given, published = " ".join(part.classes), " ".join(whole.classes)
    return published.startswith(given) and given != published
