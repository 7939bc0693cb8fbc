"""A reader's shortlist. It is all in the address."""

from urllib.parse import parse_qsl, urlencode

from flask import Blueprint, Response, request
from werkzeug.exceptions import BadRequest

from indexer.shared.cleaning import clean
from indexer.shared.spreadsheet import csv_chunks
from publisher.reading.budget import SHORTLIST_LIMIT
from publisher.reading.references import RIS_TYPE, ris_chunks
from publisher.use.entries import COLUMNS, KINDS, ListEntry, distinct, entry, row
from publisher.use.orders import desks
from publisher.web.context import RequestContext
from publisher.web.downloads import CSV_TYPE, download
from publisher.web.negotiation import conditional
from publisher.web.rendering import page

blueprint = Blueprint("shortlist", __name__)


@blueprint.get("/list")
def shortlist(v: RequestContext) -> Response:
    asked = _asked(v)

    def html() -> Response:
        entries = _entries(v, asked)
        query = urlencode([*asked, *v.carried.items()])
        places = desks(v, (each.ref for each in entries if each.ref))
        return page(v, "use/list.html", entries=entries, desks=places, query=query)

    response = conditional(v, f"html-{v.language}", html)
    response.headers["Vary"] = "Accept-Language"
    return response


@blueprint.get("/list.csv")
def table(v: RequestContext) -> Response:
    rows = [row(v, each) for each in _entries(v, _asked(v))]
    return download(v, f"{_name(v)}.csv", CSV_TYPE, lambda: csv_chunks([COLUMNS, *rows]), translated=True)


@blueprint.get("/list.ris")
def references(v: RequestContext) -> Response:
    found = [each.ref for each in _entries(v, _asked(v)) if each.ref]
    return download(v, f"{_name(v)}.ris", RIS_TYPE, lambda: ris_chunks(found), translated=True)


def _name(v: RequestContext) -> str:
    return v.translate("Shortlist")


def _asked(v: RequestContext) -> list[tuple[str, str]]:
    pairs = parse_qsl(request.query_string.decode(errors="replace"))
    asked = list(dict.fromkeys((kind, clean(id)) for kind, id in pairs if kind in KINDS))
    if len(asked) > SHORTLIST_LIMIT:
        raise BadRequest(v.translate("A shortlist holds up to %(limit)s entries.") % {"limit": SHORTLIST_LIMIT})
    return asked


def _entries(v: RequestContext, asked: list[tuple[str, str]]) -> list[ListEntry]:
    return distinct(entry(v, kind, id) for kind, id in asked)
