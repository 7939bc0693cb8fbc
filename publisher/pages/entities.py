"""The page of a person, a body or another entity."""

from itertools import islice
from typing import NamedTuple

from flask import Response
from werkzeug.exceptions import NotFound

from indexer.editions.writing.list_writer import unit_register
from indexer.rdf.triples import describe_entity
from indexer.shared.model import Entity, Node, PlacedTitle
from publisher.pages import schema_org
from publisher.reading.involvement import Share, correspondents, involved, shares
from publisher.web import parameters
from publisher.web.context import RequestContext
from publisher.web.parameters import LIST_SIZE, pager
from publisher.web.rendering import page

_PREVIEW, _UNITS_SHOWN = 10, 1000


class InvolvedLine(NamedTuple):
    unit: Node | PlacedTitle
    dates: str
    roles: str  # that the entity has there


def entity_page(v: RequestContext, entity: Entity) -> Response:
    """The beginning of each of its lists, or a page of the one that `list` names."""
    store, lists, fragments = v.edition.store, v.edition.lists, v.theme.fragments
    key = (v.edition.manifest.name, "entity", entity.id)
    every, partners = fragments.get(key) or fragments.put(key, (shares(store, entity), correspondents(store, entity)))
    asked, counter = parameters.text("list"), "titles" if parameters.text("titles") else "page"
    if every[1:] and not asked and parameters.page_number(counter) > 1:
        asked = max(every, key=lambda share: share.size).part
    shown: list[Share] = [share for share in every if asked in ("", share.part)]
    if asked and not shown:
        raise NotFound
    paging = pager(shown[0].size if len(shown) == 1 else 0, LIST_SIZE, counter)
    limit = LIST_SIZE if len(shown) == 1 else _PREVIEW
    sections = {
        share: [_line(v, entity, unit) for unit in involved(store, entity, share.part, paging.offset, limit)]
        for share in shown
    }
    register = unit_register(entity.id)
    units = (line for letter in lists.letters(register) for line in lists.lines(register, letter, 0, _UNITS_SHOWN))
    return page(
        v,
        "entity.html",
        entity=entity,
        shares=every,
        asked=asked,
        sections=sections,
        paging=paging,
        correspondents=[] if asked or paging.offset else [(store.entity(each.id), each) for each in partners],
        units=list(islice(units, _UNITS_SHOWN)),
        schema_org=schema_org.of_entity(v, entity),
        graph=[describe_entity(v.edition.uris, entity)],
    )


def _line(v: RequestContext, entity: Entity, unit: Node | PlacedTitle) -> InvolvedLine:
    if isinstance(unit, Node):
        entry = v.edition.store.entry(unit)
        dates, relations = ", ".join(period.text for period in entry.concept.periods), entry.relations
    else:
        dates, relations = unit.title.dates, v.edition.names(unit.title)
    roles = (v.role(each.tag, code) for each in relations if each.entity.id == entity.id for code in each.roles)
    return InvolvedLine(unit, dates, ", ".join(dict.fromkeys(roles)))
