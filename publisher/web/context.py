"""What one request sees: its edition, its language, and how its links are written."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from gettext import NullTranslations
from typing import Any
from urllib.parse import parse_qs, quote, quote_plus, urlsplit
from wsgiref.types import WSGIEnvironment

from flask import request

from indexer.rdf.uris import title_path
from indexer.shared.model import Node, Note, Title, in_language
from indexer.shared.settings import Translatable, by_language
from indexer.shared.tables import CODES, role
from publisher.reading.budget import ResponseBudget, Steps
from publisher.reading.captions import context, without_repeats
from publisher.reading.edition import Edition
from publisher.web.accept import best_language
from publisher.web.theme import Theme

ENVIRON_KEY = "tektonik.context"
EXPORTED_KEY = "tektonik.exported"
_CHOSEN_LANGUAGE = re.compile(r"(?:^|&)lang=(de|en)(?:&|$)")


class RequestContext:
    def __init__(self, edition: Edition, theme: Theme, root: str, environ: WSGIEnvironment) -> None:
        self.edition, self.theme, self.root = edition, theme, root
        self.path: str = environ.get("PATH_INFO", "").lstrip("/")
        self.exported = EXPORTED_KEY in environ
        """The answer becomes a file. It offers nothing that needs a server, and does not have the edition's date."""
        self._budget = ResponseBudget(edition.store)
        self._query: str = environ.get("QUERY_STRING", "")
        preferred = best_language(environ.get("HTTP_ACCEPT_LANGUAGE", ""))
        chosen = _CHOSEN_LANGUAGE.search(self._query)
        self.language = chosen[1] if chosen else preferred
        # With no cookie, a choice against the browser's setting lives in the links.
        self.carried = {"lang": self.language} if self.language != preferred else {}
        self.link_end = f"?lang={self.language}" if self.carried else ""
        self.key = (edition.manifest.name, root, self.language, self.link_end)
        """Requests with the same key get the same markup."""

    def link(self, path: str = "", /, **parameters: object) -> str:
        """A link to a page, from the root of whatever host the site was reached at."""
        if not parameters:
            return self.root + path + self.link_end
        given = (self.carried | parameters).items()
        pairs = [(name, each) for name, value in given for each in (value if isinstance(value, list) else [value])]
        query = "&".join([f"{_quoted(name)}={_quoted(value)}" for name, value in pairs if value not in (None, "")])
        return self.root + path + (f"?{query}" if query else "")

    def relink(self, path: str | None = None, /, **changes: object) -> str:
        """A link to this page, or to `path`, with some parameters changed. None removes one, and a list repeats it."""
        here = quote(self.path.encode("latin-1", "replace"))
        return self.link(here if path is None else path, **(self.parameters | changes))

    @cached_property
    def parameters(self) -> dict[str, list[str]]:
        return parse_qs(self._query.encode("latin-1").decode("utf-8", "replace"))

    def in_language(self, language: str) -> str:
        """A link to this page in that language."""
        if self._query or not self.path.replace("/", "").isalnum() or not self.path.isascii():
            return self.relink(lang=language)
        return f"{self.root}{self.path}?lang={language}"

    def label(self, node: Node) -> str:
        return node.english if self.language == "en" and node.english else node.label

    def short(self, text: str) -> str:
        """A name as a list shows it."""
        return self._budget.name(text)

    def name(self, node: Node) -> str:
        """The label as a list shows it."""
        return self._budget.name(self.label(node))

    def steps(self, node: Node) -> Steps:
        """The main path as a list shows it."""
        return self._budget.path(node)

    def steps_to(self, holder: Node) -> Steps:
        """The path of a title that this record holds."""
        steps = self.steps(holder)
        steps.append(holder)
        return steps

    def shown_path(self, scheme: str, steps: Sequence[Node]) -> tuple[list[str], list[Node]]:
        """The scheme's title and the steps, with the name of a fonds only once."""
        return without_repeats(self.edition.store, self.text(self.edition.schemes[scheme].titles), steps)

    def title_link(self, title: Title) -> str:
        return self.root + title_path(title.id) + self.link_end

    def targets(self, note: Note) -> Iterator[tuple[str, str]]:
        """The link and label of each record or title that it refers to, and that is still published."""
        for id in note.targets:
            if node := self.edition.store.find(id):
                yield f"{self.root}record/{id}{self.link_end}", node.text
            elif placed := self.edition.store.titles.find(id):
                yield self.title_link(placed.title), f"{placed.title.call_number} {placed.title.title}".lstrip()

    def context(self, title: Title, holder: Node) -> str:
        """What stands above a title that says nothing alone, as one line."""
        return " › ".join(map(self.name, context(self.edition.store, title, holder)))

    def text(self, texts: Translatable) -> str:
        return in_language(by_language(texts), self.language)

    @property
    def address(self) -> str:
        """The absolute URL of the site, for manifests. A site with no public base URL is wherever it was reached."""
        base = self.edition.uris.base
        is_private = urlsplit(base).hostname in ("127.0.0.1", "localhost")
        return request.host_url.rstrip("/") + self.root if is_private and not self.exported and request.host else base

    def place(self, node: Node, whole: bool = False) -> str:
        """Scheme and path, as one line."""
        path = Steps(self.edition.store.path(node)) if whole else self.steps(node)
        tops, steps = self.shown_path(node.scheme, path)
        return " › ".join([*tops, *["…"] * path.is_cut, *map(self.label if whole else self.name, steps)])

    def number(self, number: int) -> str:
        return str(number) if number < 1000 else f"{number:,}".replace(",", "." if self.language == "de" else ",")

    def role(self, tag: str, code: str) -> str:
        return self.text(CODES["roles"].get(code) or role(tag, code).labels)

    @property
    def translations(self) -> NullTranslations:
        return self.theme.translations(self.language)

    def translate(self, message: str) -> str:
        return self.translations.gettext(message)


def _quoted(value: object) -> str:
    text = str(value)
    return text if text.isascii() and text.isalnum() else quote_plus(text)


def request_context() -> RequestContext:
    current: RequestContext = request.environ[ENVIRON_KEY]
    return current


def pass_context(_endpoint: str | None, arguments: dict[str, Any] | None) -> None:
    """Gives every view the context as its argument `v`."""
    if arguments is not None:
        arguments["v"] = request_context()
