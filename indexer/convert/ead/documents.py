"""A finding aid or a Tektonik, as a stream."""

import heapq
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from math import inf

from msgspec.structs import replace

from indexer.convert.ead.components import conditions_of_use, describe, is_of_use, licence_note, link_to
from indexer.convert.ead.holdings import HoldingsSource
from indexer.convert.ead.markup import around, opening, text, xml_id
from indexer.rdf.uris import Uris
from indexer.rdf.xml_text import legal_xml
from indexer.shared.model import Concept, Node, Note, Relation, Repository, Scheme, Title, in_language
from indexer.shared.settings import ISIL, Settings, by_language

_ROOT = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<ead xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink"'
    ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:isbn:1-931666-22-9'
    ' http://www.loc.gov/ead/ead.xsd http://www.w3.org/1999/xlink http://www.loc.gov/standards/xlink/xlink.xsd"'
    ' audience="external">\n'
)
_ENCODINGS = {
    "countryencoding": "iso3166-1",
    "dateencoding": "iso8601",
    "langencoding": "iso639-2b",
    "repositoryencoding": "iso15511",
    "scriptencoding": "iso15924",
}
_END = "</dsc></archdesc></ead>\n"
_AT_ONCE = 200

_Parts = Iterator["str | _Parts"]
"""Text, and the parts of children. They are flattened in a loop, since a tree may be deeper than Python's stack."""


