"""Tells that a file is cut short, where its syntax has no mark for its end."""

import re
from collections import Counter

from msgspec.msgpack import encode

from indexer.formats.pica.mapping.authorities import KINDS, map_authority
from indexer.formats.pica.mapping.concepts import public_text
from indexer.formats.pica.mapping.dates import last_change
from indexer.formats.pica.mapping.titles import map_title
from indexer.formats.pica.record import Record
from indexer.shared.findings import Place, Report
from indexer.shared.messages import msg
from indexer.shared.model import Authority, Concept, Title
from indexer.shared.tables import CODES
from indexer.staging.published import Published
from indexer.staging.store import StagingStore

_PPN_FIELD = re.compile("^003@ .*\n", re.MULTILINE)  # where it was not typed, it is added at the end
_OPEN_END = re.compile(r"(?:\$\$|\$\w)?\n\Z")


def is_stump(record: object) -> bool:
    """Whether a record lacks what no whole one does."""
    if not isinstance(record, Record) or record.converted:
        return False
    tags = [field.tag for field in record.fields]
    has_only_its_head = all(tag < "008@" or tag in ("008A", "008B") for tag in tags)
    lacks_heading = record.type in CODES["types"] and {"045A", "008@", "039I", "039G"}.isdisjoint(tags)
    return has_only_its_head or lacks_heading or not record.id


def find_unmarked_cuts(staging: StagingStore, live: Published, last_records: dict[str, Record]) -> None:
    """Text needs no end mark. There a cut shows in a last record that is only the beginning of the published one."""
    damage = staging.report.damage
    shortened: list[tuple[Record, Concept]] = []
    titles: dict[str, Record] = {}
    authorities: list[Record] = []
    for file, record in last_records.items():
        if file in damage.cut:
            continue
        node, is_open = live.find(record.id), file in damage.open_ended
        versions = [each for each in ([live.concept(node)] if node else []) if not each.from_titles]
        is_typed = is_open and record.number_optional and not staging.is_update and record.type in CODES["types"]
        if is_typed and not any(each.pica == public_text(record) for each in versions):
            versions += staging.vanished()  # its id is derived, and so changes with a cut in its heading
        lacks_title = all(field.tag < "021A" for field in record.fields)
        if versions:
            shortened += [(record, each) for each in versions if _begins(each, record, is_open)]
        elif record.type in KINDS and is_open:
            authorities.append(record)
        elif record.type[:1] != "T" and not record.all("008@") and (is_open or lacks_title):
            titles[record.id] = record
    # It may have been shortened on purpose, unless its date of change is the same or what followed it is missing too.
    last_missing: dict[str, int] = {}
    for concept in staging.vanished() if shortened and not staging.is_update else ():
        last_missing[concept.file] = max(concept.line, last_missing.get(concept.file, 0))
    cut = [
        record
        for record, published in shortened
        if last_missing.get(published.file, 0) > published.line
        or (record.file in damage.open_ended and last_change(record) == published.modified != "")
    ]
    for title, modified, _ in live.known_titles() if titles and not staging.is_update else ():
        if (last := titles.get(title.id)) and (title.title or title.classes):
            part = map_title(last, Report(), staging.settings.media_url)
            is_unchanged = last.file in damage.open_ended and last_change(last) == modified != ""
            if _is_beginning(part, title) or (is_unchanged and len(encode(part)) < len(encode(title))):
                cut.append(last)
    cut += [record for record in authorities if _lacks_names(map_authority(record), live)]
    for record in cut:
        damage.cut[record.file] = record.line
        staging.cut_short.add(record.id)
        place = Place(record.file, record.line, record.id)
        staging.report.add("cut-file", place, msg("published-record-cut"))


def _begins(published: Concept, record: Record, is_open: bool) -> bool:
    whole, staged = (_PPN_FIELD.sub("", text) for text in (published.pica, public_text(record)))
    return whole != staged and whole.startswith(_OPEN_END.sub("", staged) if is_open else staged)


def _lacks_names(staged: Authority, live: Published) -> bool:
    """Whether a GND record says less than the published one, though it was not changed since."""
    known = next((each for each in live.authorities() if each.entity.ppn == staged.entity.ppn), None)
    published = known.entity if known else live.entity(staged.entity.ppn)
    if not (published and published.from_record) or staged.modified != (known.modified if known else ""):
        return False
    before, now = ("".join([each.label, each.dates, *each.variants]) for each in (published, staged.entity))
    return len(now) < len(before) and not Counter(now) - Counter(before)


def _is_beginning(part: Title, whole: Title) -> bool:
    staged, published = _links(part), _links(whole)
    return published.startswith(staged) and staged != published


def _links(title: Title) -> str:
    """In the order of their fields."""
    return " ".join(dict.fromkeys([each.id for each in title.collections] + title.classes))
