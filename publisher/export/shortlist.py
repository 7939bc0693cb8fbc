"""The entries of all possible shortlists, in a few files. templates/static/export-shortlist.js reads them."""

from collections.abc import Callable, Iterator
from functools import reduce
from typing import Any

import msgspec

from indexer.shared.spreadsheet import csv_chunks
from publisher.export.addresses import Layout
from publisher.export.source import ExportSource
from publisher.reading.references import ris
from publisher.use.entries import COLUMNS, KINDS, ListEntry, entry, row
from publisher.use.orders import LONGEST, encoded, values
from publisher.web.context import RequestContext
from publisher.web.rendering import render

_PER_FILE = 100

_Texts = dict[str, Any]


def shortlist_files(source: ExportSource, layout: Layout, rewrite: Callable[[str], str]) -> Iterator[tuple[str, bytes]]:
    """Each with its name below `list/`. `rewrite` makes the links of some markup fit for a page there."""
    keys = {f"{kind}/{id}": "" for kind in KINDS for id in layout.names[kind].ids}
    keys |= {f"file/{kind}/{name}": f"{kind}/{id}" for kind in KINDS for id, name in layout.names[kind].renamed.items()}
    shards: list[list[str]] = [[] for _ in range(2 ** (len(keys) // _PER_FILE).bit_length())]
    for key in sorted(keys):
        shards[reduce(lambda sum, byte: (sum * 31 + byte) % 1000003, key.encode(), 0) % len(shards)].append(key)

    def translated(describe: Callable[..., _Texts], *arguments: Any) -> _Texts:
        """English has only what differs."""
        german, english = (describe(source.context(language), *arguments) for language in ("de", "en"))
        return {"de": german, "en": {name: value for name, value in english.items() if value != german[name]}}

    yield "index.json", msgspec.json.encode(translated(_index) | {"shards": len(shards)})
    for number, shard in enumerate(shards):
        yield (
            f"{number}.json",
            msgspec.json.encode({key: keys[key] or translated(_entry, key, rewrite) for key in shard}),
        )


def _index(v: RequestContext) -> _Texts:
    settings = v.edition.settings
    macros: Any = v.theme.environment(v.language).get_template("use/offer.html").module
    contacts = {code: v.text(settings.contact_of(code)) for code in v.edition.schemes}
    return {
        "columns": COLUMNS,
        "longest": LONGEST,
        "unknown": render(v, "use/entry.html", entry=ListEntry("title", "", "unknown")),
        "desks": {
            code: [encoded(settings.order_url_of(code)), text and str(macros.contact(text))]
            for code, text in contacts.items()
        },
    }


def _entry(v: RequestContext, key: str, rewrite: Callable[[str], str]) -> _Texts:
    listed = entry(v, *key.split("/", 1))
    described: _Texts = {
        "key": listed.key,
        "html": rewrite(render(v, "use/entry.html", entry=listed)),
        "csv": b"".join(csv_chunks([row(v, listed)])).decode("utf-8-sig"),
    }
    if ref := listed.ref:
        described |= {"ris": ris(ref), "scheme": ref.scheme, "archive": ref.archive}
        described |= {"order": values(ref)} if ref.can_order else {}
    return described
