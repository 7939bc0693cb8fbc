"""What the page of a record or title offers to a reader who wants to use it."""

from typing import NamedTuple
from urllib.parse import quote

from indexer.shared.model import Node, PlacedTitle
from publisher.reading.references import RIS_TYPE, SourceReference, reference, ris
from publisher.reading.references.conditions import Condition, conditions
from publisher.reading.references.formats import zotero_tags
from publisher.use.orders import orders
from publisher.web.context import RequestContext
from publisher.web.file_names import file_name


class Offer(NamedTuple):
    ref: SourceReference
    conditions: list[Condition]
    contact: str
    order: str
    ris: str  # an export has no file for it, so its link holds it
    ris_name: str
    tags: list[tuple[str, str]]  # for Zotero, where there is no server for unAPI


def offer(v: RequestContext, found: Node | PlacedTitle) -> Offer:
    ref, settings = reference(v.edition, found, v.language), v.edition.settings
    own = orders(settings.order_url_of(ref.scheme), [ref] * ref.can_order)
    is_concept = isinstance(found, Node) and found.uri
    return Offer(
        ref,
        conditions(v.edition, found),
        "" if is_concept else v.text(settings.contact_of(ref.scheme)),
        own[0].link if own else "",
        _as_link(ris(ref)) if v.exported else f"{v.root}{ref.path}.ris{v.link_end}",
        file_name(ref.name, ref.id, ".ris"),
        zotero_tags(ref) if v.exported and ref.is_held else [],
    )


def _as_link(text: str) -> str:
    return f"data:{RIS_TYPE.replace(' ', '')},{quote(text, safe='/:,', errors='replace')}"
