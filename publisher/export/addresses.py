"""Which file stands for which address of the live site."""

import re
from itertools import chain
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, unquote, urlencode

from indexer.rdf.uris import title_path
from publisher.export.names import Names, plain_name
from publisher.reading.edition import Edition

INDEX = "index.html"
_OF_AN_ID = re.compile(
    r"(record|entity|scheme|collection|tree/record)/([^/]+?)(\.(?:html|ttl|nt|rdf|jsonld|pica)|/.+)?"
)
_OF_A_TITLE = re.compile(r"(title)/(.+?)(\.(?:html|ttl|nt|rdf|jsonld))?")
_DEFAULTS = {("lang", "de"), ("page", "1"), ("titles", "1"), ("groups", "1")}
_VARYING = ("by", "groups", "lang", "letter", "list", "page", "titles")


class PageAddress(NamedTuple):
    """`record`, `1`, `/map`. What belongs to no id has only an ending."""

    kind: str = ""
    id: str = ""
    ending: str = ""
    query: tuple[tuple[str, str], ...] = ()

    @property
    def path(self) -> str:
        if self.kind == "title":
            return title_path(self.id) + self.ending
        return f"{self.kind}/{quote(self.id, safe='')}{self.ending}" if self.kind else quote(self.ending)

    @property
    def url(self) -> str:
        return self.path + (f"?{urlencode(self.query)}" if self.query else "")

    @property
    def is_page(self) -> bool:
        return "." not in self.ending.rpartition("/")[2] and not self.ending.startswith("static/")


def parse(path: str, query: str = "") -> PageAddress:
    """`path` is below the base URL, as a link has it."""
    kept = tuple(sorted(pair for pair in parse_qsl(query) if pair[0] in _VARYING and pair not in _DEFAULTS))
    if path.startswith("title/") and query:  # the language switch leaves the dots of an id as they are
        return PageAddress("title", unquote(path.removeprefix("title/")), "", kept)
    if found := _OF_AN_ID.fullmatch(path) or _OF_A_TITLE.fullmatch(path):
        return PageAddress(found[1], unquote(found[2]), (found[3] or "").removesuffix(".html"), kept)
    return PageAddress(ending=unquote(path), query=kept)


class Layout:
    """A page is the index of a folder, so that a plain server finds it by its URI. Its variants lie beside it."""

    def __init__(self, edition: Edition) -> None:
        stores = [edition.store, *(each.store for each in edition.recalled)]
        tombstones = [tombstone for store in stores for tombstone in store.tombstones()]
        records = chain(*(sorted(store.ids()) for store in stores), (tombstone.id for tombstone in tombstones))
        titles = chain(
            *(store.titles.published() for store in stores),
            (tombstone.id for store in stores for tombstone in store.titles.tombstones()),
        )
        recalled = (scheme.code for each in edition.recalled for scheme in each.manifest.schemes)
        schemes = chain(edition.schemes, recalled, sorted({tombstone.scheme for tombstone in tombstones} - {""}))
        numbers = edition.store.rows("SELECT id FROM entity") + edition.store.rows("SELECT number FROM alias")
        self.names = {
            "scheme": Names(schemes),
            "record": Names(records),
            "title": Names(titles),
            "entity": Names(number for (number,) in numbers),
            "collection": Names(edition.collections),
        }
        """Of all that has a URI, or once had one."""

    def stem(self, address: PageAddress) -> str:
        if not address.kind:
            return address.ending
        return f"{address.kind}/{self.names[address.kind.removeprefix('tree/')][address.id]}{address.ending}"

    def file(self, address: PageAddress) -> str:
        stem = self.stem(address)
        variant = "_".join(f"{name}-{plain_name(value)}" for name, value in address.query)
        if address.is_page:
            return f"{stem}/{f'{variant}.html' if variant else INDEX}".lstrip("/")
        start, _, suffix = stem.rpartition(".")
        return f"{start}_{variant}.{suffix}" if variant else stem

    def link(self, address: PageAddress) -> str:
        """From the top of the export."""
        file = self.file(address)
        return quote(file.removesuffix(INDEX) if address.is_page else file)
