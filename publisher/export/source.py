"""The application as an export asks it: one edition, and no search engine."""

import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from flask import Response
from werkzeug.exceptions import HTTPException
from werkzeug.test import Client, TestResponse

from indexer.editions.folder.redactions import read_redactions
from indexer.search.elastic.cluster import Cluster
from indexer.shared.errors import TektonikError
from publisher.app import make_app
from publisher.export.addresses import PageAddress
from publisher.export.links import ServedBy
from publisher.options import ServerOptions
from publisher.reading.edition import Edition
from publisher.reading.live import LiveEdition
from publisher.web.context import EXPORTED_KEY, RequestContext
from publisher.web.negotiation import FORMATS
from publisher.web.rendering import page, render
from publisher.web.theme import Theme

_EXPORTED_ENDPOINTS = re.compile(
    r"(records|titles|tree|browsing|collections|changes|assets|dumps|ead|discovery|beacon|title_tables)\..*|developers\.developers"
    r"|shortlist\.shortlist"
)
_UNUSED_CLUSTER = Cluster("http://unused.invalid:9200")
"""Opens an edition that was indexed into Elasticsearch. Only a search would connect, and none is made."""


class _PinnedEdition(LiveEdition):
    def current(self) -> Edition:
        return self._edition


def _search_page(v: RequestContext) -> Response:
    return page(v, "export/search.html")


class ExportSource:
    def __init__(self, data: Path, templates: Path | None) -> None:
        live = _PinnedEdition(data, _UNUSED_CLUSTER)
        if problem := live.problem():
            raise TektonikError(f"{problem} Run `tektonik status --verify`.")
        self.edition, self.theme = live.current(), Theme(templates)
        if ids := read_redactions(data).shown_in(self.edition.manifest.name):
            raise TektonikError(f"The redaction of {', '.join(ids)} is not finished. Repeat `tektonik redact` first.")
        self.root = urlsplit(self.edition.uris.base).path
        app = make_app(ServerOptions(data, templates), live)
        self._routes, self._client = app.url_map.bind(""), Client(app, use_cookies=False)
        self._search = self._routes.match("/search")[0]
        app.view_functions[self._search] = _search_page

    def served_by(self, address: PageAddress) -> ServedBy:
        try:
            endpoint = self._routes.match("/" + unquote(address.path))[0]
        except HTTPException:
            return "elsewhere"
        return "file" if endpoint == self._search or _EXPORTED_ENDPOINTS.fullmatch(endpoint) else "server"

    def get(self, address: PageAddress) -> TestResponse:
        accept = FORMATS["html"]
        if address.kind == "title" and address.ending:  # with its suffix, it might be the id of another title
            address, accept = address._replace(ending=""), FORMATS[address.ending[1:]]
        environ = {EXPORTED_KEY: True}
        response = self._client.get(self.root + address.url, headers={"Accept": accept}, environ_overrides=environ)
        if response.status_code >= 500:
            raise TektonikError(f"/{address.url} cannot be exported ({response.status}). Nothing was written.")
        return response

    def context(self, language: str) -> RequestContext:
        return RequestContext(
            self.edition, self.theme, self.root, {EXPORTED_KEY: True, "QUERY_STRING": f"lang={language}"}
        )

    def render(self, template: str, path: str = "", **values: Any) -> str:
        """What the live site does not have."""
        environ = {EXPORTED_KEY: True, "PATH_INFO": unquote(path, "latin-1")}
        return render(RequestContext(self.edition, self.theme, self.root, environ), template, embedded="", **values)
