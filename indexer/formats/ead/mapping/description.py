"""What one component says of itself. Its id and its place are settled when the whole input is known."""

import re
from collections.abc import Sequence
from typing import Any

from lxml import etree
from msgspec import Struct

from indexer.dates.reading import is_of_handling
from indexer.files.xml import source_line
from indexer.formats.ead.component import COMPONENTS, Component, Element, local_name
from indexer.formats.ead.drafts import is_status, says_draft
from indexer.formats.ead.mapping.dates import periods_of
from indexer.formats.ead.mapping.header import language_of, repository_of
from indexer.formats.ead.mapping.id_basis import IdBasis, id_basis
from indexer.formats.ead.mapping.material import languages_of, physical_parts
from indexer.formats.ead.mapping.names import relation_of
from indexer.formats.ead.mapping.objects import caption_of, objects_in
from indexer.formats.ead.mapping.passed_over import unmapped_parts
from indexer.formats.ead.mapping.prose import (
    attribute,
    first_link,
    has_own_words,
    label_of,
    line_of,
    lines_of,
    link_attribute,
)
from indexer.formats.ead.mapping.repairs import repair
from indexer.formats.ead.mapping.rules import EAD, GROUPS, word
from indexer.formats.ead.mapping.unitids import is_switch, unitid_kind
from indexer.shared.findings import Place, Report
from indexer.shared.iris import web_iri
from indexer.shared.levels import level_key
from indexer.shared.messages import Message, msg
from indexer.shared.model import Container, DigitalObject, Extent, Note, Number, Repository, Title
from indexer.shared.objects import digital_object

_LAYOUT = ("head", "thead", "runner")
_PROSE = ("p", "list", "chronlist", "table", "blockquote", "address")
_REMARKS = ("odd", "note", "didnote")
_LICENCES = {"dao": "use-objects", "ead": "use-metadata"}  # by the type of a `userestrict`
_INNER_IDS: Any = etree.XPath("descendant::*[local-name() != 'container' and local-name() != 'daogrp']/@id")
_UNTITLED = {"de": "Ohne Titel"}


class ComponentDescription(Struct, array_like=True, gc=False):
    content: Title  # without id and place, also where it is to become a record
    own_id: str
    line: int
    depth: int
    position: int
    basis: IdBasis
    is_title: bool = False
    is_fonds: bool = False  # in a Tektonik
    has_title: bool = False
    repository: Repository | None = None
    finding_aids: list[str] = []  # what a Tektonik calls those of this fonds
    anchors: list[str] = []  # its own id and those inside it, to which a reference may lead


