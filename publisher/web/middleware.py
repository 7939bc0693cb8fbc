"""What happens to every request before Flask sees it, and to every answer after."""

import re
import sqlite3
import threading
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote, unquote, urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import msgspec

from indexer.editions.store import Store
from indexer.shared.errors import TektonikError
from indexer.shared.model import Node
from publisher.reading.live import LiveEdition, NoEdition
from publisher.web.context import ENVIRON_KEY, RequestContext
from publisher.web.theme import Theme

_ALWAYS = [
    ("Access-Control-Allow-Origin", "*"),
    ("Access-Control-Expose-Headers", "Content-Location, ETag, Link, Location, Retry-After, X-Total-Count"),
    ("X-Content-Type-Options", "nosniff"),
]
_NOT_INDEXED = [("X-Robots-Tag", "noindex, noarchive")]
_PREFLIGHT = [
    ("Allow", "GET, HEAD, POST, OPTIONS"),
    ("Access-Control-Allow-Methods", "GET, HEAD, POST, OPTIONS"),
    ("Access-Control-Allow-Headers", "Accept, Accept-Language, Content-Type, If-None-Match, *"),
    ("Access-Control-Max-Age", "86400"),
]

_RESOURCE = re.compile(r"(record|title)/([^/]+?)(?:\.(?:html|ttl|nt|rdf|jsonld|pica))?")
_QUICK = "tektonik.quick"
_SMALL_ENTRY, _FEW_LINKS = 20_000, 500
_node = msgspec.msgpack.Decoder(Node).decode


class EditionMiddleware:
    """Binds a request to one edition, takes off the base URL's path, and allows any origin."""

    def __init__(self, app: WSGIApplication, live: LiveEdition, theme: Theme) -> None:
        self._app, self._live, self._theme = app, live, theme
        self._turn = threading.Lock()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["REQUEST_METHOD"] == "OPTIONS" and "HTTP_ACCESS_CONTROL_REQUEST_METHOD" in environ:
            start_response("204 No Content", _ALWAYS + _PREFLIGHT)
            return []

        def start(status: str, headers: list[tuple[str, str]], exc_info: Any = None) -> Any:
            path = environ[ENVIRON_KEY].path if ENVIRON_KEY in environ else ""
            is_past = status.startswith("410") or path.partition(".")[0] == "changes"
            return start_response(status, headers + _ALWAYS + _NOT_INDEXED * is_past, exc_info)

        is_quick = self.is_quick(environ)
        if ENVIRON_KEY not in environ:
            start("503 Service Unavailable", [("Content-Type", "text/plain; charset=utf-8"), ("Retry-After", "10")])
            return [b"503 Service Unavailable: The live edition cannot be opened.\n"]
        if is_quick:
            # These wait for nothing, but SQLite offers the interpreter to other threads at every row.
            # Taking turns is quicker than that switching.
            with self._turn:
                return self._app(environ, start)
        return self._app(environ, start)

    def is_quick(self, environ: WSGIEnvironment) -> bool:
        """Whether the request is for a small record or title, so that others may as well wait for it."""
        if _QUICK not in environ:
            try:
                v = self._bind(environ)
            except NoEdition:
                return False
            asked = _RESOURCE.fullmatch(v.path)
            environ[_QUICK] = bool(asked and _is_small(v.edition.store, asked[1], asked[2]))
        return bool(environ[_QUICK])

    def _bind(self, environ: WSGIEnvironment) -> RequestContext:
        edition = self._live.current()
        root = urlsplit(edition.uris.base).path
        if root == "/":
            root = quote(environ.get("SCRIPT_NAME", "").rstrip("/"), encoding="latin-1") + "/"
        else:  # a proxy may pass the path on, or take it off
            prefix, path = unquote(root, "latin-1"), environ.get("PATH_INFO", "")
            if (path + "/").startswith(prefix):
                environ["PATH_INFO"] = "/" + path[len(prefix) :]
        v = environ[ENVIRON_KEY] = RequestContext(edition, self._theme, root, environ)
        return v


def _is_small(store: Store, kind: str, id: str) -> bool:
    try:
        if kind == "title":
            sql = "SELECT length(placed_title) FROM title_key JOIN placed_title USING (rank) WHERE title_key.id = ?"
            return any(size <= _SMALL_ENTRY for (size,) in store.rows(sql, id))
        rows = store.rows("SELECT node, length(entry) FROM node JOIN entry USING (rank) WHERE id = ?", id)
        return any(size <= _SMALL_ENTRY and _links(_node(data)) <= _FEW_LINKS for data, size in rows)
    except (sqlite3.Error, msgspec.DecodeError, TektonikError):
        return False  # the application meets the damage too, and reports it


def _links(node: Node) -> int:
    return node.children + len(node.parents) + node.titles
