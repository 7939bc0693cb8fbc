"""The GND numbers that the site has a page for, as a BEACON link dump (github.com/gbv/beaconspec)."""

import re
from collections.abc import Iterator

from flask import Blueprint, Response

from indexer.rdf.uris import GND
from indexer.shared.model import in_language
from indexer.shared.settings import by_language
from publisher.reading.edition import Edition
from publisher.web.context import RequestContext
from publisher.web.negotiation import conditional

blueprint = Blueprint("beacon", __name__)

_NUMBER = re.compile(r"[0-9]+-?[0-9X]")
_AT_ONCE = 1000


@blueprint.get("/beacon.txt")
def beacon(v: RequestContext) -> Response:
    return conditional(v, "beacon", lambda: Response(_pieces(v.edition, not v.exported), mimetype="text/plain"))


def _pieces(edition: Edition, dated: bool) -> Iterator[bytes]:
    settings, base = edition.settings, edition.uris.base
    title = in_language(by_language(settings.title), "de")
    fields = {
        "FORMAT": "BEACON",
        "PREFIX": GND,
        "TARGET": base + "entity/{ID}",
        "FEED": base + "beacon.txt",
        "HOMEPAGE": base,
        "NAME": title,
        "MESSAGE": title,
        "INSTITUTION": settings.publisher,
        "ISIL": settings.isil,
        "TIMESTAMP": edition.manifest.created if dated else "",
    }
    head = "".join(f"#{name}: {' '.join(value.split())}\n" for name, value in fields.items() if value.strip()) + "\n"
    last = ""
    while counted := edition.store.link_counts(last, _AT_ONCE):
        lines = (f"{each.gnd}|{count}\n" for each, count in counted if count and _NUMBER.fullmatch(each.gnd))
        yield (head + "".join(lines)).encode()
        head, last = "", counted[-1][0].id
    yield head.encode()