class ComponentMapper:
    """Maps the components of one finding aid."""

    def __init__(self, header: Element | None, report: Report, media_url: str) -> None:
        self._report, self._language, self._media_url = report, language_of(header), media_url
        self._has_told_of_base = False
        self._unknown: set[str] = set()

    def describe(self, component: Component) -> ComponentDescription:
        element, level = component.element, attribute(component.element, "level").lower()
        is_unit = component.is_leaf and component.depth > 0 and level in ("file", "item")
        content = self._content = Title(id="", origin="ead", language=self._language)
        content.level = level_key(attribute(element, "otherlevel") if level in ("", "otherlevel") else level)
        is_fonds = component.is_in_tektonik and component.is_leaf and (is_unit or level in ("fonds", "collection"))
        own_id = attribute(element, "id", "{http://www.w3.org/XML/1998/namespace}id")
        basis = id_basis(element)
        repair(element)
        this = ComponentDescription(content, own_id, component.line, component.depth, component.position, basis)
        self._this, self._unlisted = this, list[Number]()
        this.is_title, this.is_fonds = is_unit and not is_fonds, is_fonds and component.depth > 0
        self._file = component.file
        this.anchors = [own_id, *map(str, _INNER_IDS(element))]
        self._group(element)
        self.add_note("container", content.container_text, to=content.graph_notes)
        if not content.call_numbers and self._unlisted:
            content.numbers.remove(self._unlisted[0])
            content.call_numbers = [self._unlisted[0].value]
        linked = {each.entity.label for each in content.relations if each.roles == ["gatt"] and each.entity.gnd}
        content.relations = [
            each
            for each in content.relations
            if each.entity.gnd or each.roles != ["gatt"] or each.entity.label not in linked
        ]
        this.has_title = bool(content.title)
        stand_in = content.dates or line_of(element.find("{*}head"))
        untitled = _UNTITLED.get(self._language, "Untitled")
        content.title = content.title or content.call_number or stand_in or content.container_text or untitled
        basis.title = basis.title or basis.call_number or stand_in or basis.containers or untitled
        self._report.pass_over("EAD", unmapped_parts(element, this))
        return this

    def _group(self, group: Element) -> None:
        loose = [group.text]
        for element in group:
            loose.append(element.tail)
            name = local_name(element.tag)
            if name in COMPONENTS or name in _LAYOUT:
                continue
            if name in GROUPS:
                self._group(element)
            elif handler := _HANDLERS.get(name):
                handler(self, element)
            else:
                self._note(element)
        if text := " ".join("".join(filter(None, loose)).split()):
            self.add_note("odd", text)

    def add_note(
        self, name: str, text: str, heading: str = "", links: Sequence[DigitalObject] = (), to: list[Note] | None = None
    ) -> None:
        if text or links:
            rule, addresses = EAD.notes[name], list(dict.fromkeys(link.url for link in links))
            urls = [address for address in addresses if address[0] != "#"]
            note = Note(rule.property, text, self._language, urls, [], rule.kind, heading)
            note.targets = [address[1:] for address in addresses if address[0] == "#"]
            (self._content.notes if to is None else to).append(note)

    def _note(self, element: Element, name: str = "", to: list[Note] | None = None) -> None:
        name = name or local_name(element.tag)
        links: list[DigitalObject] = []
        if name == "odd":
            self._drop_control_dates(element)
        head = element[0] if len(element) and local_name(element[0].tag) == "head" else None
        text = "\n".join(lines_of(element, links, head))
        for inner in element.iterdescendants("{*}dao", "{*}daoloc") if len(element) else ():
            self._link_objects(inner, line_of(inner))
        if name not in EAD.notes:
            if name not in _PROSE and name not in self._unknown and (text or links):
                self._unknown.add(name)
                self._find("unknown-element", element, msg("element-kept-as-remark", name))
            name = "odd"
        if is_status(element) and says_draft(text):
            self._find("published-draft", element, msg("draft-not-internal", text))
        heading = line_of(head) or attribute(element, "label") or _type_in_words(element, name)
        self.add_note(name, text, heading.rstrip(": "), links, to)

    def _drop_control_dates(self, element: Element) -> None:
        dates = [date for date in element.iter("{*}date") if word(attribute(date, "type")) in EAD.control_dates]
        for date in dates:
            self._report.pass_over("EAD", [f"date {attribute(date, 'type')}"])
            date.clear(keep_tail=True)

    def _find(self, code: str, element: Element, message: Message) -> None:
        self._report.add(code, Place(self._file, source_line(element) or self._this.line), message)

    def _title(self, element: Element) -> None:
        if self._content.title:
            if label_of(element) != self._content.title:
                self._note(element)
        else:
            self._content.title = label_of(element)
            if len(element):
                lines_of(element, links := list[DigitalObject]())
                self.add_note("odd", "", links=links)
        for inner in element:
            if (name := local_name(inner.tag)) == "unitdate":
                self._date(inner)
            elif name in EAD.names and attribute(inner, "authfilenumber", "identifier"):
                self._name(inner)

    def _unitid(self, element: Element) -> None:
        content, (kind, name) = self._content, unitid_kind(element)
        value, link = line_of(element), first_link(element)
        if link and (kind == "system" or not value):  # the text around an ARK is only a caption
            value, kind = link, "system" if kind == "present" else kind
        elif link and link != value:
            self.add_note("otherfindaid", "", links=[DigitalObject(link, "")])
        if not value:
            return
        if kind != "present" and is_switch(value):
            self._report.pass_over("EAD", [f"unitid {name}"])
        elif kind != "present":
            content.numbers.append(Number(value, name if kind in ("", "system") else kind))
            self._unlisted += [] if kind or web_iri(value) else content.numbers[-1:]
        elif value not in content.call_numbers:
            content.call_numbers.append(value)

    def _date(self, element: Element) -> None:
        periods, label = self._content.periods, attribute(element, "datechar", "label")
        for period, problem in periods_of(element):
            if is_of_handling(label):
                self.add_note("odd", period.text, label.capitalize())
                continue
            if problem:
                self._find("unreadable-date", element, problem)
            # EAD3 often says the same in both ways.
            is_structured = local_name(element.tag) != "unitdate" and period.first is not None
            if period not in periods and not (
                is_structured and any((each.first, each.last) == (period.first, period.last) for each in periods[:20])
            ):
                periods.append(period)

    def _container(self, element: Element) -> None:
        if value := line_of(element):
            self._content.containers.append(Container(attribute(element, "type", "localtype", "label"), value))

    def _physical(self, element: Element) -> None:
        self._note(element, to=self._content.graph_notes)
        for part in physical_parts(element):
            if isinstance(part, Extent):
                self._content.extents.append(part)
            elif local_name(part.tag) == "genreform":
                self._name(part)
            else:
                self._note(part)
        if link := first_link(element):
            self.add_note("odd", "", links=[DigitalObject(link)])

    def _languages(self, element: Element) -> None:
        content, (tags, is_whole) = self._content, languages_of(element)
        content.languages = list(dict.fromkeys(content.languages + tags))
        self._note(element, to=content.graph_notes if is_whole else None)

    def _use(self, element: Element) -> None:
        before = len(self._content.notes)
        self._note(element)
        for note in self._content.notes[before:]:
            note.kind = _LICENCES.get(attribute(element, "type", "localtype"), note.kind)

    def _repository(self, element: Element) -> None:
        self._this.repository = self._this.repository or repository_of(element)
        if not self._this.depth or element.find("{*}address") is not None:
            self._note(element)

    def _finding_aid(self, element: Element) -> None:
        for link in element.iter() if self._this.is_fonds else ():
            if address := link_attribute(link, "href"):
                is_named = link_attribute(link, "role") == "url_findbuch" or not web_iri(address)
                self._this.finding_aids += [address] if is_named else []
        self._note(element)

    def _name(self, element: Element, origin: str | None = None) -> None:
        if relation := relation_of(element, origin):
            relation.line = source_line(element)
            self._content.relations.append(relation)

    def _origination(self, element: Element) -> None:
        label = attribute(element, "label")
        names = [inner for inner in element if local_name(inner.tag) in EAD.names]
        for name in names or [element]:
            self._name(name, label)
        if names and (len(names) < len(element) or has_own_words(element)):
            self._note(element)

    def _terms(self, element: Element) -> None:
        """An index entry that also points somewhere, as to a page, is kept as a line too."""
        lines: list[str] = []
        links: list[DigitalObject] = []
        for inner in element:
            name = local_name(inner.tag)
            if name in EAD.names:
                self._name(inner)
            elif name in ("controlaccess", "index", "namegrp"):
                self._terms(inner)
            elif name not in ("head", "listhead"):
                terms = [each for each in inner.iter() if local_name(each.tag) in EAD.names]
                for term in terms:
                    self._name(term)
                if name != "indexentry" or len(terms) < len(inner) or has_own_words(inner):
                    lines += lines_of(inner, links)
        if has_own_words(element):
            self._note(element, "index")
        elif lines or links:
            self.add_note("index", "\n".join(lines), line_of(element.find("{*}head")), links)

    def _object(self, element: Element) -> None:
        caption = caption_of(element)
        if caption not in [each.label for each in self._link_objects(element, caption)]:
            self.add_note("dao", caption)

    def _link_objects(self, group: Element, caption: str) -> list[DigitalObject]:
        linked = []
        for element, address, found in objects_in(group, caption, self._media_url):
            if found:
                linked.append(found)
            elif self._media_url or not digital_object(address, base="https://example.org/"):
                self._find("unlinked-object", element, msg("object-not-linked", address))
            elif not self._has_told_of_base:
                self._has_told_of_base = True
                self._find("unlinked-object", element, msg("objects-relative", address))
        self._content.objects += linked
        return linked


def _type_in_words(element: Element, name: str) -> str:
    """Some systems tell their notes apart only by a type, such as `publicationStatus` or `Darin`."""
    kind = attribute(element, "type", "localtype")
    if name not in _REMARKS and name != "abstract" and not re.search("[a-z][A-Z]", kind):
        return ""
    words = re.sub("(?<=[a-z])[A-Z]", lambda hump: f" {hump[0].lower()}", kind)
    return words[:1].upper() + words[1:]


_HANDLERS = {
    "unittitle": ComponentMapper._title,
    "unitid": ComponentMapper._unitid,
    "container": ComponentMapper._container,
    "langmaterial": ComponentMapper._languages,
    "userestrict": ComponentMapper._use,
    **dict.fromkeys(("physdesc", "physdescstructured", "physdescset"), ComponentMapper._physical),
    "repository": ComponentMapper._repository,
    "otherfindaid": ComponentMapper._finding_aid,
    "origination": ComponentMapper._origination,
    **dict.fromkeys(("unitdate", "unitdatestructured"), ComponentMapper._date),
    **dict.fromkeys(("controlaccess", "index"), ComponentMapper._terms),
    **dict.fromkeys(("dao", "daogrp", "daoset"), ComponentMapper._object),
}
