"""The one reference from which citation, RIS, CSV and order are made."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from indexer.rdf.uris import page_path
from indexer.shared.model import Description, Node, PlacedTitle, Relation, Span, Title, in_language
from indexer.shared.names import in_role
from publisher.reading.captions import context
from publisher.reading.edition import Edition
from publisher.reading.references.ancestors import Ancestor, line_of, stated_repository

_PIECE = re.compile(r"\d+|[^\W\d_]+")
_LETTER = re.compile(r"(brief|postkarte|ansichtskarte|telegramm|letter|postcard|telegram|lettre)\b", re.IGNORECASE)
_UNITS, _GROUPS = ("file", "item"), ("tektonik", "recordgrp", "subgrp", "class")


class SourceReference(NamedTuple):
    kind: str  # title or record
    id: str
    uri: str
    scheme: str
    form: str  # letter, manuscript or book; `document` for a class or concept, which is not held
    can_order: bool  # also a PICA class with a notation, which may be a call number
    archive: str
    fonds: str  # its name
    fonds_number: str
    call_number: str  # complete: a bare number follows that of its fonds. Without one, that of what it lies in.
    has_own_number: bool
    container: str
    title: str  # with what stands above it, if it says nothing alone
    dates: str
    spans: list[Span]
    creators: list[Relation]
    creator: str  # as a citation names it
    addressees: list[Relation]
    places: list[str]
    extent: str
    languages: list[str]
    level: str

    @property
    def path(self) -> str:
        return page_path(self.kind, self.id)

    @property
    def name(self) -> str:
        return self.title if self.title.startswith(self.call_number) else f"{self.call_number} {self.title}"

    @property
    def is_held(self) -> bool:
        return self.form != "document"

    @property
    def location(self) -> str:
        """Its place in the archive."""
        return _joined([f"{self.fonds_number} {self.fonds}".strip(), self.container])

    @property
    def shelf_mark(self) -> str:
        """What the staff need to fetch it. Where no number tells it from its neighbours, its title has to."""
        name = "" if self.has_own_number or self.container else self.title
        return _joined([self.call_number or self.fonds, self.container, name])

    @property
    def citation(self) -> str:
        """Without the URI, and without a full stop."""
        fonds, number = self.fonds, self.call_number if self.call_number != self.title else ""
        if not self.is_held:
            return f"{self.archive}: {f'{number} {self.title}'.lstrip()}"
        if fonds == self.title:
            fonds = ""
        elif fonds and self.fonds_number and f"{number}, ".startswith(f"{self.fonds_number}, "):
            fonds, number = f"{self.fonds_number} {fonds}", number[len(self.fonds_number) + 2 :]
        name = self.title if self.title.rstrip(".").endswith(self.dates.rstrip(".")) else f"{self.title}, {self.dates}"
        place = _joined([self.archive, fonds, number, self.container])
        return ": ".join(filter(None, [place, self.creator, name.rstrip(".")]))


def reference(edition: Edition, found: Node | PlacedTitle, language: str = "de") -> SourceReference:
    store = edition.store
    unit: Description
    if isinstance(found, Node):
        entry, line = store.entry(found), line_of(edition, found.rank)
        unit, relations, above = entry.concept, entry.relations, line[1:]
        name, uri = _label(found, language), edition.uris.record(found)
        is_held = _is_held(found, unit)
        is_archival, others = is_held, []
    else:
        unit, relations = found.title, edition.names(found.title)
        line = above = line_of(edition, found.holders[0])
        steps = context(store, found.title, line[0].node)
        name = ": ".join(filter(None, [" › ".join(_label(step, language) for step in steps), found.title.title]))
        uri, others = edition.uris.title(unit.id), list(found.holders[1:])
        is_held, is_archival = True, bool(unit.level) or unit.origin != "pica"
    fonds = _fonds(edition, unit, line, others) if is_archival else None
    addressees = in_role(relations, "addressee")
    genres = [each.entity.label for each in in_role(relations, "genre")]
    is_letter = addressees or any(map(_LETTER.match, genres if unit.level == "file" else [*genres, name]))
    return SourceReference(
        kind="record" if isinstance(found, Node) else "title",
        id=unit.id,
        uri=uri,
        scheme=line[0].node.scheme,
        form="document" if not is_held else "book" if not is_archival else "letter" if is_letter else "manuscript",
        can_order=is_held or (unit.origin == "pica" and bool(unit.call_number)),
        archive=_archive(edition, unit, line, language),
        fonds=_label(fonds, language) if fonds else "",
        fonds_number=fonds.shown_notation if fonds else "",
        call_number=_complete_number(unit, above, fonds) if is_archival else unit.call_number,
        has_own_number=bool(unit.call_number),
        container=unit.container_text,
        title=name,
        dates=", ".join(period.text for period in unit.shown_periods),
        spans=unit.spans,
        creators=in_role(relations, "creator"),
        creator=unit.creator if isinstance(unit, Title) else "",
        addressees=addressees,
        places=[each.entity.label for each in in_role(relations, "place")],
        extent="; ".join(extent.text for extent in unit.extents),
        languages=unit.languages,
        level=unit.level,
    )


def _is_held(node: Node, unit: Description) -> bool:
    """Whether a record is something that an archive has, and not only a heading or a concept."""
    if node.uri or (unit.level in _GROUPS and (node.children or node.titles)):
        return False
    return bool(unit.level or unit.containers or unit.finding_aid_id or (unit.call_number and unit.origin != "pica"))


def _label(node: Node, language: str) -> str:
    return node.english if language == "en" and node.english else node.label


def _joined(parts: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(filter(None, parts)))


def _fonds(edition: Edition, unit: Description, line: list[Ancestor], other_holders: list[int]) -> Node | None:
    """By its level, else by a number that the call number repeats, else a collection that also holds it."""
    if stated := [each.node for each in line if each.is_fonds]:
        return stated[-1] if unit.origin == "pica" else stated[0]
    if numbered := [each.node for each in line if _includes(unit.call_number, each.node.notation)]:
        return numbered[-1]
    for rank in other_holders:
        if collections := [each.node for each in line_of(edition, rank) if each.is_fonds]:
            return collections[-1]
    return None if unit.origin == "pica" or line[-1].is_root else line[-1].node


def _archive(edition: Edition, unit: Description, line: list[Ancestor], language: str) -> str:
    """The repository that the finding aid names, else the publisher and the scheme."""
    settings, code = edition.settings, line[0].node.scheme
    name = in_language(edition.schemes[code].titles, language)
    nearest = next((each for each in line if each.repository), None)
    if isinstance(unit, Title) and (own := stated_repository(unit.notes)):
        return own
    if nearest and not nearest.is_root:
        return nearest.repository
    if nearest and settings.scheme(code).title:
        name = settings.repositories.get(nearest.repository, nearest.repository)
    publisher = "" if (nearest and len(edition.schemes) > 1) or settings.publisher in name else settings.publisher
    return publisher if name in publisher else _joined([publisher, name])


def _complete_number(unit: Description, above: list[Ancestor], fonds: Node | None) -> str:
    """`30` in the fonds `N 1` is `N 1, 30`. An item follows its file in the same way."""
    number = unit.call_number
    if not fonds or fonds.id == unit.id or unit.origin == "pica":
        return number
    for each in above:
        if each.node.id == fonds.id or _includes(number, fonds.notation):
            break
        outer = each.node.notation
        is_unit = each.level in _UNITS or (not number and _includes(outer, fonds.notation))
        if outer and is_unit and not _includes(number, outer) and number != outer:
            number = f"{outer}, {number}" if number else outer
    if not fonds.notation or _includes(number, fonds.notation):
        return number
    return f"{fonds.notation}, {number}" if number else fonds.notation


def _includes(number: str, outer: str) -> bool:
    """Whether `B 1/3` repeats `B 1` or `StA B 1`. `B 12` and `1` do not."""
    own, other = (_PIECE.findall(each.casefold()) for each in (number, outer))
    if not other or own == other:
        return bool(other) and not other[0].isdecimal()
    if all(piece.isdecimal() for piece in other):
        return own[: len(other)] == other
    tails = [other[at:] for at in range(max(1, len(other) - 1)) if not at or not other[at].isdecimal()]
    return any(own[at : at + len(tail)] == tail for tail in tails for at in range(len(own)))