@dataclass(frozen=True)
class EadWriter:
    holdings: HoldingsSource
    uris: Uris
    settings: Settings
    day: str
    has_title_pages: bool = True

    def finding_aid(self, root: Node) -> Iterator[bytes]:
        concept, relations = self.holdings.concept(root)
        id = xml_id("record", root.id)
        notes = concept.notes + self._conditions_above(root, concept)
        start = self._finding_aid(id, root.label, root.notation, self._page(root), root, list(filter(is_of_use, notes)))
        concept = replace(concept, notes=[note for note in notes if not is_of_use(note)])
        description = describe(concept, root.label, relations, "", "fonds")
        return _stream(start, _component("collection", id, description, self._contents(root, root, set())))

    def finding_aid_of(self, schemes: list[Scheme]) -> Iterator[bytes]:
        """A finding aid has one top, so one is put above several."""
        tops = [top for scheme in schemes for top in islice(self._tops(scheme), 2)]
        if len(tops) == 1:
            return self.finding_aid(tops[0])
        id, title = xml_id("scheme", *[scheme.code for scheme in schemes]), self._title(schemes)
        contents = self._grouped(schemes, self._all_tops)
        start = self._finding_aid(id, title, "", self.uris.base, next(iter(tops), None), [])
        return _stream(start, _component("collection", id, around("did", text("unittitle", title)), contents))

    def tektonik(self, schemes: list[Scheme]) -> Iterator[bytes]:
        """Its fonds have the ids of their finding aids. The settings must have a `state`."""
        id, title = xml_id("tektonik", *[scheme.code for scheme in schemes]), self._title(schemes)
        first = next((top for scheme in schemes for top in self._tops(scheme)), None)
        isil, name = self._institution(first)
        address = around("address", text("addressline", self.uris.base))
        start = (
            self._header(id, f"{title} (Archivtektonik)", isil)
            + opening("archdesc", level="collection", type="Tektonik")
            + around("did", around("repository", address, label=self.settings.state))
            + "<dsc>\n"
        )
        name_id = isil if isil.replace("-", "").isalnum() else ""
        archive = text("corpname", name, role=self.settings.archive_type, id=name_id)
        description = around("did", around("repository", archive, self._website(name)), text("unittitle", title))
        contents = self._grouped(schemes, lambda scheme: self._upper_levels(scheme, scheme))
        link = link_to(self.uris.base, "url_tektonik")
        return _stream(start, _component("collection", id, description + link, contents))

    def _conditions_above(self, node: Node, concept: Concept) -> list[Note]:
        """The nearest of each kind, which hold for a branch also when it stands alone."""
        found: list[Note] = []
        while not node.top and node.parents:
            node, known = self.holdings.node(node.parents[0]), {note.kind for note in concept.conditions + found}
            found += [note for note in self.holdings.concept(node)[0].conditions if note.kind not in known]
        return found

    def _website(self, name: str) -> str:
        return text("extref", name, xlink_role="url_archive", xlink_href=self.uris.base)

    def _page(self, node: Node) -> str:
        """The URI of a concept that came as SKOS may lead elsewhere, or nowhere."""
        return f"{self.uris.base}record/{node.id}"

    def _title(self, schemes: list[Scheme]) -> str:
        return in_language(schemes[0].titles if len(schemes) == 1 else by_language(self.settings.title), "de")

    def institution(self, node: Node | None) -> tuple[str, str]:
        """Its ISIL and name: from the settings, else from the finding aid that the record came in."""
        settings, repository = self.settings, Repository()
        while node:
            concept = self.holdings.concept(node)[0]
            repository = concept.fonds.repository if concept.fonds else repository
            is_inside = concept.finding_aid_id and not (concept.fonds or node.top)
            node = self.holdings.node(node.parents[0]) if is_inside else None
        isil = settings.isil or (repository.code if ISIL.fullmatch(repository.code) else "")
        return isil, settings.publisher or repository.name

    def _institution(self, node: Node | None) -> tuple[str, str]:
        isil, name = self.institution(node)
        return isil, name or in_language(by_language(self.settings.title), "de") or "Tektonik"

    def _header(self, id: str, title: str, isil: str) -> str:
        header = around(
            "eadheader",
            text("eadid", id, mainagencycode=isil, url=self.uris.base),
            around("filedesc", around("titlestmt", text("titleproper", title) or "<titleproper/>")),
            around("profiledesc", around("creation", text("date", self.day, normal=self.day))),
            **_ENCODINGS,
        )
        return f"{_ROOT}{header}\n"

    def _finding_aid(self, id: str, title: str, call_number: str, uri: str, node: Node | None, uses: list[Note]) -> str:
        isil, name = self._institution(node)
        body = text("corpname", name, role=self.settings.archive_type, id=isil)
        archive = around("repository", body, self._website(name))
        if not any(note.kind == "use-metadata" for note in uses):
            uses = [*uses, licence_note("use-metadata", self.settings.licence)]
        return (
            self._header(id, title, isil)
            + opening("archdesc", level="collection", type="Findbuch")
            + around("did", text("unitid", call_number), archive)
            + "".join(map(conditions_of_use, uses))
            + link_to(uri, "url_findbuch")
            + "<dsc>\n"
        )

    def _grouped(self, schemes: list[Scheme], contents: Callable[[Scheme], _Parts]) -> _Parts:
        for scheme in schemes:
            id, description = xml_id("group", scheme.code), around("did", text("unittitle", self._title([scheme])))
            yield _component("class", id, description, contents(scheme)) if schemes[1:] else contents(scheme)

    def _tops(self, scheme: Scheme) -> Iterator[Node]:
        return (top for top in self.holdings.children(scheme) if top.scheme == scheme.code and top.top)

    def _all_tops(self, scheme: Scheme) -> _Parts:
        return (self._record(top, *self.holdings.concept(top), None, set()) for top in self._tops(scheme))

    def _record(
        self, node: Node, concept: Concept, relations: list[Relation], root: Node | None, seen: set[int]
    ) -> _Parts:
        level = "series" if concept.level in ("series", "subseries", "file", "item") else "class"
        level = "file" if _is_file(node, concept) else level
        description = describe(concept, node.label, relations, link_to(self._page(node), "url_archivalunit"), level)
        return _component(level, xml_id("record", node.id), description, self._contents(node, root, seen))

    def _contents(self, node: Node, root: Node | None, seen: set[int]) -> _Parts:
        """Titles and records in the order of the finding aid that they came in, else the titles first."""

        def records() -> Iterator[tuple[float, _Parts]]:
            for child in self._children(node, root, seen):
                concept, relations = self.holdings.concept(child)
                position = int(concept.sort_form) if concept.finding_aid_id and concept.sort_form.isdigit() else inf
                yield position, self._record(child, concept, relations, root, seen)

        is_file = bool(node.titles) and node is not root and _is_file(node, self.holdings.concept(node)[0])
        notes = self.holdings.concept(root)[0].notes if root and node.titles else []
        stated = {name for note in notes if note.kind == "use-objects" for name in (note.text, *note.links)}
        titles = (
            (-1 if title.position is None else title.position, self._file(title, relations, node, is_file, stated))
            for title, relations in self.holdings.titles(node)
        )
        for _, parts in heapq.merge(titles, records(), key=lambda each: each[0]):
            yield parts

    def _file(
        self, title: Title, relations: list[Relation], holder: Node, is_in_file: bool, stated: set[str]
    ) -> _Parts:
        """`stated` has the licence that the whole finding aid gives its objects. An item can only stand in a file."""
        id = xml_id("title", title.id, *[holder.id] * (len(title.classes) > 1))
        link = link_to(self.uris.title(title.id), "url_archivalunit") if self.has_title_pages else ""
        licence = next((each.licence for each in title.objects if each.licence), "")
        if licence and licence not in stated and not any(note.kind == "use-objects" for note in title.notes):
            title = replace(title, notes=[*title.notes, licence_note("use-objects", licence)])
        level = "item" if is_in_file and title.level == "item" else "file"
        return _component(level, id, describe(title, title.title, relations, link, level), iter(()))

    def _children(self, node: Node, root: Node | None, seen: set[int]) -> Iterator[Node]:
        """A record with several parents stands once: on its main path, or if that lies outside, where it is met."""
        for child in self.holdings.children(node):
            if not child.top and child.parents[0] == node.rank:
                if child.rank not in seen:
                    seen.update([child.rank] * (len(child.slots) > 1))
                    yield child
            elif root and child.rank not in seen and not self._lies_in(child, root):
                seen.add(child.rank)
                yield child

    def _lies_in(self, node: Node, root: Node) -> bool:
        while node.rank != root.rank and not node.top:
            node = self.holdings.node(node.parents[0])
        return node.rank == root.rank

    def _upper_levels(self, parent: Node | Scheme, scheme: Scheme) -> _Parts:
        """Down to the fonds: those that came as finding aids, else the top records, or the children of an only one.

        A scheme without titles has nothing for a finding aid to list. It is a Tektonik as it stands.
        """
        for node in self._tops(parent) if isinstance(parent, Scheme) else self._children(parent, None, set()):
            concept, relations = self.holdings.concept(node)
            if concept.finding_aid_id:
                is_group = concept.fonds.is_tektonik and node.top if concept.fonds else True
            elif not scheme.all_titles:
                is_group = next(self._children(node, None, set()), None) is not None
            else:
                is_group = parent is scheme and parent.children == 1 and node.children > 0
            is_fonds = bool(node.titles) or not is_group
            link = link_to(self._page(node), "url_bestand" if is_fonds else "url_archivalunit")
            description = describe(concept, node.label, relations, link, "fonds" if is_fonds else "class")
            below = iter(()) if is_fonds else self._upper_levels(node, scheme)
            yield _component("file" if is_fonds else "class", xml_id("record", node.id), description, below)


def _is_file(node: Node, concept: Concept) -> bool:
    """A file may hold files and items, but no series."""
    return concept.level in ("file", "item") and node.titles > 0 and not node.children


def _component(level: str, id: str, description: str, contents: _Parts) -> _Parts:
    yield f"{opening('c', level=level, id=id)}{description}\n"
    yield from contents
    yield "</c>\n"


def _stream(start: str, top: _Parts) -> Iterator[bytes]:
    texts = _flat([start, top, _END])
    while batch := "".join(islice(texts, _AT_ONCE)):
        yield legal_xml(batch.encode(errors="replace"))


def _flat(parts: Iterable["str | _Parts"]) -> Iterator[str]:
    stack = [iter(parts)]
    while stack:
        part = next(stack[-1], None)
        if part is None:
            stack.pop()
        elif isinstance(part, str):
            yield part
        else:
            stack.append(part)
